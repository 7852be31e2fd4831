using HeatSweep.Files;
using HeatSweep.Model;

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

    /// <summary>A sweep's reference, without any cut.</summary>
    public Task<Scenario> FirstScenarioAsync(SweepSpec sweep) =>
        Cases.ScenarioAsync(sweep.Case.Id, ScenarioSettings.Parse(sweep.Scenarios[0].Settings));

    /// <summary>Whether a plan of a sweep needs a worker's memory to itself.</summary>
    public async Task<bool> IsHeavyAsync(string sweepId) =>
        Memory.IsHeavy(await FirstScenarioAsync(await Sweeps.SpecAsync(sweepId)));
}
