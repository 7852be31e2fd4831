namespace HeatSweep.Model;

/// <summary>What a limit adds up.</summary>
internal enum Quantity
{
    Co2,
    Fuel,
    Heat,
    Power,
    Hours,
    Starts,
}

/// <summary>A quantity of one hour of a plant, by its load and its extraction.</summary>
internal readonly record struct Gauge(Cubic ByLoad, double PerExtraction)
{
    public static Gauge Load => new(new(0, 0, 1, 0), 0);

    public double At(Duty duty) => ByLoad.At(duty.Load) + PerExtraction * duty.Extraction;
}

/// <summary>How hard a plant runs in an hour.</summary>
internal readonly record struct Duty(double Load, double Extraction = 0);

/// <summary>A cap, a quota or a contract on what some assets come to together in each period.</summary>
/// <param name="Periods">In order. They cover the horizon.</param>
internal sealed record Limit([property: Label] string Name, Quantity What, IReadOnlyList<Period> Periods)
{
    /// <summary>By their place in <see cref="Scenario.Plants"/>.</summary>
    public IReadOnlyList<int> Plants { get; init; } = [];
    public IReadOnlyList<int> Sources { get; init; } = [];

    /// <summary>For each unit by which a total misses. With none, a miss is an imbalance.</summary>
    public double? Penalty { get; init; }

    /// <summary>The heat that a unit of such a miss counts for. It is 1 unless the two units have been changed.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The periods that share an hour with some hours, by their place.</summary>
    public IEnumerable<int> PeriodsIn(Hours hours) =>
        Enumerable.Range(PeriodAt(hours.From), PeriodAt(hours.To - 1) - PeriodAt(hours.From) + 1);

    public int PeriodAt(int hour)
    {
        var (first, last) = (0, Periods.Count - 1);
        while (first < last)
        {
            var middle = (first + last) / 2;
            (first, last) = hour < Periods[middle].Hours.To ? (first, middle) : (middle + 1, last);
        }

        return first;
    }
}

/// <summary>Some hours, and the range for their total. An end that was not given is infinite.</summary>
internal sealed record Period(
    [property: Label] string Name,
    Hours Hours,
    [property: Looser(With.Less)] double Min,
    [property: Looser(With.More)] double Max
)
{
    // A sum of thousands of rounded amounts is not exact, so a total this near has kept its limit.
    private const double Noise = 1e-6;
    private const double RelativeNoise = 1e-9;

    // In large units a whole limit may be no more than the noise, which is then held to this share of it.
    private const double MostShare = 1e-4;

    public double Miss(double total)
    {
        var (miss, end) = total > Max ? (total - Max, Max) : (Min - total, Min);
        var noise = end == 0 ? Noise : Math.Min(Noise, MostShare * Math.Abs(end));
        return miss > noise + RelativeNoise * Math.Abs(total) ? miss : 0;
    }
}
