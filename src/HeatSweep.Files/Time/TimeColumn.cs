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
    private const int MostCached = 16;

    private readonly ConcurrentDictionary<Horizon, HourlyValues> _hourly = new();

    /// <summary>The header or the `imports` row that gives it its name.</summary>
    public Place NamedAt { get; init; }

    public Gaps Gaps { get; init; }

    /// <summary>
    /// The column's whole name, where an import gave only its start, some of its parts, or its position.
    /// </summary>
    public string? TakenAs { get; init; }

    /// <summary>It holds text, and no number.</summary>
    public bool IsText => Texts.Count > 0 && Values.All(double.IsNaN);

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
    public HourlyValues Hourly(Horizon horizon)
    {
        if (_hourly.Count > MostCached)
        {
            _hourly.Clear();
        }

        return _hourly.GetOrAdd(horizon, own => new Resampler(this, own).Run());
    }

    /// <summary>The cell that gives an hour its value.</summary>
    public Place PlaceOf(Horizon horizon, int hour) =>
        At(
            Stamps
                .In(horizon.Zone)
                .Periods.First(period => period.End > horizon.InstantAt(hour).ToUnixTimeSeconds())
                .Index
        );

    public Place At(int index) => Place with { Row = Stamps.Rows[index].Row };
}
