using System.Text.RegularExpressions;

namespace HeatSweep.Tests;

/// <summary>
/// A sweep of a few seconds, and what it gives when nothing goes wrong. The crash tests wait a lot, so each is a class
/// and they overlap.
/// </summary>
internal static class Undisturbed
{
    public const string Vary =
        "set: { to: 2017-01-02 }\nvary: { series.gas_price: [x1, x1.1, x1.2, x1.3, x1.4, x1.5] }";

    private static readonly Lazy<Task<List<string>>> Results = new(async () =>
    {
        using var scratch = new Scratch();
        using var sweep = Tool.Start(scratch, "sweep", scratch.Sweep(Repo.Metro, Vary), "--out", "out", "--no-plans");
        (await sweep.EndAsync()).Expect(0);
        return Table.Repeatable(File.ReadAllText(scratch["out/results.csv"]));
    });

    public static async Task AssertSameAsync(string resultsFile) =>
        Assert.Equal(await Results.Value, Table.Repeatable(File.ReadAllText(resultsFile)));

    public static Task UntilSomeAreDoneAsync(Tool sweep) =>
        Wait.UntilAsync(() => Task.FromResult(Regex.IsMatch(sweep.Errors, "[1-6] of 6")));

    public static Azurite PrivateAzurite(Scratch scratch) =>
        Json.Read<Azurite>(File.ReadAllBytes(scratch["home/store/azurite.json"]));
}

public sealed class KilledWorkerTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task A_second_worker_finishes_what_a_killed_one_was_solving()
    {
        using var scratch = new Scratch();
        using var first = Tool.StartWorker(scratch, emulator.Connection);
        await first.UntilAsync("Working on");
        await using var client = new TestWorker(emulator);
        var id = await client.LaunchAsync(TestCase.From(Repo.Metro), Undisturbed.Vary);
        await first.UntilAsync("Done after");
        first.Kill();
        Assert.InRange((await client.Sweeps.StatusAsync(id)).Done.Value, 1, 5);

        using var second = Tool.StartWorker(scratch, emulator.Connection);
        await client.EndAsync(id);
        (
            await Tool.RunAsync("results", id, "--out", scratch["out"], "--no-plans", "--storage", emulator.Connection)
        ).Expect(0);
        await Undisturbed.AssertSameAsync(scratch["out/results.csv"]);
        Assert.Matches($"Sweep {id}, scenario 00[1-6]-series", second.Errors);
    }
}

public sealed class FatalScenarioTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task A_scenario_that_kills_each_worker_fails_and_the_rest_complete()
    {
        using var scratch = new Scratch();
        await using var client = new TestWorker(emulator);

        // The year takes long enough to be killed in, and the days are solved beside it.
        var id = await client.LaunchAsync(
            TestCase.From(Repo.Metro),
            "scenarios: { one: { to: 2017-01-01 }, fatal: { decomposition: none }, two: { to: 2017-01-02 } }"
        );
        for (var death = 0; death < StepGuard.MostUnfinished; death++)
        {
            using var doomed = Tool.StartWorker(scratch, emulator.Connection);
            await doomed.UntilAsync("002-fatal, step 0: started");
            doomed.Kill();
        }

        using var last = Tool.StartWorker(scratch, emulator.Connection);
        var rows = (await client.EndAsync(id)).Scenarios;
        Assert.Equal([Status.Solved, Status.Failed, Status.Solved], rows.Select(row => row.Status));
        Assert.Contains("died or timed out on it 3 times", rows[1].Error);
    }
}

public sealed class LostMessageTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task A_worker_finds_a_sweep_whose_messages_are_lost_and_finishes_it()
    {
        using var scratch = new Scratch();
        await using var client = new TestWorker(emulator);
        var id = await client.LaunchAsync(TestCase.Town(), "");
        using (var engine = new LocalEngine(emulator.Connection))
        {
            await engine.ResetAsync();
        }

        using var worker = Tool.StartWorker(scratch, emulator.Connection);
        Assert.Equal(-90, Assert.Single((await client.EndAsync(id)).Scenarios).Figures.Profit, 6);
    }
}

public sealed class StorageRestartTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task A_sweep_waits_for_storage_that_is_stopped_and_started_again()
    {
        using var scratch = new Scratch();
        using var sweep = Tool.Start(
            scratch,
            "sweep",
            scratch.Sweep(Repo.Metro, Undisturbed.Vary),
            "--out",
            "out",
            "--no-plans",
            "--storage",
            emulator.Connection
        );
        await sweep.UntilAsync("has started");
        await emulator.StopAsync();
        await Task.Delay(TimeSpan.FromSeconds(4));
        Assert.False(File.Exists(scratch["out/results.csv"]));
        await emulator.InitializeAsync();
        (await sweep.EndAsync()).Expect(0);
        await Undisturbed.AssertSameAsync(scratch["out/results.csv"]);
    }
}

public sealed class PrivateStoreTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_killed_sweep_run_again_adopts_the_emulator_and_reuses_what_had_finished()
    {
        using var killed = Sweep("out");
        await Undisturbed.UntilSomeAreDoneAsync(killed);
        killed.Kill();
        var orphan = Undisturbed.PrivateAzurite(_scratch);
        Assert.True(orphan.Process.IsAlive());

        using var again = Sweep("out");
        await again.UntilAsync("has started");
        Assert.Equal(orphan.Process, Undisturbed.PrivateAzurite(_scratch).Process);
        (await again.EndAsync()).Expect(0);
        await Undisturbed.AssertSameAsync(_scratch["out/results.csv"]);
        Assert.Contains(Table.Read(_scratch["out/results.csv"]), row => row["reused"] == "yes");
        Assert.False(orphan.Process.IsAlive());
    }

    [SkippableFact]
    public async Task An_emulator_that_is_killed_is_replaced_and_the_sweep_goes_on()
    {
        Skip.If(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var sweep = Sweep("out");
        await sweep.UntilAsync("has started");
        Tool.Signal(Undisturbed.PrivateAzurite(_scratch).Process.Id, "KILL");
        Assert.Contains("started again", (await sweep.EndAsync()).Expect(0).Errors);
        await Undisturbed.AssertSameAsync(_scratch["out/results.csv"]);
    }

    [SkippableFact]
    public async Task A_served_sweep_whose_emulator_is_killed_fails_with_the_cure_rather_than_hanging()
    {
        Skip.If(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var serve = Tool.Start(_scratch, "serve", "--port", "0");
        try
        {
            await serve.UntilAsync("/api/ui");
            using var api = new Api(Regex.Match(serve.Out, @"(http\S+)/api/ui").Groups[1].Value);
            var sweep = (
                await api.PostAsync(
                    "sweeps",
                    new StringContent(
                        $"case: '{await api.UploadAsync(TestCase.From(Repo.Metro))}'\nvary: {{ cut_ratio: [0, 0.2, 0.4] }}"
                    )
                )
            )
                .Headers
                .Location;

            // Azurite saves only now and then, and the sweep's row must outlive it.
            var row = $"\"RowKey\":\"{sweep.OriginalString.Split('/')[^1]}\"";
            await Wait.UntilAsync(async () =>
                Directory.GetFiles(_scratch["home/store"], "__azurite_db_table__.json", SearchOption.AllDirectories)
                    is [var saved]
                && (await File.ReadAllTextAsync(saved)).Contains(row, StringComparison.Ordinal)
            );
            Tool.Signal(Undisturbed.PrivateAzurite(_scratch).Process.Id, "KILL");
            await Wait.UntilAsync(async () =>
                (await (await api.GetAsync(sweep)).Content.ReadAsStringAsync()).Contains(
                    "Launch the sweep again",
                    StringComparison.Ordinal
                )
            );
            Assert.Contains("\"state\":\"failed\"", await api.GetStringAsync(sweep));
        }
        finally
        {
            serve.Signal("TERM");
            await serve.EndAsync();
        }
    }

    [SkippableTheory]
    [InlineData("serve --port 0", "completed")]
    [InlineData("list", "failed")]
    public async Task A_sweep_whose_worker_and_emulator_both_died_does_not_stay_running(string next, string state)
    {
        Skip.If(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        var store = await LocalStore.OpenAsync(_scratch["home"], _ => { }, (_, _) => Task.CompletedTask, default);
        var sweeps = new SweepService(new(StorageAccount.Connect(store.Connection)), _ => Task.CompletedTask);
        var id = (
            await sweeps.LaunchAsync(
                new SweepFile("lost", await sweeps.UploadAsync(TestCase.Town().Read()), [], [], [])
            )
        ).Id;

        // It has saved its data, but left the record of an emulator that died.
        var record = File.ReadAllBytes(_scratch["home/store/azurite.json"]);
        await store.DisposeAsync();
        _scratch.Write("home/store/azurite.json", record);

        using var command = Tool.Start(_scratch, next.Split(' '));
        await command.UntilAsync(next == "list" ? id : "has ended");
        using var status = Tool.Start(_scratch, "status", id);
        Assert.Contains($"is {state}", (await status.EndAsync()).Expect(0).Out);
    }

    [SkippableFact]
    public async Task Being_told_to_stop_cancels_the_sweep_and_stops_the_emulator()
    {
        Skip.If(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var sweep = Tool.Start(_scratch, "sweep", _scratch.Sweep(Repo.Metro, ""), "--out", "out");
        await sweep.UntilAsync("0 of 1");
        var azurite = Undisturbed.PrivateAzurite(_scratch);

        // Ctrl-C takes the same path, but a process started in the background inherits an order to ignore it.
        sweep.Signal("TERM");
        Assert.Contains("is cancelled", (await sweep.EndAsync()).Expect(1).Errors);
        Assert.False(azurite.Process.IsAlive());

        using var list = Tool.Start(_scratch, "list");
        Assert.Contains("cancelled", (await list.EndAsync()).Expect(0).Out);
    }

    [Fact]
    public async Task Two_commands_at_once_share_the_store()
    {
        using Tool longer = Sweep("out"),
            shorter = Tool.Start(_scratch, "sweep", _scratch.Sweep(Repo.Known("tank-loss"), ""), "--out", "other");
        (await shorter.EndAsync()).Expect(0);
        (await longer.EndAsync()).Expect(0);
        await Undisturbed.AssertSameAsync(_scratch["out/results.csv"]);
        Assert.Equal(-100, Table.Read(_scratch["other/results.csv"])[0].Number("profit"), 6);
        Assert.False(File.Exists(_scratch["home/store/azurite.json"]));
    }

    private Tool Sweep(string output) =>
        Tool.Start(_scratch, "sweep", _scratch.Sweep(Repo.Metro, Undisturbed.Vary), "--out", output, "--no-plans");
}
