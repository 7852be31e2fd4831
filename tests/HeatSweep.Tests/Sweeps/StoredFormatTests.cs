using System.Text.Json.Nodes;
using Azure.Data.Tables;

namespace HeatSweep.Tests;

/// <summary>What a release stored must open whole in every later one.</summary>
public sealed class StoredFormatTests(Emulator emulator) : IClassFixture<Emulator>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Each is a sweep at gap 0: with no transfer cap and with one of 5, or of the case as it is.
    [Theory]
    [InlineData("stored-v1", "known/three-towns-1", new[] { 91402.69, 91276.63 })]
    [InlineData("stored-v2", "known/three-towns-1", new[] { 91402.69, 91276.63 })]
    [InlineData("stored-v2-plants", "plants/two-towns-4", new[] { 31897.25 })]
    public async Task A_sweep_stored_in_an_earlier_format_gives_all_its_results(
        string stored,
        string source,
        double[] known
    )
    {
        var (account, id) = await RestoreAsync(stored);
        Assert.Contains(
            $"completed: {known.Length} of {known.Length}",
            (await Tool.RunAsync("status", id, "--storage", emulator.Connection)).Expect(0).Out
        );
        (await Tool.RunAsync("results", id, "--out", _scratch["out"], "--storage", emulator.Connection)).Expect(0);
        Assert.Equal(known, Table.Read(_scratch["out/results.csv"]).Select(row => Math.Round(row.Number("profit"), 2)));
        Assert.Equal(
            known,
            (await new SweepStore(account).OutcomesAsync(id)).Select(outcome => Math.Round(outcome.Figures.Profit, 2))
        );
        foreach (var folder in Directory.GetDirectories(_scratch["out/scenarios"]))
        {
            (await Tool.RunAsync("verify", Repo.At($"tests/data/{source}"), folder)).Expect(0);
        }
    }

    // Today, and with a boiler that saves 10 times the cost drawn for a capital of 40. Only format 3 stored that capital,
    // and there the boiler is in a case of its own.
    [Theory]
    [InlineData("stored-v2-built")]
    [InlineData("stored-v3")]
    public async Task A_stored_sweep_that_builds_is_judged_net_of_its_capital(string stored)
    {
        var (_, id) = await RestoreAsync(stored);

        (await Tool.RunAsync("results", id, "--out", _scratch["out"], "--storage", emulator.Connection)).Expect(0);

        var built = Table
            .Read(_scratch["out/results.csv"])
            .Where(row => row["label"].StartsWith("built", StringComparison.Ordinal));
        Assert.Equal(
            ["3 40 -10 less", "5 40 10 more"],
            built.Select(row => row.Cells("boilers.unit.cost capital net_delta verdict")).Order()
        );
        Assert.Equal("0.5 0", Table.Read(_scratch["out/risk.csv"])[1].Cells("chance_better net_delta_mean"));
    }

    [Fact]
    public void A_result_of_the_first_solver_is_not_found_under_todays_key()
    {
        var stage = Json.Read<Stage>(
            File.ReadAllBytes(Repo.At("tests/data/stored-v1/blobs/sweeps/20261218-055618-f35e99/stage-0.json"))
        );
        var caseId = TestCase.From(Repo.Known("three-towns-1")).Read().Id;
        Assert.True(File.Exists(Repo.At($"tests/data/stored-v1/blobs/cases/{caseId}.zip")));
        Assert.All(stage.Jobs, job =>
            Assert.NotEqual(job.Key, Job.For(caseId, ScenarioSettings.Parse(job.Settings)).Key)
        );
    }

    [Fact]
    public async Task A_row_of_a_later_format_is_refused_not_misread()
    {
        var account = StorageAccount.Connect(emulator.Connection);
        await account.PrepareAsync();
        await account.Results.AddEntityAsync(
            new TableEntity("later", "result") { ["Format"] = StorageAccount.Format + 1 }
        );
        Assert.Contains(
            "Upgrade",
            (await Assert.ThrowsAsync<InvalidDataException>(() => new ResultStore(account).FindAsync("later"))).Message
        );
    }

    [Fact]
    public async Task A_sweep_that_the_first_release_left_in_flight_is_finished()
    {
        var (account, id) = await RestoreAsync("stored-v1");

        // As it stood with one scenario done, and the other's draft saved in a form that is no longer read.
        var unfinished = (await new SweepStore(account).OutcomesAsync(id))[1].Key;
        await account.Sweeps.UpdateEntityAsync(new TableEntity("sweep", id) { ["State"] = "running" }, Azure.ETag.All);
        await account.Scenarios.DeleteEntityAsync(id, "00001");
        await Task.WhenAll(
            ((string[])[$"plans/{unfinished}", $"sweeps/{id}/aggregate", $"sweeps/{id}/report"]).Select(
                account.DeleteAsync
            )
        );
        await account.WriteAsync(
            $"work/{id}/{unfinished}/draft-0",
            PlanCodec.Write(new { Progress = new { IsPriced = true } })
        );

        await using var worker = new TestWorker(emulator);
        await worker.StartAsync(
            LocalEngine.Shim<JobRef, StepResult>(TaskNames.Advance, job =>
                worker.Activities.AdvanceAsync(job with { Step = job.Step + 1 })
            )
        );
        using var engine = new LocalEngine(emulator.Connection);
        await engine.StartSweepAsync(id);

        Assert.Equal(
            [91402.69, 91276.63],
            (await worker.EndAsync(id)).Scenarios.Select(row => Math.Round(row.Figures.Profit, 2))
        );
        (await Tool.RunAsync("results", id, "--out", _scratch["out"], "--storage", emulator.Connection)).Expect(0);
    }

    private async Task<(StorageAccount Account, string Id)> RestoreAsync(string stored)
    {
        var account = StorageAccount.Connect(emulator.Connection);
        await account.PrepareAsync();
        var blobs = Repo.At($"tests/data/{stored}/blobs");
        foreach (var file in Directory.GetFiles(blobs, "*", SearchOption.AllDirectories))
        {
            await account.WriteAsync(Path.GetRelativePath(blobs, file).Replace('\\', '/'), File.ReadAllBytes(file));
        }

        foreach (var table in new[] { account.Sweeps, account.Scenarios, account.Results })
        {
            foreach (
                var row in JsonNode.Parse(File.ReadAllText(Repo.At($"tests/data/{stored}/{table.Name}.json"))).AsArray()
            )
            {
                await table.UpsertEntityAsync(
                    new TableEntity(
                        row.AsObject()
                            .ToDictionary(
                                property => property.Key.Split(':')[0],
                                property => Typed(property.Key.Split(':')[1], property.Value)
                            )
                    ),
                    TableUpdateMode.Replace
                );
            }
        }

        var id = Path.GetFileName(Assert.Single(Directory.GetDirectories(Path.Combine(blobs, "sweeps"))));
        return (account, id);
    }

    private static object Typed(string type, JsonNode value) =>
        type switch
        {
            "Int32" => (int)value,
            "Double" => (double)value,
            "Boolean" => (bool)value,
            "DateTimeOffset" => (DateTimeOffset)value,
            "Byte[]" => Convert.FromBase64String((string)value),
            _ => (string)value,
        };
}
