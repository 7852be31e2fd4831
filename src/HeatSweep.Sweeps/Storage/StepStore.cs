using Azure.Data.Tables;

namespace HeatSweep.Sweeps;

/// <summary>A row for each step that has started and not ended, with how often it has.</summary>
internal sealed class StepStore(StorageAccount storage)
{
    private const string Starts = "Starts";

    /// <summary>False if an earlier start has not ended.</summary>
    public async Task<bool> TryStartFirstAsync(string sweepId, string step)
    {
        await storage.PrepareAsync();
        return await storage.Steps.TryAddAsync(RowOf(sweepId, step, 1));
    }

    /// <summary>Which start this is.</summary>
    public async Task<int> StartAgainAsync(string sweepId, string step)
    {
        var starts = 1 + ((await storage.Steps.FindAsync(sweepId, step))?.GetInt32(Starts) ?? 0);
        await storage.Steps.UpsertEntityAsync(RowOf(sweepId, step, starts));
        return starts;
    }

    public Task EndAsync(string sweepId, string step) => storage.Steps.DeleteEntityAsync(sweepId, step);

    private static TableEntity RowOf(string sweepId, string step, int starts)
    {
        var row = Rows.New(sweepId, step);
        row[Starts] = starts;
        return row;
    }
}
