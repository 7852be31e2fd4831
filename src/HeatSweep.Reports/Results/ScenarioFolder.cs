using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>The files of a scenario's folder.</summary>
internal static class ScenarioFolder
{
    public const string SummaryFile = "summary.json";
    public const string PlanFile = "plan.csv";
    public const string PricesFile = "prices.csv";
    public const string SitePricesFile = "site_prices.csv";
    public const string PatternsFile = "patterns.csv";
    public const string LimitsFile = "limit_totals.csv";
    public const string AssetsFile = "assets.csv";
    public const string MarginalCostsFile = "marginal-costs.csv";

    public const string BudgetFile = "budget.csv";

    public static IReadOnlyList<string> Files { get; } =
    [
        SummaryFile,
        PlanFile,
        PricesFile,
        SitePricesFile,
        PatternsFile,
        LimitsFile,
        AssetsFile,
        MarginalCostsFile,
        BudgetFile,
    ];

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
            LimitsFile => ScenarioTables.Limits(summary.Limits).ToCsv(),
            AssetsFile => ScenarioTables.Assets(AssetTotal.Of(result.Scenario, result.Plan)).ToCsv(),
            BudgetFile => ScenarioTables.Budget(BudgetSummary.LinesOf(result)).ToCsv(),
            MarginalCostsFile => PlanColumns.ToCsv(
                result.Scenario.Horizon,
                PlanColumns.OfMarginalCosts(result),
                leaveOutZeros: false
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(file)),
        };
}
