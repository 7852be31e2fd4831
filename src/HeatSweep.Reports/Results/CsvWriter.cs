using System.Buffers;
using System.Globalization;
using System.Text;
using HeatSweep.Files;

namespace HeatSweep.Reports;

/// <summary>
/// Writes CSV in which text stays text when a spreadsheet opens it. Numbers go straight to bytes: a plan has millions.
/// </summary>
internal sealed class CsvWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");

    private readonly ArrayBufferWriter<byte> _bytes = new();
    private bool _inRow;

    public static byte[] Of(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        var csv = new CsvWriter();
        foreach (var row in rows.Prepend(header))
        {
            foreach (var cell in row)
            {
                _ = cell is double number
                    ? csv.Number(number)
                    : csv.Text(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "");
            }

            csv.EndRow();
        }

        return csv.ToBytes();
    }

    public CsvWriter Text(string text)
    {
        Separate();
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !NumberText.Of(text).IsNumber)
        {
            text = $"'{text}";
        }

        Encoding.UTF8.GetBytes(
            text.AsSpan().ContainsAny(NeedQuotes)
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text,
            _bytes
        );
        return this;
    }

    public CsvWriter Number(double number)
    {
        Separate();
        (number + 0.0).TryFormat(_bytes.GetSpan(32), out var length, provider: CultureInfo.InvariantCulture);
        _bytes.Advance(length);
        return this;
    }

    public void EndRow()
    {
        _bytes.Write("\n"u8);
        _inRow = false;
    }

    /// <summary>
    /// With a byte-order mark only where there is more than ASCII, which Excel would otherwise garble.
    /// </summary>
    public byte[] ToBytes() =>
        Ascii.IsValid(_bytes.WrittenSpan)
            ? _bytes.WrittenSpan.ToArray()
            : [.. Encoding.UTF8.Preamble, .. _bytes.WrittenSpan];

    private void Separate()
    {
        _bytes.Write(_inRow ? ","u8 : []);
        _inRow = true;
    }
}
