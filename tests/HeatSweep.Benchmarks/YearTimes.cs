using System.Text.Json.Nodes;
using HeatSweep.Files;
using HeatSweep.Solver;

namespace HeatSweep.Benchmarks;

/// <summary>
/// `solve` on whole years, as a user would time it. Each row asks for the gap that the product aims to keep.
/// </summary>
internal static class YearTimes
{
    public const string ChildCommand = "month";

    public static async Task RunAllAsync(string scratch)
    {
        await RunAsync([Cases.Metro], scratch);
        await RunTownsAsync(scratch);
        await RunBottlenecksAsync(scratch);
        await RunScaleAsync(scratch);
        await RunMonthAsync(Cases.Metro);
    }

    /// <summary>The rows of a city, for any cases.</summary>
    public static async Task RunAsync(string[] sources, string scratch)
    {
        Header();
        foreach (var source in sources)
        {
            var (name, narrow) = (Path.GetFileName(source), Cases.WithNarrowLinks(source, 0.3, scratch));
            (string Name, string Source, string Setting, string Generated, string Given)[] rows =
            [
                (name, source, "", "0.15%", "0.35%"),
                (name, source, "cut_ratio=40%", "0.4%", "0.75%"),
                ($"{name}, transfer links at 30%", narrow, "", "0.4%", "1%"),
                (name, source, "transfer_cap=0", "1%", "2%"),
            ];
            foreach (var row in rows)
            {
                await RowAsync(row.Name, row.Source, $"{row.Setting} patterns=generated gap={row.Generated}", scratch);
                await RowAsync(row.Name, row.Source, $"{row.Setting} gap={row.Given}", scratch);
            }
        }
    }

    /// <summary>
    /// A city as it is, with the rules of real plants, and with those under a cap at 85% of what they emit.
    /// </summary>
    public static async Task RunPlantsAsync(string source, string scratch)
    {
        const string Settings = "patterns=generated gap=0.5%";
        Header();
        await RowAsync(Path.GetFileName(source), source, Settings, scratch);
        var free = await RowAsync("With real plants", Cases.WithRealPlants(source, null, scratch), Settings, scratch);
        var cap = 0.85 * Emitted(free);
        var capped = await RowAsync(
            "The same under a cap",
            Cases.WithRealPlants(source, cap, scratch),
            Settings,
            scratch
        );
        Console.WriteLine($"\nIt emits {Emitted(capped):N0} under a cap of {cap:N0}.");

        static double Emitted(JsonNode summary) => summary["fuels"]!.AsArray().Sum(fuel => (double)fuel!["co2"]!);
    }

    /// <summary>A town and a city with meters and reserves.</summary>
    public static async Task RunPowerAsync(string scratch)
    {
        Header();
        await RowAsync("grid-town", Cases.GridTown, "gap=0.3%", scratch);
        await RowAsync("The same with no peak charge", Cases.GridTown, "meters.works.peak_charge=0 gap=0.1%", scratch);
        await RowAsync(
            "The same with its meter over two nodes",
            Cases.GridTown,
            "boilers.heat-pump.node=Suburb gap=0.3%",
            scratch
        );
        var city = Cases.WithGrid(Cases.Metro, scratch);
        await RowAsync("metro with meters and reserves", city, "patterns=generated gap=0.5%", scratch);
        await RowAsync("The same", city, "gap=0.5%", scratch);
    }

    /// <summary>What a worker does for one month of a year.</summary>
    public static Task SolveMonthAsync(string source)
    {
        var solver = new ScenarioSolver(ScenarioBuilder.Build(Case.Open(source), new()), new());
        var draft = solver.NewDraft();
        solver.Advance(draft, 1, CancellationToken.None);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        solver.PlanMonth(
            solver.Months.Count / 4,
            draft.Progress.Terms!,
            draft.Iterate,
            draft.Plan,
            CancellationToken.None
        );
        return Console.Out.WriteLineAsync($"{clock.Elapsed.TotalSeconds}");
    }

    private static void Header() =>
        Child.Header("Case", "Settings", "Seconds", "Of which its own solve", "Profit", "Gap", "Imbalance", "Peak MB");

    private static async Task RunTownsAsync(string scratch)
    {
        (string Name, string Source, int Engines, string[] Without, string Gap)[] rows =
        [
            ("Town, one engine", Cases.Town, 1, ["tanks", "patterns"], "0.1%"),
            ("The same", Cases.Town, 1, ["tanks", "patterns"], "0.01%"),
            ("Town, two engines", Cases.Town, 2, ["tanks", "patterns"], "0.1%"),
            ("The same", Cases.Town, 2, ["tanks", "patterns"], "0.01%"),
            ("Town, engine and tank", Cases.Town, 1, ["patterns"], "0.01%"),
            ("The same with 8 patterns", Cases.Town, 1, [], "0.05%"),
            ("Four nodes, two engines, tanks", Cases.Villages, 2, [], "0.25%"),
            ("The same with no tank", Cases.Villages, 2, ["tanks"], "0.5%"),
        ];
        foreach (var (name, source, engines, without, gap) in rows)
        {
            await RowAsync(name, Cases.Reduced(source, engines, without, scratch), $"gap={gap}", scratch);
        }
    }

    private static async Task RunBottlenecksAsync(string scratch)
    {
        string[] study = ["bottlenecks", Cases.Metro, "--set", "patterns=generated", "--top", "10"];
        using var run = Child.Tool(scratch, [.. study, "--out", Path.Combine(scratch, "study"), "--json"]);
        var best = (await run.EndAsync())!["bottlenecks"]![0]!;
        var gain = $"{best["links"]} gains {(double)best["gain"]!:N0}, and at least {(double)best["gain_low"]!:N0}";
        Child.Row(
            "metro",
            "`bottlenecks --top 10 patterns=generated`",
            $"{run.Seconds:0.0}",
            "",
            gain,
            "",
            "",
            run.PeakMegabytes
        );
    }

    private static async Task RunScaleAsync(string scratch)
    {
        await RowAsync("metro, 30 days", Cases.Metro, "to=2017-01-30", scratch);
        await RowAsync(
            "Ten of it in a ring, 30 days",
            Cases.Repeated(Cases.Metro, 10, 30, scratch),
            "to=2017-01-30",
            scratch
        );
    }

    private static async Task RunMonthAsync(string source)
    {
        using var month = Child.Self(ChildCommand, source);
        var seconds = (double)(await month.EndAsync())!;
        Child.Row(
            Path.GetFileName(source),
            "one month's activity, on one core",
            "",
            $"{seconds:0.0}",
            "",
            "",
            "",
            month.PeakMegabytes
        );
    }

    private static async Task<JsonNode> RowAsync(string name, string source, string settings, string scratch)
    {
        var options = Child.Set(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        using var run = Child.Tool(
            scratch,
            ["solve", source, "--out", Path.Combine(scratch, "out"), "--json", .. options]
        );
        var summary = (await run.EndAsync())!;
        Child.Row(
            name,
            $"`{settings.Trim()}`",
            $"{run.Seconds:0.0}",
            $"{(double)summary["seconds"]!:0.0}",
            $"{(double)summary["profit"]!:N0}",
            $"{100 * (double)summary["gap"]!:0.000}%",
            $"{(double)summary["shortfall"]! + (double)summary["surplus"]!:0.##}",
            run.PeakMegabytes
        );
        return summary;
    }
}
