using HeatSweep.Files;
using HeatSweep.Solver;

namespace HeatSweep.Benchmarks;

/// <summary>`solve` on whole cases, as a user would time it.</summary>
internal static class YearTimes
{
    public const string ChildCommand = "month";

    private static readonly string[][] Scenarios =
    [
        ["patterns=generated", "gap=0.25%"],
        ["patterns=generated", "gap=0.25%", "decomposition=none"],
        ["gap=0.5%"],
        ["cut_ratio=40%", "gap=1.5%"],
    ];

    public static async Task RunAsync(string[] sources, string scratch)
    {
        Child.Header("Case", "Settings", "Seconds", "Of which its own solve", "Profit", "Gap", "Imbalance", "Peak MB");
        foreach (var source in sources)
        {
            foreach (var settings in Scenarios)
            {
                using var run = Child.Tool(
                    scratch,
                    ["solve", source, "--out", Path.Combine(scratch, "out"), "--json", .. Child.Set(settings)]
                );
                var summary = (await run.EndAsync())!;
                Child.Row(
                    Path.GetFileName(source),
                    $"`{string.Join(' ', settings)}`",
                    $"{run.Seconds:0.0}",
                    $"{(double)summary["seconds"]!:0.0}",
                    $"{(double)summary["profit"]!:N0}",
                    $"{100 * (double)summary["gap"]!:0.000}%",
                    (double)summary["shortfall"]! + (double)summary["surplus"]!,
                    run.PeakMegabytes
                );
            }

            using var month = Child.Self(ChildCommand, source);
            var seconds = (double)(await month.EndAsync())!;
            Child.Row(
                Path.GetFileName(source),
                "one month's activity, on one core",
                $"{month.Seconds:0.0}",
                $"{seconds:0.0}",
                "",
                "",
                "",
                month.PeakMegabytes
            );
        }
    }

    /// <summary>What a worker does for one month of a year.</summary>
    public static Task SolveMonthAsync(string source)
    {
        var scenario = ScenarioBuilder.Build(Case.Open(source), new());
        var solver = new ScenarioSolver(scenario, new());
        var (guide, clock) = (solver.Survey(CancellationToken.None), System.Diagnostics.Stopwatch.StartNew());
        solver.SolveMonth(solver.Months.Count / 4, guide, new(scenario), CancellationToken.None);
        return Console.Out.WriteLineAsync($"{clock.Elapsed.TotalSeconds}");
    }
}
