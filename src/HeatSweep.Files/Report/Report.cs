using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using static HeatSweep.Files.Wording;

namespace HeatSweep.Files;

/// <summary>
/// report.html: one file that needs no network. The template escapes every text, and its scripts get theirs as JSON.
/// </summary>
internal sealed class Report(SweepResults results)
{
    // With the charting library and the table of a large sweep, this keeps the file under 15 MB.
    private const int RoomForPlans = 8 << 20;
    private const int MostPlans = 30;
    private const int MostAlerts = 10;
    private const int MostRows = 120;

    private static readonly Lazy<IFluidTemplate> Template = new(() =>
        new FluidParser().Parse(typeof(Report).Assembly.Text("report.liquid"))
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
                : row.Item.Status == Files.Status.Imbalanced ? 1
                : 2
            )
            .Take(results.Bottlenecks is null ? MostPlans : 1)
            .Select(row => row.Item.Spec.Id);

    public bool HasRoom => _size < RoomForPlans;

    /// <summary>The name of its entry of `scenarios`, which a label has before the varied values.</summary>
    public static string GroupOf(ScenarioResult row, SweepResults results) =>
        row
            .Spec.Label[
                ..^string.Join(", ", results.Varied.Zip(row.Spec.Values, (key, value) => $"{key}={value}")).Length
            ]
            .TrimEnd(' ', ',');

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
        var troubled = results
            .Scenarios.Where(row => row.Status is Files.Status.Imbalanced or Files.Status.Failed)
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
            IndexOf = results.IsIndexOfCost ? "Cost" : "Profit",
            Money = Bracketed(Measure.Money),
            Heat = Bracketed(Measure.Heat),
            HeatFlow = Bracketed(Measure.HeatFlow),
            MoneyPerHeatFlow = Bracketed(Measure.MoneyPerHeatFlow),
            Findings = new Conclusions(results).Sentences().ToList(),
            Alerts = troubled.Take(MostAlerts).Select(Alert).ToList(),
            MoreAlerts = Math.Max(0, troubled.Count - MostAlerts),
            Cancelled = results.Scenarios.Count(row => row.Status == Files.Status.Cancelled),
            Rows = results.Scenarios.Select(TableRow).ToList(),
            Bottlenecks = results
                .Bottlenecks?.Select(link => new
                {
                    link.Name,
                    HoursFull = Number(link.HoursFull),
                    Added = Number(link.CapacityAdded),
                    Gain = Number(link.Gain.Value),
                    PerUnit = Number(link.GainPerUnit),
                    Interval = Interval(link.Gain),
                    Verdict = link.Gain.IsNone ? "no gain"
                    : link.Gain.CannotTell ? "cannot tell"
                    : "proven",
                })
                .ToList(),
            Limits = LimitRows().Take(MostRows).ToList(),
            Fuels = FuelRows().Take(MostRows).ToList(),
            Plans = results.Scenarios.Where(row => shown.Contains(row.Spec.Id)).Select(row => row.Spec).ToList(),
            PlansLeftOut = results.Scenarios.Count(row => row.Figures is not null) - _plans.Count,
            Settings = SharedSettings(results).ToList(),
            results.Varied,
            Data = Json.Compact(ChartData()),
            Style = typeof(Report).Assembly.Text("report.css"),
            Plotly = typeof(Plotly.NET.Chart).Assembly is var plotly
                ? plotly.Text(
                    plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))
                )
                : "",
            Script = string.Concat(
                ((string[])["charts", "sweep", "plan", "map"]).Select(part =>
                    typeof(Report).Assembly.Text($"report.{part}.js")
                )
            ),
        };
        return Encoding.UTF8.GetBytes(
            Template.Value.Render(new TemplateContext(model, Options), HtmlEncoder.Create(UnicodeRanges.All))
        );
    }

    private string Bracketed(Measure unit) => UnitName(unit, results.Case) is { Length: > 0 } name ? $"({name})" : "";

    private object Alert(ScenarioResult row) =>
        row.Figures is not { } figures
            ? new { Title = $"{row.Spec.Label} failed.", Lines = new List<string> { row.Error ?? "" } }
            : new
            {
                Title = $"{(results.Scenarios.Count > 1 ? row.Spec.Label : "The plan")} {Trouble(figures, results.Case.HeatUnit)}. Its profit includes the penalty.",
                Lines = Troubles(figures, results.Case.HeatUnit).ToList(),
            };

    private object TableRow(ScenarioResult row, int index) =>
        new
        {
            row.Spec.Label,
            Status = Status(row.Status),
            Class = Json.Word(row.Status),
            Profit = row.Figures is null ? "" : Number(row.Figures.Profit),
            Gap = row.Figures is null ? "" : Percent(row.Figures.Gap),
            Transfer = row.Figures is null ? "" : Number(row.Figures.Transfer),
            ProfitIndex = $"{row.ProfitIndex:0.00}",
            TransferIndex = $"{row.TransferIndex:0.0}",
            Delta = row.Delta is null || index == 0 ? "" : Signed(row.Delta.Value),
            Interval = row.Delta is null || index == 0 ? "" : Interval(row.Delta),
            Verdict = index == 0 ? "reference"
            : row.Delta is null ? ""
            : Verdict(row.Delta),
        };

    private IEnumerable<object> LimitRows() =>
        from row in results.Scenarios.Take(results.Bottlenecks is null ? int.MaxValue : 1)
        from period in row.Figures?.Limits ?? []
        select new
        {
            row.Spec.Label,
            period.Limit,
            What = Json.Word(period.What),
            period.Period,
            Min = period.Min is { } min ? Number(min) : "",
            Max = period.Max is { } max ? Number(max) : "",
            Total = Number(period.Total),
            Miss = period.Miss > 0 ? Number(period.Miss) : "",
            Price = Number(period.Price),
            Class = period.IsBroken ? Json.Word(Files.Status.Imbalanced) : "",
        };

    /// <summary>A case that neither labels its fuels nor gives their CO₂ has nothing to tell here.</summary>
    private IEnumerable<object> FuelRows() =>
        from row in results.Scenarios.Take(results.Bottlenecks is null ? int.MaxValue : 1)
        let fuels = row.Figures?.Fuels ?? []
        where fuels.Any(use => use.Fuel.Length > 0 || use.Co2 != 0)
        from use in fuels
        select new
        {
            row.Spec.Label,
            Fuel = use.Fuel.Length > 0 ? use.Fuel : "(no label)",
            Used = Number(use.FuelUsed),
            Co2 = Number(use.Co2),
        };

    private object ChartData() =>
        new
        {
            results.Case,
            results.Varied,
            results.Bottlenecks,
            Scenarios = results
                .Scenarios.Where(row => row.Figures is not null)
                .Select(row => new
                {
                    row.Spec.Id,
                    row.Spec.Label,
                    row.Spec.Values,
                    Group = GroupOf(row, results),
                    row.Figures!.Profit,
                    row.Figures.Bound,
                    row.Delta,
                    Months = row.Figures.Months.Select(month =>
                        new object[]
                        {
                            month.Month,
                            Brief(month.Profit),
                            Brief(month.SourceHeat),
                            Brief(month.BoilerHeat),
                            Brief(month.ChpHeat),
                            Brief(month.Power),
                            Brief(month.Transfer),
                        }
                    ),
                }),
            Plans = _plans.ToDictionary(plan => plan.Scenario, plan => plan.Packed.Replace('+', '-')),
        };

    private static double Brief(double value) => Math.Round(value, Math.Abs(value) > 1e4 ? 0 : 2);
}
