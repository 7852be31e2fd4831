using System.Text;
using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

/// <summary>What a sweep will cost, what a launch checks, and freeing storage.</summary>
public sealed class HousekeepingTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task Pruning_beside_a_running_sweep_leaves_all_that_it_uses()
    {
        var release = new TaskCompletionSource();
        await using var worker = new TestWorker(emulator);
        await worker.StartHoldingAsync(3, release.Task);
        var source = Named("pruned");
        var old = await worker.RunAsync(source, "vary: { demand.town: [x1, x2, x0.1] }");
        await worker.RunAsync(Named("forgotten"), "");
        var running = await worker.LaunchAsync(source, "vary: { demand.town: [x1, x0.5, x1.5, x2] }");
        await Wait.UntilAsync(async () => (await worker.Sweeps.StatusAsync(running)).Done == 3);

        await Assert.ThrowsAsync<ConflictException>(() => worker.Sweeps.DeleteAsync(running));
        Assert.Equal(new Freed(0, 0, 0), await worker.Sweeps.PruneAsync(TimeSpan.FromDays(90)));
        await worker.Sweeps.PruneAsync(TimeSpan.FromMinutes(-1));
        release.SetResult();
        var results = await worker.EndAsync(running);

        Assert.Equal(
            [(-90, true), (-45, false), (-135, false), (-180, true)],
            results.Scenarios.Select(row => (row.Figures.Profit, row.Reused))
        );
        Assert.All(
            await Task.WhenAll(
                results.Scenarios.Select(row => worker.Sweeps.FileAsync(running, $"scenarios/{row.Spec.Id}/plan.csv"))
            ),
            Assert.NotEmpty
        );
        Assert.Equal([running], (await worker.Sweeps.ListAsync()).Select(sweep => sweep.Id));
        Assert.Equal(
            (4, 1),
            (
                (await worker.Stores.Account.ListAsync(ResultStore.Folder)).Count,
                (await worker.Stores.Account.ListAsync(CaseStore.Folder)).Count
            )
        );
        Assert.Empty(await worker.Stores.Sweeps.OutcomesAsync(old.Id));
        Assert.Empty(await worker.Stores.Account.ListAsync($"sweeps/{old.Id}/"));
    }

    [Fact]
    public async Task A_blob_that_is_used_again_after_it_was_listed_is_not_deleted()
    {
        var account = StorageAccount.Connect(emulator.Connection);
        await account.PrepareAsync();
        await account.WriteAsync("own/blob", [1]);
        var listed = Assert.Single(await account.ListAsync("own/"));

        Assert.True(await account.TouchAsync("own/blob"));
        Assert.False(await account.DeleteIfUnchangedAsync("own/", listed));
        Assert.True(await account.DeleteIfUnchangedAsync("own/", Assert.Single(await account.ListAsync("own/"))));
    }

    [Fact]
    public async Task A_dry_run_counts_solves_and_stored_results_and_a_deletion_keeps_those_of_other_sweeps()
    {
        using var scratch = new Scratch();
        await using var worker = await new TestWorker(emulator).StartAsync();
        var source = Named("counted");
        var (first, second) = (
            await worker.RunAsync(source, "vary: { demand.town: [x1, x2] }"),
            await worker.RunAsync(source, "vary: { demand.town: [x2] }")
        );
        var sweep = scratch.Sweep(
            scratch.Write("case", source),
            "vary: { demand.town: [x1, x2, x3], cut_ratio: [10%] }"
        );

        // Each cut needs its baseline too.
        Assert.Equal((3, 6, 2), await DryRunAsync());
        Assert.Equal(new Freed(1, 1, 0), await worker.Sweeps.DeleteAsync(first.Id));
        Assert.Equal((3, 6, 1), await DryRunAsync());
        Assert.NotEmpty(await worker.Sweeps.FileAsync(second.Id, "scenarios/001-demand-town-x2/plan.csv"));
        Assert.Single(await worker.Sweeps.ListAsync(), own => own.Case == "counted");

        async Task<(int, int, int)> DryRunAsync()
        {
            var answer = JsonNode.Parse(
                (await Tool.RunAsync("sweep", sweep, "--dry-run", "--json", "--storage", emulator.Connection))
                    .Expect(0)
                    .Out
            );
            return ((int)answer["scenarios"], (int)answer["solves"], (int)answer["stored"]);
        }
    }

    [Theory]
    [InlineData("boilers.unit.max: [50, 51, 52, 53, 54, 55, -1, 56]")]
    [InlineData("boilers.unit.min: [1, 2, 3, 4, 99, 5, 6]")]
    [InlineData("boilers.unit.min: [1, 2], cut_ratio: [0, 0.1], boilers.typo.cost: [x1, x2]")]
    [InlineData("gap: [1%, 2%, 3%, 4%, 5%, wide, 6%]")]
    public void A_launch_with_no_time_to_check_still_refuses_bad_values_and_bad_ends(string vary) =>
        Assert.Throws<BadInputException>(() =>
            SweepSpec.Of(
                _ => TestCase.Town().Read(),
                SweepFileReader.Read("test", Encoding.UTF8.GetBytes($"case: x\nvary: {{ {vary} }}")),
                TimeSpan.Zero
            )
        );

    [Fact]
    public void A_launch_with_no_time_to_check_takes_a_setting_that_is_right_only_after_another()
    {
        var source = TestCase
            .Town()
            .With("nodes", "node|town|far")
            .With("links", "link,from,to,capacity|a,town,far,room")
            .With("series", "time,room|2026-01-01,5");
        var sweep = "case: x\nset: { links.a.capacity: 10 }\nvary: { links.a.size: [1, 2, 3, 4, 5, 6] }"u8.ToArray();

        Assert.Equal(
            6,
            SweepSpec.Of(_ => source.Read(), SweepFileReader.Read("test", sweep), TimeSpan.Zero).Scenarios.Count
        );
    }

    [Fact]
    public async Task A_launch_that_could_not_be_queued_can_be_repeated_with_its_key()
    {
        var (stores, tries) = (new Stores(StorageAccount.Connect(emulator.Connection)), 0);
        var sweeps = new SweepService(stores, _ => ++tries == 1 ? throw new IOException() : Task.CompletedTask);
        var request = new SweepFile("test", await sweeps.UploadAsync(Named("queued").Read()), [], [], []);

        await Assert.ThrowsAsync<IOException>(() => sweeps.LaunchAsync(request, "key"));
        var second = await sweeps.LaunchAsync(request, "key");
        await sweeps.CancelAsync(second.Id);

        Assert.Equal((SweepState.Running, 2), (second.State, tries));
    }

    [Fact]
    public async Task A_sweep_that_no_worker_concluded_is_aggregated_once()
    {
        var stores = new Stores(StorageAccount.Connect(emulator.Connection));
        var sweeps = new SweepService(stores, _ => Task.CompletedTask);
        var id = (
            await sweeps.LaunchAsync(new SweepFile("test", await sweeps.UploadAsync(Named("left").Read()), [], [], []))
        ).Id;
        await sweeps.CancelAsync(id);

        var results = Json.Read<SweepResults>(await sweeps.FileAsync(id, SweepFiles.ResultsJson));

        Assert.Equal(Status.Cancelled, Assert.Single(results.Scenarios).Status);
        Assert.NotNull(await stores.Sweeps.ReadAsync(id, "aggregate.json"));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("10%")]
    public async Task A_fault_that_the_launch_did_not_reach_fails_its_scenario(string cut)
    {
        await using var worker = await new TestWorker(emulator).StartAsync();
        var source = Named("unchecked").Read();
        await worker.Sweeps.UploadAsync(source);
        var spec = SweepSpec.Of(_ => source, new SweepFile("test", source.Id, [], [], []));
        await worker.Stores.Sweeps.TryCreateAsync(
            spec with
            {
                Scenarios =
                [
                    .. spec.Scenarios,
                    ScenarioSpec.Of(1, "bad", [new("boilers.unit.min", "99"), new("cut_ratio", cut)]),
                ],
            },
            null,
            1
        );
        using var engine = new LocalEngine(emulator.Connection);
        await engine.StartSweepAsync(spec.Id);

        var rows = (await worker.EndAsync(spec.Id)).Scenarios;
        Assert.Equal([Status.Solved, Status.Failed], rows.Select(row => row.Status));
        Assert.Contains("boilers.unit.min", rows[1].Error);
    }

    [Fact]
    public async Task A_case_too_large_for_the_memory_is_refused_with_the_setting_that_gives_more()
    {
        using var scratch = new Scratch();
        var nodes = string.Join('|', Enumerable.Range(1, 4_999).Select(node => $"n{node}"));
        var source = TestCase
            .Town()
            .With("nodes", $"node|town|{nodes}")
            .With(
                "demand",
                "time,town"
                    + string.Concat(
                        Enumerable.Range(0, 240).Select(month => $"|{2006 + month / 12}-{month % 12 + 1:00},1")
                    )
            );
        using var tool = new Tool(
            Tool.Dotnet,
            [Tool.Assembly, "solve", scratch.Write("case", source), "--out", "out"],
            scratch.Root,
            ("DOTNET_GCHeapHardLimit", "0x40000000")
        );

        Assert.Matches("there is 1,024 MB.*instanceMemoryMB", (await tool.EndAsync()).Expect(2).Errors);
    }

    [Fact]
    public void A_solver_that_does_not_load_on_Windows_gets_the_advice_for_that()
    {
        var failure = new TypeInitializationException("Solver", new DllNotFoundException());

        Assert.Contains("Visual C++", Trouble.Advice(failure, isWindows: true));
        Assert.Null(Trouble.Advice(failure, isWindows: false));
    }

    private static TestCase Named(string name) => TestCase.Town().With("settings", $"setting,value|name,{name}");
}
