using System.Text.Json.Serialization;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>A difference in money as found, and the interval that is proven to hold the true one.</summary>
internal sealed record Difference(double Value, double Low, double High)
{
    /// <summary>Below half a cent, a difference is rounding.</summary>
    public const double Cent = 0.005;

    // The share of a profit by which two solves of one optimum may differ.
    private const double Rounding = 1e-7;

    /// <summary>What counts as rounding here: less than a cent where money is in thousands or millions.</summary>
    public double Noise { get; init; } = Cent;

    public bool CannotTell => Low <= Noise && High >= -Noise;

    [JsonIgnore]
    public bool IsExact => High - Low <= 2 * Noise;

    /// <summary>The interval is zero alone: the two are proven equal.</summary>
    public bool IsNone => Low >= -Noise && High <= Noise;

    /// <summary>As found, whether or not that is proven.</summary>
    [JsonIgnore]
    public bool IsGain => Value > Noise;

    /// <summary>Its value without the rounding, so that equals tie.</summary>
    [JsonIgnore]
    public double Rank => Math.Round(Value, (int)Math.Clamp(Math.Round(-Math.Log10(2 * Noise)), 0, 15));

    /// <param name="contains">The scenario provably contains the reference, so it cannot truly earn less.</param>
    /// <param name="isContained">The reference provably contains it.</param>
    /// <exception cref="VerificationException">The interval is inverted, so a bound or a nesting is false.</exception>
    public static Difference Between(Figures scenario, Figures reference, bool contains, bool isContained)
    {
        var low = Math.Max(scenario.Profit - reference.Bound, contains ? 0 : double.NegativeInfinity);
        var high = Math.Min(scenario.Bound - reference.Profit, isContained ? 0 : double.PositiveInfinity);
        if (low - high > 2 * Cent + Rounding * Math.Max(Math.Abs(scenario.Profit), Math.Abs(reference.Profit)))
        {
            FormattableString message =
                $"Its difference from the reference would be at least {low} and at most {high}, so one of the two proofs is false.";
            throw new VerificationException([new(Rule.Bound, FormattableString.Invariant(message))]);
        }

        return new(scenario.Profit - reference.Profit, Math.Min(low, high), Math.Max(low, high))
        {
            Noise = reference.Noise,
        };
    }

    public Difference Less(double amount) =>
        this with
        {
            Value = Value - amount,
            Low = Low - amount,
            High = High - amount,
        };

    public Difference Times(double factor) =>
        new(Value * factor, Math.Min(Low * factor, High * factor), Math.Max(Low * factor, High * factor))
        {
            Noise = Math.Min(Cent, Noise * Math.Abs(factor)),
        };
}
