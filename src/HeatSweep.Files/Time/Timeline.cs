using NodaTime;

namespace HeatSweep.Files;

/// <summary>The span of real time that each row covers. Times are seconds since 1970 in UTC.</summary>
internal sealed class Timeline
{
    public const long Hour = NodaConstants.SecondsPerHour;

    private const long Day = 24 * Hour;
    private const long ShortestMonth = 28 * Day - Hour;
    private const long LongestMonth = 31 * Day + Hour;

    private readonly IReadOnlyList<Stamp> _rows;
    private readonly bool _newestFirst;

    public Timeline(Stamps stamps, DateTimeZone caseZone)
    {
        (_rows, Zone) = (stamps.Rows, stamps.OwnZone ?? caseZone);
        _newestFirst = RowOrder.IsNewestFirst(_rows);

        var clock = _rows.Select(row => row.Local).Distinct().ToList();
        var areDates =
            _rows.All(row => row.Elapsed is null)
            && clock.All(local => local.TimeOfDay == LocalTime.Midnight)
            && (clock.Count > 1 || !_rows.Any(row => row.HasTime));
        var periods = areDates ? CalendarPeriods(stamps, clock) : ClockPeriods(stamps.AreEnds);
        List<Period> sorted = [.. periods.OrderBy(period => period.Start)];
        Periods = (areDates ? null : AsEndedMonths(sorted, stamps, caseZone))
            ?? (AreMonths(sorted, stamps, areDates, caseZone) ? AsMonths(sorted, caseZone) : sorted);
        var placed = Periods.Select(period => period.Index).ToHashSet();
        Skipped = [.. Enumerable.Range(0, _rows.Count).Where(index => !placed.Contains(index))];
    }

    public DateTimeZone Zone { get; }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<Period> Periods { get; }

    /// <summary>Rows whose local time does not exist, because the clocks went forward.</summary>
    public IReadOnlyList<int> Skipped { get; }

    /// <summary>Months that are stamped at their end, or in their last minute; null if these are not.</summary>
    private static List<Period>? AsEndedMonths(List<Period> periods, Stamps stamps, DateTimeZone caseZone)
    {
        var areEnds = stamps.AreEnds || stamps.Rows.All(row => row.Local is { Hour: 23, Minute: 59 });
        return areEnds && AreTurnsOfMonths(periods.Select(StampOf), caseZone)
            ? periods.ConvertAll(period =>
                period with
                {
                    Start = MonthNear(StampOf(period), -1, caseZone),
                    End = MonthNear(StampOf(period), 0, caseZone),
                }
            )
            : null;

        long StampOf(Period period) => stamps.AreEnds ? period.End : period.Start;
    }

    /// <summary>
    /// With no zone, a time on a month's last day could be that month's close or the next one's start.
    /// </summary>
    private static bool AreMonths(List<Period> periods, Stamps stamps, bool areDates, DateTimeZone caseZone) =>
        areDates
            ? periods.TrueForAll(period => period.End - period.Start >= ShortestMonth)
            : AreTurnsOfMonths(periods.Select(period => period.Start), caseZone)
                && (stamps.OwnZone is not null || stamps.Rows.All(row => row.Offset is not null || row.Local.Day == 1));

    private static bool AreTurnsOfMonths(IEnumerable<long> times, DateTimeZone caseZone) =>
        times.Distinct().ToList() is { Count: > 1 } turns
        && turns.Zip(turns.Skip(1)).All(pair => pair.Second - pair.First >= ShortestMonth)
        && turns.TrueForAll(turn => Math.Abs(MonthNear(turn, 0, caseZone) - turn) < Day);

    /// <summary>
    /// Months that are stamped in UTC start some hours off the case's midnight. Each runs to the next, and the first
    /// and the last reach the case's own ends of their months.
    /// </summary>
    private static List<Period> AsMonths(List<Period> periods, DateTimeZone caseZone)
    {
        var starts = periods.Select(period => period.Start).Distinct().ToList();
        return periods.ConvertAll(period =>
        {
            var place = starts.BinarySearch(period.Start);
            var hasNext = place + 1 < starts.Count && starts[place + 1] - period.Start <= LongestMonth;
            return period with
            {
                Start = place == 0 ? Math.Min(period.Start, MonthNear(period.Start, 0, caseZone)) : period.Start,
                End = hasNext ? starts[place + 1] : Math.Max(period.End, MonthNear(period.Start, 1, caseZone)),
            };
        });
    }

    /// <summary>The start of the month that turns within a day of a time, or of one so many later.</summary>
    private static long MonthNear(long time, int later, DateTimeZone caseZone) =>
        Instant
            .FromUnixTimeSeconds(time + Day)
            .InZone(caseZone)
            .Date.With(DateAdjusters.StartOfMonth)
            .PlusMonths(later)
            .AtStartOfDayInZone(caseZone)
            .ToInstant()
            .ToUnixTimeSeconds();

    private IEnumerable<Period> CalendarPeriods(Stamps stamps, List<LocalDateTime> dates)
    {
        var areMonths =
            stamps.AreMonths
            || (dates.Count > 1 && (dates.All(date => date.Day == 1) || dates.All(date => date.PlusDays(1).Day == 1)));
        return _rows.Select(
            (row, index) =>
            {
                // Only a stamp with a time can be an end: a bare date names its day or month either way.
                var day = stamps.AreEnds && row.HasTime ? row.Local.Date.PlusDays(-1) : row.Local.Date;
                var first = areMonths ? day.With(DateAdjusters.StartOfMonth) : day;
                return new Period(StartOf(first), StartOf(areMonths ? first.PlusMonths(1) : first.PlusDays(1)), index);
            }
        );
    }

    private IEnumerable<Period> ClockPeriods(bool areEnds)
    {
        var instants = Place(0);
        var step = Gaps(instants).DefaultIfEmpty(Hour).Min();

        // Around a clock change some files give the true end of a step, and others its start plus the step on the old
        // clock.
        if (areEnds && Place(Math.Min(step, Hour)) is var labelled && Oddities(labelled) < Oddities(instants))
        {
            instants = labelled;
        }

        var sorted = instants.OfType<long>().Distinct().Order().ToArray();
        var commonest = Gaps(instants)
            .Where(gap => gap < Hour)
            .CountBy(gap => gap)
            .OrderByDescending(gap => gap.Value)
            .Select(gap => gap.Key)
            .FirstOrDefault(Hour);
        var areDays = step >= 23 * Hour && step <= 25 * Hour;
        foreach (var (index, instant) in instants.Index())
        {
            if (instant is { } at)
            {
                var position = Array.BinarySearch(sorted, at) - (areEnds ? 1 : 0);
                var gap = GapAfter(position);

                // A file may turn from hours to quarters. A lone stamp among quarters is a gap, not an hour.
                var length =
                    _rows[index].Length is { } stated ? stated
                    : areDays
                        ? gap <= 25 * Hour ? gap
                            : 24 * Hour
                    : gap >= Hour
                    && GapAfter(position - 1) >= Hour
                    && (gap != long.MaxValue || position > 0 || GapAfter(position + 1) >= Hour)
                        ? Hour
                    : Math.Min(gap, commonest);
                yield return areEnds ? new(at - length, at, index) : new(at, at + length, index);
            }
        }

        long GapAfter(int position) =>
            position >= 0 && position + 1 < sorted.Length ? sorted[position + 1] - sorted[position] : long.MaxValue;
    }

    private static IEnumerable<long> Gaps(long?[] instants)
    {
        var sorted = instants.OfType<long>().Distinct().Order().ToList();
        return sorted.Zip(sorted.Skip(1), (earlier, later) => later - earlier);
    }

    private static int Oddities(long?[] instants) => instants.Length - instants.OfType<long>().Distinct().Count();

    /// <summary>Each row's instant, read on the clock as it stood <paramref name="lead"/> seconds before.</summary>
    private long?[] Place(long lead)
    {
        var instants = new long?[_rows.Count];
        var timesSeen = new Dictionary<LocalDateTime, int>();
        var numberedDays = NumberedChangeDays();
        for (var turn = 0; turn < _rows.Count; turn++)
        {
            var index = _newestFirst ? _rows.Count - 1 - turn : turn;
            var row = _rows[index];
            if (row.Offset is { } offset)
            {
                instants[index] = row.Local.WithOffset(offset).ToInstant().ToUnixTimeSeconds();
            }
            else if (row.Elapsed is { } elapsed && numberedDays.Contains(DayOf(row)))
            {
                instants[index] = StartOf(DayOf(row)) + (long)elapsed.TotalSeconds;
            }
            else if (Zone.MapLocal(row.Local.PlusSeconds(-lead)) is { Count: > 0 } mapping)
            {
                var isRepeat =
                    mapping.Count == 2 && (timesSeen[row.Local] = timesSeen.GetValueOrDefault(row.Local) + 1) % 2 == 0;
                instants[index] = (isRepeat ? mapping.Last() : mapping.First()).ToInstant().ToUnixTimeSeconds() + lead;
            }
        }

        return instants;
    }

    /// <summary>Days of a clock change whose periods are counted straight through, 1 to 23 or 1 to 25.</summary>
    private HashSet<LocalDate> NumberedChangeDays() =>
        [
            .. from row in _rows
            where row.Elapsed is not null
            group (long)row.Elapsed!.Value.TotalSeconds by DayOf(row) into day
            let length = StartOf(day.Key.PlusDays(1)) - StartOf(day.Key)
            where length != 24 * Hour && day.Max() < length && day.Max() >= length - Hour
            select day.Key,
        ];

    private static LocalDate DayOf(Stamp row) => row.Local.PlusSeconds(-(long)row.Elapsed!.Value.TotalSeconds).Date;

    private long StartOf(LocalDate day) => day.AtMidnight().InZoneLeniently(Zone).ToInstant().ToUnixTimeSeconds();

    internal readonly record struct Period(long Start, long End, int Index);
}
