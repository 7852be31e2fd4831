using static HeatSweep.Reports.ResultTables;

namespace HeatSweep.Reports;

/// <summary>The tables that studies add to a sweep's own.</summary>
internal static class StudyTables
{
    /// <summary>The one that answers the study's question comes first. A plain sweep has none.</summary>
    public static IReadOnlyList<ResultTable> Of(SweepResults results) =>
        results switch
        {
            { Bottlenecks: { } bottlenecks } => [Bottlenecks(bottlenecks), Curves(bottlenecks)],
            { Sensitivity: { } sensitivity } => [Swings(sensitivity.Swings)],
            { Failures: { } failures } => [Failures(failures)],
            { Investments: { } investments } => [Investments(investments.Tried), .. BreakEvens(investments.BreakEvens)],
            { Risks: { } risks } => [Risks(risks)],
            _ => [],
        };

    private static ResultTable Bottlenecks(IReadOnlyList<Bottleneck> bottlenecks) =>
        Table(
            "bottlenecks",
            bottlenecks,
            [
                ("links", Measure.Text, row => row.Name),
                ("hours_full", Measure.Hours, row => (double)row.HoursFull),
                ("shadow_value", Measure.Money, row => row.ShadowValue),
                ("gain", Measure.Money, row => row.Gain.Value),
                ("gain_low", Measure.Money, row => row.Gain.Low),
                ("gain_high", Measure.Money, row => row.Gain.High),
                ("capacity_added", Measure.HeatFlow, row => row.CapacityAdded),
                ("gain_per_unit", Measure.MoneyPerHeatFlow, row => row.GainPerUnit),
                ("added_by_link", Measure.Text, row => row.AddedByLink),
                ("gain_beyond_parts", Measure.Money, row => row.Links.Count > 1 ? row.OwnGain : null),
            ]
        );

    private static ResultTable Curves(IReadOnlyList<Bottleneck> bottlenecks) =>
        Table(
            "bottleneck_curves",
            bottlenecks.SelectMany(bottleneck => bottleneck.Curve.Select(point => (bottleneck.Name, Point: point))),
            [
                ("links", Measure.Text, row => row.Name),
                ("increase", Measure.Share, row => row.Point.Increase),
                ("capacity_added", Measure.HeatFlow, row => row.Point.CapacityAdded),
                ("gain", Measure.Money, row => row.Point.Gain.Value),
                ("gain_low", Measure.Money, row => row.Point.Gain.Low),
                ("gain_high", Measure.Money, row => row.Point.Gain.High),
                ("gain_per_unit", Measure.MoneyPerHeatFlow, row => row.Point.Gain.Value / row.Point.CapacityAdded),
            ]
        );

    private static ResultTable Swings(IEnumerable<Swing> swings) =>
        Table(
            "sensitivity",
            swings,
            [
                ("key", Measure.Text, row => row.Key),
                ("delta_down", Measure.Money, row => row.Down.Value),
                ("delta_up", Measure.Money, row => row.Up.Value),
                ("swing", Measure.Money, row => row.Width),
                ("delta_down_low", Measure.Money, row => row.Down.Low),
                ("delta_down_high", Measure.Money, row => row.Down.High),
                ("delta_up_low", Measure.Money, row => row.Up.Low),
                ("delta_up_high", Measure.Money, row => row.Up.High),
            ]
        );

    private static ResultTable Failures(IEnumerable<Failure> failures) =>
        Table(
            "failures",
            failures,
            [
                ("asset", Measure.Text, row => row.Asset),
                ("unserved", Measure.Heat, row => row.Unserved),
                ("hours_short", Measure.Hours, row => (double)row.HoursShort),
                ("peak_short", Measure.HeatFlow, row => row.PeakShort),
                ("worst_node", Measure.Text, row => row.WorstNode),
                ("extra_cost", Measure.Money, row => row.ExtraCost),
                ("unavoidable", Measure.Heat, row => row.Unavoidable),
            ]
        );

    private static ResultTable Investments(IEnumerable<Investment> investments) =>
        Table(
            "investments",
            investments,
            [
                ("options", Measure.Text, row => row.Options),
                ("investment", Measure.Money, row => row.Amount),
                ("yearly_gain", Measure.Money, row => row.YearlyGain),
                ("net_yearly", Measure.Money, row => row.NetYearly.Value),
                ("net_low", Measure.Money, row => row.NetYearly.Low),
                ("net_high", Measure.Money, row => row.NetYearly.High),
                ("npv", Measure.Money, row => row.Npv),
                ("payback_years", Measure.Amount, row => row.PaybackYears),
                ("discounted_payback_years", Measure.Years, row => row.DiscountedPaybackYears),
                ("irr", Measure.Share, row => row.Irr),
                ("heat_served", Measure.Heat, row => row.HeatServed),
                ("operating_net_yearly", Measure.Money, row => row.Shown.NetYearly.Value),
            ]
        );

    /// <summary>An empty factor says that there is none, so an input whose search was cut short has no row.</summary>
    private static ResultTable[] BreakEvens(IReadOnlyList<BreakEven>? all) =>
        all is null
            ? []
            :
            [
                Table(
                    "breakevens",
                    all.Where(row => row.IsSettled),
                    [
                        ("key", Measure.Text, row => row.Key),
                        ("factor", Measure.Amount, row => row.Factor),
                        ("then_best", Measure.Text, row => row.ThenBest),
                        ("factor_of_none", Measure.Amount, row => row.FactorOfNone),
                    ]
                ),
            ];

    private static ResultTable Risks(IEnumerable<Risk> risks) =>
        Table(
            "risk",
            risks,
            [
                ("label", Measure.Text, row => row.Label),
                ("mean", Measure.Money, row => row.Mean),
                ("p10", Measure.Money, row => row.P10),
                ("p50", Measure.Money, row => row.P50),
                ("p90", Measure.Money, row => row.P90),
                ("worst", Measure.Money, row => row.Worst),
                ("delta_mean", Measure.Money, row => row.DeltaMean),
                ("delta_error", Measure.Money, row => row.DeltaError),
                ("chance_better", Measure.Share, row => row.ChanceBetter),
                ("net_mean", Measure.Money, row => row.NetMean ?? row.Mean),
                ("net_delta_mean", Measure.Money, row => row.NetDeltaMean ?? row.DeltaMean),
            ]
        );
}
