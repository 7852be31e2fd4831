namespace HeatSweep.Files;

/// <summary>A case's options, and which assets exist only with one.</summary>
internal sealed class OptionBook
{
    private static readonly TableSpec[] Buildable =
    [
        Schema.Links,
        Schema.Sources,
        Schema.Boilers,
        Schema.Chps,
        Schema.Tanks,
    ];

    private readonly CaseEdits _edits;
    private readonly Findings _findings;

    public OptionBook(Case source, CaseEdits edits, Findings findings)
    {
        (_edits, _findings) = (edits, findings);
        All =
        [
            .. from row in edits[Schema.Options]
            let plain = Read(row)
            from option in findings.Try(() => new OptionSizes(source, edits, row).Expand(plain)) ?? [plain]
            select option,
        ];
        foreach (var twin in edits[Schema.Options].Twins().Union(edits[Schema.Options].Where(IsAlsoSize)))
        {
            findings.Fault(twin.At("option"), $"There is an option {Quote.Text(twin.Name)} already. Rename one.");
        }

        foreach (
            var row in Optional()
                .Where(row =>
                    !All.Any(option => Brings(option, row)) && !source.Unreadable.Contains(Schema.Options.Name)
                )
        )
        {
            findings.Fault(
                row.At("option"),
                $"There is no option {Quote.Text(row.Text("option")!)}. Give it a row in the table `options`, with its `investment`."
            );
        }
    }

    /// <summary>In the table's order.</summary>
    public IReadOnlyList<BuildOption> All { get; }

    /// <summary>
    /// Of options that bring nothing, and of two that could both be built though one undoes the other.
    /// </summary>
    public void WarnOfSlips()
    {
        foreach (var (index, (option, row)) in All.DistinctBy(option => option.Row).Zip(_edits[Schema.Options]).Index())
        {
            if (option.Changes.Count == 0 && AssetsOf(option) is { Count: 0 })
            {
                _findings.Warn(
                    row.At("option"),
                    $"{Quote.Text(option.Name)} builds nothing. Write its name in its assets' column `option`, or give it a `set`."
                );
            }
            else if (
                All.DistinctBy(other => other.Row)
                    .Take(index)
                    .FirstOrDefault(other =>
                        !other.Excludes(option)
                        && other.Changes.Any(earlier => option.Changes.Any(change => change.Overwrites(earlier.Key)))
                    ) is
                { } undone
            )
            {
                _findings.Warn(
                    row.At("set"),
                    $"It replaces what {Quote.Text(undone.Row)} sets. If they are alternatives, give both one `group`."
                );
            }
        }
    }

    /// <summary>Those that a scenario builds, in the table's order.</summary>
    public List<BuildOption> Chosen(Setting? build)
    {
        var names = NameList.Split(build?.Value, name => Find(name) is not null);
        foreach (var name in names.Where(name => Find(name) is null))
        {
            _findings.Fault(
                build!.Place,
                $"There is no option {Quote.Text(name)}. {Spelling.Hint(name, All.Select(option => option.Name))}"
            );
        }

        List<BuildOption> chosen = [.. All.Where(option => names.Contains(option.Name, Spelling.Names))];
        foreach (
            var group in chosen
                .GroupBy(option => (option.Group is null, (option.Group ?? option.Row).ToUpperInvariant()))
                .Where(group => group.Count() > 1)
        )
        {
            _findings.Fault(
                build!.Place,
                $"{string.Join(" and ", group.Select(option => Quote.Text(option.Name)))} are of one group, {Quote.Text(group.First().Group ?? group.First().Row)}. Build one of them."
            );
        }

        return chosen;
    }

    /// <summary>The names of the assets whose option is not built.</summary>
    public HashSet<string> Unbuilt(IEnumerable<BuildOption> built) =>
        Optional()
            .Where(row => !built.Any(option => Brings(option, row)))
            .Select(row => row.Name)
            .ToHashSet(Spelling.Names);

    /// <summary>The assets that an option builds or changes; null if it may change anything else.</summary>
    public HashSet<string>? AssetsOf(BuildOption option)
    {
        var assets = Optional().Where(row => Brings(option, row)).Select(row => row.Name).ToHashSet(Spelling.Names);
        foreach (var key in option.Changes.Select(change => change.Key.Split('.', StringSplitOptions.TrimEntries)))
        {
            if (
                key is not [var table, var name and not "*", var column]
                || Spelling.Keyword(column) == "meter"
                || !Buildable.Any(own => own.Name == Spelling.Keyword(table))
            )
            {
                return null;
            }

            assets.Add(name);
        }

        return assets;
    }

    private static bool Brings(BuildOption option, Row asset) =>
        Spelling.Names.Equals(option.Row, asset.Text("option"));

    private bool IsAlsoSize(Row row) =>
        All.Any(option => option.Size is not null && Spelling.Names.Equals(option.Name, row.Name));

    private IEnumerable<Row> Optional() =>
        Buildable.SelectMany(table => _edits[table]).Where(row => row.Text("option") is not null);

    private BuildOption? Find(string name) => All.FirstOrDefault(option => Spelling.Names.Equals(option.Name, name));

    private BuildOption Read(Row row)
    {
        if (row.Number("lifetime") == 0)
        {
            _findings.Fault(row.At("lifetime"), "It is 0. Write the years for which it serves.");
        }

        if (Spelling.Keyword(row.Name) == NameList.None || row.Name.Contains(NameList.Joint, StringComparison.Ordinal))
        {
            _findings.Fault(
                row.At("option"),
                "Results join options with ' + ', and call the empty set 'none'. Rename it."
            );
        }

        var parts = row.Text("set")?.Split(NameList.Joint, StringSplitOptions.TrimEntries) ?? [];
        foreach (var part in parts.Where(part => !IsChange(part)))
        {
            _findings.Fault(
                row.At("set"),
                $"{Quote.Text(part)} is no change to the case. Write such as links.main.size=x1.5, and join several with ' + '."
            );
        }

        return new(
            row.Name,
            row.Number("investment"),
            row.Number("lifetime"),
            row.Number("yearly_cost"),
            [.. parts.Where(IsChange).Select(Setting.Parse)],
            row.Text("group")
        );

        static bool IsChange(string part) =>
            part.Split('=', 2) is [var key, _] && key.Contains('.', StringComparison.Ordinal);
    }
}
