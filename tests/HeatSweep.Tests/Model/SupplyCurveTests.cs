namespace HeatSweep.Tests;

/// <summary>Merit orders against trying every whole amount of every part. Some prices lie beyond the penalty.</summary>
public class SupplyCurveTests
{
    private const double Penalty = 20;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_gain_is_the_best_use_of_the_parts(int seed)
    {
        var random = new Random(seed);
        var site = new Parts(random);
        var (charge, discharge) = (random.Next(0, 12), random.Next(0, 12));
        var gain = new Point[6];
        gain = gain[..site.Curve().GainByDischarge(charge, discharge, Penalty, gain)];
        Assert.Equal((-charge, discharge), (gain[0].X, gain[^1].X));
        Assert.All(Enumerable.Range(-charge, charge + discharge + 1), given =>
            Assert.Equal(site.Best(-given), Polyline.At(gain, given), 1e-9)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Trade_with_a_neighbour_earns_what_the_best_flow_does(int seed)
    {
        var random = new Random(seed);
        var (ours, theirs) = (new Parts(random), new Parts(random));
        var (inward, outward, toll) = (random.Next(0, 7), random.Next(0, 7), random.Next(0, 4));
        var best = Enumerable
            .Range(-outward, inward + outward + 1)
            .Max(flow => ours.Best(-flow) + theirs.Best(flow) - toll * Math.Abs(flow));

        var (supply, gain) = (ours.Curve(), new Point[1]);
        supply.AddGainOf(theirs.Curve(), Penalty);
        Trade.AddImports(supply, theirs.Curve(), new(inward, 1, toll, 0), Penalty);
        Trade.AddExports(supply, theirs.Curve(), new(outward, 1, toll, 1), Penalty, double.PositiveInfinity);
        supply.GainByDischarge(0, 0, Penalty, gain);
        Assert.Equal(best, gain[0].Y, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_curve_lies_under_its_outside_drawing_and_its_inside_one_has_its_corners_on_it(int seed)
    {
        var random = new Random(seed);
        double Any(double size) => size * (2 * random.NextDouble() - 1);
        var curve = new ModeCurve(new(0, Any(0.1), 1 + Any(1), 3), new(Any(0.1), Any(2), Any(30), 5), 4, 15);
        var samples = Enumerable.Range(0, 2001).Select(step => curve.At(4 + 11 * step / 2000.0)).ToList();
        var (outside, inside) = (Drawn(isOutside: true), Drawn(isOutside: false));
        Assert.All(samples, sample => Assert.InRange(sample.Heat, outside[0].X - 1e-9, outside[^1].X + 1e-9));
        Assert.All(samples, sample => Assert.True(sample.Margin <= Polyline.At(outside, sample.Heat) + 1e-9));
        Assert.All(inside, corner =>
            Assert.Contains(samples, sample =>
                Math.Abs(sample.Heat - corner.X) < 0.02 && Math.Abs(sample.Margin - corner.Y) < 0.5
            )
        );

        Point[] Drawn(bool isOutside)
        {
            var points = new Output[Drawing.MostPoints];
            return
            [
                .. points[..curve.Draw(new(1 + seed % 4, isOutside), 7, points)]
                    .Select(point => new Point(point.Heat, point.Margin)),
            ];
        }
    }

    private sealed class Parts(Random random)
    {
        private readonly int _need = random.Next(-4, 9);
        private readonly (int Low, int Width, int Price)[] _parts =
        [
            .. Enumerable.Range(0, 3).Select(_ => (random.Next(-4, 3), random.Next(0, 6), random.Next(-25, 26))),
        ];

        public SupplyCurve Curve()
        {
            var curve = new SupplyCurve();
            curve.Reset(-_need);
            Array.ForEach(_parts, part => curve.AddRange(part.Low, part.Low + part.Width, part.Price));
            return curve;
        }

        public double Best(int net)
        {
            IEnumerable<(int Heat, int Money)> ways = [(-_need, 0)];
            foreach (var (low, width, price) in _parts)
            {
                ways = ways.SelectMany(
                    _ => Enumerable.Range(low, width + 1),
                    (way, heat) => (way.Heat + heat, way.Money - heat * price)
                );
            }

            return ways.Max(way => way.Money - Penalty * Math.Abs(way.Heat - net));
        }
    }
}
