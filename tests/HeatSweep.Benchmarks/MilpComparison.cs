using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;
using HeatSweep.Solver;

namespace HeatSweep.Benchmarks;

/// <summary>
/// HeatSweep beside the whole pattern MILP given to SCIP, with given patterns, on a week, a month and a year.
/// </summary>
internal static class MilpComparison
{
    public const string ChildCommand = "scip";

    private const double TimesAsLong = 40;
    private const double LongestSeconds = 240;

    // SCIP cannot be interrupted while it loads a model, nor in every part of its root node.
    private const double GraceSeconds = 20;

    public static async Task RunAsync(string source, string scratch)
    {
        var horizon = ScenarioBuilder.Build(Case.Open(source), new()).Horizon;
        var april = $"{horizon.LocalAt(0).Year}-04";
        (string Name, string[] Settings)[] spans =
        [
            ("Month", [$"from={april}-01", $"to={april}-30"]),
            ("Week", [$"from={april}-03", $"to={april}-09"]),
            ("Year", []),
        ];

        Child.Header("Span", "Method", "Seconds", "Profit", "Bound", "Gap", "Peak MB");
        var limits = new Dictionary<string, double>();
        foreach (var (name, settings) in spans)
        {
            using var run = Child.Tool(
                scratch,
                ["solve", source, "--out", Path.Combine(scratch, "out"), "--json", .. Child.Set(settings)]
            );
            Report(name, "HeatSweep", run, await run.EndAsync());
            limits[name] = name == "Year" ? LongestSeconds / 2 : Math.Min(LongestSeconds, TimesAsLong * run.Seconds);
        }

        // SCIP uses one core, so each core takes a span.
        await Parallel.ForEachAsync(spans, async (span, _) =>
        {
            using var run = Child.Self([ChildCommand, source, $"{limits[span.Name]}", .. span.Settings]);
            Report(span.Name, "Whole MILP", run, await run.EndAsync(limits[span.Name] + GraceSeconds));
        });
    }

    public static Task SolveAsync(string source, double seconds, string[] settings)
    {
        using var clock = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        var scenario = ScenarioBuilder.Build(Case.Open(source), ScenarioSettings.Parse(settings.Select(Setting.Parse)));
        var (plan, bound, _) = WholeMilp.Solve(scenario, long.MaxValue, clock.Token);
        double? profit = plan is null ? null : new Ledger(scenario, plan, scenario.Horizon.All).Profit;
        return Console.Out.WriteLineAsync(
            Json.Compact(new { Profit = profit, Bound = Math.Abs(bound) < 1e18 ? bound : (double?)null })
        );
    }

    private static void Report(string span, string method, Child run, System.Text.Json.Nodes.JsonNode? result)
    {
        var (profit, bound) = ((double?)result?["profit"], (double?)result?["bound"]);
        Child.Row(
            span,
            method,
            $"{run.Seconds:0.0}",
            profit is null ? "no plan" : $"{profit:N0}",
            bound is null ? "none" : $"{bound:N0}",
            profit is null || bound is null ? "" : Wording.Percent(Gap.Between(profit.Value, bound.Value)),
            $"{run.PeakMegabytes:N0}"
        );
    }
}
