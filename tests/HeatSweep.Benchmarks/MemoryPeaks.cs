using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using HeatSweep.Files;

namespace HeatSweep.Benchmarks;

/// <summary>The largest cases through `serve`, which is told that the machine has 1.5 GB.</summary>
internal static class MemoryPeaks
{
    private const string Cap = "0x60000000";

    public static async Task RunAsync(string[] names, string scratch)
    {
        (string Name, string Title, Func<Dictionary<string, byte[]>> Files)[] all =
        [
            ("decade", "Ten years of metro", MetroFiles.Decade),
            ("cells", "A year of 570 nodes: 5 million cells", () => Star(570, 570, 8_760)),
            ("file", "A file of 50 million cells", () => Star(5_000, 5_000, 9_900)),
            ("nodes", "5,000 nodes for a week", () => Star(5_000, 5_000, 168)),
            ("years", "Two nodes for 20 years", () => Star(2, 2, 175_680)),
            ("hours", "5,000 nodes for 20 years", () => Star(5_000, 1, 175_680)),
        ];
        Environment.SetEnvironmentVariable("DOTNET_GCTotalPhysicalMemory", Cap);
        Child.Header("Case", "End", "Seconds", "Peak MB");
        foreach (var (name, title, files) in all.Where(own => names is [] || names.Contains(own.Name)))
        {
            var zip = Zip.Pack(files());
            await TimedApi.ServingAsync(Path.Combine(scratch, name), async api =>
            {
                var clock = Stopwatch.StartNew();
                var end = await UploadToReportAsync(api, zip);
                Child.Row(title, end, $"{clock.Elapsed.TotalSeconds:0}", api.PeakMegabytes);
            });
        }
    }

    private static async Task<string> UploadToReportAsync(TimedApi api, byte[] zip)
    {
        var upload = await api.PostAsync("cases", zip);
        if (upload["id"] is not { } source)
        {
            return $"Refused: {upload["faults"]?[0]?["message"] ?? upload["detail"]}";
        }

        var path = $"sweeps/{(await api.PostAsync("sweeps", Encoding.UTF8.GetBytes($"case: '{source}'")))["id"]}";
        while ((string?)JsonNode.Parse(await api.GetAsync(path))!["state"] == "running")
        {
            await Task.Delay(TimeSpan.FromSeconds(1));
        }

        await api.GetAsync($"{path}/files/report.html");
        var row = JsonNode.Parse(await api.GetAsync($"{path}/files/results.json"))!["scenarios"]![0]!;
        return $"{row["status"]} {row["error"]}".Trim();
    }

    /// <summary>One boiler that feeds every node by a link of its own.</summary>
    private static Dictionary<string, byte[]> Star(int nodes, int withDemand, int hours)
    {
        var names = Enumerable.Range(0, nodes).Select(node => $"n{node}").ToList();
        var demand =
            from hour in Enumerable.Range(0, hours)
            let values = Enumerable.Range(0, withDemand).Select(node => 100 + (31 * hour + 17 * node) % 900)
            select $"{new DateTime(2026, 1, 1).AddHours(hour):yyyy-MM-dd HH:mm},{string.Join(',', values)}";
        return new()
        {
            ["nodes.csv"] = Lines(["node", .. names]),
            ["links.csv"] = Lines([
                "link,from,to,capacity",
                .. names.Skip(1).Select(name => $"to {name},n0,{name},2000"),
            ]),
            ["boilers.csv"] = Lines(["boiler,node,max,cost", "boiler,n0,9000000,30"]),
            ["demand.csv"] = Lines([$"time,{string.Join(',', names.Take(withDemand))}", .. demand]),
        };
    }

    private static byte[] Lines(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines));
}
