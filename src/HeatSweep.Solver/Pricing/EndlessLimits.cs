using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// An asset with a limit of 1e9, meant as none, would turn the least error in a price into a fortune in the bound.
/// Exact prices leave such an asset nothing to gain, so inexact ones are moved until they do too.
/// </summary>
internal sealed class EndlessLimits(Problem problem, Prices prices)
{
    private readonly Scenario _scenario = problem.Scenario;

    public void Respect()
    {
        if (!TryRespect())
        {
            TryRespect();
        }
    }

    /// <summary>False if it had to lower a cyclic tank's price, which the prices of heat must then follow.</summary>
    private bool TryRespect()
    {
        var ways = problem.Ways.Where(way => !way.IsCapped && IsEndless(way.Capacity)).ToList();
        var tanks = problem
            .Tanks.Index()
            .Where(tank => IsEndless(tank.Item.ChargeLimit) && IsEndless(tank.Item.Max))
            .ToList();
        var coolers = problem
            .Sites.SelectMany(site => site.Coolers, (site, cooler) => (site, cooler))
            .Where(own => IsEndless(own.cooler.Place.DumpMax.Range().Highest))
            .ToList();
        var boilers = problem
            .Units.Select(unit => unit.Plant)
            .OfType<Boiler>()
            .Where(boiler => IsEndless(boiler.Max.Range().Highest))
            .ToList();

        // By tank: the least that a unit in it can have cost.
        double[] cheapest =
        [
            .. problem.Tanks.Select((tank, index) => tank.IsCyclic ? prices.Cycles[index] : double.MaxValue),
        ];
        for (var t = 0; t < problem.All.To && ways.Count + tanks.Count + coolers.Count + boilers.Count > 0; t++)
        {
            foreach (var (site, cooler) in coolers.Where(own => IsEndless(own.cooler.Limit(t))))
            {
                Raise(site.Node, t, -cooler.Cost);
            }

            foreach (var (index, tank) in tanks)
            {
                Raise(tank.Node, t, 0 - tank.Cost);
                cheapest[index] /= tank.Retention;
                Lower(
                    tank.Node,
                    t,
                    IsEndless(tank.DischargeLimit) ? cheapest[index] / tank.DischargeEfficiency : double.MaxValue
                );
            }

            foreach (var boiler in boilers.Where(boiler => !boiler.IsOut(t) && IsEndless(boiler.Max[t])))
            {
                Lower(boiler.Node, t, _scenario.HeatCost(boiler, t));
            }

            LowerAlong(ways, t);
            foreach (var (index, tank) in tanks)
            {
                cheapest[index] = Math.Min(
                    cheapest[index],
                    (prices.Heat[tank.Node][t] + tank.Cost) / tank.ChargeEfficiency
                );
            }
        }

        // An endless cyclic tank must not be paid more for its last level than that has cost.
        var overpaid = tanks.FindAll(tank =>
            tank.Item.IsCyclic && prices.Cycles[tank.Index] > Math.Max(0, cheapest[tank.Index])
        );
        overpaid.ForEach(tank => prices.Cycles[tank.Index] = Math.Max(0, cheapest[tank.Index]));
        return overpaid.Count == 0;
    }

    private bool IsEndless(double limit) => limit >= problem.Scales.Ample;

    /// <summary>No path has more ways than there are.</summary>
    private void LowerAlong(List<Way> ways, int hour)
    {
        var isSettled = false;
        for (var round = 0; round <= ways.Count && !isSettled; round++)
        {
            isSettled = true;
            foreach (var way in ways.Where(way => way.Limit(hour) > 0))
            {
                var (sender, receiver) = (problem.Sites[way.Sender].Node, problem.Sites[way.Receiver].Node);
                var delivered = (prices.Heat[sender][hour] + way.Link.Cost) / way.Delivery;
                isSettled &= prices.Heat[receiver][hour] <= delivered;
                Lower(receiver, hour, delivered);
            }
        }
    }

    private void Lower(int node, int hour, double most) =>
        prices.Heat[node][hour] = Math.Max(-_scenario.ImbalancePenalty, Math.Min(prices.Heat[node][hour], most));

    private void Raise(int node, int hour, double least) =>
        prices.Heat[node][hour] = Math.Min(_scenario.ImbalancePenalty, Math.Max(prices.Heat[node][hour], least)) + 0.0;
}
