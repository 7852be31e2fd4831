namespace HeatSweep.Model;

/// <summary>An hour of running: its heat, and its power revenue less its costs.</summary>
internal readonly record struct Output(double Heat, double Margin)
{
    /// <summary>What each unit of heat costs on the way to a point with more.</summary>
    public double PriceTo(Output other) => (Margin - other.Margin) / (other.Heat - Heat);

    /// <summary>
    /// Leaves the points of the upper hull at the front, from least heat to most, and returns their count.
    /// </summary>
    public static int KeepUpperHull(Span<Output> points)
    {
        SortByHeat(points);
        var count = Math.Min(1, points.Length);
        foreach (var point in points[count..])
        {
            if (point.Heat == points[count - 1].Heat)
            {
                if (point.Margin <= points[count - 1].Margin)
                {
                    continue;
                }

                count--;
            }

            while (count > 1 && !IsAbove(points[count - 2], points[count - 1], point))
            {
                count--;
            }

            points[count++] = point;
        }

        return count;
    }

    private static bool IsAbove(Output left, Output middle, Output right) =>
        (middle.Margin - left.Margin) * (right.Heat - middle.Heat)
        > (right.Margin - middle.Margin) * (middle.Heat - left.Heat);

    // By insertion, since the points are few and nearly in order.
    private static void SortByHeat(Span<Output> points)
    {
        for (var next = 1; next < points.Length; next++)
        {
            var point = points[next];
            var at = next;
            for (; at > 0 && points[at - 1].Heat > point.Heat; at--)
            {
                points[at] = points[at - 1];
            }

            points[at] = point;
        }
    }
}

/// <summary>How a curve is drawn in straight pieces.</summary>
/// <param name="IsOutside">The drawing encloses the curve, as a bound needs. Else its corners lie on it.</param>
internal readonly record struct Drawing(int Pieces, bool IsOutside)
{
    public const int MostPieces = 16;

    /// <summary>Room for the points of one curve.</summary>
    public const int MostPoints = 3 * MostPieces + 1;
}

/// <summary>What a plant can do in one move and hour, as its load goes from Min to Max (9, 10).</summary>
internal readonly record struct ModeCurve(Cubic Heat, Cubic Margin, double Min, double Max)
{
    // Heats nearer than this are the same to a plan, so the load that earns more is taken.
    private const double SameHeat = 1e-8;

    public bool IsStraight => Heat.C2 == 0 && Margin.C2 == 0 && Margin.C3 == 0;

    /// <summary>Margin is concave in heat, so mixing two loads never beats the load that gives the same heat.</summary>
    public bool IsConcave
    {
        get
        {
            // The numerator of the second derivative of margin by heat; heat has no cubic term.
            var constant = 2 * (Margin.C2 * Heat.C1 - Margin.C1 * Heat.C2);
            var bend = new Cubic(0, 6 * Margin.C3 * Heat.C2, 6 * Margin.C3 * Heat.C1, constant);
            var isRising = Heat.Slope(Min) + Heat.Slope(Max) > 0;
            var isMonotone = Heat.Slope(Min) * Heat.Slope(Max) > 0;
            return isMonotone && (isRising ? bend.Max(Min, Max) <= 0 : bend.Min(Min, Max) >= 0);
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
        var (best, bestMiss) = (Min, double.PositiveInfinity);
        foreach (var candidate in (ReadOnlySpan<double>)[Min, Max, first, second, -Heat.C1 / (2 * Heat.C2)])
        {
            var load = Math.Clamp(candidate, Min, Max);
            var miss = Math.Max(Math.Abs(Heat.At(load) - heat), SameHeat);
            if (miss < bestMiss || (miss == bestMiss && Margin.At(load) > Margin.At(best)))
            {
                (best, bestMiss) = (load, miss);
            }
        }

        return best;
    }

    /// <summary>
    /// Writes the upper hull of the curve, from least heat to most, and returns the count of its points. One corner is
    /// the best load at a price, so the drawing is exact where the plant is likeliest to run.
    /// </summary>
    public int Draw(Drawing drawing, double heatPrice, Span<Output> points)
    {
        if (Min == Max || Heat.IsConstant)
        {
            points[0] = At(Min == Max ? Min : BestLoad(0));
            return 1;
        }

        var pieces = IsStraight ? 1 : drawing.Pieces;
        var best = pieces > 1 ? BestLoad(heatPrice) : Min;
        var step = (Max - Min) / pieces;
        var nearest = best > Min && best < Max ? Math.Clamp((int)((best - Min) / step + 0.5), 1, pieces - 1) : 0;
        var (count, from) = (1, Min);
        points[0] = At(Min);
        for (var piece = 1; piece <= pieces; piece++)
        {
            var to =
                piece == pieces ? Max
                : piece == nearest ? best
                : Min + piece * step;
            if (drawing.IsOutside && !IsStraight)
            {
                (points[count], points[count + 1]) = ControlPoints(from, to);
                count += 2;
            }

            points[count++] = At(to);
            from = to;
        }

        return Output.KeepUpperHull(points[..count]);
    }

    /// <summary>
    /// Between two loads the curve is a cubic Bézier curve, so it lies in the hull of its ends and these.
    /// </summary>
    public (Output First, Output Second) ControlPoints(double from, double to)
    {
        var third = (to - from) / 3;
        return (Along(from, third), Along(to, -third));
    }

    private Output Along(double load, double step) =>
        new(Heat.At(load) + step * Heat.Slope(load), Margin.At(load) + step * Margin.Slope(load));
}
