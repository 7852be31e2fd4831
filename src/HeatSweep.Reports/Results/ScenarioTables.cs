using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>The tables of one scenario that do not go by the hour.</summary>
internal static class ScenarioTables
{
    public static ResultTable Assets(IEnumerable<AssetTotal> totals) =>
        ResultTables.Table(
            "assets",
            totals,
            [
                ("asset", Measure.Text, row => row.Asset),
                ("heat", Measure.Heat, row => row.Heat),
                ("power", Measure.Power, row => row.Power),
                ("fuel_used", Measure.Amount, row => row.FuelUsed),
                ("co2", Measure.Amount, row => row.Co2),
                ("hours_on", Measure.Hours, row => (double)row.HoursOn),
                ("starts", Measure.Count, row => (double)row.Starts),
                ("hours_full", Measure.Hours, row => (double)row.HoursFull),
                ("revenue", Measure.Money, row => row.Revenue),
                ("cost", Measure.Money, row => row.Cost),
                ("kind", Measure.Text, row => row.Kind),
                ("full_load_hours", Measure.Hours, row => row.FullLoadHours),
                ("heat_cost", Measure.MoneyPerHeat, row => row.HeatCost),
            ]
        );

    public static ResultTable Budget(IEnumerable<(string Month, BudgetLine Line)> lines) =>
        ResultTables.Table(
            "budget",
            lines,
            [
                ("month", Measure.Month, row => row.Month),
                ("item", Measure.Text, row => BudgetSummary.ItemOf(row.Line)),
                ("asset", Measure.Text, row => row.Line.Asset),
                ("quantity", Measure.Amount, row => row.Line.Quantity),
                ("amount", Measure.Money, row => row.Line.Amount),
            ]
        );

    public static ResultTable Limits(IEnumerable<LimitResult> results) =>
        ResultTables.Table(
            "limit_totals",
            results,
            [
                ("limit", Measure.Text, row => row.Limit),
                ("what", Measure.Text, row => Json.Word(row.What)),
                ("period", Measure.Text, row => row.Period),
                ("min", Measure.Amount, row => row.Min),
                ("max", Measure.Amount, row => row.Max),
                ("total", Measure.Amount, row => row.Total),
                ("miss", Measure.Amount, row => row.Miss),
                ("price", Measure.Money, row => row.Price),
                ("binds", Measure.Text, row => row.Binds is { } end ? Json.Word(end) : null),
                ("price_is", Measure.Text, row => row.IsEstimate ? "estimate" : "exact"),
            ]
        );
}
