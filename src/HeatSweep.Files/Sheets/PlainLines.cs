namespace HeatSweep.Files;

/// <summary>
/// A text with every line's end made one line feed, read as it is asked for, so that it is never held whole.
/// </summary>
/// <param name="lead">What comes before the text.</param>
internal sealed class PlainLines(TextReader source, string lead) : TextReader
{
    private const int ChunkLetters = 1 << 15;

    private readonly char[] _chunk = new char[ChunkLetters];
    private ReadOnlyMemory<char> _ready = lead.AsMemory();

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (!_ready.IsEmpty || Refill()))
        {
            var count = Math.Min(buffer.Length - written, _ready.Length);
            _ready.Span[..count].CopyTo(buffer[written..]);
            (_ready, written) = (_ready[count..], written + count);
        }

        return written;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private bool Refill()
    {
        var text = new string(_chunk, 0, source.ReadBlock(_chunk));

        // A line's end must not be cut in two.
        for (var extra = 0; extra < 2 && text.EndsWith('\r') && source.Peek() is '\r' or '\n'; extra++)
        {
            text += (char)source.Read();
        }

        _ready = text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimEnd('\u001A')
            .AsMemory();
        return text.Length > 0;
    }
}
