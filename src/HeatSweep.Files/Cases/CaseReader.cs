namespace HeatSweep.Files;

/// <summary>Finds a case's tables among its files or sheets, and reads them.</summary>
internal sealed class CaseReader
{
    private readonly Findings _findings = new();
    private readonly Dictionary<TableSpec, IReadOnlyList<Row>> _tables = Schema.Tables.ToDictionary(
        table => table,
        IReadOnlyList<Row> (_) => []
    );
    private readonly Dictionary<string, TimeColumn> _demand = new(Spelling.Names);
    private readonly Dictionary<string, TimeColumn> _series = new(Spelling.Names);
    private readonly Dictionary<string, Year> _years = new(Spelling.Names);
    private readonly HashSet<string> _unreadable = [];
    private readonly CaseFiles _files;

    private CaseReader(CaseFolder folder) => _files = new(folder);

    public static Case Read(CaseFolder folder)
    {
        var reader = new CaseReader(folder);
        reader.ReadTables();
        var imports = reader.ReadImports();
        var others = reader._files.Entries.FindAll(entry => !imports.HasTaken(entry));
        reader.ReadTimeTables(others);
        reader.CheckOthers(others);
        return new(folder, reader._tables, reader._demand, reader._series, reader._findings)
        {
            Unreadable = reader._unreadable,
            Years = reader._years,
        };
    }

    private void ReadTables()
    {
        // Imports come before the newer tables, since a file of such a name may be imported.
        foreach (var table in Schema.Tables.OrderBy(Schema.Newer.Contains))
        {
            var entries = _files.Entries.FindAll(entry => IsTable(entry, table));
            entries
                .Skip(1)
                .ToList()
                .ForEach(extra =>
                    _findings.Fault(new(extra.Place), $"{entries[0].Place} is the table `{table.Name}` too. Keep one.")
                );
            if (
                entries.Count > 0
                && _findings.Try(() => TableReader.Read(entries[0].Read(), table, _findings)) is var rows
            )
            {
                _tables[table] = rows ?? [];
                _unreadable.UnionWith(rows is null ? [table.Name] : []);
            }
        }

        if (_tables[Schema.Settings].Count == 0)
        {
            _tables[Schema.Settings] =
            [
                new(Schema.Settings, Schema.Settings.Name, null, new Value?[Schema.Settings.Columns.Length]),
            ];
        }

        if (_tables[Schema.Nodes].Count == 0 && _unreadable.Add(Schema.Nodes.Name))
        {
            _findings.Fault(
                new(_files.Entries.Find(entry => entry.Table == Schema.Nodes.Name)?.Place ?? "nodes.csv"),
                "The case has no nodes. It needs a table `nodes` with a column `node` and a row for each."
            );
        }
    }

    private bool IsTable(CaseEntry entry, TableSpec table) =>
        entry.Table == table.Name
        && !(entry.IsPlainText && IsProse(entry, table.Name))
        && (!Schema.Newer.Contains(table) || Holds(entry, table));

    private static bool IsTimeTable(CaseEntry entry) =>
        entry.IsTimeTable && !(entry.IsPlainText && IsProse(entry, Schema.Demand));

    /// <summary>
    /// Such as SOURCE.txt, or a sheet `Source`: it has none of a table's headers, and no table of numbers either.
    /// </summary>
    private static bool IsProse(CaseEntry entry, string table)
    {
        var headers = Schema.Tables.FirstOrDefault(known => known.Name == table) is { } spec
            ? (spec == Schema.Settings ? ["setting", "value"] : spec.ColumnNames)
            : [Schema.Time];
        return new Findings().Try(entry.Read) is { Rows.Count: > 0 } sheet
            && !sheet.Rows.Any(row =>
                row.Cells.Count(cell => !cell.IsEmpty) > 1
                && row.Cells.Any(cell =>
                    headers.Contains(Spelling.Keyword(cell.Text))
                    || (!entry.IsPlainText && NumberText.Of(cell.Text).IsNumber)
                )
            )
            && !(table == Schema.Nodes.Name && TableReader.LooksLike(sheet, Schema.Nodes));
    }

    /// <summary>
    /// An older case may have notes or a series under a newer table's name, or one near it. Those may well have a min
    /// and a max, but hardly its other headers.
    /// </summary>
    private bool Holds(CaseEntry entry, TableSpec table)
    {
        if (_tables[Schema.Imports].Any(row => Spelling.Names.Equals(row.Text("file"), entry.Name)))
        {
            return false;
        }

        // One that cannot be read at all may be a cap, which must not vanish.
        if (new Findings().Try(entry.Read) is not { } sheet)
        {
            return entry.Table == table.Name;
        }

        // A list of meters, or their readings, is the table only if a plant names one or it has their own columns.
        if (table == Schema.Meters)
        {
            var own = TableReader.Headers(sheet, table);
            var isNamed = _tables[Schema.Boilers].Concat(_tables[Schema.Chps]).Any(row => row["meter"] is not null);
            return (isNamed && own.Contains("meter"))
                || own.Intersect(table.ColumnNames).Except(["meter", "load"]).Any();
        }

        // Any list may have an `item`, an `amount` or a `name`.
        var headers = TableReader.Headers(sheet, table).Intersect(table.ColumnNames).Except(["min", "max"]);
        return table != Schema.Limits && table != Schema.Options
            ? entry.Table == table.Name && headers.Count() > 1
            : headers.Any();
    }

    private ImportReader ReadImports()
    {
        var imports = new ImportReader(
            _files,
            _tables[Schema.Imports],
            _tables[Schema.Settings][0].Text("time_zone") is not null,
            _findings
        );
        var nodes = _tables[Schema.Nodes].Select(row => row.Name).ToHashSet(Spelling.Names);
        foreach (var row in _tables[Schema.Imports].Where(row => row.Name.Length > 0 && row.Text("file") is not null))
        {
            var isDemand = nodes.Contains(row.Name);
            if (!row.Values.Contains(Value.Bad) && _findings.Try(() => imports.Read(row, isDemand)) is { } column)
            {
                Add(isDemand ? _demand : _series, column with { NamedAt = row.At("name") });
            }
            else
            {
                _unreadable.Add(isDemand ? Schema.Demand : Schema.Series);
            }
        }

        return imports;
    }

    private void ReadTimeTables(List<CaseEntry> entries)
    {
        foreach (var entry in entries.Where(IsTimeTable))
        {
            var isDemand = entry.TimeTable == Schema.Demand;
            if (_findings.Try(() => ReadTimeTable(entry.Read(), ColumnsFor(entry, isDemand), isDemand)) is null)
            {
                _unreadable.Add(isDemand ? Schema.Demand : Schema.Series);
            }
        }
    }

    private Dictionary<string, TimeColumn> ColumnsFor(CaseEntry entry, bool isDemand)
    {
        if (entry.Year is not { } name)
        {
            return isDemand ? _demand : _series;
        }

        _years.TryAdd(name, new(new(Spelling.Names), new(Spelling.Names)));
        return isDemand ? _years[name].Demand : _years[name].Series;
    }

    private Sheet ReadTimeTable(Sheet sheet, Dictionary<string, TimeColumn> columns, bool isDemand)
    {
        foreach (
            var column in sheet.Rows.Count > 0
                ? TimeSheet.ReadAll(sheet, Schema.Time, name => !Schema.IsNote(name), _findings)
                : []
        )
        {
            if (column.Values.Length > 0 && column.Values.All(double.IsNaN) && !IsNamed(column.Name))
            {
                _findings.Warn(column.NamedAt, "It is left out, since it holds no numbers.");
            }
            else if (column.Name.Contains(TextDecoder.Unknown))
            {
                throw new BadInputException(sheet.Place, TextDecoder.UnknownCure);
            }
            else
            {
                Add(columns, column with { Gaps = isDemand ? Gaps.Refuse : Gaps.HoldOverClosedDays });
            }
        }

        return sheet;
    }

    /// <summary>Whether a column of that name, or one near it, has a part in the case.</summary>
    private bool IsNamed(string name) =>
        Spelling.SlipFor(
            name,
            _tables
                .Values.SelectMany(rows => rows)
                .SelectMany(row => row.Values)
                .Select(cell => cell?.Text)
                .OfType<string>()
                .Append(Schema.PowerPrice)
                .Distinct()
        )
            is not null;

    private void Add(Dictionary<string, TimeColumn> columns, TimeColumn column)
    {
        if (!columns.TryAdd(column.Name, column))
        {
            _findings.Fault(
                column.NamedAt,
                $"{Quote.Text(column.Name)} is given at {columns[column.Name].NamedAt} too. Keep one."
            );
        }
    }

    /// <summary>Notes may lie beside the tables, but a table under a wrong name must not pass for a note.</summary>
    private void CheckOthers(List<CaseEntry> entries)
    {
        foreach (
            var entry in entries.Where(entry =>
                !IsTimeTable(entry) && !Schema.Tables.Any(table => IsTable(entry, table))
            )
        )
        {
            var isNotes = Schema.IsNote(entry.Table);
            if (
                !isNotes
                && !entry.IsSheet
                && !entry.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
                && Spelling.SlipFor(entry.Table, Schema.TableNames) is null
            )
            {
                continue;
            }

            var sheet = new Findings().Try(entry.Read);
            var meant = Schema
                .Tables.FirstOrDefault(table =>
                    sheet is not null && _tables[table].Count == 0 && TableReader.LooksLike(sheet, table)
                )
                ?.Name
                ?? (
                    isNotes || Spelling.SlipFor(entry.Table, Schema.TableNames) is not { } near || IsProse(entry, near)
                        ? null
                        : near
                );
            if (Schema.Newer.FirstOrDefault(table => table.Name == meant) is { } newer && !Holds(entry, newer))
            {
                _findings.Warn(
                    new(entry.Place),
                    $"It is not read: the table of {newer.Name} has that name, and the columns {string.Join(" and ", newer.Columns.Where(column => column.IsRequired).Select(column => $"`{column.Name}`"))}."
                );
            }
            else if (meant is not null)
            {
                _findings.Fault(
                    new(entry.Place),
                    $"There is no table of this name. Did you mean `{meant}`? Rename it, or take it out of the case."
                );
                _unreadable.Add(meant);
            }
            else if (!isNotes && !entry.IsPlainText)
            {
                _findings.Warn(
                    new(entry.Place),
                    $"It is not read: it is not imported, and the tables are {string.Join(", ", Schema.TableNames)}."
                );
            }
        }
    }
}
