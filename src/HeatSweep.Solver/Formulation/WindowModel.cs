using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The pattern MILP for some hours, or a relaxation of it.</summary>
internal sealed class WindowModel
{
    /// <param name="start">Where the plan stands, which the model can later be pinned to.</param>
    public WindowModel(Frame frame, Boundary before, Position start, Boundary after, Knots? knots = null)
    {
        Frame = frame;
        Network = new(frame);
        Tanks =
        [
            .. frame.Scenario.Tanks.Select(
                (_, tank) => new TankBlock(frame, tank, before.Tanks[tank], after.Tanks[tank])
            ),
        ];
        Plants =
        [
            .. frame.Problem.Graphs.Select(
                PlantBlock (graph, plant) =>
                    graph.Plant switch
                    {
                        Boiler => new BoilerBlock(
                            frame,
                            plant,
                            before.Plants[plant],
                            start.States[plant],
                            after.Plants[plant]
                        ),
                        Chp { HasPatterns: true } => new PatternBlock(
                            frame,
                            plant,
                            before.Plants[plant],
                            start.States[plant],
                            after.Plants[plant]
                        ),
                        _ when knots is not null => new EnclosureBlock(
                            frame,
                            plant,
                            before.Plants[plant],
                            start.States[plant],
                            after.Plants[plant],
                            knots
                        ),
                        _ => new EnvelopeBlock(
                            frame,
                            plant,
                            before.Plants[plant],
                            start.States[plant],
                            after.Plants[plant]
                        ),
                    }
            ),
        ];
    }

    public Frame Frame { get; }
    public NetworkBlock Network { get; }
    public TankBlock[] Tanks { get; }
    public PlantBlock[] Plants { get; }

    /// <summary>The MILP of the whole horizon.</summary>
    public static WindowModel Whole(Problem problem, Knots knots) =>
        new(
            new(problem, problem.All, Detail.Exact),
            Boundary.HorizonStart(problem),
            new([.. problem.Graphs.Select(graph => graph.Commitment.Initial)], []),
            Boundary.HorizonEnd(problem),
            knots
        );

    /// <summary>Writes the window's hours before <paramref name="until"/> into a plan.</summary>
    /// <param name="moveOf">By plant and step.</param>
    public void Write(double[] values, Func<PlantBlock, int, int> moveOf, Plan plan, int until)
    {
        Network.Write(values, plan, until);
        Array.ForEach(Tanks, tank => tank.Write(values, plan, until));
        foreach (var plant in Plants)
        {
            for (var step = 0; step < plant.Steps && plant.HourOf(step) < until; step++)
            {
                plant.Write(values, plan, step, moveOf(plant, step));
            }
        }
    }
}
