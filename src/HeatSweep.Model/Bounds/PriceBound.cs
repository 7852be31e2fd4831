namespace HeatSweep.Model;

/// <summary>
/// The Lagrangian bound. Let every asset buy and sell heat at given prices instead of balancing the nodes, and pay for
/// transfer instead of keeping the cap. A real plan nets at least its profit that way, and no asset can beat its own
/// best, so the sum of those bests bounds every plan. It holds for any prices that pass <see cref="Check"/>.
/// </summary>
internal static class PriceBound
{
    public static double Of(Scenario scenario, Prices prices) => Of(scenario, Unit.AllOf(scenario), prices);

    public static double Of(Scenario scenario, Unit[] units, Prices prices)
    {
        var all = scenario.Horizon.All;
        var plants = units.Sum(unit => unit.BestAt(new(prices.Heat[unit.Plant.Node])));
        var tanks = scenario.Tanks.Sum(tank => LevelValue.BestAt(tank, all, new(prices.Heat[tank.Node])));
        return plants + tanks + Network(scenario, prices, all);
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
    }

    /// <summary>The share of the parts that have no memory: demand, sources, dumping, links and the cap.</summary>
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
                    + node.DumpMax * Math.Max(0, -price[t] - node.DumpCost);
            }
        }

        foreach (var source in scenario.Sources)
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                sum += (prices.Heat[source.Node][t] - source.Cost[t]) * source.Heat(t);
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
        return (to * (1 - link.Loss) - from - cost, from * (1 - link.Loss) - to - cost);
    }
}
