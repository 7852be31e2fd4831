namespace HeatSweep.Files;

/// <summary>A function that a formula may call.</summary>
/// <param name="Takes">Whether it takes so many arguments.</param>
/// <param name="Usage">How it is written, for a fault's cure.</param>
internal sealed record FormulaFunction(string Name, Func<int, bool> Takes, string Usage);

/// <summary>All that a formula can call. None reaches anything but its arguments and the case's clock.</summary>
internal static class FormulaFunctions
{
    public const string Smooth = "smooth";
    public const string Lag = "lag";

    public static IReadOnlyList<string> Clock { get; } = ["hour", "weekday", "month"];

    public static IReadOnlyList<FormulaFunction> All { get; } =
    [
        new("min", count => count >= 2, "min(a, b)"),
        new("max", count => count >= 2, "max(a, b)"),
        new("abs", count => count == 1, "abs(x)"),
        new("if", count => count == 3, "if(test, a, b)"),
        new("curve", count => count >= 5 && count % 2 == 1, "curve(x, x1, y1, x2, y2, …)"),
        new(Smooth, count => count == 2, "smooth(x, hours)"),
        new(Lag, count => count == 2, "lag(x, hours)"),
    ];

    public static FormulaFunction? Find(string name) =>
        All.FirstOrDefault(function => Spelling.Names.Equals(function.Name, name));

    /// <summary>A function or an operator that needs only the values of one hour. What is no number stays none.</summary>
    public static double Apply(string function, ReadOnlySpan<double> values) =>
        (function, values.Length) switch
        {
            // What a test rules out may be a division by 0.
            ("if", _) when !double.IsNaN(values[0]) => values[0] != 0 ? values[1] : values[2],
            ("and", _) when values[0] == 0 => 0,
            ("or", _) when values[0] is < 0 or > 0 => 1,
            _ when values.Contains(double.NaN) => double.NaN,
            ("-", 1) => 0 - values[0],
            ("not", _) => Truth(values[0] == 0),
            ("abs", _) => Math.Abs(values[0]),
            ("curve", _) => Curve(values[0], values[1..]),
            _ => Fold(function, values),
        };

    private static double Truth(bool holds) => holds ? 1 : 0;

    private static double Fold(string function, ReadOnlySpan<double> values)
    {
        var result = values[0];
        foreach (var value in values[1..])
        {
            result = Combine(function, result, value);
        }

        return result;
    }

    private static double Combine(string function, double a, double b) =>
        function switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "^" => Math.Pow(a, b),
            "<" => Truth(a < b),
            "<=" => Truth(a <= b),
            ">" => Truth(a > b),
            ">=" => Truth(a >= b),
            "=" => Truth(a == b),
            "<>" => Truth(a != b),
            "and" or "or" => Truth(b != 0),
            "min" => Math.Min(a, b),
            "max" => Math.Max(a, b),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };

    /// <param name="points">Each x and its y, with x rising.</param>
    private static double Curve(double x, ReadOnlySpan<double> points)
    {
        for (var next = 0; next < points.Length; next += 2)
        {
            if (x <= points[next])
            {
                return next == 0 || x == points[next]
                    ? points[next + 1]
                    : points[next - 1]
                        + (points[next + 1] - points[next - 1])
                            * (x - points[next - 2])
                            / (points[next] - points[next - 2]);
            }
        }

        return points[^1];
    }
}
