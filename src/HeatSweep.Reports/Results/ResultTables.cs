using HeatSweep.Files;

namespace HeatSweep.Reports;

internal enum Measure
{
    Text,
    Month,
    Money,

    /// <summary>A difference in money, which shows its sign.</summary>
    Change,

    /// <summary>A value as a case or a sweep file writes it.</summary>
    Setting,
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
    MoneyPerHeat,
    Fuel,
    Co2,
    Years,
    PowerFlow,
    MoneyPerPower,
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
        [.. StudyTables.Of(results), Scenarios(results), Monthly(results), .. Changes(results.InputChanges)];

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
                ("verdict", Measure.Text, row => Verdict(row)),
                ("plan_from", Measure.Text, row => row.PlanFrom),
                ("error", Measure.Text, row => row.Error),
                ("limits_broken", Measure.Count, row => (double?)row.Figures?.BrokenLimits),
                ("operating_profit", Measure.Money, row => row.Figures?.Totals?.OperatingProfit),
                ("power", Measure.Power, row => row.Figures?.Months.Sum(month => month.Power)),
                ("fuel_used", Measure.Fuel, row => row.Figures?.Totals?.FuelUsed),
                ("co2", Measure.Co2, row => row.Figures?.Totals?.Co2),
                ("capital", Measure.Money, row => row.Figures?.Capital),
                ("fixed", Measure.Money, row => row.Figures?.Fixed),
                ("net", Measure.Money, row => row.Figures?.Net),
                ("net_delta", Measure.Money, row => row.NetDelta?.Value),
                ("net_low", Measure.Money, row => row.NetDelta?.Low),
                ("net_high", Measure.Money, row => row.NetDelta?.High),
                ("heat_cost", Measure.MoneyPerHeat, row => row.Figures?.HeatCost),
                ("power_beyond_limits", Measure.Power, row => row.Figures?.PowerExcess),
            ]
        );

    private static string? Verdict(ScenarioResult row) =>
        row.NetDelta is null ? null
        : row.IsReference ? "reference"
        : row.LostOutageHours > 0 ? Wording.NotComparable
        : Wording.Verdict(row.NetDelta);

    private static ResultTable[] Changes(IReadOnlyList<InputChange>? changes) =>
        changes is null
            ? []
            :
            [
                Table(
                    "changes",
                    changes,
                    [
                        ("label", Measure.Text, row => row.Scenario),
                        ("input", Measure.Text, row => row.Input),
                        ("old", Measure.Text, row => row.Old),
                        ("new", Measure.Text, row => row.New),
                    ]
                ),
            ];

    public static ResultTable Monthly(SweepResults results) =>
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
