namespace HeatSweep.Files;

internal enum Measure
{
    Text,
    Month,
    Money,
    Heat,

    /// <summary>In a unit that differs from row to row.</summary>
    Amount,
    HeatFlow,
    Power,
    Share,
    Index,
    Seconds,
    Hours,
    Count,
    MoneyPerHeatFlow,
}

/// <summary>A table of results, once for its CSV file and its sheet of the workbook.</summary>
internal sealed record ResultTable(
    string Name,
    IReadOnlyList<(string Header, Measure Measure)> Columns,
    IReadOnlyList<object?[]> Rows
)
{
    public string File => $"{Name}.csv";

    public byte[] ToCsv() => CsvWriter.Of(Columns.Select(column => column.Header), Rows);
}

internal static class ResultTables
{
    public static IReadOnlyList<ResultTable> Of(SweepResults results) =>
        results.Bottlenecks is { } bottlenecks
            ? [Bottlenecks(bottlenecks), Curves(bottlenecks), Scenarios(results), Monthly(results)]
            : [Scenarios(results), Monthly(results)];

    private static ResultTable Scenarios(SweepResults results) =>
        Table(
            "results",
            results.Scenarios,
            [
                ("scenario", Measure.Text, row => row.Spec.Id),
                ("label", Measure.Text, row => row.Spec.Label),
                .. results.Varied.Select(
                    (key, index) => (key, Measure.Text, (Func<ScenarioResult, object?>)(row => row.Spec.Values[index]))
                ),
                ("status", Measure.Text, row => Json.Word(row.Status)),
                ("profit", Measure.Money, row => row.Figures?.Profit),
                ("bound", Measure.Money, row => row.Figures?.Bound),
                ("gap", Measure.Share, row => row.Figures?.Gap),
                ("transfer", Measure.Heat, row => row.Figures?.Transfer),
                ("profit_index", Measure.Index, row => row.ProfitIndex),
                ("transfer_index", Measure.Index, row => row.TransferIndex),
                ("delta", Measure.Money, row => row.Delta?.Value),
                ("delta_low", Measure.Money, row => row.Delta?.Low),
                ("delta_high", Measure.Money, row => row.Delta?.High),
                ("shortfall", Measure.Heat, row => row.Figures?.Shortfall),
                ("surplus", Measure.Heat, row => row.Figures?.Surplus),
                ("seconds", Measure.Seconds, row => row.Figures?.Seconds),
                ("reused", Measure.Text, row => row.Reused ? "yes" : "no"),
                ("verdict", Measure.Text, row => row.Delta is null ? null
                    : row == results.Scenarios[0] ? "reference"
                    : Wording.Verdict(row.Delta)),
                ("plan_from", Measure.Text, row => row.PlanFrom),
                ("error", Measure.Text, row => row.Error),
                ("limits_broken", Measure.Count, row => (double?)row.Figures?.BrokenLimits),
            ]
        );

    private static ResultTable Monthly(SweepResults results) =>
        Table(
            "monthly",
            results.Scenarios.SelectMany(row =>
                (row.Figures?.Months ?? []).Select(month => (row.Spec, Figures: month))
            ),
            [
                ("scenario", Measure.Text, row => row.Spec.Id),
                ("label", Measure.Text, row => row.Spec.Label),
                ("month", Measure.Month, row => row.Figures.Month),
                ("profit", Measure.Money, row => row.Figures.Profit),
                ("source_heat", Measure.Heat, row => row.Figures.SourceHeat),
                ("boiler_heat", Measure.Heat, row => row.Figures.BoilerHeat),
                ("chp_heat", Measure.Heat, row => row.Figures.ChpHeat),
                ("power", Measure.Power, row => row.Figures.Power),
                ("transfer", Measure.Heat, row => row.Figures.Transfer),
            ]
        );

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

    public static ResultTable Table<T>(
        string name,
        IEnumerable<T> rows,
        (string Header, Measure Measure, Func<T, object?> Value)[] columns
    ) =>
        new(
            name,
            [.. columns.Select(column => (column.Header, column.Measure))],
            [.. rows.Select(row => columns.Select(column => column.Value(row)).ToArray())]
        );
}
