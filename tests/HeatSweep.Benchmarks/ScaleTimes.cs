using System.Diagnostics;
using System.Text.Json.Nodes;
using HeatSweep.Files;

namespace HeatSweep.Benchmarks;

/// <summary>The largest sweeps through `serve`, each on an empty store: how long they take, and how long any request does.</summary>
internal static class ScaleTimes
{
    private const int Port = 7392;

    public static async Task RunAsync(int[] counts, string scratch)
    {
        Child.Header("Work", "Seconds", "Slowest request, s");
        await ServingAsync(Path.Combine(scratch, "launch"), LaunchAsync);
        foreach (var count in counts)
        {
            await ServingAsync(Path.Combine(scratch, $"home-{count}"), api => TinyAsync(api, count));
        }
    }

    private static async Task ServingAsync(string home, Func<TimedApi, Task> work)
    {
        using var serve = Child.Tool(home, "serve", "--port", $"{Port}");
        using var api = new TimedApi();
        try
        {
            await api.UntilUpAsync();
            await work(api);
        }
        finally
        {
            await serve.StopAsync();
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

    /// <summary>The case buys 10 at a boiler's cost, so scenario n must earn exactly −10 n.</summary>
    private static async Task TinyAsync(TimedApi api, int count)
    {
        var tiny = (await api.PostAsync("cases", Case.Open("tests/data/known/reverse-loss").Folder.ToZip()))["id"];
        var clock = Stopwatch.StartNew();
        var path =
            $"sweeps/{(await api.PostAsync("sweeps", Sweep(tiny, $"boilers.unit.cost: {{ from: 1, to: {count}, step: 1 }}")))["id"]}";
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

        var isWhole = rows.Select(row => Math.Round((double)row!["figures"]!["profit"]!, 4))
            .SequenceEqual(Enumerable.Range(1, count).Select(cost => -10.0 * cost));
        Child.Row(
            $"{count:N0} tiny scenarios, {(isWhole ? "with no row lost or doubled" : throw new InvalidOperationException("Rows are lost, doubled or wrong."))}",
            $"{seconds:0}",
            $"{api.Slowest:0.0}"
        );
    }

    private static byte[] Sweep(JsonNode? source, string vary) =>
        System.Text.Encoding.UTF8.GetBytes($"case: '{source}'\nvary: {{ {vary} }}");

    private sealed class TimedApi : IDisposable
    {
        private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{Port}/api/"),
        };

        /// <summary>In seconds, of those for a status or a file.</summary>
        public double Slowest { get; private set; }

        public async Task UntilUpAsync()
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            while (await _http.GetAsync("sweeps").ContinueWith(asking => asking.IsFaulted, TaskScheduler.Default))
            {
                await Task.Delay(250, patience.Token);
            }
        }

        public async Task<byte[]> GetAsync(string path)
        {
            var clock = Stopwatch.StartNew();
            var bytes = await _http.GetByteArrayAsync(path);
            Slowest = Math.Max(Slowest, clock.Elapsed.TotalSeconds);
            return bytes;
        }

        public async Task<JsonNode> PostAsync(string path, byte[] body)
        {
            using var response = await _http.PostAsync(path, new ByteArrayContent(body));
            return JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!;
        }

        public void Dispose() => _http.Dispose();
    }
}
