using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using HeatSweep.Files;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>
/// report.html: one file that needs no network. The template escapes every text, and its scripts get theirs as JSON.
/// </summary>
internal sealed class Report(SweepResults results)
{
    // With the charting library and the table of a large sweep, this keeps the file under 15 MB.
    private const int RoomForPlans = 8 << 20;
    private const int MostPlans = 30;
    private const int MostPlansOfStudy = 6;
    private const int MostAlerts = 10;
    private const int MostRows = 400;

    private static readonly Lazy<IFluidTemplate> Template = new(() =>
        new FluidParser(new() { AllowFunctions = true }).Parse(typeof(Report).Assembly.Text("report.liquid"))
    );
    private static readonly TemplateOptions Options = new()
    {
        MemberAccessStrategy = UnsafeMemberAccessStrategy.Instance,
    };

    private readonly List<PlanView> _plans = [];
    private long _size;

    /// <summary>
    /// The scenarios whose hours it would show, most wanted first: the reference, those that do not balance, then the
    /// rest.
    /// </summary>
    public IEnumerable<string> WantedScenarios =>
        results
            .Scenarios.Where(row => row.Figures is not null)
            .Index()
            .OrderBy(row =>
                row.Index == 0 ? 0
                : row.Item.Status == Reports.Status.Imbalanced ? 1
                : 2
            )
            .ThenByDescending(row => row.Item.Figures!.Shortfall)
            .Where(row =>
                row.Index == 0
                || !results.IsStudy
                || row.Item.Status == Reports.Status.Imbalanced
                || row.Item.Spec.Label == (results.Investments?.Tried is [var best, ..] ? best.Options : null)
            )
            .Take(results.IsStudy ? MostPlansOfStudy : MostPlans)
            .Select(row => row.Item.Spec.Id);

    public bool HasRoom => _size < RoomForPlans;

    public void Add(PlanView plan)
    {
        if ((_size += plan.Packed.Length) <= RoomForPlans || _plans.Count == 0)
        {
            _plans.Add(plan);
        }
    }

    public byte[] Render()
    {
        var (info, shown) = (results.Case, _plans.Select(plan => plan.Scenario).ToHashSet());
        var (tables, words) = (new ShownTables(results), new MoneyWords(results));
        var palette = new Palette([
            .. results.Budget?.Duration.Layers.Select(layer => layer.Name) ?? [],
            .. _plans.SelectMany(plan => plan.Plants),
        ]);
        var charts = new Charts(results, words, palette);
        var (ofBudget, ofSizes) = (charts.OfBudget().ToList(), charts.OfSizes().ToList());
        var troubled = results
            .Scenarios.Where(row => row.Status == Reports.Status.Failed || results.IsOutOfBalance(row))
            .ToList();
        var model = new
        {
            results.Name,
            results.Id,
            results.Version,
            Case = info,
            Hours = Count(info.Hours, "hour"),
            Count = Count(results.Scenarios.Count, "scenario"),
            IsSweep = results.Scenarios.Count > 1,
            results.Warnings,
            Findings = new Conclusions(results).Sentences().ToList(),
            Alerts = troubled.Take(MostAlerts).Select(Alert).ToList(),
            MoreAlerts = Math.Max(0, troubled.Count - MostAlerts),
            Cancelled = results.Scenarios.Count(row => row.Status == Reports.Status.Cancelled),
            words.Noun,
            words.Heading,
            Inputs = View(tables.Inputs()),
            Budget = View(tables.Budget?.Items()),
            BudgetByMonth = results.Budget?.Months.Count > 1 ? View(tables.Budget!.ByMonth()) : null,
            BudgetCharts = ofBudget,
            PlantTable = View(tables.Budget?.Plants()),
            BreakEvens = View(tables.BreakEvens),
            SizeCharts = ofSizes,
            Answer = View(tables.Answer),
            AnswerId = results.Bottlenecks is null ? "study" : "bottlenecks",
            Comparison = results.Risks is null ? View(tables.Comparison()) : null,
            Changes = results.IsStudy ? null : View(tables.Changes()),
            Limits = View(tables.Limits()),
            Fuels = View(tables.Fuels()),
            Grid = tables.Grid.All.Select(View).OfType<TableView>().ToList(),
            Plans = results.Scenarios.Where(row => shown.Contains(row.Spec.Id)).Select(row => row.Spec).ToList(),
            PlansLeftOut = results.Scenarios.Count(row => row.Figures is not null) - _plans.Count,
            Settings = SharedSettings(results).ToList(),
            results.Varied,
            Data = Json.Compact(new ChartData(results, words).Of(_plans, palette, [.. ofBudget, .. ofSizes])),
            Style = typeof(Report).Assembly.Text("report.css"),
            Plotly = typeof(Plotly.NET.Chart).Assembly is var plotly
                ? plotly.Text(
                    plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))
                )
                : "",
            Script = string.Concat(
                ((string[])["charts", "tables", "sweep", "study", "why", "plan", "map"]).Select(part =>
                    typeof(Report).Assembly.Text($"report.{part}.js")
                )
            ),
        };
        return Encoding.UTF8.GetBytes(
            Template.Value.Render(new TemplateContext(model, Options), HtmlEncoder.Create(UnicodeRanges.All))
        );
    }

    private static TableView? View(ShownTable? table) => TableView.Of(table, MostRows);

    private object Alert(ScenarioResult row) =>
        row.Figures is not { } figures
            ? new { Title = $"{row.Spec.Label} failed.", Lines = new List<string> { row.Error ?? "" } }
            : new
            {
                Title = $"{(results.Scenarios.Count > 1 ? $"The scenario {row.Spec.Label}" : "The plan")} {Trouble(figures, results.Case.HeatUnit)}.",
                Lines = Troubles(figures, results.Case.HeatUnit).ToList(),
            };
}
