using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The loads at which the curves of CHPs with generated patterns are cut into pieces, by CHP, mode and hour.
/// </summary>
internal sealed class Knots(int pieces)
{
    // Knots nearer than this share of a plant's maximum would only trouble the solver.
    private const double Finest = 1e-6;

    private readonly Dictionary<(int Chp, int Mode, int Hour), SortedSet<double>> _knots = [];

    public SortedSet<double> Of(int chp, int mode, int hour, ModeCurve curve)
    {
        if (!_knots.TryGetValue((chp, mode, hour), out var knots))
        {
            var even = Enumerable
                .Range(0, pieces)
                .Select(piece => curve.Min + (curve.Max - curve.Min) * piece / pieces);
            _knots[(chp, mode, hour)] = knots = [.. even, curve.Kink(), curve.Max];

            // Cutting where heat turns keeps each piece's control points within the heat that the plant can really
            // make.
            var turn = -curve.Heat.C1 / (2 * curve.Heat.C2);
            knots.UnionWith(turn > curve.Min && turn < curve.Max ? [turn] : []);
        }

        return knots;
    }

    /// <summary>Cuts finer round each load that a plan uses. False if nothing is left to cut.</summary>
    public bool Refine(Scenario scenario, Plan plan)
    {
        var isRefined = false;
        foreach (
            var ((chp, _, hour), knots) in _knots.Where(entry =>
                plan.ChpMode[entry.Key.Chp][entry.Key.Hour] == entry.Key.Mode
            )
        )
        {
            var (load, finest) = (plan.ChpLoad[chp][hour], Finest * scenario.Chps[chp].Max[hour]);
            var below = knots.LastOrDefault(knot => knot < load - finest, load);
            var above = knots.FirstOrDefault(knot => knot > load + finest, load);
            foreach (var cut in new[] { load, load + (below - load) / 4, load + (above - load) / 4 })
            {
                isRefined |= knots.All(knot => Math.Abs(knot - cut) > finest) && knots.Add(cut);
            }
        }

        return isRefined;
    }
}
