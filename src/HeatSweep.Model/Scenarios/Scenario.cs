namespace HeatSweep.Model;

/// <summary>A case with every setting applied: all that a plan depends on. Assets name nodes by index.</summary>
internal sealed record Scenario(Horizon Horizon, IReadOnlyList<Node> Nodes, double ImbalancePenalty)
{
    [Label]
    public string Name { get; init; } = "";

    [Label]
    public string Currency { get; init; } = "";

    [Label]
    public string HeatUnit { get; init; } = "";

    [Label]
    public string FuelUnit { get; init; } = "";

    [Label]
    public string Co2Unit { get; init; } = "";

    /// <summary>By option that is built. Like the fixed costs, it is no part of the profit.</summary>
    [Label]
    public IReadOnlyList<YearlyCharge> Capital { get; init; } = [];

    [Label]
    public IReadOnlyList<YearlyCharge> FixedCosts { get; init; } = [];

    /// <summary>The hours of its outages that fall outside the horizon, and so cost nothing.</summary>
    [Label]
    public int OutageHoursOutside { get; init; }

    public IReadOnlyList<Link> Links { get; init; } = [];
    public IReadOnlyList<Source> Sources { get; init; } = [];
    public IReadOnlyList<Boiler> Boilers { get; init; } = [];
    public IReadOnlyList<Chp> Chps { get; init; } = [];
    public IReadOnlyList<Tank> Tanks { get; init; } = [];
    public IReadOnlyList<Limit> Limits { get; init; } = [];

    public IReadOnlyList<Meter> Meters { get; init; } = [];

    public IReadOnlyList<Reserve> Reserves { get; init; } = [];

    /// <summary>The heat that a unit of power beyond a meter's limit counts for. It is 1 unless the units have been changed.</summary>
    public double PowerWeight { get; init; } = 1;

    /// <summary>The assets of options that are not built. They are out all along, and results leave them out.</summary>
    [Label]
    public IReadOnlySet<string> Unbuilt { get; init; } = new HashSet<string>();

    public Series HeatPrice { get; init; }
    public Series PowerPrice { get; init; }
    public Series Co2Price { get; init; }

    /// <summary>The most that all transfer links together may send in each hour (28), if there is a cap.</summary>
    [Looser(With.More)]
    public Series? TransferCap { get; init; }

    /// <summary>CHPs first and then boilers, as in a plan.</summary>
    public IReadOnlyList<Plant> Plants => [.. Chps, .. Boilers];

    public bool HasGrid => Meters.Count + Reserves.Count > 0;

    /// <summary>For each unit of power beyond a meter's limit.</summary>
    public double PowerPenalty => PowerWeight * ImbalancePenalty;

    public double PenaltyOf(Limit limit) => limit.Penalty ?? limit.Weight * ImbalancePenalty;

    public double FuelCost(Plant plant, int hour) => plant.FuelPrice[hour] + plant.Co2 * Co2Price[hour];

    public double BuyPrice(Meter meter, int hour) => PowerPrice[hour] + meter.BuyFee[hour];

    public double SellPrice(Meter meter, int hour) => PowerPrice[hour] - meter.SellFee[hour];

    /// <summary>With any power that it draws at the price of buying it.</summary>
    public double HeatCost(Boiler boiler, int hour) =>
        HeatCost(boiler, hour, boiler.Meter is { } meter ? BuyPrice(Meters[meter], hour) : 0);

    /// <param name="powerPrice">At its meter; 0 if it has none.</param>
    public double HeatCost(Boiler boiler, int hour, double powerPrice) =>
        boiler.Cost[hour] + (FuelCost(boiler, hour) + powerPrice) / boiler.Efficiency[hour];

    /// <summary>What an hour on costs a boiler, whatever its heat.</summary>
    public double OnCost(Boiler boiler, int hour, double powerPrice = 0) =>
        boiler.RunningCost[hour]
        + (boiler.IdleFuel.IsZero ? 0 : boiler.IdleFuel[hour] * (FuelCost(boiler, hour) + powerPrice));

    /// <summary>Power revenue less costs for an hour in a mode, by load, with no extraction.</summary>
    public Cubic Margin(Chp chp, int mode, int hour, double powerPrice)
    {
        var curves = chp.Modes[mode];
        var margin =
            (powerPrice - chp.PowerCost[hour]) * chp.PowerScale[hour] * curves.Power
            + -FuelCost(chp, hour) * chp.FuelScale[hour] * (curves.Fuel ?? chp.Fuel);
        return chp.HeatCost.IsZero && chp.RunningCost.IsZero
            ? margin
            : margin
                + -chp.HeatCost[hour] * chp.HeatScale[hour] * curves.Heat
                + new Cubic(0, 0, 0, -chp.RunningCost[hour]);
    }

    /// <summary>What each unit of extracted heat costs, mostly in power that is not sold.</summary>
    public static double ExtractionCost(Chp chp, Extraction extraction, int hour, double powerPrice) =>
        extraction.PowerLoss * (powerPrice - chp.PowerCost[hour]) + chp.HeatCost[hour];

    /// <summary>The same scenario under one more cap; where it has one already, the lower holds.</summary>
    public Scenario CappedAt(IEnumerable<double> cap) =>
        this with
        {
            TransferCap = new Series([.. cap.Select((limit, hour) => Math.Min(limit, TransferCap?[hour] ?? limit))]),
        };
}
