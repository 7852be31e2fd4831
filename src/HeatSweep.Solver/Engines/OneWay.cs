namespace HeatSweep.Solver;

/// <summary>An LP can burn heat by running a lossy link or tank both ways at once, which no plan may do.</summary>
internal static class OneWay
{
    /// <summary>Solves an LP so that it uses only one column of each pair. False if it has no solution.</summary>
    public static bool Solve(Simplex lp, IEnumerable<(int One, int Other)> pairs, CancellationToken cancel)
    {
        var closed = new List<(int Open, int Closed, double Limit)>();
        while (lp.Solve(cancel))
        {
            // Where the way that was left open has fallen idle, the other can only do better. Each gets one such turn.
            var idle = closed.FindAll(pair => lp.Values[pair.Open] < PlanWriter.Noise);
            var inUse = pairs
                .Where(pair => Math.Min(lp.Values[pair.One], lp.Values[pair.Other]) > PlanWriter.Noise)
                .ToList();
            if (idle.Count + inUse.Count == 0)
            {
                return true;
            }

            closed = [.. closed.Except(idle)];
            foreach (var pair in idle)
            {
                (lp.Upper[pair.Open], lp.Upper[pair.Closed]) = (0, pair.Limit);
            }

            foreach (var (one, other) in inUse)
            {
                var (greater, lesser) = lp.Values[one] >= lp.Values[other] ? (one, other) : (other, one);
                closed.Add((greater, lesser, lp.Upper[lesser]));
                lp.Upper[lesser] = 0;
            }
        }

        return false;
    }
}
