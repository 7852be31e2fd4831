using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>An hour of running: its heat, and its power revenue less its fuel cost.</summary>
internal readonly record struct Output(double Heat, double Margin)
{
    public double ValueAt(double heatPrice) => Margin + heatPrice * Heat;
}

/// <summary>What a CHP can do in one mode and hour, as its load goes from <paramref name="Min"/> to <paramref name="Max"/> (9, 10).</summary>
internal readonly record struct ModeCurve(Cubic Heat, Cubic Margin, double Min, double Max)
{
    public static ModeCurve Of(Scenario scenario, Chp chp, int mode, int hour) =>
        new(chp.Modes[mode].Heat, scenario.Margin(chp, mode, hour), chp.Min, chp.Max);

    /// <summary>Margin is concave in heat, so mixing two loads never beats the load that gives the same heat.</summary>
    public bool IsConcave
    {
        get
        {
            // The numerator of the second derivative of margin by heat; heat has no cubic term.
            var bend = new Cubic(
                0,
                6 * Margin.C3 * Heat.C2,
                6 * Margin.C3 * Heat.C1,
                2 * (Margin.C2 * Heat.C1 - Margin.C1 * Heat.C2)
            );
            var rising = Heat.Slope(Min) + Heat.Slope(Max) > 0;
            return Heat.Slope(Min) * Heat.Slope(Max) > 0
                && (rising ? bend.Max(Min, Max) <= 0 : bend.Min(Min, Max) >= 0);
        }
    }

    public Output At(double load) => new(Heat.At(load), Margin.At(load));

    public double BestLoad(double heatPrice) => (Margin + heatPrice * Heat).ArgMax(Min, Max);

    /// <summary>The load that gives this heat, or comes nearest; of two, the one that earns more.</summary>
    public double LoadFor(double heat)
    {
        if (Heat.IsConstant)
        {
            return BestLoad(0);
        }

        var (first, second) = Cubic.QuadraticRoots(Heat.C2, Heat.C1, Heat.C0 - heat);
        var (best, bestMiss) = (Min, Miss(Heat, Min));
        foreach (var candidate in (ReadOnlySpan<double>)[Max, first, second, -Heat.C1 / (2 * Heat.C2)])
        {
            var load = Math.Clamp(candidate, Min, Max);
            if (
                Miss(Heat, load) is var miss
                && (miss < bestMiss || (miss == bestMiss && Margin.At(load) > Margin.At(best)))
            )
            {
                (best, bestMiss) = (load, miss);
            }
        }

        return best;

        double Miss(Cubic curve, double load) => Math.Max(Math.Abs(curve.At(load) - heat), 1e-8);
    }

    /// <summary>The upper hull of some curves, from least heat to most, to within a tolerance in money.</summary>
    public static List<Output> Envelope(IReadOnlyList<ModeCurve> curves, double priceLimit, double tolerance)
    {
        var (least, most) = (Best(-priceLimit), Best(priceLimit));
        List<Output> hull = [least];
        Refine(least, most, depth: 6);
        return hull;

        void Refine(Output left, Output right, int depth)
        {
            if (right.Heat - left.Heat < 1e-7)
            {
                return;
            }

            // The point that stands furthest above the chord is the best one at the price that values both ends alike.
            var price = (left.Margin - right.Margin) / (right.Heat - left.Heat);
            if (Best(price) is var middle && depth > 0 && middle.ValueAt(price) - left.ValueAt(price) > tolerance)
            {
                Refine(left, middle, depth - 1);
                Refine(middle, right, depth - 1);
            }
            else
            {
                hull.Add(right);
            }
        }

        Output Best(double price)
        {
            var best = curves[0].At(curves[0].BestLoad(price));
            for (var index = 1; index < curves.Count; index++)
            {
                best =
                    curves[index].At(curves[index].BestLoad(price)) is var other
                    && other.ValueAt(price) > best.ValueAt(price)
                        ? other
                        : best;
            }

            return best;
        }
    }

    /// <summary>Fills <paramref name="points"/> with an upper hull that is finest near the best load at a price. Returns how many it holds.</summary>
    public int Sample(double heatPrice, Span<Output> points)
    {
        var (best, range) = (BestLoad(heatPrice), Max - Min);
        if (Heat.IsConstant || range == 0)
        {
            points[0] = At(best);
            return 1;
        }

        var inward = best == Max ? -range : range;
        ReadOnlySpan<double> loads =
            best == Min || best == Max
                ? [Min, Max, best + 0.1 * inward, best + 0.3 * inward, best + 0.6 * inward]
                : [Min, Max, best, best - 0.3 * (best - Min), best + 0.3 * (Max - best)];
        for (var index = 0; index < loads.Length; index++)
        {
            points[index] = At(loads[index]);
        }

        points[..loads.Length].Sort((a, b) => (a.Heat, b.Margin).CompareTo((b.Heat, a.Margin)));
        var count = 1;
        foreach (var point in points[1..loads.Length])
        {
            if (point.Heat - points[count - 1].Heat > 1e-7)
            {
                while (count > 1 && Slope(points[count - 2], points[count - 1]) <= Slope(points[count - 1], point))
                {
                    count--;
                }

                points[count++] = point;
            }
        }

        return count;
    }

    public static double Slope(Output left, Output right) => (right.Margin - left.Margin) / (right.Heat - left.Heat);

    /// <summary>The curve between two loads is a cubic Bézier curve, so it lies within the hull of these four control points.</summary>
    public Output[] Enclosure(double from, double to)
    {
        var third = (to - from) / 3;
        return
        [
            At(from),
            new(Heat.At(from) + third * Heat.Slope(from), Margin.At(from) + third * Margin.Slope(from)),
            new(Heat.At(to) - third * Heat.Slope(to), Margin.At(to) - third * Margin.Slope(to)),
            At(to),
        ];
    }
}
