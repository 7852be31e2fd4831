using System.Text;

namespace HeatSweep.Cli;

/// <summary>
/// For progress, which a closed terminal refuses. That must not end the process before it has cleaned up.
/// </summary>
internal sealed class ForgivingWriter(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            inner.Write(value);
        }
        catch (IOException)
        {
            // There is no one left to tell.
        }
    }
}
