using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>The cases that a request names: by their paths, or by the ids of stored ones.</summary>
internal sealed class NamedCases
{
    private readonly ILaunch _request;

    // Null for one that is stored.
    private readonly Dictionary<string, Case?> _cases;

    /// <param name="folder">What paths are relative to.</param>
    public NamedCases(ILaunch request, string? folder = null)
    {
        SweepCases.CheckCount(request);
        _request = request;
        _cases = request.Cases.ToDictionary(
            name => name,
            name =>
            {
                var path = folder is null ? name : Path.Combine(folder, name.Replace('\\', '/'));
                return CaseStore.IsId().IsMatch(name) && !Path.Exists(path) ? null : Case.Open(path);
            }
        );
    }

    /// <summary>If not, only the store can check the request.</summary>
    public bool AreAtHand => !_cases.ContainsValue(null);

    public Case this[string name] =>
        _cases[name]
        ?? throw new BadInputException(
            new Place(Key: SweepFile.CaseKey),
            "This command reads no storage. Name the case's folder or workbook, or check the sweep with `sweep --dry-run`."
        );

    /// <summary>Stores those that are at hand, and gives the request with ids for names.</summary>
    public async Task<ILaunch> UploadAsync(ISweeps sweeps)
    {
        var ids = new Dictionary<string, string>();
        foreach (var (name, source) in _cases)
        {
            ids[name] = source is null ? name : await sweeps.UploadAsync(source);
        }

        return _request.On(name => ids[name]);
    }
}
