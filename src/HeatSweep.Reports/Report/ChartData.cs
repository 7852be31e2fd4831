namespace HeatSweep.Reports;

/// <summary>What the report's scripts draw. Money is before any imbalance penalty, which would swamp a chart.</summary>
internal static class ChartData
{
    // Each takes about a kilobyte.
    private const int MostWaterfalls = 2_000;

    public static object Of(SweepResults results, IEnumerable<PlanView> plans) =>
        new
        {
            results.Case,
            results.Varied,
            results.Bottlenecks,
            results.Sensitivity,
            results.Failures,
            results.Investments,
            results.Risks,
            results.IsStudy,
            Scenarios = results.Scenarios.Where(row => row.Figures is not null).Select(row => Scenario(row, results)),
            Waterfalls = Waterfalls(results).Take(MostWaterfalls),
            Plans = plans.ToDictionary(plan => plan.Scenario, plan => plan.Packed.Replace('+', '-')),
        };

    private static object Scenario(ScenarioResult row, SweepResults results) =>
        new
        {
            row.Spec.Id,
            row.Spec.Label,
            row.Spec.Values,
            Group = results.GroupOf(row),
            Profit = row.Figures!.OperatingProfit,
            Delta = row.ShownDelta,
            IsPenalised = row.OperatingDelta is not null,
            Months = row.Figures.Months.Select(month =>
                new[]
                {
                    month.Profit + month.Penalty,
                    month.SourceHeat,
                    month.BoilerHeat,
                    month.ChpHeat,
                    month.Power,
                    month.Transfer,
                }
                    .Select(Brief)
                    .Cast<object>()
                    .Prepend(month.Month)
            ),
        };

    private static IEnumerable<object> Waterfalls(SweepResults results) =>
        from row in results.Scenarios
        where !row.IsReference
        let reference = results.ReferenceOf(row)
        let waterfall = Waterfall.Between(row.Figures, reference?.Figures)
        where waterfall is not null
        select new
        {
            row.Spec.Label,
            Changes = ChangeWords.Of(row, reference!),
            Movers = waterfall.Sentence(row.Spec.Label, results.Case),
            waterfall.Total,
            Parts = new[] { waterfall.ByKind, waterfall.ByAsset }.Select(movers =>
                movers.Select(mover => new object[] { mover.Name, Brief(mover.Value) })
            ),
        };

    private static double Brief(double value) => Math.Round(value, Math.Abs(value) > 1e4 ? 0 : 2);
}
