using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace HeatSweep.Files;

internal enum DateOrder
{
    YearMonthDay,
    DayMonthYear,
    MonthDayYear,
}

/// <summary>
/// A time stamp as written. Its date is three numbers, whose order may have to be settled by its column.
/// </summary>
/// <param name="Order">Null when the text does not show it.</param>
/// <param name="Seconds">Since midnight, up to 24:00; null for a date alone.</param>
/// <param name="IsRange">It gave an end as well, so it surely names a start.</param>
internal readonly partial record struct StampText(
    int A,
    int B,
    int C,
    DateOrder? Order,
    int? Seconds = null,
    Offset? Offset = null,
    bool IsMonth = false,
    bool IsRange = false
)
{
    /// <summary>In seconds, for a range of up to an hour.</summary>
    public int? Length { get; init; }

    private static readonly string[][] MonthNames =
    [
        ["jan"],
        ["feb"],
        ["mar", "mär", "mrz"],
        ["apr"],
        ["may", "mai", "maj"],
        ["jun"],
        ["jul"],
        ["aug"],
        ["sep"],
        ["oct", "okt"],
        ["nov"],
        ["dec", "dez"],
    ];

    private static readonly Dictionary<string, int> ZoneHours = new(Spelling.Names)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["MEZ"] = 1,
        ["CEST"] = 2,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["KST"] = 9,
        ["JST"] = 9,
    };

    public static StampText? Parse(string text)
    {
        if (text.Length is < 5 or > 100)
        {
            return null;
        }

        if ((Plain(text) ?? Single(text)) is { } stamp)
        {
            return stamp;
        }

        foreach (Match mark in RangeMark().Matches(text))
        {
            if (
                Single(text[..mark.Index].TrimEnd()) is { } start
                && text[(mark.Index + mark.Length)..].Trim() is var end
            )
            {
                return start with
                {
                    IsRange = true,
                    Length = LengthOf(start.Seconds, Single(end)?.Seconds ?? ParseTime(end)?.Seconds),
                };
            }
        }

        return null;
    }

    /// <summary>
    /// From one time of day to another, where 00:59 means 01:00. Null if that is nothing or over an hour, as it is
    /// where the clocks change: the next row then shows the length.
    /// </summary>
    public static int? LengthOf(int? start, int? end) =>
        (end - start + NodaConstants.SecondsPerDay) % NodaConstants.SecondsPerDay
            is { } length
                and > 0
                and <= NodaConstants.SecondsPerHour
            ? length % 300 >= 240
                ? length + 300 - length % 300
                : length
            : null;

    /// <summary>A month's number from its number or name; 0 if it is neither.</summary>
    public static int Month(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number <= 12
                ? number
                : 0
            : !text.TrimEnd('.').All(char.IsLetter)
                ? 0
                : 1
                    + Array.FindIndex(MonthNames, names =>
                        names.Any(name => text.StartsWith(name, StringComparison.OrdinalIgnoreCase))
                    );

    /// <summary>An offset such as +01:00, UTC+9 or Z, or a common zone's letters.</summary>
    public static Offset? ParseOffset(string text)
    {
        if (ZoneHours.TryGetValue(text, out var hours))
        {
            return NodaTime.Offset.FromHours(hours);
        }

        var match = OffsetPattern().Match(text);
        var seconds = match.Success ? Number(match, "h") * 3600 + Number(match, "m") * 60 : int.MaxValue;
        return seconds > 18 * 3600
            ? null
            : NodaTime.Offset.FromSeconds(match.Groups["sign"].Value == "+" ? seconds : -seconds);
    }

    /// <summary>Seconds since midnight of a time such as 7:30, 07:30:00 or 7:30 PM, with any offset after it.</summary>
    public static (int Seconds, Offset? Offset)? ParseTime(string text)
    {
        var match = TimePattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var (hour, half, zone) = (Number(match, "h"), match.Groups["half"].Value, match.Groups["zone"].Value);
        if (half.Length > 0 && hour > 12)
        {
            return null;
        }

        hour = half.Length == 0 ? hour : hour % 12 + (half is ['p' or 'P', ..] or "오후" ? 12 : 0);
        var seconds =
            hour * 3600
            + Number(match, "m") * 60
            + Number(match, "s")
            + (match.Groups["fraction"].Value is [>= '5', ..] ? 1 : 0);
        var offset = zone.Length == 0 ? null : ParseOffset(zone);
        return seconds > NodaConstants.SecondsPerDay || (zone.Length > 0 && offset is null) ? null : (seconds, offset);
    }

    public LocalDate? Date(DateOrder order)
    {
        var (year, month, day) = (Order ?? order) switch
        {
            DateOrder.YearMonthDay => (A, B, C),
            DateOrder.DayMonthYear => (C, B, A),
            _ => (C, A, B),
        };
        year += year < 100 ? 2000 : 0;
        return
            year is >= 1900 and <= 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : null;
    }

    /// <summary>The commonest forms, read several times faster than by the pattern.</summary>
    private static StampText? Plain(string text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', ..]
        && DateTime.TryParseExact(
            text,
            text.Length == 16 ? $"yyyy-MM-dd'{text[10]}'HH:mm" : $"yyyy-MM-dd'{text[10]}'HH:mm:ss",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        )
        && time.Year is >= 1900 and <= 2200
            ? new(time.Year, time.Month, time.Day, DateOrder.YearMonthDay, (int)time.TimeOfDay.TotalSeconds)
            : null;

    private static StampText? Single(string text)
    {
        if (SpreadsheetSerial().IsMatch(text))
        {
            var moment = new LocalDateTime(1899, 12, 30, 0, 0).PlusMinutes(
                (long)Math.Round(NumberText.Of(text).Value * NodaConstants.MinutesPerDay)
            );
            return new(
                moment.Year,
                moment.Month,
                moment.Day,
                DateOrder.YearMonthDay,
                text.Length > 5 ? moment.Hour * 3600 + moment.Minute * 60 : null
            );
        }

        var match = StampPattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var month = match.Groups["name"].Success ? Month(match.Groups["name"].Value) : Number(match, "m");
        var stamp = match.Groups["a"].Success
            ? new StampText(
                Number(match, "a"),
                Number(match, "b"),
                Number(match, "y"),
                match.Groups["dot"].Success && match.Groups["y"].Length == 4 ? DateOrder.DayMonthYear : null
            )
            : new StampText(
                Number(match, "y"),
                month,
                match.Groups["d"].Success ? Number(match, "d") : 1,
                DateOrder.YearMonthDay,
                IsMonth: !match.Groups["d"].Success
            );
        var time = match.Groups["time"];
        return stamp.Order is not null && stamp.Date(default) is null ? null
            : !time.Success ? stamp
            : ParseTime(time.Value) is var (seconds, offset) ? stamp with { Seconds = seconds, Offset = offset }
            : null;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
            ^(\p{L}{2,10}\.?,\s*)?(
                (   (?<y>[0-9]{4}) \s*[-/.년年]\s* (?<m>[0-9]{1,2}) \s*[-/.월月]\s* (?<d>[0-9]{1,2}) [.일日]?
                  | (?<a>[0-9]{1,2}) ((?<dot>\.)\s?|[-/]) (?<b>[0-9]{1,2}) (\.\s?|[-/]) (?<y>[0-9]{4}|[0-9]{2})
                  | (?<d>[0-9]{1,2}) \.?[-/\s] (?<name>\p{L}{3,9}) \.?[-/\s] (?<y>[0-9]{4}|[0-9]{2})
                  | (?<name>\p{L}{3,9}) \.?\s (?<d>[0-9]{1,2}) ,?\s (?<y>[0-9]{4})
                ) ((,?\s+|T) (?<time>\S.*))?
              | (?<y>(19|20)[0-9]{2}) (?<m>[0-9]{2}) (?<d>[0-9]{2}) ([\sT:]? (?<time>[0-9]{2}.*))?
              | (?<y>[0-9]{4}) (\s*[-/.년年M]\s* (?<m>[0-9]{1,2}) [.월月]? | (?<m>[0-9]{2}))
              | ((?<m>[0-9]{1,2})[-/.] | (?<name>\p{L}{3,9})\.?[-/\s]) (?<y>[0-9]{4})
              | (?<name>\p{L}{3,9}) [-\s] (?<y>[0-9]{2})
            )\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex StampPattern();

    [GeneratedRegex(
        """
            ^((?<half>오전|오후)\s*)? (?<h>[0-9]{1,2})
            ([:.]? (?<m>[0-5][0-9]) ([:.]? (?<s>[0-5][0-9]) ([.,](?<fraction>[0-9]+))?)?)?
            \s* ((?<half>[AaPp])\.?[Mm]\.?|시|h|Uhr)? \s* (\((?<zone>[^)]+)\) | (?<zone>([A-Za-z]{1,4})?([+-][0-9:]+)?))\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimePattern();

    [GeneratedRegex(
        @"^(UTC|GMT)?\s*(?<sign>[+\-−])(?<h>[0-9]{1,2})(:?(?<m>[0-5][0-9]))?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex OffsetPattern();

    [GeneratedRegex(@"\s(-|to|bis)\s|[–—~]|(?<=:[0-9]{2}Z?)[-/](?=[0-9])")]
    private static partial Regex RangeMark();

    [GeneratedRegex(@"^[3-6][0-9]{4}([.,][0-9]+)?\z")]
    private static partial Regex SpreadsheetSerial();
}
