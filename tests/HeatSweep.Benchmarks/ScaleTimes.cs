using System.Diagnostics;
using System.Text.Json.Nodes;
using HeatSweep.Files;

namespace HeatSweep.Benchmarks;

/// <summary>
/// The largest sweeps through `serve`, each on an empty store: how long they take, and how long any request does.
/// </summary>
internal static class ScaleTimes
{
    public static async Task RunAsync(int[] counts, string scratch)
    {
        Child.Header("Work", "Seconds", "Slowest request, s");
        await TimedApi.ServingAsync(Path.Combine(scratch, "launch"), LaunchAsync);
        foreach (var count in counts)
        {
            await TimedApi.ServingAsync(Path.Combine(scratch, $"home-{count}"), api => TinyAsync(api, count));
        }
    }

    private static async Task LaunchAsync(TimedApi api)
    {
        var metro = (await api.PostAsync("samples/metro", []))["id"];
        var clock = Stopwatch.StartNew();
        var sweep = await api.PostAsync(
            "sweeps",
            Sweep(metro, "series.gas_price: { from: x0.5, to: x1.5, steps: 10000 }")
        );
        Child.Row("Launching 10,000 years of metro", $"{clock.Elapsed.TotalSeconds:0.0}", "");
        await api.PostAsync($"sweeps/{sweep["id"]}/cancel", []);
    }

    /// <summary>
    /// The case buys 10 at a boiler's cost, so scenario n, at a cost of n / 1000, must earn −n / 100.
    /// </summary>
    private static async Task TinyAsync(TimedApi api, int count)
    {
        var tiny = (await api.PostAsync("cases", Case.Open("tests/data/known/reverse-loss").Folder.ToZip()))["id"];
        var clock = Stopwatch.StartNew();
        var path =
            $"sweeps/{(await api.PostAsync("sweeps", Sweep(tiny, $"boilers.unit.cost: {{ from: 0.001, to: {count / 1000.0}, step: 0.001 }}")))["id"]}";
        var hasLookedEarly = false;
        for (
            JsonNode status;
            (string?)(status = JsonNode.Parse(await api.GetAsync(path))!)["state"] == "running";
            await Task.Delay(TimeSpan.FromSeconds(3))
        )
        {
            if (!hasLookedEarly && (int)status["done"]! > 0.8 * count)
            {
                hasLookedEarly = true;
                await api.GetAsync($"{path}/files/results.csv");
            }
        }

        var seconds = clock.Elapsed.TotalSeconds;
        var rows = JsonNode.Parse(await api.GetAsync($"{path}/files/results.json"))!["scenarios"]!.AsArray();
        foreach (
            var file in (string[])
                [
                    "results.csv",
                    "monthly.csv",
                    "results.xlsx",
                    "report.html",
                    $"scenarios/{rows[^1]!["spec"]!["id"]}/plan.csv",
                ]
        )
        {
            await api.GetAsync($"{path}/files/{file}");
        }

        var isWhole = rows.Select(row => Math.Round(-100 * (double)row!["figures"]!["profit"]!, 3))
            .SequenceEqual(Enumerable.Range(1, count).Select(place => (double)place));
        Child.Row(
            $"{count:N0} tiny scenarios, {(isWhole ? "with no row lost or doubled" : throw new InvalidOperationException("Rows are lost, doubled or wrong."))}",
            $"{seconds:0}",
            $"{api.Slowest:0.0}"
        );
    }

    private static byte[] Sweep(JsonNode? source, string vary) =>
        System.Text.Encoding.UTF8.GetBytes($"case: '{source}'\nvary: {{ {vary} }}");
}
