using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace HeatSweep.Files;

/// <summary>What is known of a file's encoding from outside it.</summary>
/// <param name="Names">
/// Those beyond ASCII that the case uses. They are asked for only if the file is not Unicode.
/// </param>
internal sealed record TextClues(Func<IEnumerable<string>> Names)
{
    public static TextClues None { get; } = new(() => []);

    public Encoding? Stated { get; init; }

    /// <summary>The file was stored, perhaps by a release that guessed, so it has to open as it did then.</summary>
    public bool MayGuess { get; init; }
}

/// <summary>How a file's bytes become text, in whichever encoding a spreadsheet or editor saved it.</summary>
internal sealed record TextDecoder(Encoding Encoding, string Name)
{
    /// <summary>
    /// Stands for each byte beyond ASCII where the encoding is not settled. It is a fault only in text that is used.
    /// </summary>
    public const char Unknown = '\uFFFD';

    public const string UnknownCure =
        "Its encoding cannot be told from its text. Save the file as UTF-8, or state an import's `encoding`.";

    // A code page is taken when this share of the letters suits it, and this much less suits any other.
    private const double LeastLikeness = 0.5;
    private const double LeastLead = 0.25;

    // Western text may look like another, as ’s does like a kanji. Other text never looks this Western.
    private const double ClearlyWestern = 0.85;

    private const int SampleBytes = 1 << 16;

    private static readonly TextDecoder Utf8Text = new(Encoding.UTF8, "UTF-8");
    private static readonly TextDecoder Unsettled = new(
        Encoding.GetEncoding(
            "us-ascii",
            EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback($"{Unknown}")
        ),
        "an unknown encoding"
    );

    public static string Decode(byte[] bytes, string file, TextClues clues)
    {
        using var reader = For(bytes, file, clues).Open(bytes);
        return reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    /// <exception cref="BadInputException">It is no text, or is broken in its own encoding.</exception>
    public static TextDecoder For(byte[] bytes, string file, TextClues clues)
    {
        var decoder = Unicode(bytes) ?? Legacy(bytes, clues);
        using var reader = decoder.Open(bytes);
        var (buffer, row) = (new char[SampleBytes], 1);
        var mayBeBroken = decoder != Unsettled && !Utf8.IsValid(bytes);
        while (reader.Read(buffer) is var count and > 0)
        {
            var text = buffer.AsSpan(0, count);
            if (text.Contains('\0') || bytes is [(byte)'P', (byte)'K', 3, 4, ..])
            {
                throw new BadInputException(
                    new Place(file),
                    "This is not a text file. Save it as CSV, or give a workbook the ending .xlsx."
                );
            }

            if (mayBeBroken && text.IndexOf(Unknown) is var broken and >= 0)
            {
                throw new BadInputException(
                    new Place(file, row + text[..broken].Count('\n')),
                    $"A byte here is not valid in the file's encoding, {decoder.Name}. Type the row's text again, and save the file as UTF-8."
                );
            }

            row += text.Count('\n');
        }

        return decoder;
    }

    public static bool IsUnicode(byte[] bytes) => Unicode(bytes) is not null;

    /// <summary>The lines that hold more than ASCII, up to enough to judge by.</summary>
    public static byte[] Sample(ReadOnlySpan<byte> bytes)
    {
        var sample = new List<byte>();
        while (sample.Count < SampleBytes && bytes.IndexOfAnyInRange<byte>(0x80, 0xFF) is var at and >= 0)
        {
            var start = bytes[..at].LastIndexOfAny("\r\n"u8) + 1;
            var end = bytes[at..].IndexOfAny("\r\n"u8) is var length and >= 0 ? at + length + 1 : bytes.Length;
            sample.AddRange(bytes[start..end]);
            bytes = bytes[end..];
        }

        return [.. sample];
    }

    public TextReader Open(byte[] bytes) =>
        new StreamReader(new MemoryStream(bytes), Encoding, detectEncodingFromByteOrderMarks: false);

    private static TextDecoder? Unicode(byte[] bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Utf8Text,
            [0xFF, 0xFE, 0, 0, ..] => new(Encoding.UTF32, "UTF-32"),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new(Encoding.Unicode, "UTF-16"),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new(Encoding.BigEndianUnicode, "UTF-16"),
            _ => Utf8.IsValid(bytes) ? Utf8Text : null,
        };

    private static TextDecoder Legacy(byte[] bytes, TextClues clues)
    {
        if (clues.Stated is { } stated)
        {
            return new(
                stated,
                CodePage.All.FirstOrDefault(page => page.Number == stated.CodePage)?.Name ?? stated.WebName
            );
        }

        var (sample, names) = (Sample(bytes), clues.Names().ToList());
        var readings = CodePage
            .All.Select(page => (Page: page, Text: page.Encoding.GetString(sample)))
            .Where(reading => !reading.Text.Contains(Unknown))
            .ToList();
        var named = readings.FindAll(reading =>
            names.Exists(name => reading.Text.Contains(name, StringComparison.OrdinalIgnoreCase))
        );
        var ranked = (named.Count > 0 ? named : readings)
            .Select(reading => (reading.Page, Likeness: reading.Page.Likeness(reading.Text)))
            .OrderByDescending(reading => reading.Likeness)
            .ToList();
        var isDamaged =
            IsNearlyUtf8(sample) && (named.Count == 0 || names.Exists(Encoding.UTF8.GetString(sample).Contains));
        var chosen =
            isDamaged ? null
            : ranked.Exists(reading => reading.Page == CodePage.Western && reading.Likeness >= ClearlyWestern)
                ? CodePage.Western
            : named is [var only] ? only.Page
            : ranked is [{ Likeness: >= LeastLikeness } best, .. var rest]
            && rest.TrueForAll(other => other.Likeness <= best.Likeness - LeastLead)
                ? best.Page
            : null;
        chosen ??=
            !clues.MayGuess ? null
            : readings.Exists(reading => reading.Page == CodePage.Korean) && MayBeKorean(sample) ? CodePage.Korean
            : CodePage.Western;
        return chosen is not null ? new(chosen.Encoding, chosen.Name)
            : isDamaged ? Utf8Text
            : Unsettled;
    }

    /// <summary>
    /// Text in a code page seldom makes a valid UTF-8 letter by chance, and then makes more that are not.
    /// </summary>
    private static bool IsNearlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var lead = 0;
        while (!bytes.IsEmpty)
        {
            var status = Rune.DecodeFromUtf8(bytes, out var letter, out var length);
            lead +=
                status != OperationStatus.Done ? -1
                : letter.IsAscii ? 0
                : 1;
            bytes = bytes[length..];
        }

        return lead >= 0;
    }

    /// <summary>
    /// Release 0.1.0's guess: pairs of high bytes, mostly in the blocks of common syllables and of symbols.
    /// </summary>
    private static bool MayBeKorean(ReadOnlySpan<byte> bytes)
    {
        var lead = 0;
        for (var at = 0; at + 1 < bytes.Length; at += bytes[at] < 0x80 ? 1 : 2)
        {
            var isCommon = bytes[at] is (>= 0xA1 and <= 0xA7) or (>= 0xB0 and <= 0xC8) && bytes[at + 1] >= 0xA1;
            lead +=
                bytes[at] < 0x80 ? 0
                : isCommon ? 1
                : -2;
        }

        return lead > 0;
    }
}
