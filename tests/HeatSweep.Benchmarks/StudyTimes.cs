using HeatSweep.Files;

namespace HeatSweep.Benchmarks;

/// <summary>Each study from its command to its report, on an empty store.</summary>
internal static class StudyTimes
{
    /// <param name="names">Words of the rows to run, such as `invest` or `town`; all if there are none.</param>
    public static async Task RunAsync(string[] names, string scratch)
    {
        var draws = Path.Combine(scratch, "draws.yaml");
        await File.WriteAllTextAsync(
            draws,
            $$"""
            case: {{Json.Compact(Path.GetFullPath("samples/demo"))}}
            samples:
              count: 500
              draw:
                series.gas_price: { from: x0.7, likeliest: x1, to: x1.6 }
                series.power_price: { from: x0.7, to: x1.3 }
                demand.*: { from: x0.85, likeliest: x1, to: x1.15 }
            """
        );
        string[] generated = [.. Child.Set(["patterns=generated"])];
        (string Work, string[] Command)[] studies =
        [
            ("`sensitivity` of metro's year", ["sensitivity", Cases.Metro, .. generated]),
            (
                "`invest` in metro's year, with 12 options and a budget, and no break-evens",
                ["invest", Cases.WithOptions(Cases.Metro, scratch), "--budget", "8e9", "--no-breakevens", .. generated]
            ),
            ("`invest` in town, with break-evens", ["invest", "samples/town"]),
            (
                "`failures` of every asset of metro, in a January week",
                ["failures", Cases.Metro, .. generated, .. Child.Set(["from=2017-01-16", "to=2017-01-22"])]
            ),
            ("`bottlenecks` of metro's year", ["bottlenecks", Cases.Metro, .. generated]),
            ("500 draws of the demo's prices and demand", ["sweep", draws]),
        ];

        Child.Header("Work", "Scenarios", "Widest gap", "Seconds", "Peak MB");
        foreach (
            var (work, command) in studies.Where(study =>
                names.Length == 0 || names.Any(name => study.Work.Contains(name, StringComparison.Ordinal))
            )
        )
        {
            var folder = Directory.CreateDirectory(Path.Combine(scratch, Path.GetRandomFileName())).FullName;
            using var run = Child.Tool(
                Path.Combine(folder, "home"),
                [.. command, "--out", Path.Combine(folder, "out"), "--json"]
            );
            var rows = (await run.EndAsync())!["scenarios"]!.AsArray();
            Child.Row(
                work,
                rows.Count,
                $"{rows.Max(row => (double)row!["gap"]!):0.00%}",
                $"{run.Seconds:0}",
                run.PeakMegabytes
            );
        }
    }
}
