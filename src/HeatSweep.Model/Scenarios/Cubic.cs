namespace HeatSweep.Model;

/// <summary>A polynomial of a CHP's load, of at most the third degree.</summary>
internal readonly record struct Cubic(double C3, double C2, double C1, double C0)
{
    public bool IsLinear => C3 == 0 && C2 == 0;
    public bool IsConstant => C3 == 0 && C2 == 0 && C1 == 0;

    public static Cubic operator +(Cubic a, Cubic b) => new(a.C3 + b.C3, a.C2 + b.C2, a.C1 + b.C1, a.C0 + b.C0);

    public static Cubic operator *(double k, Cubic a) => new(k * a.C3, k * a.C2, k * a.C1, k * a.C0);

    public double At(double x) => ((C3 * x + C2) * x + C1) * x + C0;

    public double Slope(double x) => (3 * C3 * x + 2 * C2) * x + C1;

    /// <summary>A step from x along the tangent there.</summary>
    public double Along(double x, double step) => At(x) + step * Slope(x);

    /// <summary>Where it is highest on an interval: at an end, or where the slope is zero.</summary>
    public double ArgMax(double low, double high)
    {
        var best = At(high) >= At(low) ? high : low;
        var (first, second) = QuadraticRoots(3 * C3, 2 * C2, C1);
        if (first > low && first < high && At(first) > At(best))
        {
            best = first;
        }

        return second > low && second < high && At(second) > At(best) ? second : best;
    }

    public double Max(double low, double high) => At(ArgMax(low, high));

    public double Min(double low, double high) => At((-1 * this).ArgMax(low, high));

    /// <summary>Its least and its most.</summary>
    public LoadRange Over(LoadRange loads) =>
        IsLinear
            ? new(double.MinNative(At(loads.Low), At(loads.High)), double.MaxNative(At(loads.Low), At(loads.High)))
            : new(Min(loads.Low, loads.High), Max(loads.Low, loads.High));

    /// <summary>The roots of ax² + bx + c, in the form that does not cancel; a missing root is not finite.</summary>
    public static (double First, double Second) QuadraticRoots(double a, double b, double c)
    {
        var q = -0.5 * (b + Math.CopySign(Math.Sqrt(b * b - 4 * a * c), b));
        return (q / a, c / q);
    }
}
