using System.Collections.Concurrent;
using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>A column of values against time, as its file has them.</summary>
/// <param name="Values">By row of <paramref name="Stamps"/>; NaN where there is no number.</param>
/// <param name="Texts">What stands in the rows that hold text instead.</param>
internal sealed record TimeColumn(
    string Name,
    Place Place,
    string Format,
    Stamps Stamps,
    double[] Values,
    IReadOnlyDictionary<int, string> Texts
)
{
    private const long Hour = Timeline.Hour;
    private const int MostCached = 16;

    private readonly ConcurrentDictionary<Horizon, double[]> _hourly = new();

    /// <summary>The header or the `imports` row that gives it its name.</summary>
    public Place NamedAt { get; init; }

    /// <summary>From the first to the last row; null if there is none.</summary>
    public (long Start, long End)? Span(DateTimeZone zone, bool onlyNumbers)
    {
        var periods = Stamps
            .In(zone)
            .Periods.Where(period => !onlyNumbers || !double.IsNaN(Values[period.Index]))
            .ToList();
        return periods.Count == 0 ? null : (periods[0].Start, periods.Max(period => period.End));
    }

    /// <summary>The mean in each hour of the horizon. What lies outside the horizon is not looked at.</summary>
    /// <exception cref="BadInputException">
    /// An hour is missing, unreadable, or given twice with different values.
    /// </exception>
    public double[] Hourly(Horizon horizon)
    {
        if (_hourly.Count > MostCached)
        {
            _hourly.Clear();
        }

        return _hourly.GetOrAdd(horizon, Resample);
    }

    /// <summary>The cell that gives an hour its value.</summary>
    public Place PlaceOf(Horizon horizon, int hour) =>
        At(
            Stamps
                .In(horizon.Zone)
                .Periods.First(period => period.End > horizon.InstantAt(hour).ToUnixTimeSeconds())
                .Index
        );

    private double[] Resample(Horizon horizon)
    {
        if (Texts.Count > 1 && Values.All(double.IsNaN))
        {
            throw new BadInputException(
                Place,
                $"The column holds no numbers, only text such as {Quote.Text(Texts.First().Value)}. Write numbers with no unit; or if it holds remarks, call it `note`."
            );
        }

        var findings = new Findings();
        var timeline = Stamps.In(horizon.Zone);
        var start = horizon.Start.ToUnixTimeSeconds();
        var end = start + horizon.Count * Hour;
        var (means, covered, reported) = (new double[horizon.Count], new long[horizon.Count], new bool[horizon.Count]);

        Timeline.Period? previous = null;
        foreach (var period in timeline.Periods.Where(period => period.End > start && period.Start < end))
        {
            var value = Values[period.Index];
            var (first, last) = (
                (int)((Math.Max(period.Start, start) - start) / Hour),
                (int)((Math.Min(period.End, end) - 1 - start) / Hour)
            );
            if (double.IsNaN(value))
            {
                var what = Texts.TryGetValue(period.Index, out var text)
                    ? $"{Quote.Text(text)} is not a number"
                    : "The cell is empty";
                findings.Fault(
                    At(period.Index),
                    $"{what}, so {horizon.Stamp(first)} has no value. Write a number (0 if it is zero), or leave the hour out of the horizon with `from` and `to`."
                );
                reported.AsSpan(first..(last + 1)).Fill(true);
            }
            else if (previous is { } other && period.Start < other.End)
            {
                if (value != Values[other.Index])
                {
                    findings.Fault(
                        At(period.Index),
                        $"{horizon.Stamp(first)} is given twice: {value} here and {Values[other.Index]} in row {Stamps.Rows[other.Index].Row}. Keep one. If the clocks went back then, set `time_zone`."
                    );
                }
            }
            else
            {
                previous = period;
                for (var hour = first; hour <= last; hour++)
                {
                    var overlap =
                        Math.Min(period.End, start + (hour + 1) * Hour) - Math.Max(period.Start, start + hour * Hour);
                    means[hour] += value * (overlap / (double)Hour);
                    covered[hour] += overlap;
                }
            }
        }

        var missing = horizon.All.Each().Where(hour => covered[hour] < Hour && !reported[hour]).ToList();
        if (missing.Count > 0)
        {
            // Named for the file, not the column, so that one missing row is one fault.
            var more = missing.Count > 1 ? $", the first of {missing.Count:N0} such hours" : "";
            findings.Fault(
                Stamps.Place,
                $"{horizon.Stamp(missing[0])} is {(covered[missing[0]] > 0 ? "only partly covered" : "missing")}{more}. Add the rows, narrow the horizon with `from` and `to`, or set `time_zone` if the clocks changed then."
            );
        }

        foreach (var index in timeline.Skipped.Where(index => !double.IsNaN(Values[index])))
        {
            var local = Stamps.Rows[index].Local;
            if (
                local.InZoneLeniently(timeline.Zone).ToInstant().ToUnixTimeSeconds() is var at
                && at > start
                && at < end
            )
            {
                findings.Fault(
                    Stamps.Place with
                    {
                        Row = Stamps.Rows[index].Row,
                    },
                    $"{local:uuuu-MM-dd HH:mm} does not exist in {timeline.Zone.Id}: the clocks went forward. If the file ignores summer time, give its `time_zone` as an offset, such as +01:00."
                );
            }
        }

        findings.ThrowIfAny();
        return means;
    }

    private Place At(int index) => Place with { Row = Stamps.Rows[index].Row };
}
