namespace HeatSweep.Model;

/// <summary>An hour of running: its heat, and its power revenue less its costs.</summary>
internal readonly record struct Output(double Heat, double Margin)
{
    public double Gain(double heatPrice) => Margin + heatPrice * Heat;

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

    /// <summary>A mode has a curve with no extraction, and one with the most on each side of its kink.</summary>
    public const int MostCurves = 3;

    /// <summary>Room for the points of one mode.</summary>
    public const int MostPoints = MostCurves * (3 * MostPieces + 1);
}
