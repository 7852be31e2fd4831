using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>A sweep's findings in plain sentences. None claims more than the intervals prove.</summary>
internal sealed class Conclusions(SweepResults results)
{
    private readonly MoneyWords _words = new(results);

    public IEnumerable<string> Sentences() =>
        results switch
        {
            _ when results.Scenarios.All(row => row.Figures is null) => ["No scenario has a plan yet."],
            { Investments: { } investments } => new InvestFindings(results, _words, investments).Sentences(),
            _ => [.. OfKind(), .. OfOutages(), .. OfPartOfYear()],
        };

    private IEnumerable<string> OfKind() =>
        results switch
        {
            { Bottlenecks: { } links } => new BottleneckFindings(results, _words).Of(links),
            { Sensitivity: { } inputs } => new SensitivityFindings(results, _words).Of(inputs),
            { Failures: { } failures } => new FailureFindings(results, _words).Of(failures),
            { Risks: { } risks } => new RiskFindings(results, _words).Of(results.OperatingRisks ?? risks),
            { Scenarios: [{ Figures: { } only }] } => new PlanFindings(results, _words, only).Sentences(),
            { Scenarios: [{ Delta: not null } reference, ..] } => new SweepFindings(
                results,
                _words,
                reference
            ).Sentences(),
            _ =>
            [
                $"The reference has no plan, so the other {Count(results.Scenarios.Count(row => row.Figures is not null), "scenario")} cannot be set against it.",
            ],
        };

    private IEnumerable<string> OfOutages()
    {
        var spared = results.Scenarios.Where(row => row.LostOutageHours > 0).ToList();
        if (spared.Count > 0)
        {
            var most = Count(spared.Max(row => row.LostOutageHours), "hour");
            yield return $"{Listed(spared.Select(row => row.Spec.Group ?? row.Spec.Label).Distinct())}: not ranked with the others, since {(spared.Count > 1 ? "up to " : "")}{most} of the outage fall outside the horizon, where they cost nothing.";
        }

        if (spared.Exists(row => row.IsReference))
        {
            yield return "The reference is among those, so every difference from it looks worse than it is. Name another `reference`.";
        }
    }

    private IEnumerable<string> OfPartOfYear()
    {
        var built = results
            .Scenarios.Select(row => row.Figures?.Totals)
            .OfType<Totals>()
            .Where(totals => totals.Capital != 0);
        if (built.FirstOrDefault(totals => !MoneyWords.AreWholeYears(totals.Dates.Hours)) is { } part)
        {
            yield return $"This answer does not stand for a year: capital is charged for just {Count(part.Dates.Hours, "hour")}, and other seasons may gain more or less. Plan a whole year before deciding.";
        }
    }
}
