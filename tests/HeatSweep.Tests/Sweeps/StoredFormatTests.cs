using System.Text.Json.Nodes;
using Azure.Data.Tables;

namespace HeatSweep.Tests;

/// <summary>What a release stored must open whole in every later one.</summary>
public sealed class StoredFormatTests(Emulator emulator) : IClassFixture<Emulator>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // A sweep of three-towns-1 at gap 0, with no cap and with a cap of 5.
    [Fact]
    public async Task A_sweep_stored_in_format_1_gives_all_its_results()
    {
        var account = StorageAccount.Connect(emulator.Connection);
        await account.PrepareAsync();
        var blobs = Repo.At("tests/data/stored-v1/blobs");
        foreach (var file in Directory.GetFiles(blobs, "*", SearchOption.AllDirectories))
        {
            await account.WriteAsync(Path.GetRelativePath(blobs, file).Replace('\\', '/'), File.ReadAllBytes(file));
        }

        foreach (var table in new[] { account.Sweeps, account.Scenarios, account.Results })
        {
            foreach (
                var row in JsonNode
                    .Parse(File.ReadAllText(Repo.At($"tests/data/stored-v1/{table.Name}.json")))
                    .AsArray()
            )
            {
                await table.AddEntityAsync(
                    new TableEntity(
                        row.AsObject()
                            .ToDictionary(
                                property => property.Key.Split(':')[0],
                                property => Typed(property.Key.Split(':')[1], property.Value)
                            )
                    )
                );
            }
        }

        var id = Path.GetFileName(Assert.Single(Directory.GetDirectories(Path.Combine(blobs, "sweeps"))));
        Assert.Contains(
            "completed: 2 of 2",
            (await Tool.RunAsync("status", id, "--storage", emulator.Connection)).Expect(0).Out
        );
        (await Tool.RunAsync("results", id, "--out", _scratch["out"], "--storage", emulator.Connection)).Expect(0);
        double[] known = [91402.69, 91276.63];
        Assert.Equal(known, Table.Read(_scratch["out/results.csv"]).Select(row => Math.Round(row.Number("profit"), 2)));
        Assert.Equal(
            known,
            (await new SweepStore(account).OutcomesAsync(id)).Select(outcome => Math.Round(outcome.Figures.Profit, 2))
        );
        foreach (var folder in Directory.GetDirectories(_scratch["out/scenarios"]))
        {
            (await Tool.RunAsync("verify", Repo.Known("three-towns-1"), folder)).Expect(0);
        }

        // Those are an earlier solver's results, so the same scenario is solved anew.
        var sweep = _scratch.Sweep(Repo.Known("three-towns-1"), "set: { gap: 0 }");
        (await Tool.RunAsync("sweep", sweep, "--out", _scratch["anew"], "--storage", emulator.Connection)).Expect(0);
        Assert.Equal("no", Assert.Single(Table.Read(_scratch["anew/results.csv"]))["reused"]);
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
