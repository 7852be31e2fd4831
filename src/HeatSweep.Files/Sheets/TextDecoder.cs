using System.Text;
using System.Text.Unicode;

namespace HeatSweep.Files;

/// <summary>Turns a file's bytes into text, in whichever encoding a spreadsheet or editor saved it.</summary>
internal static class TextDecoder
{
    public static (string Text, string Encoding) Decode(ReadOnlySpan<byte> bytes, string file)
    {
        var (encoding, name) = Detect(bytes);
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text.Contains('\0', StringComparison.Ordinal) || bytes.StartsWith("PK\u0003\u0004"u8))
        {
            throw new BadInputException(
                new Place(file),
                "This is not a text file. Save it as CSV, or give a workbook the ending .xlsx."
            );
        }

        if (text.IndexOf('\uFFFD', StringComparison.Ordinal) is var broken and >= 0 && !Utf8.IsValid(bytes))
        {
            throw new BadInputException(
                new Place(file, text.AsSpan(0, broken).Count('\n') + 1),
                $"The text is not valid {name} here. Save the file again as UTF-8."
            );
        }

        return (text, name);
    }

    private static (Encoding Encoding, string Name) Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, "UTF-8"),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, "UTF-32"),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => (Encoding.Unicode, "UTF-16"),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => (Encoding.BigEndianUnicode, "UTF-16"),
            _ when Utf8.IsValid(bytes) => (Encoding.UTF8, "UTF-8"),
            _ when IsKorean(bytes) => (CodePage(949), "CP949"),
            _ => (CodePage(1252), "Windows-1252"),
        };

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>
    /// Korean text is pairs of high bytes, nearly all in the block of common syllables or of symbols. An accented
    /// Western letter mostly stands alone among plain ones.
    /// </summary>
    private static bool IsKorean(ReadOnlySpan<byte> bytes)
    {
        int common = 0,
            rare = 0;
        for (var at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] < 0x80)
            {
                continue;
            }

            if (++at == bytes.Length || bytes[at] < 0x41)
            {
                return false;
            }

            var isCommon = bytes[at - 1] is (>= 0xA1 and <= 0xA7) or (>= 0xB0 and <= 0xC8) && bytes[at] >= 0xA1;
            (common, rare) = isCommon ? (common + 1, rare) : (common, rare + 1);
        }

        return common > 2 * rare;
    }
}
