namespace HeatSweep.Sweeps;

/// <summary>A set of options, with one input times a factor.</summary>
internal readonly record struct Probe(int Set, double Factor);

/// <summary>
/// Seeks the factor on one input, nearest to 1, at which a rival overtakes the best set. It goes outward in rings until
/// one does, and narrows that bracket by false position. It holds no state: given the nets known so far, it comes to
/// its answer, or to the probes that it needs next.
/// </summary>
/// <param name="among">The sets that are held against the best, which is set 0.</param>
/// <param name="netAt">Null for a probe that has not been solved, and NaN for one that failed.</param>
/// <param name="noise">A lead of no more than this is none.</param>
internal sealed class BreakEvenSearch(int[] among, Func<Probe, double?> netAt, double noise)
{
    /// <summary>How far the true factor may lie from the one that is found.</summary>
    private const double Accuracy = 0.02;

    // Factors are whole hundredths, so that a study that is run again finds its probes stored.
    private const double Grid = 0.01;

    // False position can creep along a curve, so after these rounds the bracket is halved instead.
    private const int RoundsOfFalsePosition = 3;

    // A rival that leads only between two of these is missed. Each ring costs a solve for each set and side.
    private static readonly double[][] Rings =
    [
        [0.75, 1.25],
        [0.5, 1.5],
        [2],
    ];

    private readonly List<Probe> _wanted = [];
    private bool _hasFailed;

    /// <summary>About the most that it solves, for each set.</summary>
    public static int MostProbes => Rings.Sum(ring => ring.Length) + 2 * RoundsOfFalsePosition;

    public Finding Run()
    {
        var crossing = Seek();
        return _hasFailed ? new(null, [], IsSettled: false) : new(crossing, _wanted, IsSettled: _wanted.Count == 0);
    }

    private static double OnGrid(double factor) => Math.Round(factor, 2);

    private Crossing? Seek()
    {
        var rivals = among;
        var (below, above) = (1.0, 1.0);
        foreach (var ring in Rings)
        {
            if (!Knows(ring, rivals))
            {
                return null;
            }

            var crossings = ring.Where(factor => Leaders(factor, rivals).Length > 0)
                .Select(factor => Narrow(factor < 1 ? below : above, factor, Leaders(factor, rivals)))
                .ToList();
            if (crossings.Count > 0)
            {
                return crossings.Contains(null) ? null : crossings.MinBy(crossing => Math.Abs(crossing!.Factor - 1));
            }

            (below, above) = (ring[0], ring[^1]);
        }

        return null;
    }

    /// <param name="near">A factor at which the best set holds.</param>
    /// <param name="far">One at which these rivals lead.</param>
    private Crossing? Narrow(double near, double far, int[] rivals)
    {
        for (var round = 0; Math.Abs(far - near) > Accuracy + Grid / 2; round++)
        {
            var step = Math.CopySign(Grid, far - near);
            var guess = OnGrid(
                round < RoundsOfFalsePosition ? Interpolate(near, far, rivals).Factor : (near + far) / 2
            );
            double[] tries = [.. new[] { OnGrid(guess - step), OnGrid(guess + step) }.Where(IsInside)];
            if (!Knows(tries, rivals))
            {
                return null;
            }

            far = tries.FirstOrDefault(factor => Leaders(factor, rivals).Length > 0, far);
            near = tries.LastOrDefault(IsInside, near);
            rivals = Leaders(far, rivals);
        }

        return Interpolate(near, far, rivals);

        bool IsInside(double factor) => (factor - near) * (far - factor) > 0;
    }

    /// <summary>Where the first rival draws level, if leads are straight between the two.</summary>
    private Crossing Interpolate(double near, double far, int[] rivals) =>
        (
            from rival in rivals
            let behind = Math.Max(0, -Lead(rival, near))
            let share = behind / (behind + Lead(rival, far))
            orderby Math.Round(share, 9), Lead(rival, far) descending
            select new Crossing(near + share * (far - near), rival, far)
        ).First();

    private int[] Leaders(double factor, int[] rivals) => Array.FindAll(rivals, rival => Lead(rival, factor) > noise);

    private double Lead(int rival, double factor) => netAt(new(rival, factor))!.Value - netAt(new(0, factor))!.Value;

    /// <summary>Asks for those that are missing.</summary>
    private bool Knows(double[] factors, int[] rivals)
    {
        var probes = factors.SelectMany(_ => rivals.Prepend(0), (factor, set) => new Probe(set, factor)).ToList();
        var missing = probes.FindAll(probe => netAt(probe) is null);
        _wanted.AddRange(missing);
        _hasFailed |= probes.Exists(probe => netAt(probe) is double.NaN);
        return missing.Count == 0 && !_hasFailed;
    }

    /// <param name="Beyond">The nearest factor that was solved at which the rival leads.</param>
    internal sealed record Crossing(double Factor, int Rival, double Beyond);

    /// <param name="Crossing">Null if there is none, or none yet.</param>
    internal sealed record Finding(Crossing? Crossing, IReadOnlyList<Probe> Wanted, bool IsSettled);
}
