using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>An item of the budget, over all assets.</summary>
/// <param name="Quantities">By month, as are the amounts.</param>
internal sealed record BudgetItem(BudgetKind Kind, string Name, double[] Quantities, double[] Amounts);

/// <summary>The hours in order of falling demand, in classes.</summary>
/// <param name="Ends">By class: how many hours it and those before it hold.</param>
/// <param name="Demand">By class: the mean, as is each layer's heat.</param>
internal sealed record DurationCurve(int[] Ends, double[] Demand, IReadOnlyList<HeatLayer> Layers)
{
    private const int Classes = 120;

    public static DurationCurve Of(Scenario scenario, Plan plan)
    {
        var count = scenario.Horizon.Count;
        double[] demand = [.. scenario.Horizon.All.Each().Select(t => scenario.Nodes.Sum(node => node.Demand[t]))];
        int[] order = [.. scenario.Horizon.All.Each().OrderByDescending(t => demand[t])];

        // The peak is a class of its own, since plants are sized for it.
        int[] ends =
        [
            .. Enumerable.Range(0, Classes + 1).Select(step => Math.Max(1, step * count / Classes)).Distinct(),
        ];
        return new(
            ends,
            Means(demand),
            HeatLayer.Of(scenario, plan).ConvertAll(layer => layer with { Heat = Means(layer.Heat) })
        );

        double[] Means(double[] byHour) =>
            [.. ends.Prepend(0).Zip(ends, (from, to) => order[from..to].Average(t => byHour[t]))];
    }
}

/// <summary>One scenario's budget, as its report and workbook show it.</summary>
internal sealed record BudgetSummary(
    IReadOnlyList<string> Months,
    IReadOnlyList<BudgetItem> Items,
    DurationCurve Duration
)
{
    public static BudgetSummary Of(VerifiedPlan result)
    {
        List<string> months = [.. result.Scenario.Horizon.Months().Select(month => MonthFigures.NameOf(month.Month))];
        var items =
            from entry in LinesOf(result)
            group entry by (entry.Line.Kind, Name: ItemOf(entry.Line).ToUpperInvariant()) into item
            orderby item.Key.Kind
            let byMonth = item.ToLookup(entry => entry.Month, entry => entry.Line)
            select new BudgetItem(
                item.Key.Kind,
                ItemOf(item.First().Line),
                [.. months.Select(month => byMonth[month].Sum(line => line.Quantity ?? 0))],
                [.. months.Select(month => byMonth[month].Sum(line => line.Amount ?? 0))]
            );
        return new(months, [.. items], DurationCurve.Of(result.Scenario, result.Plan));
    }

    public static IEnumerable<(string Month, BudgetLine Line)> LinesOf(VerifiedPlan result) =>
        from month in result.Scenario.Horizon.Months()
        from line in new Budget(result.Scenario, result.Plan, month.Hours).Lines()
        select (MonthFigures.NameOf(month.Month), line);

    public static string ItemOf(BudgetLine line) =>
        line.Label.Length > 0 ? line.Label : Json.Word(line.Kind).Replace('_', ' ');

    /// <summary>The amounts of some kinds in a month, by its place.</summary>
    public double Sum(int month, Func<BudgetKind, bool> counts) =>
        Items.Where(item => counts(item.Kind)).Sum(item => item.Amounts[month]);

    public double Net(int month) => Sum(month, _ => true);

    public double HeatServed(int month) =>
        Items.Sum(item =>
            item.Kind switch
            {
                BudgetKind.HeatSales => item.Quantities[month],
                BudgetKind.HeatNotServed => -item.Quantities[month],
                _ => 0,
            }
        );

    public double? HeatCost(int month) =>
        Accounts.HeatCost(Net(month), Sum(month, kind => kind == BudgetKind.HeatSales), HeatServed(month));
}
