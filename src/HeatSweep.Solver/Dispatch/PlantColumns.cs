using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A plant's columns in one hour of a dispatch LP.</summary>
internal abstract class PlantColumns(Problem problem)
{
    protected Problem Problem { get; } = problem;

    /// <summary>The curve that they now stand for.</summary>
    public ModeCurve Curve { get; protected set; }

    /// <param name="isGauged">Some row needs its load, or what a limit counts, and not just its heat.</param>
    public static PlantColumns Add(Problem problem, LinearModel model, Unit unit, int balance, bool isGauged)
    {
        var loads =
            unit.HasPatterns ? 1
            : !unit.IsCurved ? 2
            : Tuning.DispatchCurves.Pieces + 1;
        var corners = loads * (unit.Plant is Chp { HasExtraction: true } ? Drawing.MostCurves : 1);
        return isGauged && unit.Plant is Chp
            ? new CornerColumns(problem, model, balance, corners, loads - 1)
            : new HullColumns(problem, model, balance, Math.Max(1, corners - 1));
    }

    public abstract void Set(Simplex lp, ModeCurve curve, double heatPrice);

    /// <summary>Adds a quantity to a row, but for its fixed part, which is returned.</summary>
    public abstract double Gauge(Simplex lp, int row, Gauge gauge, double sign);

    /// <summary>What the LP takes a quantity to be. On a curve, that is not quite what its duty comes to.</summary>
    public abstract double Measure(Simplex lp, Gauge gauge);

    /// <summary>The duty that gives the LP's heat.</summary>
    public abstract Duty Read(Simplex lp);
}
