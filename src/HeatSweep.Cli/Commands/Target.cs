using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>Where a command's sweeps are: a deployed app, a named storage account, or else the private store.</summary>
internal sealed record Target(string? Storage, string? Server)
{
    /// <summary>Runs work on the sweeps there. It gets the backend too, unless they are remote.</summary>
    public async Task<T> WithAsync<T>(
        Use use,
        Terminal terminal,
        Func<ISweeps, Backend?, Task<T>> work,
        CancellationToken cancel
    )
    {
        if (Server is not null)
        {
            using var remote = Storage is null
                ? new RemoteSweeps(Server, Environment.GetEnvironmentVariable("HEATSWEEP_KEY"))
                : throw new BadInputException(
                    new Place(Key: "--server"),
                    "A deployed app has its own storage. Give --server or --storage, not both."
                );
            return await work(remote, null);
        }

        await using var backend = await Backend.OpenAsync(Storage, use, terminal.Say, null, cancel);
        return await work(backend.Sweeps, backend);
    }
}
