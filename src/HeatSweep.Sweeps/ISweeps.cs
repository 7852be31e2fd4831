using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>What can be done with sweeps, whether on a storage account or through a deployed app.</summary>
internal interface ISweeps
{
    /// <summary>Stores a case, and gives the id by which a sweep names it.</summary>
    Task<string> UploadAsync(Case source);

    /// <exception cref="BadInputException">With every fault. Nothing is queued.</exception>
    Task<SweepStatus> LaunchAsync(SweepFile sweep);

    /// <inheritdoc cref="LaunchAsync(SweepFile)"/>
    Task<SweepStatus> LaunchAsync(StudyRequest study);

    Task<IReadOnlyList<SweepStatus>> ListAsync();

    Task<SweepStatus?> StatusAsync(string id);

    Task<SweepStatus?> CancelAsync(string id);

    Task<byte[]?> FileAsync(string id, string path);
}
