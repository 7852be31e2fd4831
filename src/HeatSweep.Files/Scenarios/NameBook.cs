namespace HeatSweep.Files;

/// <summary>Checks that names are unique across the case, and that every reference to one is right.</summary>
internal sealed class NameBook
{
    private static readonly TableSpec[] Named =
    [
        Schema.Nodes,
        Schema.Links,
        Schema.Sources,
        Schema.Boilers,
        Schema.Chps,
        Schema.Tanks,
    ];

    private readonly Case _case;
    private readonly Findings _findings;
    private readonly Dictionary<string, (Row Row, int Index)> _rows = new(Spelling.Names);
    private int _hintsLeft = 200;

    public NameBook(Case source, Findings findings)
    {
        (_case, _findings) = (source, findings);
        foreach (
            var (index, row) in Named
                .SelectMany(table => source.Tables[table].Index())
                .Where(entry => entry.Item.Name.Length > 0)
        )
        {
            if (!_rows.TryAdd(row.Name, (row, index)))
            {
                var first = _rows[row.Name].Row;
                findings.Fault(
                    row.At(row.Table.Keys[0]),
                    $"{Quote.Text(row.Name)} is also the name in {first.File}, row {first.Line}. Nodes, plants, links and tanks each need their own."
                );
            }
        }

        foreach (var column in source.Demand.Values)
        {
            Find(column.Name, column.NamedAt, "node", Schema.Nodes);
        }

        foreach (var row in source.Tables[Schema.Modes].Concat(source.Tables[Schema.Patterns]))
        {
            Find(row.Text("chp"), row.At("chp"), "CHP", Schema.Chps);
        }

        foreach (var row in source.Tables[Schema.Outages])
        {
            Find(
                row.Text("asset"),
                row.At("asset"),
                "source, boiler, CHP or link",
                Schema.Sources,
                Schema.Boilers,
                Schema.Chps,
                Schema.Links
            );
        }
    }

    /// <summary>The node's index, or −1.</summary>
    public int Node(Row row, string column) => Find(row.Text(column), row.At(column), "node", Schema.Nodes);

    private int Find(string? name, Place place, string what, params TableSpec[] tables)
    {
        if (name is not null && _rows.TryGetValue(name, out var found) && tables.Contains(found.Row.Table))
        {
            return found.Index;
        }

        // A name that two tables share has been reported as that.
        var choices = tables.SelectMany(table => _case.Tables[table]).Select(row => row.Name);
        if (
            name is not null
            && !tables.Any(table => _case.Unreadable.Contains(table.Name))
            && !(_rows.ContainsKey(name) && choices.Contains(name, Spelling.Names))
        )
        {
            // A hint compares with every name, which is too slow to do for each row of a huge wrong table.
            _findings.Fault(
                place,
                $"There is no {what} {Quote.Text(name)}. {(_hintsLeft-- > 0 ? Spelling.Hint(name, choices) : "Check its spelling.")}"
            );
        }

        return -1;
    }
}
