namespace HeatSweep.Files;

/// <summary>
/// A case with a scenario's overrides written into its cells, so that they face the same checks as the files.
/// </summary>
internal sealed class CaseEdits
{
    private const string Size = "size";
    private const string Patterns = "patterns";
    private const string Start = "start";

    // Settings that are written like columns, but are none.
    private static readonly Dictionary<TableSpec, string> Extras = new()
    {
        [Schema.Links] = Size,
        [Schema.Chps] = Patterns,
        [Schema.Outages] = Start,
    };

    private readonly Case _case;
    private readonly Findings _findings;
    private readonly Dictionary<TableSpec, IReadOnlyList<Row>> _tables;

    public CaseEdits(Case source, IEnumerable<Setting> overrides, Findings findings)
    {
        (_case, _findings, _tables) = (source, findings, new(source.Tables));
        Add(overrides);
    }

    /// <summary>
    /// By name: a constant, another series, or a factor on the case's own values (which has an empty name).
    /// </summary>
    public Dictionary<string, Value> Series { get; } = new(Spelling.Names);

    /// <summary>By node, as <see cref="Series"/>.</summary>
    public Dictionary<string, Value> Demand { get; } = new(Spelling.Names);

    /// <summary>By CHP: how many of its given patterns it may use, where that differs from the rest.</summary>
    public Dictionary<string, int> PatternCounts { get; } = new(Spelling.Names);

    /// <summary>By asset: when its first outage is to start.</summary>
    public Dictionary<string, Setting> OutageStarts { get; } = new(Spelling.Names);

    public FormulaTable Formulas => new(_case, _tables[Schema.Formulas]);

    public Row Settings => _tables[Schema.Settings][0];

    public IReadOnlyList<Row> this[TableSpec table] => _tables[table];

    public void Add(IEnumerable<Setting> overrides)
    {
        foreach (var setting in overrides)
        {
            _findings.Try(() => Apply(setting));
        }
    }

    // A mode or pattern goes by its own name, its CHP's, or both. Any name may itself hold dots.
    private static bool Matches(string pattern, Row row) =>
        row.Table.Keys.Any(key => Setting.Fits(pattern, row.Text(key)))
        || (
            row.Table.Keys is [var owner, var own]
            && pattern
                .Index()
                .Any(letter =>
                    letter.Item == '.'
                    && Setting.Fits(pattern[..letter.Index], row.Text(owner))
                    && Setting.Fits(pattern[(letter.Index + 1)..], row.Text(own))
                )
        );

    private static BadInputException NoMatch(Setting setting, string what, string typed, IEnumerable<string> choices) =>
        new(setting.Place, $"There is no {what} {Quote.Text(typed)}. {Spelling.Hint(typed, choices)}");

    private Setting Apply(Setting setting)
    {
        var (head, rest) = setting.Key.Split('.', 2) is [var first, var second]
            ? (Spelling.Keyword(first), second.Trim())
            : (Schema.Settings.Name, setting.Key);
        if (head is Schema.Series or Schema.Demand)
        {
            EditSeries(setting, head == Schema.Demand, rest);
            return setting;
        }

        var table = Schema.Tables.FirstOrDefault(table => table.Name == head)
            ?? throw NoMatch(setting, "table", head, Schema.TableNames);
        var dot = table == Schema.Settings ? -1 : rest.LastIndexOf('.');
        if (dot < 0 && table != Schema.Settings)
        {
            throw new BadInputException(setting.Place, $"Write {table.Name}.NAME.COLUMN, where NAME may be *.");
        }

        var (name, column) = (dot < 0 ? null : rest[..dot].Trim(), Spelling.Keyword(rest[(dot + 1)..]));
        var editable =
            table == Schema.Imports
                ? ["scale"]
                : table.ColumnNames.Except(table.Keys).Concat(Extras.TryGetValue(table, out var extra) ? [extra] : []);
        if (!editable.Contains(column))
        {
            throw NoMatch(
                setting,
                table == Schema.Settings ? "setting" : $"column of `{table.Name}` to set called",
                column,
                editable
            );
        }

        if (
            name is not null
            && !_tables[table].Any(row => Matches(name, row))
            && !_case.Unreadable.Contains(table.Name)
        )
        {
            throw NoMatch(
                setting,
                $"row of `{table.Name}` called",
                name,
                _tables[table].SelectMany(row => table.Keys.Select(row.Text)).OfType<string>()
            );
        }

        EditRows(table, [.. _tables[table].Where(row => name is null || Matches(name, row))], column, setting);
        return setting;
    }

    private void EditRows(TableSpec table, HashSet<Row> chosen, string column, Setting setting)
    {
        if (table.IndexOf(column) < 0 && column != Size)
        {
            foreach (var row in chosen)
            {
                Note(row.Name, column, setting);
            }

            return;
        }

        // A factor on several rows passes over those that have no value, as long as one has.
        var mayBeEmpty = column != Size && table.Columns[table.IndexOf(column)].Default is null;
        if (mayBeEmpty && setting.Factor() is not null && chosen.Any(row => !double.IsNaN(row.Number(column))))
        {
            chosen.RemoveWhere(row => double.IsNaN(row.Number(column)));
        }

        _tables[table] =
        [
            .. _tables[table]
                .Select(row =>
                    !chosen.Contains(row) ? row
                    : column == Size ? Resize(row, setting)
                    : Edit(row, column, setting)
                ),
        ];
    }

    private void Note(string asset, string extra, Setting setting)
    {
        if (extra == Patterns)
        {
            PatternCounts[asset] = ScenarioSettings.Patterns(setting);
        }
        else
        {
            OutageStarts[asset] = setting;
        }
    }

    private void EditSeries(Setting setting, bool isDemand, string name)
    {
        var edits = isDemand ? Demand : Series;
        List<string> known =
        [
            .. name == "*" ? AllOf(isDemand, setting)
            : isDemand ? _tables[Schema.Nodes].Select(row => row.Name)
            : _case.Series.Keys.Concat(Formulas.Series),
        ];
        var names = known.FindAll(other => Setting.Fits(name, other));
        if (names.Count == 0)
        {
            throw NoMatch(setting, isDemand ? "node" : "series", name, known);
        }

        var column = new ColumnSpec(name, Kind.Hourly);
        foreach (var match in names)
        {
            edits[match] = Changed(edits.GetValueOrDefault(match) ?? new(1, ""), column, setting, setting.Place)
                ?? Value.Bad;
        }
    }

    /// <summary>What * stands for. A factor passes over a formula that it reaches through its inputs, so as to count once.</summary>
    private IEnumerable<string> AllOf(bool isDemand, Setting setting)
    {
        var formulas = Formulas;
        return isDemand
            ? _case.Demand.Keys.Union(
                formulas.Demands.Where(node =>
                    setting.Factor() is null || !formulas.Behind(node).Skip(1).Any(formulas.IsNode)
                ),
                Spelling.Names
            )
            : _case.Series.Keys;
    }

    private Row Edit(Row row, string column, Setting setting)
    {
        var spec = row.Table.Columns[row.Table.IndexOf(column)];
        return row.With(
            column,
            Changed(row[column] ?? new(row.Number(column)), spec, setting, row.At(column) with { Key = setting.Key })
        );
    }

    /// <summary>A factor scales both directions; a number becomes the larger of them.</summary>
    private Row Resize(Row row, Setting setting)
    {
        var size = Math.Max(row.Constant("capacity"), row.Constant("reverse_capacity"));
        if (setting.Factor() is null && (row.Text("capacity") ?? row.Text("reverse_capacity")) is { } series)
        {
            throw new BadInputException(
                setting.Place,
                $"The capacity of {Quote.Text(row.Name)} is the series {Quote.Text(series)}, so it has no one size. Write a factor such as x1.2."
            );
        }

        if (
            setting.Factor() is null
            && size > 0
            && setting.Value is not ['+', ..]
            && setting.Number(out var isPercent) is var wanted and >= 0
            && !isPercent
        )
        {
            setting = setting with { Value = FormattableString.Invariant($"x{wanted / size:E16}") };
        }

        return Edit(Edit(row, "capacity", setting), "reverse_capacity", setting);
    }

    private Value? Changed(Value old, ColumnSpec column, Setting setting, Place place)
    {
        var isNumeric = column.Kind is not (Kind.Text or Kind.YesNo);
        if (setting.Value.Length == 0 && (column.IsRequired || isNumeric))
        {
            throw new BadInputException(setting.Place, "It has no value. Write a new one, or a factor such as x1.2.");
        }

        if (isNumeric && column.Default is null && Spelling.Keyword(setting.Value) == "none")
        {
            return null;
        }

        var isSeries = Formulas.IsSeries(setting.Value);
        if (isNumeric && !isSeries && setting.Factor() is { } factor)
        {
            return old != Value.Bad || column.Default is not null
                ? old.Times(factor, column, place, _findings) with
                {
                    SetBy = setting.Key,
                }
                : throw new BadInputException(
                    setting.Place,
                    "The case gives it no value to scale. Write the new value itself."
                );
        }

        if (
            isNumeric
            && NumberText.Of(setting.Value) is { IsPercent: true, IsNumber: true } change
            && (!column.IsRatio || setting.Value is ['+' or '-' or '−', ..])
        )
        {
            var factors = setting.Value is ['+' or '-' or '−', ..]
                ? $"x{1 + change.Value:G12}"
                : $"x{change.Value:G12} for that share of it, or x{1 + change.Value:G12} for that much more";
            throw new BadInputException(
                setting.Place,
                $"{Quote.Text(setting.Value)} is no value for it. To change the case's own, write a factor: {factors}."
            );
        }

        if (
            isNumeric
            && !isSeries
            && column.Name != "initial_hours"
            && setting.Value is ['+', ..] or [>= '0' and <= '9', .., 'x' or 'X' or '×']
            && !setting.Value.Skip(1).Any("+*/(".Contains)
        )
        {
            throw new BadInputException(
                setting.Place,
                $"{Quote.Text(setting.Value)} could be a new value or a change. Write the new value with no sign, or a factor such as x1.1."
            );
        }

        var isPercent = false;
        var number = isNumeric ? setting.Number(out isPercent) : double.NaN;
        return setting.Value.Length == 0
            ? null
            : Value.Of(column, setting.Value, number, isPercent, setting.Place, _findings) with
            {
                SetBy = setting.Key,
            };
    }
}
