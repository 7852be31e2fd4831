using Azure.Data.Tables;

namespace HeatSweep.Tests;

/// <summary>The short cuts that keep large sweeps quick must change no answer.</summary>
public sealed class StoreTests(Emulator emulator) : IClassFixture<Emulator>
{
    private readonly Stores _stores = new(StorageAccount.Connect(emulator.Connection));

    [Fact]
    public async Task Rows_that_come_out_of_order_are_each_counted_once()
    {
        await _stores.Account.PrepareAsync();
        var sweep = new SweepStatus("counted", "", "", SweepState.Running, DateTimeOffset.UtcNow, 5);
        var counts = new List<(int?, int?)>();
        foreach (var index in (int[])[2, 0, 4, 1, 3])
        {
            await _stores.Sweeps.RecordAsync(
                sweep.Id,
                ScenarioSpec.Of(index, "", []),
                new(index, "", index < 2 ? Status.Failed : Status.Solved, null)
            );
            var counted = await _stores.Progress.CountAsync(sweep);
            counts.Add((counted.Done, counted.Failed));
        }

        Assert.Equal([(1, 0), (2, 1), (3, 1), (4, 2), (5, 2)], counts);
    }

    [Theory]
    [InlineData("PartitionKey eq '1'", "1a 1b")]
    [InlineData("PartitionKey eq '1' and RowKey ge 'b'", "1b")]
    [InlineData("PartitionKey eq '01' and (RowKey eq 'a' or RowKey eq 'b')", "01a")]
    [InlineData("PartitionKey eq '1' and RowKey eq 'a' or PartitionKey eq '2'", "1a 2a")]
    [InlineData("PartitionKey eq '1' and (RowKey eq 'a') or (PartitionKey eq '2')", "1a 2a")]
    public async Task The_tuned_emulator_finds_the_rows_that_a_filter_names(string filter, string found)
    {
        await _stores.Account.PrepareAsync();
        foreach (var key in (string[])["1a", "1b", "01a", "2a"])
        {
            await _stores.Account.Steps.UpsertEntityAsync(new TableEntity(key[..^1], key[^1..]));
        }

        var rows = _stores.Account.Steps.Query<TableEntity>(filter);

        Assert.Equal(found, string.Join(' ', rows.Select(row => row.PartitionKey + row.RowKey)));
    }

    [Fact]
    public async Task A_bottleneck_study_is_not_continued_from_another_solvers_plan()
    {
        var sweeps = new SweepService(_stores, _ => Task.CompletedTask);
        var source = TestCase.From(Repo.Known("reverse-loss"));
        var id = (
            await sweeps.LaunchAsync(
                new StudyRequest("bottlenecks", "test", await sweeps.UploadAsync(source.Read()), [], [])
            )
        ).Id;
        var control = (await _stores.Sweeps.SpecAsync(id)).Scenarios[0];
        await _stores.Sweeps.RecordAsync(
            id,
            control,
            new(0, "an older key", Status.Solved, Figures.Of(source.Solve(), null, 0))
        );

        var refusal = await Assert.ThrowsAsync<InvalidDataException>(() => new StagePlanner(_stores).PlanAsync(id, 1));

        Assert.Contains("Another version", refusal.Message);
    }
}
