using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>
/// A part of a day named apart from its date: a clock time, a range such as "00 - 01", or a number such as "1h".
/// </summary>
internal readonly partial record struct HourLabel(
    int? Seconds,
    int? Number,
    bool IsRange,
    Offset? Offset = null,
    int? Length = null
)
{
    /// <summary>For a part of an hour that another column names: its start within the hour, in seconds.</summary>
    public int? Within { get; init; }

    public static HourLabel? Parse(string text)
    {
        if (text is ['H' or 'h', .. var hour, 'Q' or 'q', >= '1' and <= '4'] && byte.TryParse(hour, out var counted))
        {
            return new(null, 4 * (counted - 1) + text[^1] - '0', false);
        }

        if (Numbered().Match(text) is { Success: true } numbered)
        {
            return new(null, int.Parse(numbered.Groups["n"].ValueSpan, CultureInfo.InvariantCulture), false);
        }

        var range = Range().Match(text);
        return
            StampText.ParseTime(range.Success ? range.Groups["start"].Value : text) is var (seconds, offset)
            && (range.Success || text.Contains(':', StringComparison.Ordinal))
            ? new(
                seconds,
                null,
                range.Success,
                offset,
                StampText.LengthOf(seconds, StampText.ParseTime(range.Groups["end"].Value)?.Seconds)
            )
            : null;
    }

    // 3A and 3B are how some exchanges name the hour that autumn repeats.
    [GeneratedRegex(
        @"^((h|he|hr|hour|stunde|hora|ora)[ _]?)?(?<n>[0-9]{1,2}|100)\s*(h|시|時|时|uhr|[ab*])?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Numbered();

    [GeneratedRegex(
        @"^(?<start>[0-9]{1,2}(:[0-9]{2}){0,2})\s*[-–~]\s*(?<end>[0-9]{1,2}(:[0-9]{2}){0,2})\s*(h|시|時|时|uhr|[ab*])?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Range();
}
