using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of a sampled sweep.</summary>
internal sealed class RiskFindings(SweepResults results, MoneyWords words)
{
    private const int MostNamed = 4;

    public IEnumerable<string> Of(IReadOnlyList<Risk> risks) =>
        [
            .. risks.Take(1).Select(OfReference),
            .. risks.Skip(1).Take(MostNamed).Select(OfOther),
            .. SensitivityFindings.OfImbalances(results, words),
        ];

    private static string OfDriver(Risk risk, string spread) =>
        risk.Driver is { } main ? $" The draw of {main.Key} drives about {100 * main.Share:0}% of {spread}." : "";

    private string OfReference(Risk risk)
    {
        var (low, high) = words.IsCost ? (-risk.P90, -risk.P10) : (risk.P10, risk.P90);
        var spread =
            risk.Draws >= Risk.LeastDrawsForPercentiles
                ? $"In eight draws of ten, {words.Noun} lies from {words.Money(low)} to {words.Money(high)}; in the worst, it {words.Outcome(risk.Worst)}."
                : $"In the worst draw it {words.Outcome(risk.Worst)}. Draw at least {Risk.LeastDrawsForPercentiles} to see how wide the spread is.";
        return $"On average over {Count(risk.Draws, "draw")}, {risk.Label} {words.Outcome(risk.Mean)} in {words.Span}. {spread}{OfDriver(risk, "the spread")}";
    }

    private string OfOther(Risk risk)
    {
        var draws = results.Scenarios.Where(row => row.Spec.Group == risk.Label && row.Delta is not null).ToList();
        var (charge, served) = (draws.Average(row => row.ChargeDelta), draws.Average(results.HeatServedBy));
        var unsure = draws.Count(row => row.NetDelta is { CannotTell: true, IsNone: false });
        string[] parts =
        [
            $"Against that, {risk.Label} {words.Change(risk.DeltaMean)} on average",
            charge > results.Noise ? $", with {words.Money(charge)} more in capital and fixed costs counted" : "",
            $", and is better in {100 * risk.ChanceBetter:0}% of the draws. That mean has a standard error of {words.Money(risk.DeltaError)}.",
            served == 0
                ? ""
                : $" It serves {words.Heat(Math.Abs(served))} {(served > 0 ? "more" : "less")} of the demand on average, which counts toward being better at the imbalance_penalty.",
            unsure == 0 ? "" : $" In {Count(unsure, "draw")}, the gaps are wider than the difference.",
            OfDriver(risk, "the spread in that difference"),
        ];
        return string.Concat(parts);
    }
}
