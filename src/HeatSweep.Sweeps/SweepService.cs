using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>Sweeps on a storage account.</summary>
/// <param name="start">
/// Starts <see cref="SweepOrchestrator"/> under a sweep's id, which is all that differs between the hosts.
/// </param>
/// <param name="owner">The command that waits for the sweeps launched here, if they belong to one.</param>
internal sealed class SweepService(Stores stores, Func<string, Task> start, string? owner = null) : ISweeps
{
    public async Task<string> UploadAsync(Case source)
    {
        await stores.Cases.SaveAsync(source);
        return source.Id;
    }

    /// <summary>Checks every scenario against the stored case.</summary>
    public async Task<SweepSpec> PrepareAsync(SweepFile sweep) =>
        SweepSpec.Of(await stores.Cases.LoadAsync(sweep.Case), sweep);

    public async Task<SweepSpec> PrepareAsync(StudyRequest study) =>
        SweepSpec.Of(await stores.Cases.LoadAsync(study.Case), study);

    public Task<Estimate> EstimateAsync(SweepSpec spec) => Estimate.OfAsync(stores, spec);

    public async Task<SweepStatus> LaunchAsync(SweepFile sweep) => await LaunchAsync(await PrepareAsync(sweep));

    public async Task<SweepStatus> LaunchAsync(StudyRequest study) => await LaunchAsync(await PrepareAsync(study));

    public async Task<IReadOnlyList<SweepStatus>> ListAsync()
    {
        await stores.Account.PrepareAsync();
        return await stores.Sweeps.ListAsync();
    }

    public async Task<SweepStatus?> StatusAsync(string id) =>
        await stores.Sweeps.FindAsync(id) is { } sweep ? await stores.Sweeps.CountAsync(sweep) : null;

    public async Task<SweepStatus?> CancelAsync(string id)
    {
        if (await stores.Sweeps.FindAsync(id) is not null)
        {
            await stores.Sweeps.EndAsync(id, SweepState.Cancelled);
        }

        return await StatusAsync(id);
    }

    public async Task<byte[]?> FileAsync(string id, string path) =>
        await stores.Sweeps.FindAsync(id) is { } sweep ? await stores.Files.ReadAsync(sweep, path) : null;

    private async Task<SweepStatus> LaunchAsync(SweepSpec spec)
    {
        await stores.Account.PrepareAsync();
        await stores.Sweeps.CreateAsync(spec, owner);
        try
        {
            await start(spec.Id);
        }
        catch
        {
            await stores.Sweeps.EndAsync(spec.Id, SweepState.Failed, "It could not be queued.");
            throw;
        }

        return (await StatusAsync(spec.Id))!;
    }
}
