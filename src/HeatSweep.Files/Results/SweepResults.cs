using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>A scenario's row of a sweep's results.</summary>
/// <param name="Figures">Null if it failed or was cancelled.</param>
internal sealed record ScenarioResult(ScenarioSpec Spec, Status Status, Figures? Figures)
{
    public bool Reused { get; init; }
    public string? Error { get; init; }

    /// <summary>The id of the smaller scenario whose plan it took over.</summary>
    public string? PlanFrom { get; init; }

    /// <summary>Against the reference; null while either has no figures.</summary>
    public Difference? Delta { get; init; }
    public double? ProfitIndex { get; init; }
    public double? TransferIndex { get; init; }
}

/// <summary>A difference in profit as found, and the interval that is proven to hold the true one.</summary>
internal sealed record Difference(double Value, double Low, double High)
{
    // Below a cent, a difference is rounding.
    private const double Cent = 0.005;

    // The share of a profit by which two solves of one optimum may differ.
    private const double Rounding = 1e-7;

    public bool CannotTell => Low <= Cent && High >= -Cent;

    /// <summary>The interval is zero alone: the two are proven equal.</summary>
    public bool IsNone => Low >= -Cent && High <= Cent;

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

        return new(scenario.Profit - reference.Profit, Math.Min(low, high), Math.Max(low, high));
    }
}

/// <summary>What more capacity on a link, or on a chain of them, gains.</summary>
/// <param name="ShadowValue">The added capacity at the base plan's prices.</param>
/// <param name="Curve">For the best few: other amounts of added capacity too, in order.</param>
internal sealed record Bottleneck(
    IReadOnlyList<string> Links,
    int HoursFull,
    double ShadowValue,
    double CapacityAdded,
    Difference Gain,
    IReadOnlyList<GainPoint> Curve
)
{
    public string Name => string.Join(" + ", Links);

    public double GainPerUnit => Gain.Value / CapacityAdded;
}

internal sealed record GainPoint(double Increase, double CapacityAdded, Difference Gain);

/// <summary>The case that a sweep ran on, as its results name it.</summary>
internal sealed record CaseInfo(
    string Id,
    string Name,
    string Currency,
    string HeatUnit,
    string FirstHour,
    string LastHour,
    int Hours
)
{
    public static CaseInfo Of(string id, Scenario scenario) =>
        new(
            id,
            scenario.Name,
            scenario.Currency,
            scenario.HeatUnit,
            scenario.Horizon.Stamp(0),
            scenario.Horizon.Stamp(scenario.Horizon.Count - 1),
            scenario.Horizon.Count
        );
}

/// <summary>results.json: all that the other files of a sweep's folder are made from.</summary>
/// <param name="Scenarios">Those that have ended, in the sweep's order.</param>
internal sealed record SweepResults(
    string Id,
    string Name,
    CaseInfo Case,
    IReadOnlyList<string> Varied,
    IReadOnlyList<ScenarioResult> Scenarios
)
{
    public int Format { get; init; } = 1;
    public string Version { get; init; } = Product.Version;

    /// <summary>Of a bottleneck study, best first.</summary>
    public IReadOnlyList<Bottleneck>? Bottlenecks { get; init; }
    public double? Increase { get; init; }

    /// <summary>Against a reference that makes a loss, a higher profit index is a larger loss.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsIndexOfCost => Scenarios is [{ Figures.Profit: < 0 }, ..];
}
