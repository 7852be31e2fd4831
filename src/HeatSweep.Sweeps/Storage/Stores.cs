namespace HeatSweep.Sweeps;

/// <summary>
/// All that a process keeps of one storage account. There is one per process, so that its caches are shared.
/// </summary>
internal sealed class Stores
{
    public Stores(StorageAccount account)
    {
        Account = account;
        Steps = new(account);
        Cases = new(account);
        Results = new(account);
        Sweeps = new(account);
        Progress = new(account);
        Files = new(this);
    }

    public StorageAccount Account { get; }
    public StepStore Steps { get; }
    public ProgressCounter Progress { get; }
    public CaseStore Cases { get; }
    public ResultStore Results { get; }
    public SweepStore Sweeps { get; }
    public SweepFiles Files { get; }

    /// <summary>Whether a plan of a sweep's first scenario needs a worker's memory to itself.</summary>
    public async Task<bool> IsHeavyAsync(SweepSpec sweep) =>
        HeatSweep.Files.Memory.IsHeavy(
            await Cases.ScenarioAsync(
                sweep.Case.Id,
                HeatSweep.Files.ScenarioSettings.Parse(sweep.Scenarios[0].Settings)
            )
        );
}
