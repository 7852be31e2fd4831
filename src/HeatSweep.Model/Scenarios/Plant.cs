namespace HeatSweep.Model;

/// <summary>A plant that is switched on and off, with the rules for doing so.</summary>
/// <param name="Max">By hour, with the share that a partial outage leaves.</param>
internal abstract record Plant(
    [property: Label] string Name,
    int Node,
    [property: Looser(With.Less)] Series Min,
    [property: Looser(With.More)] Series Max
)
{
    /// <summary>The <see cref="InitialHours"/> of a plant that has been off for longer than any minimum time.</summary>
    public const int OffForLong = -1_000_000;
    public const int OnForLong = -OffForLong;

    /// <summary>Loads that differ by less are the same. Their sums are not exact, nor are a solver's.</summary>
    public const double LoadNoise = 1e-6;

    [Looser(With.Less)]
    public int MinUp { get; init; } = 1;

    [Looser(With.Less)]
    public int MinDown { get; init; } = 1;
    public double StartCost { get; init; }
    public double StopCost { get; init; }
    public Series RunningCost { get; init; }

    /// <summary>Hours on before the horizon if positive, hours off if negative.</summary>
    public int InitialHours { get; init; } = OffForLong;

    /// <summary>In the hour before the horizon, if it starts on. Null if nothing ties the first hour to that.</summary>
    public double? InitialLoad { get; init; }
    public Series FuelPrice { get; init; }
    public double Co2 { get; init; }

    /// <summary>Empty if it has none. A limit that names it holds the plants themselves.</summary>
    [Label]
    public string FuelLabel { get; init; } = "";

    [Looser(With.Less)]
    public HourSet Outages { get; init; }

    [Looser(With.Less)]
    public HourSet MustRun { get; init; }

    [Looser(With.More)]
    public double RampUp { get; init; } = double.PositiveInfinity;

    [Looser(With.More)]
    public double RampDown { get; init; } = double.PositiveInfinity;

    [Looser(With.More)]
    public double StartMax { get; init; } = double.PositiveInfinity;

    [Looser(With.More)]
    public double StopMax { get; init; } = double.PositiveInfinity;

    /// <summary>Where a CHP delivers its power, or a boiler draws its fuel, by its place in <see cref="Scenario.Meters"/>.</summary>
    public int? Meter { get; init; }

    /// <summary>The power that it may hold in one direction, over all reserves.</summary>
    [Looser(With.More)]
    public Series ReserveMax { get; init; } = double.PositiveInfinity;

    public bool StartsOn => InitialHours > 0;
    public bool HasHourlyRange => !Min.IsConstant || !Max.IsConstant;
    public bool HasRamps => double.IsFinite(Math.Min(Math.Min(RampUp, RampDown), Math.Min(StartMax, StopMax)));

    public abstract int ModeCount { get; }

    /// <summary>Whether it must be off in an hour: in an outage, or with no load that it could run at.</summary>
    public virtual bool IsOut(int hour) => Outages.Contains(hour) || Max[hour] == 0 || Max[hour] < Min[hour];

    public bool IsForced(int hour) => MustRun.Contains(hour) && !IsOut(hour);

    public bool MayRamp(double from, double to) => to - from <= RampUp + LoadNoise && from - to <= RampDown + LoadNoise;

    public bool MayStartAt(double load) => load <= StartMax + LoadNoise;

    /// <summary>A load that is not known, as NaN, stands in the way of no stop.</summary>
    public bool MayStopFrom(double load) => !(load > StopMax + LoadNoise);

    /// <summary>The loads that it may run at in a mode.</summary>
    public virtual LoadRange LoadsAt(int mode, int hour) => new(Min[hour], Max[hour]);

    /// <summary>The most heat that it can make in any hour.</summary>
    public virtual double MostHeat() => Max.Range().Highest;

    /// <summary>How much of a quantity an hour in a mode comes to. Starts are not a matter of one hour.</summary>
    public Gauge GaugeOf(Quantity quantity, int mode, int hour) =>
        quantity switch
        {
            Quantity.Co2 => new(Co2 * FuelAt(mode, hour), 0),
            Quantity.Fuel => new(FuelAt(mode, hour), 0),
            Quantity.Heat => HeatIn(mode, hour),
            Quantity.Power => PowerIn(mode, hour),
            Quantity.Hours => new(new(0, 0, 0, 1), 0),
            _ => default,
        };

    /// <summary>Its power into the grid, which is negative for a boiler. Reserves go by the part without extraction.</summary>
    public abstract Gauge GridPower(int mode, int hour);

    /// <summary>The least and the most of that which it can give in a mode, before any extraction.</summary>
    public LoadRange PowerRange(int mode, int hour) =>
        LoadsAt(mode, hour) is { IsEmpty: false } loads ? GridPower(mode, hour).ByLoad.Over(loads) : default;

    /// <summary>The reserve that it could hold while it is off.</summary>
    public virtual double StandbyPower(int hour) => 0;

    protected abstract Cubic FuelAt(int mode, int hour);

    protected abstract Gauge HeatIn(int mode, int hour);

    protected abstract Gauge PowerIn(int mode, int hour);
}

/// <summary>The paper's type B. Its load is its heat.</summary>
internal sealed record Boiler(string Name, int Node, Series Min, Series Max) : Plant(Name, Node, Min, Max)
{
    public Series Cost { get; init; }
    public Series Efficiency { get; init; } = 1;

    /// <summary>Fuel for each hour on, whatever the heat.</summary>
    public Series IdleFuel { get; init; }

    public override int ModeCount => 1;

    /// <summary>
    /// A boiler of no size may count as on where that changes nothing, as it does in plans of release 0.1.0.
    /// </summary>
    private bool MayIdle =>
        Min.IsZero && Max.IsZero && IdleFuel.IsZero && StopCost == 0 && RunningCost.IsZero && MustRun.IsEmpty;

    public override bool IsOut(int hour) => base.IsOut(hour) && (Outages.Contains(hour) || !MayIdle);

    public override Gauge GridPower(int mode, int hour) => Meter is null ? default : new(-1 * FuelAt(mode, hour), 0);

    protected override Cubic FuelAt(int mode, int hour) => new(0, 0, 1 / Efficiency[hour], IdleFuel[hour]);

    protected override Gauge HeatIn(int mode, int hour) => Gauge.Load;

    protected override Gauge PowerIn(int mode, int hour) => default;
}
