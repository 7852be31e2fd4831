namespace HeatSweep.Files;

/// <summary>A case's named formulas, and what any text is made of, with nothing worked out.</summary>
internal sealed class FormulaTable(Case source, IReadOnlyList<Row> rows)
{
    public const string Column = "formula";

    private readonly Dictionary<string, Row> _rows = rows.DistinctBy(row => row.Name, Spelling.Names)
        .ToDictionary(row => row.Name, Spelling.Names);
    private readonly HashSet<string> _nodes = source
        .Tables[Schema.Nodes]
        .Select(row => row.Name)
        .ToHashSet(Spelling.Names);

    /// <summary>The nodes whose demand is a formula.</summary>
    public IEnumerable<string> Demands => _rows.Keys.Where(IsNode);

    /// <summary>The formulas that are series.</summary>
    public IEnumerable<string> Series => _rows.Keys.Where(name => !IsNode(name));

    public Row? Find(string name) => _rows.GetValueOrDefault(name);

    public bool IsNode(string name) => _nodes.Contains(name);

    /// <summary>Whether a series has that name, be it given or a formula.</summary>
    public bool IsSeries(string name) => source.Series.ContainsKey(name) || (_rows.ContainsKey(name) && !IsNode(name));

    /// <summary>All the names behind a name or a formula, through any other formulas. Faults are passed over.</summary>
    public List<string> Behind(string text)
    {
        List<string> found = [.. IsSeries(text) || IsNode(text) ? [text] : NamesIn(text)];
        var seen = found.ToHashSet(Spelling.Names);
        for (var next = 0; next < found.Count; next++)
        {
            found.AddRange(NamesIn(Find(found[next])?.Text(Column)).Where(seen.Add));
        }

        return found;
    }

    /// <summary>Of those, the given series and the parameters: what can be changed without changing anything twice.</summary>
    public IEnumerable<string> Inputs(string text) =>
        Behind(text).Where(name => IsSeries(name) && NamesIn(Find(name)?.Text(Column)).Count == 0);

    public void Check(Findings findings)
    {
        foreach (var row in rows.Where(row => row.Name.Length > 0))
        {
            var given = (IsNode(row.Name) ? source.Demand : source.Series).GetValueOrDefault(row.Name);
            if (given is not null || !ReferenceEquals(_rows[row.Name], row))
            {
                findings.Fault(
                    row.At("name"),
                    $"{Quote.Text(row.Name)} is given at {given?.NamedAt ?? _rows[row.Name].At("name")} too. Keep one, or rename this one."
                );
            }
            else if (FormulaFunctions.Clock.Contains(row.Name, Spelling.Names) && !IsNode(row.Name))
            {
                findings.Fault(
                    row.At("name"),
                    $"In a formula, {Quote.Text(row.Name)} is the clock's. Rename this one."
                );
            }
        }
    }

    private static IReadOnlyList<string> NamesIn(string? text) =>
        text is null ? [] : new Findings().Try(() => FormulaReader.Read(text, default))?.Names ?? [];
}
