using System.Security.Cryptography;
using System.Text;
using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>Sweeps on a storage account.</summary>
/// <param name="start">
/// Starts <see cref="SweepOrchestrator"/> under a sweep's id, which is all that differs between the hosts.
/// </param>
/// <param name="owner">The command that waits for the sweeps launched here, if they belong to one.</param>
internal sealed class SweepService(Stores stores, Func<string, Task> start, string? owner = null) : ISweeps
{
    // A request is answered at once. The scenarios that were not built in this time are checked as they are solved.
    private static readonly TimeSpan CheckTime = TimeSpan.FromSeconds(0.7);

    public async Task<string> UploadAsync(Case source)
    {
        await stores.Cases.SaveAsync(source);
        return source.Id;
    }

    public async Task<Estimate> EstimateAsync(ILaunch request) =>
        await Estimate.OfAsync(stores, await PrepareAsync(request));

    public async Task<SweepStatus> LaunchAsync(ILaunch request, string? idempotencyKey = null)
    {
        await stores.Account.PrepareAsync();
        var spec = await PrepareAsync(request);
        if (idempotencyKey is not null)
        {
            spec = spec with { Key = Hash(Encoding.UTF8.GetBytes(idempotencyKey)) };
            spec = spec with
            {
                Id = await stores.Sweeps.ClaimAsync(
                    spec.Key,
                    spec.Id,
                    Hash([.. Encoding.UTF8.GetBytes(request.Route), .. request.ToJson()])
                ),
            };
        }

        var first = await stores.FirstScenarioAsync(spec);
        if (await stores.Sweeps.TryCreateAsync(spec, owner, Estimate.SecondsEach(first)))
        {
            await StartAsync(spec);
        }

        return (await StatusAsync(spec.Id))!;
    }

    public async Task<IReadOnlyList<SweepStatus>> ListAsync()
    {
        await stores.Account.PrepareAsync();
        return await stores.Sweeps.ListAsync();
    }

    public async Task<SweepStatus?> StatusAsync(string id) =>
        await stores.Sweeps.FindAsync(id) is { } sweep ? await stores.Progress.CountAsync(sweep) : null;

    public async Task<SweepStatus?> CancelAsync(string id)
    {
        if (await stores.Sweeps.FindAsync(id) is not null)
        {
            await stores.Sweeps.EndAsync(id, SweepState.Cancelled);
        }

        return await StatusAsync(id);
    }

    public async Task<Freed?> DeleteAsync(string id) =>
        await stores.Sweeps.FindAsync(id) switch
        {
            null => null,
            { State: SweepState.Running } => throw new ConflictException(
                new(Key: id),
                "The sweep is running. Cancel it first."
            ),
            var sweep => await new Pruner(stores).DeleteAsync(sweep),
        };

    public async Task<Freed> PruneAsync(TimeSpan age)
    {
        await stores.Account.PrepareAsync();
        return await new Pruner(stores).PruneAsync(DateTimeOffset.UtcNow - age);
    }

    public async Task<byte[]?> FileAsync(string id, string path) =>
        await stores.Sweeps.FindAsync(id) is { } sweep ? await stores.Files.ReadAsync(sweep, path) : null;

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private async Task<SweepSpec> PrepareAsync(ILaunch request)
    {
        SweepCases.CheckCount(request);
        var cases = new Dictionary<string, Case>();
        foreach (var id in request.Cases)
        {
            cases[id] = await stores.Cases.LoadAsync(id);
        }

        return SweepSpec.Of(id => cases[id], request, CheckTime);
    }

    private async Task StartAsync(SweepSpec spec)
    {
        try
        {
            // A case may have been pruned since this process read it.
            foreach (var id in spec.OtherCases.Append(spec.Case.Id))
            {
                await stores.Cases.SaveAsync(await stores.Cases.LoadAsync(id));
            }

            await start(spec.Id);
        }
        catch
        {
            await stores.Sweeps.EndAsync(spec.Id, SweepState.Failed, "It could not be queued. Launch it again.");
            await stores.Sweeps.ReleaseAsync(spec.Key);
            throw;
        }
    }
}
