namespace HeatSweep.Model;

/// <summary>A case with every setting applied: all that a plan depends on. Assets name nodes by index.</summary>
internal sealed record Scenario(Horizon Horizon, IReadOnlyList<Node> Nodes, double ImbalancePenalty)
{
    public string Name { get; init; } = "";
    public string Currency { get; init; } = "";
    public string HeatUnit { get; init; } = "";

    public IReadOnlyList<Link> Links { get; init; } = [];
    public IReadOnlyList<Source> Sources { get; init; } = [];
    public IReadOnlyList<Boiler> Boilers { get; init; } = [];
    public IReadOnlyList<Chp> Chps { get; init; } = [];
    public IReadOnlyList<Tank> Tanks { get; init; } = [];

    public Series HeatPrice { get; init; }
    public Series PowerPrice { get; init; }
    public Series Co2Price { get; init; }

    /// <summary>The most that all transfer links together may send in each hour (28), if there is a cap.</summary>
    public Series? TransferCap { get; init; }

    public double FuelCost(Plant plant, int hour) => plant.FuelPrice[hour] + plant.Co2 * Co2Price[hour];

    public double HeatCost(Boiler boiler, int hour) =>
        boiler.Cost[hour] + FuelCost(boiler, hour) / boiler.Efficiency[hour];

    /// <summary>Power revenue less fuel cost for an hour in a mode, by load.</summary>
    public Cubic Margin(Chp chp, int mode, int hour) =>
        PowerPrice[hour] * chp.Modes[mode].Power + -FuelCost(chp, hour) * chp.Fuel;

    /// <summary>The same scenario under one more cap; where it has one already, the lower holds.</summary>
    public Scenario CappedAt(IEnumerable<double> cap) =>
        this with
        {
            TransferCap = new Series([.. cap.Select((limit, hour) => Math.Min(limit, TransferCap?[hour] ?? limit))]),
        };
}
