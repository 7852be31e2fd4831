using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>What can be done with sweeps, whether on a storage account or through a deployed app.</summary>
internal interface ISweeps
{
    /// <summary>Stores a case, and gives the id by which a sweep names it.</summary>
    Task<string> UploadAsync(Case source);

    /// <exception cref="BadInputException">With its faults.</exception>
    Task<Estimate> EstimateAsync(ILaunch request);

    /// <param name="idempotencyKey">The same request with the same key gives the same sweep.</param>
    /// <exception cref="BadInputException">With its faults. Nothing is queued.</exception>
    Task<SweepStatus> LaunchAsync(ILaunch request, string? idempotencyKey = null);

    Task<IReadOnlyList<SweepStatus>> ListAsync();

    Task<SweepStatus?> StatusAsync(string id);

    Task<SweepStatus?> CancelAsync(string id);

    /// <summary>Null if there is no such sweep.</summary>
    Task<Freed?> DeleteAsync(string id);

    Task<Freed> PruneAsync(TimeSpan age);

    Task<byte[]?> FileAsync(string id, string path);
}

/// <summary>A request that is right in itself, but not as things stand.</summary>
internal sealed class ConflictException(Place place, string message) : BadInputException(place, message);
