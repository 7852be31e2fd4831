namespace HeatSweep.Model;

/// <summary>
/// The Lagrangian bound. Let every asset buy and sell heat at given prices instead of balancing the nodes, and pay for
/// transfer, and for what the limits count, instead of keeping to those. A real plan nets at least its profit that way,
/// and no asset can beat its own best, so the sum of those bests bounds every plan. It holds for any prices that pass
/// <see cref="Check"/>.
/// </summary>
internal static class PriceBound
{
    // In penalties.
    private const double GridPriceReach = 1e15;

    public static double Of(Scenario scenario, Prices prices) => Of(new SiteMap(scenario), prices);

    public static double Of(SiteMap map, Prices prices)
    {
        var (scenario, all) = (map.Scenario, map.Scenario.Horizon.All);
        var grid = prices.Grid.FittedTo(scenario);
        var plants = map.Under(prices.Limits)
            .Under(grid)
            .Units.Sum(unit => unit.BestAt(new(prices.Heat[unit.Plant.Node])));
        var tanks = scenario.Tanks.Select(
            (tank, k) => LevelValue.BestAt(tank, all, new(prices.Heat[tank.Node]), prices.Cycles[k])
        );
        return plants
            + tanks.Sum()
            + Network(scenario, prices, all)
            + Levies.Allowance(scenario, prices.Limits)
            + grid.Allowance(scenario, all, GridScope.None);
    }

    /// <summary>
    /// Beyond the penalty, endless shortfall or surplus would pay; a negative cap price bounds nothing.
    /// </summary>
    public static IEnumerable<Violation> Check(Scenario scenario, Prices prices)
    {
        foreach (var (n, node) in scenario.Nodes.Index())
        {
            if (
                Array.FindIndex(prices.Heat[n], price => !(Math.Abs(price) <= scenario.ImbalancePenalty))
                is var hour
                    and >= 0
            )
            {
                yield return new(
                    Rule.Bound,
                    $"{node.Name} at {scenario.Horizon.Stamp(hour)}: its price lies beyond the imbalance penalty, so it proves no bound."
                );
            }
        }

        if (Array.FindIndex(prices.Transfer, price => !double.IsFinite(price) || price < 0) is var negative and >= 0)
        {
            yield return new(
                Rule.Bound,
                $"The transfer price at {scenario.Horizon.Stamp(negative)} is not a number of at least 0, so it proves no bound."
            );
        }

        foreach (var (limit, charged) in scenario.Limits.Zip(prices.Limits))
        {
            foreach (
                var (period, _) in limit
                    .Periods.Zip(charged)
                    .Where(entry => !Levies.IsFit(scenario, limit, entry.First, entry.Second))
                    .Take(1)
            )
            {
                yield return new(
                    Rule.Bound,
                    $"The price of {limit.Name} in {period.Name} lies beyond its penalty, or is for an end that the limit lacks, so it proves no bound."
                );
            }
        }

        // Larger ones serve no bound, and their sums could overflow.
        var largest = GridPriceReach * Math.Max(1, scenario.PowerPenalty);
        if (!prices.Grid.Columns.All(column => Array.TrueForAll(column, price => Math.Abs(price) <= largest)))
        {
            yield return new(
                Rule.Bound,
                "A price of a meter or a reserve is not a number of any use, so it proves no bound."
            );
        }

        if (!Array.TrueForAll(prices.Cycles, price => Math.Abs(price) <= SiteBound.PriceLimit(scenario)))
        {
            yield return new(Rule.Bound, "A cyclic tank's price is not a number within twice the imbalance penalty.");
        }
    }

    /// <summary>
    /// The share of the parts that have no memory: demand, fixed sources, dumping, links and the cap.
    /// </summary>
    public static double Network(Scenario scenario, Prices prices, Hours hours)
    {
        var sum = 0.0;
        foreach (var (n, node) in scenario.Nodes.Index())
        {
            var price = prices.Heat[n];
            for (var t = hours.From; t < hours.To; t++)
            {
                sum +=
                    (scenario.HeatPrice[t] - price[t]) * node.Demand[t]
                    + node.DumpMax[t] * Math.Max(0, -price[t] - node.DumpCost);
            }
        }

        foreach (var source in scenario.Sources)
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                sum += (prices.Heat[source.Node][t] - source.Cost[t]) * source.FixedHeat(t);
            }
        }

        foreach (var link in scenario.Links.Where(link => link.HasCapacity))
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                var (forward, reverse) = LinkMargins(scenario, prices, link, t);
                sum += Math.Max(0, Math.Max(forward * link.ForwardLimit(t), reverse * link.ReverseLimit(t)));
            }
        }

        return sum + Allowance(scenario, prices, hours);
    }

    /// <summary>What the transfer that the cap allows is worth at the cap's prices.</summary>
    public static double Allowance(Scenario scenario, Prices prices, Hours hours) =>
        scenario.TransferCap is { } cap ? hours.Each().Sum(t => prices.Transfer[t] * cap[t]) : 0;

    /// <summary>What a unit sent each way earns at the prices.</summary>
    public static (double Forward, double Reverse) LinkMargins(Scenario scenario, Prices prices, Link link, int hour)
    {
        double from = prices.Heat[link.From][hour],
            to = prices.Heat[link.To][hour];
        var cost = link.Cost + (link.IsTransfer && scenario.TransferCap is not null ? prices.Transfer[hour] : 0);
        return (to * link.Delivery(hour) - from - cost, from * link.Delivery(hour) - to - cost);
    }
}
