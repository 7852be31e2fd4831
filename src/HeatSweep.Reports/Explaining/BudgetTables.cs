using HeatSweep.Model;
using static HeatSweep.Reports.Measure;
using static HeatSweep.Reports.Need;

namespace HeatSweep.Reports;

/// <summary>A single scenario's budget as tables.</summary>
internal sealed class BudgetTables(SweepResults results, MoneyWords words, BudgetSummary budget)
{
    /// <summary>The kinds in the few groups that a chart or a page has room for.</summary>
    public static IReadOnlyList<(string Name, Func<BudgetKind, bool> Holds)> Groups { get; } =
    [
        ("Heat sales", kind => kind == BudgetKind.HeatSales),
        ("Power sales", kind => kind == BudgetKind.PowerSales),
        ("Reserves", kind => kind == BudgetKind.Reserve),
        ("Fuel", kind => kind == BudgetKind.Fuel),
        ("Power and grid", kind => kind is > BudgetKind.Fuel and < BudgetKind.Carbon),
        ("Carbon", kind => kind == BudgetKind.Carbon),
        ("Other operation", kind => kind is > BudgetKind.Carbon and < BudgetKind.Capital),
        ("Capital", kind => kind == BudgetKind.Capital),
        ("Fixed costs", kind => kind == BudgetKind.FixedCost),
    ];

    private Figures Figures => results.Scenarios[0].Figures!;

    private IEnumerable<int> Months => Enumerable.Range(0, budget.Months.Count);

    private string Signs =>
        words.IsCost ? "Costs are positive, and income negative." : "Income is positive, and costs negative.";

    /// <param name="withMonths">A column for each, for which only a sheet has room.</param>
    public ShownTable Items(bool withMonths = false)
    {
        var served = Months.Sum(budget.HeatServed);
        var total = new BudgetItem(BudgetKind.FixedCost, words.Heading, [], [.. Months.Select(budget.Net)]);
        var table = Of(budget.Items.Append(total))
            .Text("Item", NameOf)
            .Number(
                "Quantity",
                Amount,
                item => item.Kind is < BudgetKind.Capital and not BudgetKind.PeakCharges ? item.Quantities.Sum() : null,
                Wanted
            )
            .Text(
                "Unit",
                item =>
                    item.Kind == BudgetKind.Reserve ? "MW × h" : Wording.UnitName(MeasureOf(item.Kind), results.Case),
                Wanted
            )
            .Number("Amount", Money, item => AmountOf(item, item.Amounts.Sum()))
            .Number(
                "For the heat served",
                MoneyPerHeat,
                item => served > 0 ? AmountOf(item, item.Amounts.Sum()) / served : null,
                Spare
            );
        foreach (var month in Months.Where(_ => withMonths))
        {
            table.Number(budget.Months[month], Money, item => AmountOf(item, item.Amounts[month]));
        }

        return table.Table("Budget", ScenarioFolder.BudgetFile, $"For {words.Span}. {Signs}");

        string NameOf(BudgetItem item) =>
            item.Kind switch
            {
                BudgetKind.HeatSales when words.IsCost => "Heat demand",
                BudgetKind.Fuel when item.Name != "fuel" => $"Fuel: {item.Name}",
                BudgetKind.Reserve => $"Reserve: {item.Name}",
                BudgetKind.FixedCost when !ReferenceEquals(item, total) => $"Fixed: {item.Name}",
                _ => Wording.Capitalised(item.Name),
            };

        double? AmountOf(BudgetItem item, double amount) =>
            item.Kind == BudgetKind.HeatNotServed || (item.Kind == BudgetKind.HeatSales && words.IsCost)
                ? null
                : words.Signed(amount);
    }

    public ShownTable ByMonth()
    {
        var table = Of(Months)
            .Add("Month", Month, month => budget.Months[month])
            .Number("Heat served", Heat, month => budget.HeatServed(month), Wanted);
        foreach (var (name, holds) in Groups)
        {
            table.UnlessZero(name, Money, month => words.Signed(budget.Sum(month, holds)), Spare);
        }

        return table
            .Number(words.Heading, Money, month => words.Signed(budget.Net(month)))
            .Number("Cost of heat", MoneyPerHeat, budget.HeatCost)
            .Table(
                "Budget by month",
                ScenarioFolder.BudgetFile,
                $"{Signs} Heat that a tank carries into another month is paid for when it is made."
            );
    }

    public ShownTable Plants()
    {
        var plants = (Figures.Totals?.Assets ?? []).Where(asset => asset.IsPlant).ToList();
        var (heat, earnings) = (
            plants.Sum(plant => plant.Heat),
            Waterfall.EarningsIn(Figures.Totals is { } totals ? [totals] : [])
        );
        var metered =
            Figures.Totals?.Grid?.Meters.Count > 0
                ? " Behind a meter, its power counts at the power price, with its share of the fees and peak charges."
                : "";
        return Of(plants.OrderByDescending(plant => plant.Heat))
            .Text("Plant", plant => plant.Asset)
            .Number("Heat", Heat, plant => plant.Heat)
            .Number("Share", Share, plant => heat > 0 ? plant.Heat / heat : null, Spare)
            .Number("Full-load hours", Measure.Hours, plant => plant.FullLoadHours, Wanted)
            .UnlessZero("Starts", Count, plant => plant.Starts, Spare)
            .Number("Cost", Money, plant => plant.Cost, Spare)
            .UnlessZero(Wording.Capitalised(earnings), Money, plant => plant.Revenue, Spare)
            .Number("Cost of heat", MoneyPerHeat, plant => plant.HeatCost)
            .Table(
                "Plants",
                ScenarioFolder.AssetsFile,
                $"A plant's cost of heat is its operating cost less its {earnings}, in the hours that it ran. It has no capital or fixed costs in it.{metered}"
            );
    }

    public ShownTable Duration()
    {
        var curve = budget.Duration;
        var table = Of(Enumerable.Range(0, curve.Ends.Length))
            .Number("Hours, highest demand first", Measure.Hours, step => curve.Ends[step])
            .Number("Demand", HeatFlow, step => curve.Demand[step]);
        foreach (var layer in curve.Layers)
        {
            table.Number(layer.Name, HeatFlow, step => layer.Heat[step]);
        }

        return table.Table("Duration curve", ScenarioFolder.PlanFile);
    }

    private static Measure MeasureOf(BudgetKind kind) =>
        kind switch
        {
            BudgetKind.PowerSales or BudgetKind.PowerBought or BudgetKind.GridFees or BudgetKind.VariableCostOfPower =>
                Power,
            BudgetKind.Fuel => Fuel,
            BudgetKind.Carbon => Co2,
            BudgetKind.RunningCosts => Measure.Hours,
            BudgetKind.Starts or BudgetKind.Stops or BudgetKind.PeakCharges or >= BudgetKind.MissedLimits => Count,
            _ => Heat,
        };

    private TableMaker<T> Of<T>(IEnumerable<T> rows) => new(rows, results.Case);
}
