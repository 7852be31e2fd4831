using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A CHP with generated patterns in a window's LP. While an hour is open, it mixes points on the upper hull of its
/// modes. Once the hour's mode is fixed, a few spare columns take the shape of that mode's own curve.
/// </summary>
internal sealed class EnvelopeBlock : HourlyChpBlock
{
    private const int Segments = 4;
    private const int PointsPerGroup = 128;

    // As a share of what the plant's full heat is typically worth.
    private const double HullTolerance = 1e-3;

    // By step and by column of On.
    private readonly List<(int[] Points, int Held)[]> _groups = [];
    private readonly List<int[]> _segments = [];
    private readonly int?[] _fixed;

    public EnvelopeBlock(Frame frame, int plant, double[] before, int pinned, double[] after)
        : base(frame, plant)
    {
        _fixed = new int?[Steps];
        var byMode = frame.Detail >= Detail.Tight;
        var tolerance =
            HullTolerance
            * frame.Problem.TypicalPrice
            * Math.Max(frame.Problem.HeatCapacity[plant], 1e-6)
            / (byMode ? 4 : 1);
        foreach (var t in Hours.Each())
        {
            AddOn(t, byMode);
            _groups.Add([
                .. On[^1]
                    .Select(
                        (on, group) =>
                        {
                            List<ModeCurve> curves =
                            [
                                .. Enumerable
                                    .Range(0, Chp.Modes.Count)
                                    .Where(mode => (!byMode || mode == group) && Chp.MayRun(mode, t))
                                    .Select(mode => Curve(mode, t)),
                            ];
                            var hull =
                                curves.Count == 0
                                    ? []
                                    : ModeCurve.Envelope(curves, frame.Scenario.ImbalancePenalty, tolerance);
                            int[] points =
                            [
                                .. hull.Select((point, index) => AddPoint(t, group * PointsPerGroup + index, point)),
                            ];
                            var held = Model.AddColumn(new(Role.Piece, plant, t, group), 0, 0);
                            Model.AddRow(
                                new(Role.Load, plant, t, group),
                                0,
                                0,
                                new Sum().Add(on, -1).Add(Sum.Of(points)).Add(held)
                            );
                            return (points, held);
                        }
                    ),
            ]);
            _segments.Add([
                .. Enumerable.Range(0, Segments).Select(part => AddHeat(new(Role.Heat, plant, t, part), 0, 0, 1)),
            ]);
        }

        AddCommitment(before, pinned, after, upAndDown: frame.Detail >= Detail.Starts, runs: byMode);
    }

    public override void Fix(Simplex lp, int step, int move, double heatPrice)
    {
        _fixed[step] = move;
        Span<Output> points = stackalloc Output[Segments + 1];
        var count = move == 0 ? 0 : Curve(move - 1, HourOf(step)).Sample(heatPrice, points);
        var firstSlope = count > 1 ? ModeCurve.Slope(points[0], points[1]) : 0;
        foreach (var (part, column) in _segments[step].Index())
        {
            // The first segment starts at the least heat, and the others lie on top of it.
            var floor = part == 0 && count > 0 ? points[0].Heat : 0;
            lp.Bound(column, floor, floor + (part + 1 < count ? points[part + 1].Heat - points[part].Heat : 0));
            lp.AdjustGain(column, part + 1 < count ? Frame.Gain(ModeCurve.Slope(points[part], points[part + 1])) : 0);
        }

        foreach (var (group, (open, held)) in _groups[step].Index())
        {
            var isChosen = move > 0 && (_groups[step].Length == 1 || group == move - 1);
            Array.ForEach(open, column => lp.Fix(column, 0));
            lp.Fix(On[step][group], isChosen ? 1 : 0);
            lp.Fix(held, isChosen ? 1 : 0);
            lp.AdjustGain(held, isChosen ? Frame.Gain(points[0].Margin - firstSlope * points[0].Heat) : 0);
        }
    }

    public override void Relax(Simplex lp, int step, ReadOnlySpan<bool> allowed)
    {
        _fixed[step] = null;
        Array.ForEach(_segments[step], column => lp.Fix(column, 0));
        var isShared = _groups[step].Length == 1;
        foreach (var (group, (open, held)) in _groups[step].Index())
        {
            Array.ForEach(open, column => lp.Bound(column, 0, 1));
            lp.Fix(held, 0);
            lp.Bound(
                On[step][group],
                isShared && !allowed[0] ? 1 : 0,
                (isShared ? allowed[1..].Contains(true) : allowed[group + 1]) ? 1 : 0
            );
        }
    }

    // A mixture of open points has no one mode, so only fixed hours count as decided.
    public override int? MoveIn(double[] values, int step) => _fixed[step];
}
