namespace HeatSweep.Model;

/// <summary>The paper's type C. Its limits are on the gas turbine's load.</summary>
internal sealed record Chp(string Name, int Node, Series Min, Series Max) : Plant(Name, Node, Min, Max)
{
    /// <summary>The mode of a plant that is not running.</summary>
    public const int Off = -1;

    public Cubic Fuel { get; init; }
    public Series PowerCost { get; init; }
    public Series HeatCost { get; init; }

    /// <summary>By hour, it multiplies every mode's power curve, as the next two do theirs. Extraction is not scaled.</summary>
    public Series PowerScale { get; init; } = 1;

    public Series HeatScale { get; init; } = 1;

    public Series FuelScale { get; init; } = 1;

    public IReadOnlyList<Mode> Modes { get; init; } = [];
    public int InitialMode { get; init; }

    /// <summary>The operators' patterns; none when the plant's patterns are generated.</summary>
    [Looser(With.OwnRule)]
    public IReadOnlyList<Pattern> Patterns { get; init; } = [];

    public bool HasPatterns => Patterns.Count > 0;
    public bool HasExtraction => Modes.Any(mode => mode.Extraction is not null);

    public override int ModeCount => Modes.Count;

    public Cubic FuelIn(int mode) => Modes[mode].Fuel ?? Fuel;

    public override bool IsOut(int hour)
    {
        var hasRange = false;
        for (var mode = 0; mode < Modes.Count && !hasRange; mode++)
        {
            hasRange = !LoadsAt(mode, hour).IsEmpty;
        }

        return base.IsOut(hour) || !hasRange;
    }

    public override LoadRange LoadsAt(int mode, int hour) => base.LoadsAt(mode, hour).Within(Modes[mode].Loads);

    public override double MostHeat()
    {
        var widest = new LoadRange(Min.Range().Lowest, Max.Range().Highest);
        var curves =
            from mode in Modes
            let loads = widest.Within(mode.Loads)
            where !loads.IsEmpty
            select new ModeCurve(HeatScale.Range().Highest * mode.Heat, default, loads.Low, loads.High)
            {
                Extraction = mode.Extraction,
            };
        return curves.Select(curve => curve.HeatRange().Most).DefaultIfEmpty().Max();
    }

    public override Gauge GridPower(int mode, int hour) => PowerIn(mode, hour);

    public override double StandbyPower(int hour)
    {
        var greatest = 0.0;
        for (var mode = 0; mode < Modes.Count && !base.IsOut(hour); mode++)
        {
            greatest = Math.Max(greatest, Modes[mode].Restricted.Contains(hour) ? 0 : PowerRange(mode, hour).High);
        }

        return Math.Min(greatest, ReserveMax[hour]);
    }

    protected override Cubic FuelAt(int mode, int hour) => FuelScale[hour] * FuelIn(mode);

    protected override Gauge HeatIn(int mode, int hour) => new(HeatScale[hour] * Modes[mode].Heat, 1);

    protected override Gauge PowerIn(int mode, int hour) =>
        new(PowerScale[hour] * Modes[mode].Power, -Modes[mode].Extraction?.PowerLoss ?? 0);
}

internal sealed record Mode([property: Label] string Name, Cubic Power, Cubic Heat)
{
    [Looser(With.Less)]
    public int MinRun { get; init; } = 1;

    /// <summary>The hours in which the scenario's mode set bars it.</summary>
    [Looser(With.Less)]
    public HourSet Restricted { get; init; }

    [Looser(With.Less)]
    public double Min { get; init; }

    [Looser(With.More)]
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>Null where the plant's own holds.</summary>
    public Cubic? Fuel { get; init; }
    public Extraction? Extraction { get; init; }

    public LoadRange Loads => new(Min, Max);
}

/// <summary>Heat that a mode may give beside its curve's, for some of its power.</summary>
/// <param name="AtNoLoad">With the slope, a limit that rises with the load. Infinite if there is none.</param>
internal sealed record Extraction(
    [property: Looser(With.More)] double Slope,
    [property: Looser(With.More)] double AtNoLoad,
    [property: Looser(With.More)] double Max,
    double PowerLoss
)
{
    /// <summary>The load at which the two limits meet; not finite if they never do.</summary>
    public double Kink => (Max - AtNoLoad) / Slope;

    public double MostAt(double load) => Math.Clamp(Slope * load + AtNoLoad, 0, Max);

    /// <summary>The limit by load, on one side of the kink.</summary>
    public Cubic Near(double load) => Slope * load + AtNoLoad < Max ? new(0, 0, Slope, AtNoLoad) : new(0, 0, 0, Max);
}

/// <summary>A CHP's day: a mode and a load for each of 24 hours.</summary>
internal sealed record Pattern(string Name, int[] Modes, double[] Loads)
{
    public static Pattern Idle { get; } =
        new("off", [.. Enumerable.Repeat(Chp.Off, Hours.PerDay)], new double[Hours.PerDay]);

    /// <summary>Whether a day, which the horizon's end may have cut short, runs this pattern.</summary>
    public bool Matches(ReadOnlySpan<int> modes, ReadOnlySpan<double> loads, double tolerance)
    {
        for (var hour = 0; hour < modes.Length; hour++)
        {
            if (modes[hour] != Modes[hour] || Math.Abs(loads[hour] - Loads[hour]) > tolerance)
            {
                return false;
            }
        }

        return true;
    }
}
