namespace HeatSweep.Sweeps;

/// <summary>
/// All that a process keeps of one storage account. There is one per process, so that its caches are shared.
/// </summary>
internal sealed class Stores
{
    public Stores(StorageAccount account) =>
        (Account, Cases, Results, Sweeps, Files) = (account, new(account), new(account), new(account), new(this));

    public StorageAccount Account { get; }
    public CaseStore Cases { get; }
    public ResultStore Results { get; }
    public SweepStore Sweeps { get; }
    public SweepFiles Files { get; }
}
