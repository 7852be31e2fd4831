using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A CHP as a mixture of some duties: a column for the share of each, which carries all that it does.
/// </summary>
internal sealed class CornerColumns : PlantColumns
{
    private readonly int _first;
    private readonly int _pieces;
    private readonly int _balance;
    private readonly int _whole;
    private readonly List<Duty> _corners = [];

    public CornerColumns(Problem problem, LinearModel model, int balance, int corners, int pieces)
        : base(problem)
    {
        (_first, _pieces, _balance, _whole) = (model.Columns.Count, pieces, balance, model.AddRow(default, 0, 0));
        for (var corner = 0; corner < corners; corner++)
        {
            model.Put(_whole, model.AddColumn(default, 0, 0), 1);
        }
    }

    public override void Set(Simplex lp, ModeCurve curve, double heatPrice)
    {
        Curve = curve with { Max = Math.Min(curve.Max, curve.Min + Problem.Scales.Ample) };
        FindCorners(heatPrice);
        lp.SetRow(_whole, 1, 1);
        for (var corner = 0; corner < _corners.Count; corner++)
        {
            var (heat, margin) = Curve.At(_corners[corner]);
            lp.SetColumn(_first + corner, 0, 1, (margin - Curve.Margin.At(Curve.Min)) / Problem.MoneyUnit);
            lp.Vary(_balance, _first + corner, heat);
        }
    }

    public override double Gauge(Simplex lp, int row, Gauge gauge, double sign)
    {
        for (var corner = 0; corner < _corners.Count; corner++)
        {
            lp.Vary(row, _first + corner, sign * gauge.At(_corners[corner]));
        }

        return 0;
    }

    public override double Measure(Simplex lp, Gauge gauge)
    {
        var sum = 0.0;
        for (var corner = 0; corner < _corners.Count; corner++)
        {
            sum += lp.Values[_first + corner] * gauge.At(_corners[corner]);
        }

        return sum;
    }

    public override Duty Read(Simplex lp) =>
        Curve.DutyNear(Measure(lp, new(Curve.Heat, 1)), Measure(lp, Model.Gauge.Load));

    /// <summary>Even steps of load, one of them moved to the best, each with no extraction and with the most.</summary>
    private void FindCorners(double heatPrice)
    {
        _corners.Clear();
        var (min, max, best) = (Curve.Min, Curve.Max, Curve.Best(heatPrice).Load);
        var pieces = min == max ? 0 : _pieces;
        var nearest =
            pieces > 1 && best > min && best < max
                ? Math.Clamp((int)Math.Round((best - min) / (max - min) * pieces), 1, pieces - 1)
                : -1;
        for (var knot = 0; knot <= pieces; knot++)
        {
            AddLoad(
                knot == nearest ? best
                : knot == pieces ? max
                : min + (max - min) * knot / pieces
            );
        }

        if (Curve.Kink() < max)
        {
            AddLoad(Curve.Kink());
        }
    }

    private void AddLoad(double load)
    {
        _corners.Add(new(load));
        if (Curve.MostExtraction(load) is var most and > 0)
        {
            _corners.Add(new(load, most));
        }
    }
}
