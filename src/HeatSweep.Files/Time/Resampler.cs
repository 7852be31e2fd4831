using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <param name="Filled">How many of the hours owe something to a filled gap.</param>
/// <param name="Step">The file's, in words.</param>
internal sealed record HourlyValues(double[] Means, int Filled, string Step);

/// <summary>Takes a column's mean in each hour of a horizon. What lies outside the horizon is not looked at.</summary>
internal sealed class Resampler(TimeColumn column, Horizon horizon)
{
    private const long Hour = Timeline.Hour;

    // No two zones lie further apart.
    private const int WidestOffsetHours = 14;

    private readonly Findings _findings = new();
    private readonly Timeline _timeline = column.Stamps.In(horizon.Zone);
    private readonly long _start = horizon.Start.ToUnixTimeSeconds();
    private readonly double[] _means = new double[horizon.Count];
    private readonly long[] _covered = new long[horizon.Count];
    private readonly HashSet<int> _reported = [];
    private readonly HashSet<int> _filled = [];

    private long End => _start + horizon.Count * Hour;

    private string GapsCure =>
        column.Gaps is Gaps.Hold or Gaps.Interpolate
            ? "A gap is filled only between two values, or held after one, so let the file reach further"
            : "Give it its value, or fill it through `imports` with `gaps` set to hold or interpolate";

    /// <exception cref="BadInputException">
    /// An hour is missing, unreadable, or given twice with different values.
    /// </exception>
    public HourlyValues Run()
    {
        if (column.IsText && column.Texts.Count > 1)
        {
            throw new BadInputException(
                column.Place,
                $"The column holds no numbers, only text such as {Quote.Text(column.Texts.First().Value)}. Write numbers with no unit; or if it holds remarks, call it `note`."
            );
        }

        var readings = Readings
            .Of(column, _timeline, End)
            .Where(reading => reading.End > _start && reading.Start < End)
            .ToList();
        Reading? previous = null;
        foreach (var reading in readings)
        {
            if (double.IsNaN(reading.Value))
            {
                ReportUnreadable(reading);
            }
            else if (previous is { } other && reading.Start < other.End)
            {
                CheckRepeat(reading, other);
            }
            else
            {
                previous = reading;
                Add(reading);
            }
        }

        CheckMissing();
        CheckSkipped();
        _findings.ThrowIfAny();
        return new(
            _means,
            _filled.Count,
            string.Join(
                " and ",
                readings
                    .Where(reading => !reading.IsFilled)
                    .Select(reading => reading.End - reading.Start)
                    .Distinct()
                    .Select(StepOf)
                    .Distinct()
            )
        );
    }

    private static string StepOf(long seconds) =>
        seconds switch
        {
            < Hour => $"{seconds / 60.0:0.#} minutes",
            Hour => "an hour",
            < 48 * Hour => "a day",
            _ => "a month",
        };

    private Hours HoursOf(Reading reading) =>
        new(
            (int)((Math.Max(reading.Start, _start) - _start) / Hour),
            (int)((Math.Min(reading.End, End) - 1 - _start) / Hour) + 1
        );

    private void Add(Reading reading)
    {
        var hours = HoursOf(reading);
        for (var hour = hours.From; hour < hours.To; hour++)
        {
            var overlap =
                Math.Min(reading.End, _start + (hour + 1) * Hour) - Math.Max(reading.Start, _start + hour * Hour);
            _means[hour] += reading.Value * (overlap / (double)Hour);
            _covered[hour] += overlap;
        }

        if (reading.IsFilled)
        {
            _filled.UnionWith(hours.Each());
        }
    }

    private void ReportUnreadable(Reading reading)
    {
        var (hours, cell) = (HoursOf(reading), new Cell(column.Texts.GetValueOrDefault(reading.Index, "")));
        var what = cell.IsEmpty ? "The cell is empty" : $"{Quote.Text(cell.Text)} is not a number";
        _findings.Fault(
            column.At(reading.Index),
            $"{what}, so {horizon.Stamp(hours.From)} has no value. {(cell.IsBlank ? GapsCure : "Write the number alone")}; or leave the hour out of the horizon with `from` and `to`.",
            cause: cell.IsBlank ? "blank" : "text"
        );
        _reported.UnionWith(hours.Each());
    }

    private void CheckRepeat(Reading reading, Reading other)
    {
        if (reading.Value != other.Value)
        {
            var hour = HoursOf(reading).From;
            var clocks = IsAtClockChange(hour, months: [4, 9, 10, 11])
                ? " If the clocks went back then, set `time_zone`."
                : "";
            _findings.Fault(
                column.At(reading.Index),
                $"{horizon.Stamp(hour)} is given twice: {reading.Value} here and {other.Value} in row {column.Stamps.Rows[other.Index].Row}. Keep one.{clocks}",
                cause: "twice"
            );
        }
    }

    /// <summary>It is named for the file, not the column, so that one missing row is one fault.</summary>
    private void CheckMissing()
    {
        if (
            horizon.All.Each().Where(hour => _covered[hour] < Hour && !_reported.Contains(hour)).ToList()
            is not [var first, ..] missing
        )
        {
            return;
        }

        var isAtEnd = first == 0 || missing[^1] == horizon.Count - 1;
        var hasOwnClock = _timeline.Zone != horizon.Zone || column.Stamps.Rows is [{ Offset: not null }, ..];
        var cure =
            missing.TrueForAll(hour => IsAtClockChange(hour, months: [3, 4, 9, 10, 11]))
                ? "The clocks may have changed then: set `time_zone`, or add the row"
            : isAtEnd && hasOwnClock && missing.Count <= WidestOffsetHours
                ? "The file's days are not the case's, since its zone differs: let it reach a day further"
            : isAtEnd && column.Gaps is not (Gaps.Hold or Gaps.Interpolate) ? "Let the file reach further"
            : GapsCure;
        var more = missing.Count > 1 ? $", the first of {missing.Count:N0} such hours" : "";
        _findings.Fault(
            column.Stamps.Place,
            $"{horizon.Stamp(first)} is {(_covered[first] > 0 ? "only partly covered" : "missing")}{more}. {cure}; or narrow the horizon with `from` and `to`."
        );
    }

    /// <summary>Clocks change in the small hours of a Sunday, which shows even where the case has no zone.</summary>
    private bool IsAtClockChange(int hour, int[] months) =>
        horizon.LocalAt(hour) is { DayOfWeek: IsoDayOfWeek.Sunday, Hour: <= 4 } local
        && months.Contains(local.Month)
        && column.Stamps.Rows is [{ Offset: null }, ..];

    private void CheckSkipped()
    {
        foreach (
            var row in _timeline
                .Skipped.Where(index => !double.IsNaN(column.Values[index]))
                .Select(index => column.Stamps.Rows[index])
        )
        {
            if (
                row.Local.InZoneLeniently(_timeline.Zone).ToInstant().ToUnixTimeSeconds() is var at
                && at > _start
                && at < End
            )
            {
                _findings.Fault(
                    column.Stamps.Place with
                    {
                        Row = row.Row,
                    },
                    $"{row.Local:uuuu-MM-dd HH:mm} does not exist in {_timeline.Zone.Id}: the clocks went forward. If the file ignores summer time, give its `time_zone` as an offset, such as +01:00.",
                    cause: "skipped"
                );
            }
        }
    }
}
