namespace HeatSweep.Files;

internal enum Unit
{
    Text,
    Month,
    Money,
    Heat,
    HeatFlow,
    Power,
    Share,
    Index,
    Seconds,
    Hours,
    MoneyPerHeatFlow,
}

/// <summary>A table of results, once for its CSV file and its sheet of the workbook.</summary>
internal sealed record ResultTable(
    string Name,
    IReadOnlyList<(string Header, Unit Unit)> Columns,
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
                ("scenario", Unit.Text, row => row.Spec.Id),
                ("label", Unit.Text, row => row.Spec.Label),
                .. results.Varied.Select(
                    (key, index) => (key, Unit.Text, (Func<ScenarioResult, object?>)(row => row.Spec.Values[index]))
                ),
                ("status", Unit.Text, row => Json.Word(row.Status)),
                ("profit", Unit.Money, row => row.Figures?.Profit),
                ("bound", Unit.Money, row => row.Figures?.Bound),
                ("gap", Unit.Share, row => row.Figures?.Gap),
                ("transfer", Unit.Heat, row => row.Figures?.Transfer),
                ("profit_index", Unit.Index, row => row.ProfitIndex),
                ("transfer_index", Unit.Index, row => row.TransferIndex),
                ("delta", Unit.Money, row => row.Delta?.Value),
                ("delta_low", Unit.Money, row => row.Delta?.Low),
                ("delta_high", Unit.Money, row => row.Delta?.High),
                ("shortfall", Unit.Heat, row => row.Figures?.Shortfall),
                ("surplus", Unit.Heat, row => row.Figures?.Surplus),
                ("seconds", Unit.Seconds, row => row.Figures?.Seconds),
                ("reused", Unit.Text, row => row.Reused ? "yes" : "no"),
                ("verdict", Unit.Text, row => row.Delta is null ? null
                    : row == results.Scenarios[0] ? "reference"
                    : Wording.Verdict(row.Delta)),
                ("plan_from", Unit.Text, row => row.PlanFrom),
                ("error", Unit.Text, row => row.Error),
            ]
        );

    private static ResultTable Monthly(SweepResults results) =>
        Table(
            "monthly",
            results.Scenarios.SelectMany(row =>
                (row.Figures?.Months ?? []).Select(month => (row.Spec, Figures: month))
            ),
            [
                ("scenario", Unit.Text, row => row.Spec.Id),
                ("label", Unit.Text, row => row.Spec.Label),
                ("month", Unit.Month, row => row.Figures.Month),
                ("profit", Unit.Money, row => row.Figures.Profit),
                ("source_heat", Unit.Heat, row => row.Figures.SourceHeat),
                ("boiler_heat", Unit.Heat, row => row.Figures.BoilerHeat),
                ("chp_heat", Unit.Heat, row => row.Figures.ChpHeat),
                ("power", Unit.Power, row => row.Figures.Power),
                ("transfer", Unit.Heat, row => row.Figures.Transfer),
            ]
        );

    private static ResultTable Bottlenecks(IReadOnlyList<Bottleneck> bottlenecks) =>
        Table(
            "bottlenecks",
            bottlenecks,
            [
                ("links", Unit.Text, row => row.Name),
                ("hours_full", Unit.Hours, row => (double)row.HoursFull),
                ("shadow_value", Unit.Money, row => row.ShadowValue),
                ("gain", Unit.Money, row => row.Gain.Value),
                ("gain_low", Unit.Money, row => row.Gain.Low),
                ("gain_high", Unit.Money, row => row.Gain.High),
                ("capacity_added", Unit.HeatFlow, row => row.CapacityAdded),
                ("gain_per_unit", Unit.MoneyPerHeatFlow, row => row.GainPerUnit),
            ]
        );

    private static ResultTable Curves(IReadOnlyList<Bottleneck> bottlenecks) =>
        Table(
            "bottleneck_curves",
            bottlenecks.SelectMany(bottleneck => bottleneck.Curve.Select(point => (bottleneck.Name, Point: point))),
            [
                ("links", Unit.Text, row => row.Name),
                ("increase", Unit.Share, row => row.Point.Increase),
                ("capacity_added", Unit.HeatFlow, row => row.Point.CapacityAdded),
                ("gain", Unit.Money, row => row.Point.Gain.Value),
                ("gain_low", Unit.Money, row => row.Point.Gain.Low),
                ("gain_high", Unit.Money, row => row.Point.Gain.High),
                ("gain_per_unit", Unit.MoneyPerHeatFlow, row => row.Point.Gain.Value / row.Point.CapacityAdded),
            ]
        );

    private static ResultTable Table<T>(
        string name,
        IEnumerable<T> rows,
        (string Header, Unit Unit, Func<T, object?> Value)[] columns
    ) =>
        new(
            name,
            [.. columns.Select(column => (column.Header, column.Unit))],
            [.. rows.Select(row => columns.Select(column => column.Value(row)).ToArray())]
        );
}
