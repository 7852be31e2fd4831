using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>The files of a scenario's folder.</summary>
internal static class ScenarioFolder
{
    public const string SummaryFile = "summary.json";
    public const string PlanFile = "plan.csv";
    public const string PricesFile = "prices.csv";
    public const string SitePricesFile = "site_prices.csv";
    public const string PatternsFile = "patterns.csv";
    public const string LimitsFile = "limit_totals.csv";

    public static IReadOnlyList<string> Files { get; } =
    [SummaryFile, PlanFile, PricesFile, SitePricesFile, PatternsFile, LimitsFile];

    public static byte[] Render(string file, VerifiedPlan result, Summary summary) =>
        file switch
        {
            SummaryFile => Json.Bytes(summary),
            PlanFile => PlanColumns.ToCsv(
                result.Scenario.Horizon,
                PlanColumns.Of(result.Scenario, result.Plan, new PatternBook(result.Scenario, result.Plan).NameAt),
                leaveOutZeros: true
            ),
            PricesFile => PlanColumns.ToCsv(
                result.Scenario.Horizon,
                PlanColumns.Of(result.Scenario, result.Solution.Prices),
                leaveOutZeros: false
            ),
            SitePricesFile => PlanColumns.ToCsv(
                result.Scenario.Horizon,
                PlanColumns.Of(result.Scenario, result.Solution.Certificate),
                leaveOutZeros: false
            ),
            PatternsFile => new PatternBook(result.Scenario, result.Plan).ToCsv(),
            LimitsFile => LimitResult.Table(summary.Limits).ToCsv(),
            _ => throw new ArgumentOutOfRangeException(nameof(file)),
        };
}
