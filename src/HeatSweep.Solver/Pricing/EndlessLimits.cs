using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// An asset with a limit of 1e9, meant as none, would turn the least error in a price into a fortune in the bound.
/// Exact prices leave such an asset nothing to gain, so inexact ones are moved until they do too.
/// </summary>
internal sealed class EndlessLimits(Problem problem, Prices prices)
{
    // A price is kept this share under what it may be, or a vast limit would multiply the bound's own rounding.
    private const double Rounding = 1e-13;

    private readonly Scenario _scenario = problem.Scenario;

    public void Respect()
    {
        // At a price under 0, it would gain by buying a vast first level and losing it.
        foreach (var (index, _) in problem.Tanks.Index().Where(tank => IsEndless(tank.Item.Max)))
        {
            prices.Cycles[index] = Math.Max(0, prices.Cycles[index]);
        }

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
        var plants = Array.ConvertAll(
            Array.FindAll(problem.Units, unit => IsEndless(unit.MostHeat) && !unit.IsCurved),
            unit => unit.Priced(prices.Grid)
        );

        // By tank: the least that a unit in it can have cost.
        double[] cheapest =
        [
            .. problem.Tanks.Select((tank, index) => tank.IsCyclic ? prices.Cycles[index] : double.MaxValue),
        ];
        var floors = new double[problem.Sites.Length];
        for (var t = 0; t < problem.All.To && ways.Count + tanks.Count + coolers.Count + plants.Length > 0; t++)
        {
            Array.Fill(floors, -_scenario.ImbalancePenalty);
            foreach (var (site, cooler) in coolers.Where(own => IsEndless(own.cooler.Limit(t))))
            {
                floors[site.Index] = Math.Max(floors[site.Index], -cooler.Cost);
            }

            foreach (var (site, tank) in tanks.Select(own => (problem.Map.SiteOf[own.Item.Node], own.Item)))
            {
                floors[site] = Math.Max(floors[site], 0 - tank.Cost);
            }

            RaiseAlong(ways, floors, t);
            foreach (var (index, tank) in tanks)
            {
                cheapest[index] /= tank.Retention;
                if (IsEndless(tank.DischargeLimit))
                {
                    Lower(
                        tank.Node,
                        t,
                        cheapest[index] / tank.DischargeEfficiency,
                        isRounded: tank.HasFriction || tank.Loss > 0
                    );
                }
            }

            Array.ForEach(plants, unit => LowerToCost(unit, t));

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

    /// <summary>An ample limit may come here less a loss or a demand.</summary>
    private bool IsEndless(double limit) => limit >= problem.Scales.Ample / 2;

    /// <summary>Where heat can be got rid of without end, so it can at every site that can send it there.</summary>
    /// <param name="floors">By site: the least price that its own assets allow.</param>
    private void RaiseAlong(List<Way> ways, double[] floors, int hour)
    {
        var open = ways.FindAll(way => way.Limit(hour) > 0);
        foreach (
            var way in open.Where(way =>
                way.Link.Loss[hour] > 0 && IsEndless(Math.Min(way.Link.Capacity[hour], way.Link.ReverseCapacity[hour]))
            )
        )
        {
            // In the bound, a lossy link burns heat by sending it to and fro.
            floors[way.Sender] = Math.Max(floors[way.Sender], 0);
        }

        for (var (round, isSettled) = (0, false); round < open.Count && !isSettled; round++)
        {
            isSettled = true;
            foreach (var way in open)
            {
                var sent = floors[way.Receiver] * way.Delivery(hour) - way.Link.Cost;
                isSettled &= floors[way.Sender] >= sent;
                floors[way.Sender] = Math.Max(floors[way.Sender], sent);
            }
        }

        Array.ForEach(problem.Sites, site => Raise(site.Node, hour, floors[site.Index]));
    }

    /// <summary>Heat is worth no more than a plant with no limit can make more of it for.</summary>
    private void LowerToCost(Unit unit, int hour)
    {
        for (var move = 1; move < unit.WholeMoves; move++)
        {
            if (
                unit.Allows(move, hour)
                && unit.Curve(move, hour) is var curve
                && IsEndless(curve.Heat.C1 * (curve.Max - curve.Min))
            )
            {
                Lower(
                    unit.Plant.Node,
                    hour,
                    -curve.Margin.C1 / curve.Heat.C1,
                    isRounded: curve.Heat.C1 != 1 || unit.IsOnGrid
                );
            }
        }
    }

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
                var delivered = (prices.Heat[sender][hour] + way.Link.Cost) / way.Delivery(hour);
                isSettled &= prices.Heat[receiver][hour] <= delivered;
                Lower(receiver, hour, delivered, isRounded: way.Link is not { Loss.IsZero: true, Cost: 0 });
            }
        }
    }

    private void Lower(int node, int hour, double most, bool isRounded = false)
    {
        var safe = isRounded && most > 0 ? most * (1 - Rounding) : most;
        prices.Heat[node][hour] = Math.Max(-_scenario.ImbalancePenalty, Math.Min(prices.Heat[node][hour], safe));
    }

    private void Raise(int node, int hour, double least) =>
        prices.Heat[node][hour] = Math.Min(_scenario.ImbalancePenalty, Math.Max(prices.Heat[node][hour], least)) + 0.0;
}
