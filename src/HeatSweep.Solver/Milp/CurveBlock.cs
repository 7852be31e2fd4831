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
    private readonly List<List<(int Column, int Mode, Corner Corner)>> _points = [];

    public CurveBlock(Frame frame, Unit unit, Knots knots)
        : base(frame, unit)
    {
        _knots = knots;
        foreach (var t in Hours.Each())
        {
            var modes = Enumerable.Range(0, unit.Plant.ModeCount).ToList();
            _on.Add([
                .. modes.Select(mode =>
                    Model.AddColumn(
                        new(Role.On, unit.Index, t, mode),
                        unit.IsFlexible && unit.IsOnGrid && unit.Allows(mode + 1, t) ? 1 : 0,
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

    /// <summary>Some row needs its load, or what a limit counts, so its heat does not say how it should run.</summary>
    private bool IsGauged => Unit.Plant.HasRamps || Unit.Counted.Count > 0 || Unit.IsOnGrid;

    public override void Write(double[] values, PlanWriter writer)
    {
        foreach (var t in Hours.Each())
        {
            var move = Unit.IsFlexible
                ? PlanWriter.FlexibleMove(Unit, t)
                : 1 + Array.FindIndex(_on[t], column => values[column] > 0.5);
            var curve = Unit.Curve(move, t);
            var heat = Measure(Quantity.Heat, t).At(values);
            var duty = IsGauged ? curve.DutyNear(heat, Measure(t, _ => Gauge.Load).At(values)) : curve.DutyFor(heat);
            writer.SetPlant(Unit, t, move, duty);
        }
    }

    protected override Sum Presence(int condition, int hour) =>
        condition switch
        {
            Running => Sum.Of(_on[hour]),
            Chp.Off => new Sum(1).Add(Sum.Of(_on[hour]), -1),
            _ => new Sum().Add(_on[hour][condition]),
        };

    public override Sum Measure(int hour, Func<int, Gauge> gaugeOf) =>
        _points[hour].Aggregate(new Sum(), (sum, point) => sum.Add(point.Column, point.Corner.Of(gaugeOf(point.Mode))));

    private void AddCurve(int mode, int hour)
    {
        var curve = UsefulCurve(mode, hour);
        var pieces = PiecesOf(curve, mode, hour);
        var chosen = new Sum().Add(_on[hour][mode], -1);

        // Only where mixing far loads could beat the load between them is a choice of piece needed.
        var needsChoice = pieces.Count > 1 && (IsGauged || curve.Extraction is not null || !curve.IsConcave);
        List<Corner[]> choices = needsChoice
            ? pieces
            :
            [
                [.. pieces.SelectMany(corners => corners).Distinct()],
            ];
        foreach (var piece in choices)
        {
            var corners = piece.Union(
                piece.Select(corner => corner with { Extraction = curve.MostExtraction(corner.Load + corner.Step) })
            );
            var shares = Sum.Of([.. corners.Select(corner => AddPoint(mode, hour, curve, corner))]);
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

    /// <summary>No optimum extracts heat that can only be surplus, unless that pays, or a limit or a meter counts it.</summary>
    private ModeCurve UsefulCurve(int mode, int hour)
    {
        var curve = Unit.Curve(mode + 1, hour);
        var mayPay =
            -curve.ExtractionCost > Frame.Scenario.ImbalancePenalty
            || Unit.IsOnGrid
            || Unit.Counted.Overlaps([Quantity.Heat, Quantity.Power]);
        return curve.Extraction is { } own && !mayPay
            ? curve with
            {
                Extraction = own with { Max = Math.Clamp(Frame.Outlets(Unit.Plant.Node, hour), 0, own.Max) },
            }
            : curve;
    }

    /// <summary>With no extraction. Its limit is straight along each piece.</summary>
    private List<Corner[]> PiecesOf(ModeCurve curve, int mode, int hour)
    {
        if (curve.Min == curve.Max || (curve.Heat.IsConstant && curve.Extraction is null && !IsGauged))
        {
            return
            [
                [new(curve.BestLoad(0))],
            ];
        }

        if (!Unit.IsCurved || (curve.IsStraight && !IsGauged))
        {
            return
            [
                [new(curve.Min), new(curve.Kink()), new(curve.Max)],
            ];
        }

        var knots = _knots.Of(Unit.Index, mode, hour, curve);
        return [.. knots.Zip(knots.Skip(1), Enclosure)];

        static Corner[] Enclosure(double from, double to) =>
            [new(from), new(from, (to - from) / 3), new(to, (from - to) / 3), new(to)];
    }

    /// <summary>A column for running at one point for a share of the hour.</summary>
    private int AddPoint(int mode, int hour, ModeCurve curve, Corner corner)
    {
        var gain = Frame.Gain(curve.At(corner).Margin);
        var column = Model.AddColumn(new(Role.Point, Unit.Index, hour, _points[hour].Count), 0, 1, gain);
        Frame.Supply(Unit.Plant.Node, hour, column, curve.At(corner).Heat);
        _points[hour].Add((column, mode, corner));
        return column;
    }
}
