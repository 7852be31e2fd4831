namespace HeatSweep.Model;

/// <summary>The loads from one to another.</summary>
internal readonly record struct LoadRange(double Low, double High)
{
    public static LoadRange Any => new(double.NegativeInfinity, double.PositiveInfinity);
    public static LoadRange None => new(double.PositiveInfinity, double.NegativeInfinity);

    public bool IsEmpty => Low > High;
    public double Width => High - Low;

    public static LoadRange Only(double load) => new(load, load);

    public LoadRange Within(LoadRange other) =>
        new(double.MaxNative(Low, other.Low), double.MinNative(High, other.High));

    /// <summary>The same, except that a range which only just misses this one gives its nearest load.</summary>
    public LoadRange Within(LoadRange other, double tolerance) =>
        Within(other) is var both && both.IsEmpty && !IsEmpty && both.Width >= -tolerance
            ? Only(Nearest(other.Low))
            : both;

    public LoadRange Widened(double down, double up) => new(Low - down, High + up);

    public double Nearest(double load) => Math.Min(High, Math.Max(Low, load));
}
