using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>
/// Where the map draws each node: at its coordinates, or else where springs along the links settle (Fruchterman and
/// Reingold).
/// </summary>
internal static class MapLayout
{
    public static (double X, double Y)[] Of(Scenario scenario)
    {
        var (nodes, count) = (scenario.Nodes, scenario.Nodes.Count);
        var given = nodes.Select(node => node.Position).OfType<(double X, double Y)>().ToList();
        var isMap = given.Distinct().Count() > 1;
        var size = isMap
            ? Math.Max(given.Max(at => at.X) - given.Min(at => at.X), given.Max(at => at.Y) - given.Min(at => at.Y))
            : 1;
        var centre = isMap ? (X: given.Average(at => at.X), Y: given.Average(at => at.Y)) : default;

        // The free nodes start on a sunflower's spiral: spread out, and the same every time.
        (double X, double Y)[] places =
        [
            .. nodes.Select(
                (node, n) =>
                    isMap && node.Position is { } at
                        ? ((at.X - centre.X) / size, (at.Y - centre.Y) / size)
                        : (
                            0.5 * Math.Sqrt((n + 0.5) / count) * Math.Cos(2.4 * n),
                            0.5 * Math.Sqrt((n + 0.5) / count) * Math.Sin(2.4 * n)
                        )
            ),
        ];
        var free = Enumerable.Range(0, count).Where(n => !isMap || nodes[n].Position is null).ToList();
        var neighbours = scenario
            .Links.Where(link => link.HasCapacity)
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .Distinct()
            .ToLookup(pair => pair.From, pair => pair.To);
        var (spring, rounds) = (0.5 / Math.Sqrt(count), (int)Math.Clamp(5e7 / count / count, 5, 400));
        for (var round = 0; round < rounds; round++)
        {
            foreach (var n in free)
            {
                var (x, y) = Force(places, n, neighbours[n], spring);
                var step = Math.Min(1, 0.15 * (1 - (double)round / rounds) / Math.Max(1e-9, double.Hypot(x, y)));
                places[n] = (places[n].X + step * x, places[n].Y + step * y);
            }
        }

        return places;
    }

    private static (double X, double Y) Force(
        (double X, double Y)[] places,
        int node,
        IEnumerable<int> neighbours,
        double spring
    )
    {
        // A pull to the middle keeps separate networks on the page.
        var (x, y) = (-0.3 * places[node].X, -0.3 * places[node].Y);
        foreach (var other in places)
        {
            var (dx, dy) = (places[node].X - other.X, places[node].Y - other.Y);
            var push = spring * spring / Math.Max(1e-9, dx * dx + dy * dy);
            (x, y) = (x + dx * push, y + dy * push);
        }

        foreach (var other in neighbours)
        {
            var (dx, dy) = (places[other].X - places[node].X, places[other].Y - places[node].Y);
            var pull = double.Hypot(dx, dy) / spring;
            (x, y) = (x + dx * pull, y + dy * pull);
        }

        return (x, y);
    }
}
