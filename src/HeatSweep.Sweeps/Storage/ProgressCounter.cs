using System.Globalization;
using Azure.Data.Tables;
using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// Counts a sweep's rows. They never change, so a running sweep's first rows are read once, however often it is polled.
/// </summary>
internal sealed class ProgressCounter(StorageAccount storage)
{
    // The pace counts in full once this share of the solves is done. Scenarios end in bursts.
    private const double PaceSettlesAt = 0.25;

    private readonly Cache<Start> _starts = new(16);

    public async Task<SweepStatus> CountAsync(SweepStatus sweep)
    {
        var isRunning = sweep.State == SweepState.Running;
        var start = isRunning ? await _starts.GetAsync(sweep.Id, () => Task.FromResult(new Start())) : new();
        var known = start.Tally;
        var (all, from) = (known, SweepStore.RowKeyOf(known.Done));
        var rows = storage.Scenarios.QueryAsync<TableEntity>(
            TableClient.CreateQueryFilter($"PartitionKey eq {sweep.Id} and RowKey ge {from}"),
            select: ["RowKey", "Status", "Reused"]
        );
        await foreach (var row in rows)
        {
            all = all.With(row);
            known = int.Parse(row.RowKey, CultureInfo.InvariantCulture) == all.Done - 1 ? all : known;
        }

        start.Tally = known;
        return sweep with
        {
            Done = all.Done,
            Failed = all.Failed,
            Reused = all.Reused,
            SecondsLeft = isRunning ? SecondsLeft(sweep, all) : null,
        };
    }

    private static double? SecondsLeft(SweepStatus sweep, Tally tally)
    {
        var elapsed = (DateTimeOffset.UtcNow - sweep.Created).TotalSeconds;
        var (solved, left) = (tally.Done - tally.Reused, sweep.Total - tally.Done);
        var bySize = Math.Max(0, (solved + left) * (sweep.SecondsEach ?? 0) / Environment.ProcessorCount - elapsed);
        if (solved == 0)
        {
            return bySize > 0 ? Math.Ceiling(bySize) : null;
        }

        var trust = bySize == 0 ? 1 : Math.Min(1, solved / (PaceSettlesAt * (solved + left)));
        return Math.Ceiling(trust * elapsed * left / solved + (1 - trust) * bySize);
    }

    private sealed record Tally(int Done, int Failed, int Reused)
    {
        public Tally With(TableEntity row) =>
            new(
                Done + 1,
                Failed + (row.GetString("Status") == Json.Word(Status.Failed) ? 1 : 0),
                Reused + (row.GetBoolean("Reused") == true ? 1 : 0)
            );
    }

    /// <summary>A sweep's rows up to the first that is missing.</summary>
    private sealed class Start
    {
        public Tally Tally { get; set; } = new(0, 0, 0);
    }
}
