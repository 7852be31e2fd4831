using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The pattern MILP of the whole horizon.</summary>
internal sealed class MilpModel
{
    private readonly TankBlock[] _tanks;
    private readonly PlantBlock[] _plants;
    private readonly MeterBlock[] _meters;
    private readonly ReserveBlock _reserves;

    /// <param name="reach">What stands for a vast limit in a big M: see <see cref="Reach"/>.</param>
    public MilpModel(Problem problem, Knots knots, double reach = double.PositiveInfinity)
    {
        Frame = new(problem, reach);
        Network = new(Frame);
        _tanks = [.. problem.Tanks.Select((_, tank) => new TankBlock(Frame, tank))];
        _plants = [.. problem.Units.Select(unit => BlockOf(unit, knots))];
        Limits = new(Frame, _plants);
        _meters = [.. problem.Scenario.Meters.Select((_, meter) => new MeterBlock(Frame, meter, _plants))];
        _reserves = new(Frame, _plants);
    }

    public Frame Frame { get; }
    public NetworkBlock Network { get; }
    public LimitBlock Limits { get; }
    public LinearModel Model => Frame.Model;

    /// <summary>The model without the limits that stand for none, which only trouble a solver's arithmetic.</summary>
    public LinearModel WithoutVastLimits()
    {
        var largest = Tuning.LargestMilpLimit * Frame.Problem.PeakNeed;
        return Model.WithoutLimitsBeyond(largest, largest * Frame.Hours.Count);
    }

    /// <summary>The columns of which a plan may use only one.</summary>
    public IEnumerable<(int One, int Other)> TwoWay => Network.TwoWay.Concat(_tanks.SelectMany(tank => tank.TwoWay));

    /// <summary>What a unit of a tank's first level is worth in a solved LP.</summary>
    public double FirstLevelPrice(Simplex lp, int tank) => _tanks[tank].FirstLevelPrice(lp);

    /// <summary>From a solved LP.</summary>
    public GridPrices GridPricesOf(Simplex lp)
    {
        var prices = GridPrices.None(Frame.Scenario);
        Array.ForEach(_meters, meter => meter.WritePrices(lp, prices));
        _reserves.WritePrices(lp, prices);
        return prices;
    }

    public void HoldTankSides(Simplex lp, double[] values) => Array.ForEach(_tanks, tank => tank.HoldSides(lp, values));

    public Plan ToPlan(double[] values)
    {
        var plan = new Plan(Frame.Scenario);
        var writer = new PlanWriter(Frame.Problem, plan);
        Network.Write(values, writer);
        Array.ForEach(_tanks, tank => tank.Write(values, plan));
        Array.ForEach(_plants, plant => plant.Write(values, writer));
        _reserves.Write(values, plan, writer);
        return plan;
    }

    private PlantBlock BlockOf(Unit unit, Knots knots) =>
        unit.Plant is Boiler ? new BoilerBlock(Frame, unit)
        : unit.HasPatterns ? new PatternBlock(Frame, unit)
        : new CurveBlock(Frame, unit, knots);
}
