using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A CHP with generated patterns (7–12). Each piece of a curve is enclosed by its control points, so the MILP's bound
/// holds for the true curves, and finer pieces bring it as near as is wanted.
/// </summary>
internal sealed class CurveBlock : PlantBlock
{
    private readonly Knots _knots;

    // By hour: a column for each mode, and the columns that give heat.
    private readonly List<int[]> _on = [];
    private readonly List<List<(int Column, Output Point)>> _points = [];

    public CurveBlock(Frame frame, Unit unit, Knots knots)
        : base(frame, unit)
    {
        _knots = knots;
        foreach (var t in Hours.Each())
        {
            var modes = Enumerable.Range(0, unit.Moves.Length - 1).ToList();
            _on.Add([
                .. modes.Select(mode =>
                    Model.AddColumn(
                        new(Role.On, unit.Index, t, mode),
                        0,
                        unit.Allows(mode + 1, t) ? 1 : 0,
                        isInteger: !unit.IsFlexible
                    )
                ),
            ]);
            _points.Add([]);
            if (modes.Count > 1)
            {
                Model.AddRow(new(Role.OneOf, unit.Index, t), 0, 1, Sum.Of(_on[t]));
            }

            modes.FindAll(mode => unit.Allows(mode + 1, t)).ForEach(mode => AddCurve(mode, t));
        }

        AddCommitment();
    }

    public override void Write(double[] values, PlanWriter writer)
    {
        foreach (var t in Hours.Each())
        {
            var heat = _points[t].Sum(entry => values[entry.Column] * entry.Point.Heat);
            var move = Unit.IsFlexible
                ? PlanWriter.FlexibleMove(Unit, t, heat)
                : 1 + Array.FindIndex(_on[t], column => values[column] > 0.5);
            writer.SetPlant(Unit, t, move, heat);
        }
    }

    protected override Sum Presence(int condition, int hour) =>
        condition switch
        {
            Running => Sum.Of(_on[hour]),
            Chp.Off => new Sum(1).Add(Sum.Of(_on[hour]), -1),
            _ => new Sum().Add(_on[hour][condition]),
        };

    private void AddCurve(int mode, int hour)
    {
        var curve = Unit.Curve(mode + 1, hour);
        var pieces = PiecesOf(curve, mode, hour);
        var chosen = new Sum().Add(_on[hour][mode], -1);

        // Only a curve that is not concave needs a choice of piece.
        var needsChoice = pieces.Count > 1 && !curve.IsConcave;
        foreach (
            var piece in needsChoice
                ? pieces
                :
                [
                    [.. pieces.SelectMany(points => points).Distinct()],
                ]
        )
        {
            var shares = Sum.Of([.. piece.Select(point => AddPoint(hour, point))]);
            chosen.Add(shares);
            if (needsChoice)
            {
                var isChosen = Model.AddColumn(
                    new(Role.Piece, Unit.Index, hour, _points[hour].Count),
                    0,
                    1,
                    isInteger: true
                );
                Model.AddRow(new(Role.OneOf, Unit.Index, hour, _points[hour].Count), 0, 0, shares.Add(isChosen, -1));
            }
        }

        Model.AddRow(new(Role.Load, Unit.Index, hour, mode), 0, 0, chosen);
    }

    private List<Output[]> PiecesOf(ModeCurve curve, int mode, int hour)
    {
        if (curve.Heat.IsConstant || curve.Min == curve.Max)
        {
            return
            [
                [curve.At(curve.BestLoad(0))],
            ];
        }

        if (curve.IsStraight)
        {
            return
            [
                [curve.At(curve.Min), curve.At(curve.Max)],
            ];
        }

        var knots = _knots.Of(Unit.Index, mode, hour, curve);
        return [.. knots.Zip(knots.Skip(1), Enclosure)];

        Output[] Enclosure(double from, double to)
        {
            var (first, second) = curve.ControlPoints(from, to);
            return [curve.At(from), first, second, curve.At(to)];
        }
    }

    /// <summary>A column for running at one point for a share of the hour.</summary>
    private int AddPoint(int hour, Output point)
    {
        var column = Model.AddColumn(
            new(Role.Point, Unit.Index, hour, _points[hour].Count),
            0,
            1,
            Frame.Gain(point.Margin)
        );
        Frame.Supply(Unit.Plant.Node, hour, column, point.Heat);
        _points[hour].Add((column, point));
        return column;
    }
}
