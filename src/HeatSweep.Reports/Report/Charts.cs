namespace HeatSweep.Reports;

/// <summary>A chart as Plotly takes it.</summary>
/// <param name="Target">The id of its element.</param>
internal sealed record Chart(string Target, IReadOnlyList<object> Traces, object Layout)
{
    public string Title { get; init; } = "";
}

/// <summary>The charts that need no choice from the reader, and so no script of their own.</summary>
internal sealed class Charts(SweepResults results, MoneyWords words, Palette palette)
{
    private const string Ink = "#111";

    public IEnumerable<Chart> OfBudget() =>
        results.Budget is not { } budget ? []
        : budget.Months.Count > 1 ? [Months(budget), Duration(budget.Duration)]
        : [Duration(budget.Duration)];

    public IEnumerable<Chart> OfSizes() =>
        results.Investments is { } study ? study.Sizes.Select((curve, index) => Size(study, curve, index)) : [];

    /// <summary>Plotly reads tags in its labels, so names are escaped to stay text.</summary>
    private static string Plain(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("%{", "%&#123;", StringComparison.Ordinal);

    private object Axis(string name, Measure measure) =>
        new
        {
            Title = new
            {
                Text = Plain(
                    Wording.UnitName(measure, results.Case) is { Length: > 0 } unit ? $"{name} ({unit})" : name
                ),
            },
        };

    private Chart Months(BudgetSummary budget)
    {
        var months = Enumerable.Range(0, budget.Months.Count).ToList();
        var bars =
            from entry in BudgetTables.Groups.Index()
            let amounts = months.ConvertAll(month => words.Signed(budget.Sum(month, entry.Item.Holds)))
            where amounts.Exists(amount => amount != 0)
            select new
            {
                Type = "bar",
                entry.Item.Name,
                X = budget.Months,
                Y = amounts,
                Marker = new { Color = Palette.At(entry.Index) },
                Hovertemplate = "%{y:,.0f}",
            };
        var net = new
        {
            Name = words.Heading,
            X = budget.Months,
            Y = months.ConvertAll(month => words.Signed(budget.Net(month))),
            Mode = "lines+markers",
            Line = new { Color = Ink },
            Hovertemplate = "%{y:,.0f}",
        };
        var layout = new
        {
            Barmode = "relative",
            Hovermode = "x unified",
            Xaxis = new { Type = "category" },
            Yaxis = Axis("A month", Measure.Money),
        };
        return new("budget-months", [.. bars, net], layout) { Title = "Month by month" };
    }

    private Chart Duration(DurationCurve curve)
    {
        // Each class is drawn flat from its first hour to its last.
        int[] hours = [.. curve.Ends.Prepend(0).Zip(curve.Ends).SelectMany(step => new[] { step.First, step.Second })];
        var layers = curve.Layers.Select(layer => new
        {
            Name = Plain(layer.Name),
            X = hours,
            Y = Twice(layer.Heat),
            Stackgroup = "heat",
            Line = new { Width = 0, Color = palette.ByPlant[layer.Name] },
            Fillcolor = palette.ByPlant[layer.Name],
            Mode = "lines",
            Hovertemplate = "%{y:,.3~f}",
        });
        var demand = new
        {
            Name = "Demand",
            X = hours,
            Y = Twice(curve.Demand),
            Mode = "lines",
            Line = new { Color = Ink, Width = 2 },
            Hovertemplate = "%{y:,.3~f}",
        };
        var layout = new
        {
            Hovermode = "x unified",
            Xaxis = Axis("Hours, highest demand first", Measure.Text),
            Yaxis = Axis("Heat", Measure.HeatFlow),
        };
        return new("duration", [.. layers, demand], layout) { Title = "Duration curve" };

        static double[] Twice(double[] values) => [.. values.SelectMany(value => new[] { value, value })];
    }

    private Chart Size(Investments study, SizeCurve curve, int index)
    {
        var sets = curve.Points.Select(point => study.Tried.First(set => set.Options == point.Set)).ToList();
        var nets = sets.ConvertAll(set => set.Shown.NetYearly);
        var line = new
        {
            X = curve.Points.Select(point => point.Size),
            Y = nets.Select(net => net.Value),
            Mode = "lines+markers",
            Marker = new { Size = 8 },
            ErrorY = new
            {
                Type = "data",
                Symmetric = false,
                Array = nets.Select(net => net.High - net.Value),
                Arrayminus = nets.Select(net => net.Value - net.Low),
            },
            Hovertemplate = "%{x}: %{y:,.0f}<extra></extra>",
        };
        var layout = new
        {
            Xaxis = Axis(curve.SizeOf, Measure.Text),
            Yaxis = Axis(words.IsCost ? "Net saving a year" : "Net a year", Measure.Money),
        };
        var caution = sets.Exists(set => set.HeatServed != 0)
            ? ", with nothing counted for the heat that it serves"
            : "";
        return new($"size-{index}", [line], layout) { Title = $"{curve.Option} by size, built alone{caution}" };
    }
}
