using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>What each state of the plants and tanks is worth at one end of a window; −∞, or no value, rules it out.</summary>
internal sealed record Boundary(double[][] Plants, LevelValue[] Tanks)
{
    public static Boundary HorizonStart(Problem problem) =>
        new(
            [.. problem.Graphs.Select(graph => graph.Only(graph.Commitment.Initial))],
            [.. problem.Scenario.Tanks.Select(tank => LevelValue.Only(tank.Initial))]
        );

    public static Boundary HorizonEnd(Problem problem) =>
        new(
            [.. problem.Graphs.Select(graph => new double[graph.States])],
            [.. problem.Scenario.Tanks.Select(LevelValue.AtHorizonEnd)]
        );

    /// <summary>The end of a window that must lead into the rest of a plan.</summary>
    public static Boundary Into(Problem problem, Plan plan, int hour)
    {
        if (hour == problem.All.To)
        {
            return HorizonEnd(problem);
        }

        return new(
            [
                .. problem.Graphs.Select(
                    (graph, plant) =>
                        Enumerable
                            .Range(0, graph.States)
                            .Select(state => Follow(graph, problem.ModesOf(plan, plant), state))
                            .ToArray()
                ),
            ],
            [.. plan.Level.Select(level => LevelValue.Only(level[hour - 1]))]
        );

        double Follow(PlantGraph graph, int[] modes, int state)
        {
            var value = modes[hour] != Chp.Off && !graph.Commitment.States[state].IsOn ? -graph.Plant.StartCost : 0;
            for (
                var t = hour;
                t <= hour + graph.Commitment.Memory && t < modes.Length && state != Commitment.Illegal;
                t++
            )
            {
                state = graph.Commitment.Next(state, modes[t]);
            }

            return state == Commitment.Illegal ? double.NegativeInfinity : value;
        }
    }

    /// <summary>The most that plants and tanks can earn on any way from one boundary to another at the same hour.</summary>
    public static double BestSum(Boundary before, Boundary after) =>
        before.Plants.Zip(after.Plants, (a, b) => a.Zip(b, (x, y) => x + y).Max()).Sum()
        + before.Tanks.Zip(after.Tanks, LevelValue.BestSum).Sum();

    public Boundary Forward(Problem problem, Hours hours, Prices prices) =>
        new(
            [
                .. problem.Graphs.Zip(Plants, (graph, values) =>
                    graph.Forward(values, hours, new(prices.Heat[graph.Plant.Node]))
                ),
            ],
            [
                .. problem.Scenario.Tanks.Zip(Tanks, (tank, value) =>
                    value.Forward(tank, hours, new(prices.Heat[tank.Node]))
                ),
            ]
        );

    public Boundary Backward(Problem problem, Hours hours, Prices prices) =>
        new(
            [
                .. problem.Graphs.Zip(Plants, (graph, values) =>
                    graph.Backward(values, hours, new(prices.Heat[graph.Plant.Node]))
                ),
            ],
            [
                .. problem.Scenario.Tanks.Zip(Tanks, (tank, value) =>
                    value.Backward(tank, hours, new(prices.Heat[tank.Node]))
                ),
            ]
        );
}

/// <summary>Where a plan really stands between two hours.</summary>
internal sealed record Position(int[] States, double[] Levels)
{
    public static Position Of(Problem problem, Plan plan, int hour) =>
        new(
            [
                .. problem.Graphs.Select(
                    (graph, plant) => graph.Commitment.StateBefore(problem.ModesOf(plan, plant), hour)
                ),
            ],
            [.. problem.Scenario.Tanks.Select((_, tank) => plan.LevelBefore(problem.Scenario, tank, hour))]
        );

    public Position After(Problem problem, Plan plan, Hours hours) =>
        new(
            [
                .. problem.Graphs.Select(
                    (graph, plant) =>
                        problem
                            .ModesOf(plan, plant)[hours.From..hours.To]
                            .Aggregate(States[plant], graph.Commitment.Next)
                ),
            ],
            [.. plan.Level.Select(level => level[hours.To - 1])]
        );
}
