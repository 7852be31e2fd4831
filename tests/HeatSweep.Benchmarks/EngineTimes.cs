using System.Diagnostics;
using System.Text;
using HeatSweep.Cli;
using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Benchmarks;

/// <summary>
/// The Durable engine on Azurite: many tiny scenarios, two workers, a killed worker, and a cancellation.
/// </summary>
internal static class EngineTimes
{
    public static async Task RunAsync(string scratch)
    {
        await AzuritePackage.InstallAsync(Console.Error.WriteLine, CancellationToken.None);
        Child.Header("Work", "Result");
        await TinyAsync(scratch, 200);

        var azurite = await Azurite.StartAsync(
            Path.Combine(scratch, "azurite"),
            null,
            Console.Error.WriteLine,
            null,
            CancellationToken.None
        );
        try
        {
            await WorkersAsync(scratch, azurite.Connection());
        }
        finally
        {
            await azurite.StopAsync();
        }
    }

    /// <summary>The case buys 10 at a boiler's cost, so scenario n must earn exactly −10 n.</summary>
    private static async Task TinyAsync(string scratch, int count)
    {
        var file = Path.Combine(scratch, "tiny.yaml");
        await File.WriteAllTextAsync(
            file,
            $"case: {Json.Compact(Path.GetFullPath("tests/data/known/reverse-loss"))}\nvary: {{ boilers.unit.cost: [{string.Join(", ", Enumerable.Range(1, count))}] }}"
        );
        using var run = Child.Tool(
            Path.Combine(scratch, $"home-{count}"),
            "sweep",
            file,
            "--out",
            Path.Combine(scratch, $"tiny-{count}"),
            "--json"
        );
        var profits = (await run.EndAsync())!["scenarios"]!
            .AsArray()
            .Select(row => Math.Round((double)row!["profit"]!, 4));
        var isWhole = profits.SequenceEqual(Enumerable.Range(1, count).Select(cost => -10.0 * cost));
        Child.Row(
            $"{count:N0} tiny scenarios through `sweep`",
            $"{run.Seconds:0.0} s; {(isWhole ? "no row lost, doubled or wrong" : throw new InvalidOperationException("Rows are lost, doubled or wrong."))}"
        );
    }

    private static async Task WorkersAsync(string scratch, string connection)
    {
        using var engine = new LocalEngine(connection);
        var sweeps = new SweepService(new(StorageAccount.Connect(connection)), engine.StartSweepAsync);
        var metro = await sweeps.UploadAsync(Case.Open("samples/metro"));
        using Child first = Child.Tool(scratch, "worker", "--storage", connection),
            second = Child.Tool(scratch, "worker", "--storage", connection);
        await Task.Delay(TimeSpan.FromSeconds(3));

        await EndAsync(await LaunchAsync("set: { to: 2017-01-02 }", 1, 24));
        Child.Row(
            "24 scenarios on two `worker` processes",
            $"{first.LinesWith(": Done")} and {second.LinesWith(": Done")}"
        );

        var year = await LaunchAsync("set: { decomposition: none }", 1, 4);
        await Task.Delay(TimeSpan.FromSeconds(6));
        var clock = Stopwatch.StartNew();
        await sweeps.CancelAsync(year);
        await UntilAsync(() => Task.FromResult(first.LinesWith(": Cancelled") + second.LinesWith(": Cancelled") == 4));
        Child.Row("From `cancel` until four year-long solves have stopped", $"{clock.Elapsed.TotalSeconds:0.0} s");

        var id = await LaunchAsync("set: { to: 2017-01-04 }", 25, 8);
        await UntilAsync(async () => (await sweeps.StatusAsync(id))!.Done > 0);
        first.Kill();
        clock.Restart();
        await EndAsync(id);
        Child.Row(
            "From killing one worker mid-solve until the other has finished the sweep",
            $"{clock.Elapsed.TotalSeconds:0.0} s"
        );

        async Task<string> LaunchAsync(string set, int from, int count)
        {
            var text =
                $"case: '{metro}'\n{set}\nvary: {{ settings.heat_price: [{string.Join(", ", Enumerable.Range(70_000 + from, count))}] }}";
            return (await sweeps.LaunchAsync(SweepFileReader.Read("benchmark.yaml", Encoding.UTF8.GetBytes(text)))).Id;
        }

        Task EndAsync(string sweep) =>
            UntilAsync(async () => (await sweeps.StatusAsync(sweep))!.State != SweepState.Running);
    }

    private static async Task UntilAsync(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        while (!await holds())
        {
            await Task.Delay(200, patience.Token);
        }
    }
}
