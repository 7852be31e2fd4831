using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The pattern MILP of the whole horizon.</summary>
internal sealed class MilpModel
{
    private readonly TankBlock[] _tanks;
    private readonly PlantBlock[] _plants;

    public MilpModel(Problem problem, Knots knots)
    {
        Frame = new(problem);
        Network = new(Frame);
        _tanks = [.. problem.Tanks.Select((_, tank) => new TankBlock(Frame, tank))];
        _plants = [.. problem.Units.Select(unit => BlockOf(unit, knots))];
    }

    public Frame Frame { get; }
    public NetworkBlock Network { get; }
    public LinearModel Model => Frame.Model;

    public Plan ToPlan(double[] values)
    {
        var plan = new Plan(Frame.Scenario);
        var writer = new PlanWriter(Frame.Problem, plan);
        Network.Write(values, writer);
        Array.ForEach(_tanks, tank => tank.Write(values, plan));
        Array.ForEach(_plants, plant => plant.Write(values, writer));
        return plan;
    }

    private PlantBlock BlockOf(Unit unit, Knots knots) =>
        unit.Plant is Boiler ? new BoilerBlock(Frame, unit)
        : unit.HasPatterns ? new PatternBlock(Frame, unit)
        : new CurveBlock(Frame, unit, knots);
}
