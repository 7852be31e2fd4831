using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A plant by its heat alone. Its first column runs from its least heat, and each of the others adds a piece of its
/// curve. Only a boiler can be gauged this way, since its load is its heat.
/// </summary>
internal sealed class HullColumns : PlantColumns
{
    private readonly int _first;
    private readonly int _pieces;

    public HullColumns(Problem problem, LinearModel model, int balance, int pieces)
        : base(problem)
    {
        (_first, _pieces) = (model.Columns.Count, pieces);
        for (var piece = 0; piece < pieces; piece++)
        {
            model.Put(balance, model.AddColumn(default, 0, 0), 1);
        }
    }

    public override void Set(Simplex lp, ModeCurve curve, double heatPrice)
    {
        Curve = curve;
        if (curve is { Min: 0, Max: 0, Heat.C0: 0, Extraction: null })
        {
            // Off, as most plants are, and its columns are cleared already.
            return;
        }

        Span<Output> corners = stackalloc Output[Drawing.MostCurves * (Tuning.DispatchCurves.Pieces + 1)];
        corners = corners[..curve.Draw(Tuning.DispatchCurves, heatPrice, corners)];
        var least = corners[0].Heat;
        lp.Fix(_first, least);
        for (var piece = 0; piece < corners.Length - 1; piece++, least = 0)
        {
            var (left, right) = (corners[piece], corners[piece + 1]);
            var most = least + Math.Min(right.Heat - left.Heat, Problem.Scales.Ample);
            lp.SetColumn(_first + piece, least, most, -left.PriceTo(right) / Problem.MoneyUnit);
        }
    }

    public override double Gauge(Simplex lp, int row, Gauge gauge, double sign)
    {
        lp.Vary(row, _first, sign * gauge.ByLoad.C1);
        return sign * gauge.ByLoad.C0;
    }

    public override double Measure(Simplex lp, Gauge gauge) => gauge.At(new(Heat(lp)));

    public override Duty Read(Simplex lp) => Curve.DutyFor(Heat(lp));

    private double Heat(Simplex lp)
    {
        var heat = 0.0;
        for (var piece = 0; piece < _pieces; piece++)
        {
            heat += lp.Values[_first + piece];
        }

        return heat;
    }
}
