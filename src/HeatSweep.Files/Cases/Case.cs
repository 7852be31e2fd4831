using System.Collections.Concurrent;

namespace HeatSweep.Files;

/// <summary>The columns of the tables demand@NAME and series@NAME.</summary>
internal sealed record Year(Dictionary<string, TimeColumn> Demand, Dictionary<string, TimeColumn> Series);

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

    public IReadOnlyDictionary<string, Year> Years { get; init; } = new Dictionary<string, Year>();

    public string Id { get; } = Folder.Hash();

    /// <summary>
    /// Its own imbalance penalty for each horizon that has been asked for, which all scenarios on it share.
    /// </summary>
    public ConcurrentDictionary<string, double> Penalties { get; } = new();

    public static Case Open(string path) => CaseReader.Read(CaseFolder.Open(path));

    /// <summary>
    /// The case with a year's columns in place of its own. The year's come first, and so set the horizon.
    /// </summary>
    public Case In(Year year)
    {
        var replaced = year.Demand.Keys.Concat(year.Series.Keys).ToHashSet(Spelling.Names);
        return this with
        {
            Demand = Merge(year.Demand, Demand),
            Series = Merge(year.Series, Series),

            // An import's scale belongs to its own file.
            Tables = new Dictionary<TableSpec, IReadOnlyList<Row>>(Tables)
            {
                [Schema.Imports] = [.. Tables[Schema.Imports].Where(row => !replaced.Contains(row.Name))],
                [Schema.Formulas] = [.. Tables[Schema.Formulas].Where(row => !replaced.Contains(row.Name))],
            },
        };

        static Dictionary<string, TimeColumn> Merge(
            Dictionary<string, TimeColumn> first,
            IReadOnlyDictionary<string, TimeColumn> rest
        ) => first.Concat(rest).DistinctBy(column => column.Key, Spelling.Names).ToDictionary(Spelling.Names);
    }
}
