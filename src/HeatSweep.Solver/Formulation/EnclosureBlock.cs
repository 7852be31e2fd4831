using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The loads at which the curves of CHPs with generated patterns are cut into pieces, by CHP, mode and hour.</summary>
internal sealed class Knots(int pieces)
{
    private readonly Dictionary<(int Chp, int Mode, int Hour), SortedSet<double>> _knots = [];

    public SortedSet<double> Of(int chp, int mode, int hour, ModeCurve curve)
    {
        if (!_knots.TryGetValue((chp, mode, hour), out var knots))
        {
            // Cutting where heat turns keeps each piece's control points within the heat that the plant can really make.
            var turn = -curve.Heat.C1 / (2 * curve.Heat.C2);
            _knots[(chp, mode, hour)] = knots = [
                .. Enumerable.Range(0, pieces).Select(piece => curve.Min + (curve.Max - curve.Min) * piece / pieces),
                curve.Max,
            ];
            knots.UnionWith(turn > curve.Min && turn < curve.Max ? [turn] : []);
        }

        return knots;
    }

    /// <summary>Cuts finer round each load that a plan uses. False if nothing is left to cut.</summary>
    public bool Refine(Scenario scenario, Plan plan)
    {
        var refined = false;
        foreach (
            var ((chp, _, hour), knots) in _knots.Where(entry =>
                plan.ChpMode[entry.Key.Chp][entry.Key.Hour] == entry.Key.Mode
            )
        )
        {
            var (load, finest) = (plan.ChpLoad[chp][hour], 1e-6 * scenario.Chps[chp].Max);
            var (below, above) = (
                knots.LastOrDefault(knot => knot < load - finest, load),
                knots.FirstOrDefault(knot => knot > load + finest, load)
            );
            foreach (
                var cut in new[] { load, load + (below - load) / 4, load + (above - load) / 4 }.Where(cut =>
                    knots.All(knot => Math.Abs(knot - cut) > finest)
                )
            )
            {
                refined |= knots.Add(cut);
            }
        }

        return refined;
    }
}

/// <summary>
/// A CHP with generated patterns in the MILP. Each piece of a curve is enclosed by its control points, so the MILP's bound
/// holds for the true curves, and finer pieces bring it as near as is wanted.
/// </summary>
internal sealed class EnclosureBlock : HourlyChpBlock
{
    public EnclosureBlock(Frame frame, int plant, double[] before, int pinned, double[] after, Knots knots)
        : base(frame, plant)
    {
        foreach (var t in Hours.Each())
        {
            AddOn(t, byMode: true);
            var part = 0;
            foreach (var (mode, on) in On[^1].Index().Where(mode => Chp.MayRun(mode.Index, t)))
            {
                var curve = Curve(mode, t);
                List<Output[]> pieces =
                    curve.Heat.IsConstant || curve.Min == curve.Max
                        ?
                        [
                            [curve.At(curve.BestLoad(0))],
                        ]
                        :
                        [
                            .. knots
                                .Of(plant, mode, t, curve)
                                .Zip(knots.Of(plant, mode, t, curve).Skip(1), curve.Enclosure),
                        ];

                // Only a curve that is not concave needs a choice of piece.
                var chosen = new Sum().Add(on, -1);
                foreach (
                    var piece in pieces.Count == 1 || curve.IsConcave
                        ?
                        [
                            [.. pieces.SelectMany(points => points).Distinct()],
                        ]
                        : pieces
                )
                {
                    var points = Sum.Of([.. piece.Select(point => AddPoint(t, part++, point))]);
                    chosen.Add(points);
                    if (pieces.Count > 1 && !curve.IsConcave)
                    {
                        Model.AddRow(
                            new(Role.OneOf, plant, t, part),
                            0,
                            0,
                            points.Add(Model.AddColumn(new(Role.Piece, plant, t, part), 0, 1, isInteger: true), -1)
                        );
                    }
                }

                Model.AddRow(new(Role.Load, plant, t, mode), 0, 0, chosen);
            }
        }

        AddCommitment(before, pinned, after, upAndDown: true, runs: true);
    }

    public override void Fix(Simplex lp, int step, int move, double heatPrice) =>
        throw new NotSupportedException("The MILP is not rounded.");

    public override void Relax(Simplex lp, int step, ReadOnlySpan<bool> allowed) =>
        throw new NotSupportedException("The MILP is not rounded.");

    public override int? MoveIn(double[] values, int step) =>
        1 + Array.FindIndex(On[step], column => values[column] > 0.5);
}
