namespace HeatSweep.Model;

/// <summary>
/// Proves, from the data alone, that every plan of one scenario is a plan of another with the same profit.
/// </summary>
internal static class Nesting
{
    /// <summary>
    /// Equal, within one process, for any two scenarios that nest. It samples the prices and demands, which must match.
    /// </summary>
    public static int Family(Scenario scenario)
    {
        var hash = default(HashCode);
        hash.Add((scenario.Horizon, scenario.ImbalancePenalty));
        IEnumerable<Series> series =
        [
            scenario.HeatPrice,
            scenario.PowerPrice,
            scenario.Co2Price,
            .. scenario.Nodes.Select(node => node.Demand),
            .. scenario.Sources.SelectMany(source => new[] { source.Supply, source.Cost }),
            .. scenario.Boilers.SelectMany(boiler => new[] { boiler.Cost, boiler.FuelPrice, boiler.Efficiency }),
            .. scenario.Chps.Select(chp => chp.FuelPrice),
            .. scenario.Links.Select(link => (Series)link.Cost),
        ];
        foreach (var values in series)
        {
            hash.Add((values[0], values[scenario.Horizon.Count / 2], values[scenario.Horizon.Count - 1]));
        }

        return hash.ToHashCode();
    }

    public static bool Contains(Scenario larger, Scenario smaller)
    {
        var hours = larger.Horizon.Count;
        return larger.Horizon == smaller.Horizon
            && larger.ImbalancePenalty == smaller.ImbalancePenalty
            && Same(larger.HeatPrice, smaller.HeatPrice)
            && Same(larger.PowerPrice, smaller.PowerPrice)
            && Same(larger.Co2Price, smaller.Co2Price)
            && Pairs(larger.Links, smaller.Links, Link)
            && Pairs(larger.Nodes, smaller.Nodes, (a, b) =>
                a.DumpMax >= b.DumpMax && a.DumpCost == b.DumpCost && Same(a.Demand, b.Demand)
            )
            && Pairs(larger.Sources, smaller.Sources, Source)
            && Pairs(larger.Tanks, smaller.Tanks, Tank)
            && Pairs(larger.Boilers, smaller.Boilers, (a, b) =>
                Plant(a, b) && Same(a.Cost, b.Cost) && Same(a.Efficiency, b.Efficiency)
            )
            && Pairs(larger.Chps, smaller.Chps, Chp)
            && (
                larger.TransferCap is not { } loose
                || (
                    smaller.TransferCap is { } tight
                    && larger.Horizon.All.Each().All(hour => loose[hour] >= tight[hour])
                )
            );

        bool Same(Series a, Series b) => a.SameAs(b, hours);

        bool Source(Source a, Source b) =>
            a.Node == b.Node
            && Same(a.Supply, b.Supply)
            && Same(a.Cost, b.Cost)
            && a.Outages.IsWithin(b.Outages)
            && b.Outages.IsWithin(a.Outages);

        bool Plant(Plant a, Plant b) =>
            (a.Node, a.StartCost, a.InitialHours, a.Co2) == (b.Node, b.StartCost, b.InitialHours, b.Co2)
            && a.Min <= b.Min
            && a.Max >= b.Max
            && a.MinUp <= b.MinUp
            && a.MinDown <= b.MinDown
            && a.Outages.IsWithin(b.Outages)
            && Same(a.FuelPrice, b.FuelPrice);

        bool Chp(Chp a, Chp b) =>
            Plant(a, b)
            && (a.Fuel, a.InitialMode) == (b.Fuel, b.InitialMode)
            && Pairs(a.Modes, b.Modes, Mode)
            && (
                !a.HasPatterns
                || (b.HasPatterns && b.Patterns.All(p => a.Patterns.Any(q => q.Matches(p.Modes, p.Loads, 0))))
            );
    }

    private static bool Link(Link a, Link b) =>
        (a.From, a.To, a.Loss, a.Cost, a.IsTransfer) == (b.From, b.To, b.Loss, b.Cost, b.IsTransfer)
        && a.Capacity >= b.Capacity
        && a.ReverseCapacity >= b.ReverseCapacity
        && a.Outages.IsWithin(b.Outages);

    private static bool Tank(Tank a, Tank b) =>
        (a.Node, a.Initial, a.Loss) == (b.Node, b.Initial, b.Loss)
        && a.Min <= b.Min
        && a.Max >= b.Max
        && a.Target <= b.Target
        && a.MaxCharge >= b.MaxCharge
        && a.MaxDischarge >= b.MaxDischarge;

    private static bool Mode(Mode a, Mode b) =>
        (a.Power, a.Heat) == (b.Power, b.Heat) && a.MinRun <= b.MinRun && a.Restricted.IsWithin(b.Restricted);

    private static bool Pairs<T>(IReadOnlyList<T> larger, IReadOnlyList<T> smaller, Func<T, T, bool> contains) =>
        larger.Count == smaller.Count && larger.Zip(smaller, contains).All(holds => holds);
}
