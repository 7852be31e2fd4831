using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The MILP of one node for a few days, with its links carrying what they do in the plan. Rounding moves one plant at a
/// time, so it misses a cure for imbalance that needs two to change together; this finds it.
/// </summary>
internal static class NodeMilp
{
    private const int MostNodesPerWindow = 3;
    private const int MostBranches = 100;
    private const int Pieces = 2;

    // Only its schedules are used, and a finer tolerance under the planning penalty gives SCIP numerical trouble.
    private const double Tolerance = 1e-6;

    // Only the imbalance matters here, so it may stop this many hours of the node's full heat from the optimum.
    private const double GapHours = 1;

    /// <summary>Replaces the schedules of the plants at the nodes that balance worst.</summary>
    /// <param name="schedules">By plant and step.</param>
    public static void Reschedule(Problem problem, Plan plan, Hours hours, int[][] schedules, CancellationToken cancel)
    {
        var worstFirst = problem
            .Graphs.Select(graph => graph.Plant.Node)
            .Distinct()
            .Select(node =>
                (Node: node, Amount: hours.Each().Sum(t => plan.Shortfall[node][t] + plan.Surplus[node][t]))
            )
            .Where(entry => entry.Amount > 0)
            .OrderByDescending(entry => entry.Amount);
        foreach (var (node, _) in worstFirst.Take(MostNodesPerWindow))
        {
            int[] plants =
            [
                .. Enumerable.Range(0, problem.Graphs.Length).Where(plant => problem.Graphs[plant].Plant.Node == node),
            ];
            var model = Formulate(problem, plan, hours, node, plants);
            var gap = model.Frame.Gain(
                GapHours * problem.TypicalPrice * plants.Sum(plant => problem.HeatCapacity[plant])
            );
            if (BranchAndBound.Solve(model.Frame.Model, gap, MostBranches, cancel, Tolerance).Values is { } values)
            {
                foreach (var (plant, block) in plants.Zip(model.Plants))
                {
                    schedules[plant] =
                    [
                        .. Enumerable.Range(0, block.Steps).Select(step => block.MoveIn(values, step) ?? 0),
                    ];
                }
            }
        }
    }

    private static WindowModel Formulate(Problem problem, Plan plan, Hours hours, int node, int[] plants)
    {
        var alone = new Problem(Alone(problem, plan, hours, node));
        int[] tanks =
        [
            .. Enumerable
                .Range(0, problem.Scenario.Tanks.Count)
                .Where(tank => problem.Scenario.Tanks[tank].Node == node),
        ];
        var (start, end) = (Position.Of(problem, plan, hours.From), Boundary.Into(problem, plan, hours.To));
        var model = new WindowModel(
            new(alone, hours, Detail.Exact),
            new(
                [.. plants.Select(plant => problem.Graphs[plant].Only(start.States[plant]))],
                [.. tanks.Select(tank => LevelValue.Only(start.Levels[tank]))]
            ),
            new([.. plants.Select(plant => start.States[plant])], []),
            new([.. plants.Select(plant => end.Plants[plant])], [.. tanks.Select(tank => end.Tanks[tank])]),
            new(Pieces)
        );

        // A schedule that ends as the plan does leads into the rest of it.
        foreach (var (plant, block) in plants.Zip(model.Plants).Where(_ => hours.To < problem.All.To))
        {
            foreach (var t in hours.Each().TakeLast(block.Graph.Commitment.Memory))
            {
                block.Require(problem.ModesOf(plan, plant)[t], t);
            }
        }

        return model;
    }

    private static Scenario Alone(Problem problem, Plan plan, Hours hours, int node)
    {
        var scenario = problem.Scenario;
        double[] need = [.. problem.Network.NetSupply[node].Select(net => -net)];
        foreach (var (link, flow) in scenario.Links.Zip(plan.Flow).Where(entry => entry.First.HasCapacity))
        {
            foreach (var t in hours.Each())
            {
                var (sender, receiver) = flow[t] >= 0 ? (link.From, link.To) : (link.To, link.From);
                need[t] += Math.Abs(flow[t]) * ((sender == node ? 1 : 0) - (receiver == node ? 1 - link.Loss : 0));
            }
        }

        return scenario with
        {
            Nodes = [scenario.Nodes[node] with { Demand = new(need) }],
            Links = [],
            Sources = [],
            Boilers =
            [
                .. scenario.Boilers.Where(boiler => boiler.Node == node).Select(boiler => boiler with { Node = 0 }),
            ],
            Chps = [.. scenario.Chps.Where(chp => chp.Node == node).Select(chp => chp with { Node = 0 })],
            Tanks = [.. scenario.Tanks.Where(tank => tank.Node == node).Select(tank => tank with { Node = 0 })],
            TransferCap = null,
            ImbalancePenalty = problem.PlanningPenalty,
        };
    }
}
