using NodaTime;

namespace HeatSweep.Files;

/// <summary>What is done about times with no value.</summary>
internal enum Gaps
{
    Refuse,
    Hold,
    Interpolate,

    /// <summary>A daily series with no weekends holds its value over a few days, and any other is refused.</summary>
    HoldOverClosedDays,
}

/// <summary>A value and the span of real time that it covers, in seconds since 1970.</summary>
/// <param name="Index">Of its row among the stamps; for a filled gap, of the row before.</param>
internal readonly record struct Reading(long Start, long End, double Value, int Index, bool IsFilled = false);

/// <summary>A column's values in order of time, with its gaps filled as far as is allowed.</summary>
internal static class Readings
{
    private const long Hour = Timeline.Hour;
    private const long Day = 24 * Hour;

    // Easter shuts a market for four days, and Christmas for five. The hour is for a change of clocks.
    private const long LongestClosure = 5 * Day + Hour;

    /// <param name="end">The horizon's, up to which a last value may be held.</param>
    public static IReadOnlyList<Reading> Of(TimeColumn column, Timeline timeline, long end)
    {
        List<Reading> readings =
        [
            .. timeline.Periods.Select(period => new Reading(
                period.Start,
                period.End,
                column.Values[period.Index],
                period.Index
            )),
        ];
        if (readings.Exists(IsBlank) && readings.Exists(reading => reading.End - reading.Start < Hour))
        {
            readings =
            [
                .. readings
                    .GroupBy(reading => DateOf(reading.Start, timeline.Zone))
                    .SelectMany(day => AsHours([.. day])),
            ];
        }

        if (
            column.Gaps == Gaps.Refuse
            || (
                column.Gaps == Gaps.HoldOverClosedDays
                && !readings.TrueForAll(reading => IsBlank(reading) || IsWorkingDay(reading, timeline.Zone))
            )
        )
        {
            return readings;
        }

        var given = readings.FindAll(reading => !IsBlank(reading));
        var fills = given.SelectMany(
            (before, index) => Fill(before, index + 1 < given.Count ? given[index + 1] : null, end, column.Gaps)
        );
        return [.. given.Concat(fills).OrderBy(reading => reading.Start)];

        bool IsBlank(Reading reading) =>
            double.IsNaN(reading.Value) && new Cell(column.Texts.GetValueOrDefault(reading.Index, "")).IsBlank;

        // An hourly market's price in a file of quarters stands in one quarter of each hour, the same all day.
        List<Reading> AsHours(List<Reading> day)
        {
            var filled = day.FindAll(reading => !IsBlank(reading));
            var isHourly =
                filled.Count > 0
                && filled.Count * 2 <= day.Count
                && day.TrueForAll(reading => reading.End - reading.Start < Hour)
                && filled.TrueForAll(IsOnTheHour);
            return !isHourly
                ? day
                : filled.ConvertAll(reading =>
                    column.Stamps.AreEnds
                        ? reading with
                        {
                            Start = reading.End - Hour,
                        }
                        : reading with
                        {
                            End = reading.Start + Hour,
                        }
                );
        }

        bool IsOnTheHour(Reading reading) => column.Stamps.Rows[reading.Index].Local.Minute == 0;
    }

    private static LocalDate DateOf(long seconds, DateTimeZone zone) =>
        Instant.FromUnixTimeSeconds(seconds).InZone(zone).Date;

    /// <summary>A day may be stamped at its close, or in UTC on the evening before.</summary>
    private static bool IsWorkingDay(Reading reading, DateTimeZone zone) =>
        Math.Abs(reading.End - reading.Start - Day) <= Hour
        && (IsWeekday(reading.Start, zone) || IsWeekday(reading.Start + Day / 2, zone));

    private static bool IsWeekday(long seconds, DateTimeZone zone) =>
        DateOf(seconds, zone).DayOfWeek < IsoDayOfWeek.Saturday;

    /// <summary>Interpolation goes in the series' own steps, so a daily price keeps one value a day.</summary>
    private static IEnumerable<Reading> Fill(Reading before, Reading? after, long end, Gaps gaps)
    {
        var length = (after?.Start ?? end) - before.End;
        if (
            length <= 0
            || double.IsNaN(before.Value)
            || (gaps == Gaps.HoldOverClosedDays && length > LongestClosure)
            || (gaps == Gaps.Interpolate && after is not { Value: not double.NaN })
        )
        {
            yield break;
        }

        var steps =
            gaps == Gaps.Interpolate
                ? (long)Math.Clamp(Math.Round((double)length / (before.End - before.Start)), 1, Limits.Hours)
                : 1;
        var rise = gaps == Gaps.Interpolate ? (after!.Value.Value - before.Value) / (steps + 1) : 0;
        for (var step = 0; step < steps; step++)
        {
            yield return new(
                before.End + length * step / steps,
                before.End + length * (step + 1) / steps,
                before.Value + rise * (step + 1),
                before.Index,
                IsFilled: true
            );
        }
    }
}
