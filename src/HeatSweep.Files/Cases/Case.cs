using System.Collections.Concurrent;

namespace HeatSweep.Files;

/// <summary>
/// A case as its files state it, before any scenario's settings. <see cref="ScenarioBuilder"/> takes it from here.
/// </summary>
/// <param name="Findings">
/// What was wrong in single cells. Building a scenario reports these together with its own.
/// </param>
internal sealed record Case(
    CaseFolder Folder,
    IReadOnlyDictionary<TableSpec, IReadOnlyList<Row>> Tables,
    IReadOnlyDictionary<string, TimeColumn> Demand,
    IReadOnlyDictionary<string, TimeColumn> Series,
    Findings Findings
)
{
    /// <summary>Tables and series that could not be read. References into them are not faults of their own.</summary>
    public IReadOnlySet<string> Unreadable { get; init; } = new HashSet<string>();

    public string Id { get; } = Folder.Hash();

    /// <summary>
    /// Its own imbalance penalty for each horizon that has been asked for, which all scenarios on it share.
    /// </summary>
    public ConcurrentDictionary<string, double> Penalties { get; } = new();

    public static Case Open(string path) => CaseReader.Read(CaseFolder.Open(path));
}
