namespace HeatSweep.Tests;

/// <summary>
/// The programme's kernels against plain search. Corners lie on whole numbers, so some best split does too.
/// </summary>
public class PolylineTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_convolution_is_the_best_of_all_splits(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 200; trial++)
        {
            var (f, g) = (Draw(random, random.Next(1, 14)), Draw(random, random.Next(1, 6), isConcave: true));
            var room = Polyline.ConvolutionRoom(f.Length, g.Length);
            var result = Written(room, span => Polyline.Convolve(f, g, span, new Point[room]));
            Assert.Equal((f[0].X + g[0].X, f[^1].X + g[^1].X), (result[0].X, result[^1].X));
            foreach (var x in Quarters(result))
            {
                var splits = Quarters(f).Where(y => x - y >= g[0].X && x - y <= g[^1].X);
                var best = splits.Max(y => Value(f, y) + Value(g, x - y));
                var split = Polyline.BestSplit(f, g, x);
                Assert.Equal(best, Value(result, x), 1e-9);
                Assert.Equal(best, split.Y, 1e-9);
                Assert.Equal(best, Value(f, split.X) + Value(g, x - split.X), 1e-9);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_maximum_is_the_greater_at_every_point(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 200; trial++)
        {
            var (a, b, lift) = (Across(random), Across(random), random.Next(-9, 9));
            var result = Written(2 * (a.Length + b.Length), span => Polyline.Max(a, b, lift, span));
            Assert.All(Quarters(a), x =>
                Assert.Equal(Math.Max(Value(a, x), Value(b, x) + lift), Value(result, x), 1e-9)
            );
        }

        static Point[] Across(Random random) =>
            [
                .. Enumerable
                    .Range(0, 21)
                    .Where(x => x % 20 == 0 || random.Next(3) == 0)
                    .Select(x => new Point(x, random.Next(-9, 9))),
            ];
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Thinning_never_lowers_and_keeps_within_its_tolerance(int seed)
    {
        var f = Draw(new(seed), 60);
        var result = Written(f.Length, span => Polyline.Thin(f, new(8, 0, 0, 0), span));
        Assert.InRange(result.Length, 2, f.Length - 10);
        Assert.All(Quarters(f), x => Assert.InRange(Value(result, x) - Value(f, x), -1e-9, 8 + 1e-9));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Clipping_stretches_and_keeps_what_lies_within_the_limits(int seed)
    {
        var f = Draw(new(seed), 12);
        var result = Written(f.Length + 1, span => Polyline.Clip(f, 0.5, 9, 1000, span));
        Assert.Equal((9, 2 * f[^1].X), (result[0].X, result[^1].X));
        Assert.All(Quarters(result), x => Assert.Equal(Value(f, 0.5 * x), Value(result, x), 1e-9));
    }

    /// <summary>Few slopes, so that ties are common.</summary>
    private static Point[] Draw(Random random, int corners, bool isConcave = false)
    {
        var slopes = Enumerable.Range(1, corners - 1).Select(_ => random.Next(-5, 6)).ToList();
        List<Point> points = [new(random.Next(-4, 4), random.Next(-9, 9))];
        foreach (var slope in isConcave ? [.. slopes.OrderDescending()] : slopes)
        {
            var width = random.Next(1, 5);
            points.Add(new(points[^1].X + width, points[^1].Y + slope * width));
        }

        return [.. points];
    }

    private static Point[] Written(int room, Func<Point[], int> write)
    {
        var points = new Point[room];
        points = points[..write(points)];
        Assert.All(points.Zip(points.Skip(1)), pair => Assert.True(pair.First.X < pair.Second.X));
        return points;
    }

    private static IEnumerable<double> Quarters(Point[] f) =>
        Enumerable.Range(0, 1 + (int)(4 * (f[^1].X - f[0].X))).Select(step => f[0].X + step / 4.0);

    private static double Value(Point[] f, double x)
    {
        var right = Array.FindIndex(f, point => point.X >= x);
        return right == 0
            ? f[0].Y
            : double.Lerp(f[right - 1].Y, f[right].Y, (x - f[right - 1].X) / (f[right].X - f[right - 1].X));
    }
}
