namespace HeatSweep.Model;

/// <summary>
/// A shortfall that no plan can get under. Take any set of nodes and hours. Its demand, less the most that its plants,
/// the links into it and its tanks could give, is lacking in every plan. A plan only suggests the set.
/// </summary>
internal static class ShortfallBound
{
    public static double Of(Scenario scenario, Plan plan) => Lack(scenario, Starved(scenario, plan));

    /// <param name="inSet">By node and hour: 1 or 0.</param>
    private static double Lack(Scenario scenario, double[][] inSet)
    {
        var all = scenario.Horizon.All;
        var demand = scenario.Nodes.Select((node, n) => Over(n, t => node.Demand[t])).Sum();
        var sources = scenario.Sources.Sum(source => Over(source.Node, source.FixedHeat));
        var plants = Unit.AllOf(scenario).Sum(unit => Over(unit.Plant.Node, t => MostHeat(unit, t)));
        var tanks = scenario.Tanks.Sum(tank => MostOfTank(tank with { Cost = 0 }, all, new(inSet[tank.Node])));
        var links = scenario
            .Links.Where(link => link.HasCapacity)
            .Sum(link =>
                all.Each()
                    .Sum(t =>
                        link.Delivery(t)
                        * (
                            inSet[link.To][t] > inSet[link.From][t] ? link.ForwardLimit(t)
                            : inSet[link.From][t] > inSet[link.To][t] ? link.ReverseLimit(t)
                            : 0
                        )
                    )
            );
        return demand - sources - plants - tanks - links;

        double Over(int node, Func<int, double> amount) => all.Each().Where(t => inSet[node][t] > 0).Sum(amount);
    }

    private static double MostHeat(Unit unit, int hour) =>
        Enumerable
            .Range(0, unit.WholeMoves)
            .Max(move => unit.Allows(move, hour) ? unit.Curve(move, hour).HeatRange().Most : 0);

    /// <summary>
    /// Any price for a cycle gives a bound. Its level is either worth nothing, or as much as heat in the set.
    /// </summary>
    private static double MostOfTank(Tank tank, Hours all, Series inSet) =>
        Math.Min(LevelValue.BestAt(tank, all, inSet), LevelValue.BestAt(tank, all, inSet, cyclePrice: 1));

    /// <summary>The places that lack heat, and all from which more could have been brought to them.</summary>
    private static double[][] Starved(Scenario scenario, Plan plan)
    {
        var (hours, tolerance) = (scenario.Horizon.Count, new Tolerances(scenario).Heat);
        double[][] inSet = [.. scenario.Nodes.Select(_ => new double[hours])];
        var ends = scenario
            .Links.Index()
            .Where(link => link.Item.HasCapacity)
            .SelectMany(link =>
                new[] { (Node: link.Item.To, link.Index, Sign: 1), (Node: link.Item.From, link.Index, Sign: -1) }
            )
            .ToLookup(end => end.Node);
        var tanks = scenario.Tanks.Index().ToLookup(tank => tank.Item.Node);
        var waiting = new Stack<(int Node, int Hour)>(
            plan.Shortfall.SelectMany(
                (amounts, node) => amounts.Index().Where(hour => hour.Item > 0).Select(hour => (node, hour.Index))
            )
        );
        while (waiting.TryPop(out var place))
        {
            var (node, t) = place;
            if (t < 0 || t == hours || inSet[node][t] > 0)
            {
                continue;
            }

            inSet[node][t] = 1;
            foreach (var (_, index, sign) in ends[node])
            {
                var link = scenario.Links[index];
                if (sign * plan.Flow[index][t] < (sign > 0 ? link.ForwardLimit(t) : link.ReverseLimit(t)) - tolerance)
                {
                    waiting.Push((sign > 0 ? link.From : link.To, t));
                }
            }

            foreach (
                var (k, tank) in tanks[node]
                    .Where(tank => plan.Charge(scenario, tank.Index, t) > tolerance - tank.Item.MaxDischarge)
            )
            {
                waiting.Push(
                    (node, plan.LevelBefore(scenario, k, t) < tank.MaxAt(Math.Max(0, t - 1)) - tolerance ? t - 1 : t)
                );
                waiting.Push((node, plan.Level[k][t] > tank.Min + tolerance ? t + 1 : t));
            }
        }

        return inSet;
    }
}
