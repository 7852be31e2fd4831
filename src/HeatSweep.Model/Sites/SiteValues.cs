namespace HeatSweep.Model;

/// <summary>What a site can still earn from some hour on, by state and level.</summary>
/// <param name="Offset">What has been taken off them all, to keep them near zero.</param>
internal sealed record SiteValues(List<StateValue> States, PointPool Pool, double Offset)
{
    public SiteValues Less(double cost) => this with { Offset = Offset - cost };

    /// <summary>The greatest of several for the same hour.</summary>
    public static SiteValues Best(IReadOnlyList<SiteValues> all)
    {
        var best = new SiteValues([], new(), all.Max(values => values.Offset));
        foreach (
            var state in all.SelectMany(values => values.States, (values, state) => (values, state))
                .GroupBy(own => own.state.State)
        )
        {
            Line? line = null;
            foreach (var (values, (_, byLevel)) in state)
            {
                var (points, lift) = (values.Pool[byLevel].ToArray(), values.Offset - best.Offset);
                line = line is { } known ? best.Greater(known, points, lift) : best.Pool.Add(points, lift);
            }

            best.States.Add(new(state.Key, line!.Value));
        }

        return best;
    }

    private Line Greater(Line known, ReadOnlySpan<Point> other, double lift)
    {
        var room = Pool.Reserve(2 * (known.Count + other.Length));
        return Pool.Keep(Polyline.Max(Pool[known], other, lift, room));
    }
}
