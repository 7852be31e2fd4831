namespace HeatSweep.Files;

/// <summary>Finds a case's tables among its files or sheets, and reads them.</summary>
internal sealed class CaseReader
{
    private readonly CaseFolder _folder;
    private readonly Findings _findings = new();
    private readonly Dictionary<TableSpec, IReadOnlyList<Row>> _tables = Schema.Tables.ToDictionary(
        table => table,
        IReadOnlyList<Row> (_) => []
    );
    private readonly Dictionary<string, TimeColumn> _demand = new(Spelling.Names);
    private readonly Dictionary<string, TimeColumn> _series = new(Spelling.Names);
    private readonly Dictionary<string, Year> _years = new(Spelling.Names);
    private readonly HashSet<string> _unreadable = [];
    private readonly Dictionary<string, List<Sheet>> _imported = new(Spelling.Names);
    private readonly List<Entry> _entries;

    private CaseReader(CaseFolder folder) => (_folder, _entries) = (folder, Entries(folder));

    public static Case Read(CaseFolder folder)
    {
        var reader = new CaseReader(folder);
        reader.ReadTables();
        reader.ReadImports();
        reader.ReadTimeTables();
        reader.CheckOthers();
        return new(folder, reader._tables, reader._demand, reader._series, reader._findings)
        {
            Unreadable = reader._unreadable,
            Years = reader._years,
        };
    }

    private static bool IsText(string file) => Path.GetExtension(file).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT";

    private static List<Entry> Entries(CaseFolder folder)
    {
        var texts = folder.Names.Where(IsText).ToList();
        var books = folder.Names.Where(Workbook.HasItsEnding).ToList();
        if (
            books.Count > 0
            && !texts.Any(name =>
                Spelling.Keyword(Path.GetFileNameWithoutExtension(name)) is "nodes" or "links" or "boilers"
            )
        )
        {
            var opened = books.Select(name => (Name: name, Book: new Workbook(name, folder.Read(name) ?? []))).ToList();
            var cases =
                opened.Count == 1
                    ? opened
                    : opened.FindAll(file =>
                        file.Book.SheetNames.Any(sheet => Spelling.Keyword(sheet) == Schema.Nodes.Name)
                    );
            return cases is [var (file, book)]
                ?
                [
                    .. book.SheetNames.Select(sheet => new Entry(
                        sheet,
                        Spelling.Keyword(sheet),
                        $"{file}, sheet {Quote.Bare(sheet)}",
                        () => book.Read(sheet),
                        IsSheet: true
                    )),
                ]
                : throw new BadInputException(
                    default,
                    $"{cases.Count} of the workbooks {string.Join(", ", books)} have a sheet `nodes`. Name the one that is the case."
                );
        }

        return
        [
            .. texts
                .Concat(books)
                .Select(name => new Entry(name, Spelling.Keyword(Path.GetFileNameWithoutExtension(name)), name, () =>
                    SheetsIn(name, folder.Read(name) ?? []) is [var only]
                        ? only
                        : throw new BadInputException(
                            new Place(name),
                            "A table in a workbook of its own must be its only sheet."
                        )
                )),
        ];
    }

    private static List<Sheet> SheetsIn(string name, byte[] bytes)
    {
        if (!Workbook.HasItsEnding(name))
        {
            return [CsvReader.Read(name, bytes)];
        }

        var book = new Workbook(name, bytes);
        return [.. book.SheetNames.Select(book.Read).Where(sheet => sheet.Rows.Count > 0)];
    }

    private void ReadTables()
    {
        // Imports come before the newer tables, since a file of such a name may be imported.
        foreach (var table in Schema.Tables.OrderBy(Schema.Newer.Contains))
        {
            var entries = _entries.FindAll(entry => IsTable(entry, table));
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
                new(_entries.Find(entry => entry.Table == Schema.Nodes.Name)?.Place ?? "nodes.csv"),
                "The case has no nodes. It needs a table `nodes` with a column `node` and a row for each."
            );
        }
    }

    private bool IsTable(Entry entry, TableSpec table) =>
        entry.Table == table.Name && (!Schema.Newer.Contains(table) || Holds(entry, table));

    /// <summary>
    /// An older case may have notes or a series under a newer table's name, or one near it. Those may well have a min and a max, but hardly its other headers.
    /// </summary>
    private bool Holds(Entry entry, TableSpec table)
    {
        if (_tables[Schema.Imports].Any(row => Spelling.Names.Equals(row.Text("file"), entry.Name)))
        {
            return false;
        }

        // One that cannot be read at all may be a cap, which must not vanish.
        return new Findings().Try(entry.Read) is { } sheet
            ? TableReader.Headers(sheet, table).Intersect(table.ColumnNames).Except(["min", "max"]).Any()
            : entry.Table == table.Name;
    }

    private void ReadImports()
    {
        var nodes = _tables[Schema.Nodes].Select(row => row.Name).ToHashSet(Spelling.Names);
        foreach (var row in _tables[Schema.Imports].Where(row => row.Name.Length > 0 && row.Text("file") is not null))
        {
            var isDemand = nodes.Contains(row.Name);
            if (_findings.Try(() => Import(row)) is { } column)
            {
                Add(isDemand ? _demand : _series, column, row.At("name"));
            }
            else
            {
                _unreadable.Add(isDemand ? Schema.Demand : Schema.Series);
            }
        }
    }

    private TimeColumn Import(Row row)
    {
        var hints = new StampHints(
            row.Text("time_column"),
            row.Text("time_zone") is { } zone ? Zones.Parse(zone, row.At("time_zone")) : null,
            row.Text("stamps") is not { } stamps
                ? null
                : Spelling.Keyword(stamps) switch
                {
                    "start" => false,
                    "end" => true,
                    _ => throw new BadInputException(
                        row.At("stamps"),
                        $"{Quote.Text(stamps)} is neither start nor end. Write one of them."
                    ),
                }
        )
        {
            CaseHasZone = _tables[Schema.Settings][0].Text("time_zone") is not null,
        };

        // Of a workbook's sheets exactly one must hold the series; the others may be covers and notes.
        var sheets = SheetsOf(row);
        var attempts = sheets
            .Select(sheet => (Sheet: sheet, Findings: sheets.Count == 1 ? _findings : new Findings()))
            .Select(attempt =>
                (
                    attempt.Sheet,
                    attempt.Findings,
                    Column: attempt.Findings.Try(() =>
                        new TimeSheet(attempt.Sheet, hints, row.Text("column"), attempt.Findings).Import(
                            row.Name,
                            row.Text("column"),
                            row.At("column")
                        )
                    )
                )
            )
            .ToList();
        var read = attempts.FindAll(attempt => attempt.Column is not null);
        if (read.Count > 1)
        {
            throw new BadInputException(
                row.At("file"),
                $"Both {read[0].Sheet.Name} and {read[1].Sheet.Name} could hold the series. Keep one of them in the file, or name a `column` that only one has."
            );
        }

        var best = read.Count == 1 ? read[0] : attempts.MaxBy(attempt => attempt.Sheet.Rows.Count);
        _findings.Add(best.Findings == _findings ? [] : best.Findings.Faults);
        return best.Column ?? throw new BadInputException([]);
    }

    private List<Sheet> SheetsOf(Row row)
    {
        var asked = row.Text("file")!;
        var name = RelativePath.Clean(asked)
            ?? throw new BadInputException(
                row.At("file"),
                $"{Quote.Text(asked)} lies outside the case's folder. Copy the file in and give its name."
            );
        if (!_imported.TryGetValue(name, out var sheets))
        {
            // Marked first, so that a file that fails here is not reported again as a stray table.
            _imported[name] = [];
            _imported[name] = sheets =
                _entries.Find(entry => entry.IsSheet && Spelling.Names.Equals(entry.Name, name)) is { } sheet
                    ? [sheet.Read()]
                : _folder.Read(name) is not { } bytes
                    ? throw new BadInputException(
                        row.At("file"),
                        $"The case has no file {Quote.Text(asked)}. {Spelling.Hint(asked, _entries.Select(entry => entry.Name))}"
                    )
                : SheetsIn(name, bytes);
        }

        return sheets.Count > 0
            ? sheets
            : throw new BadInputException(row.At("file"), $"{Quote.Text(asked)} cannot be read.");
    }

    private void ReadTimeTables()
    {
        foreach (var entry in _entries.Where(entry => entry.IsTimeTable && !_imported.ContainsKey(entry.Name)))
        {
            var isDemand = entry.TimeTable == Schema.Demand;
            if (_findings.Try(() => ReadTimeTable(entry.Read(), ColumnsFor(entry, isDemand))) is null)
            {
                _unreadable.Add(isDemand ? Schema.Demand : Schema.Series);
            }
        }
    }

    private Dictionary<string, TimeColumn> ColumnsFor(Entry entry, bool isDemand)
    {
        if (entry.Year is not { } name)
        {
            return isDemand ? _demand : _series;
        }

        _years.TryAdd(name, new(new(Spelling.Names), new(Spelling.Names)));
        return isDemand ? _years[name].Demand : _years[name].Series;
    }

    private Sheet ReadTimeTable(Sheet sheet, Dictionary<string, TimeColumn> columns)
    {
        if (sheet.Rows.Count > 0)
        {
            var table = new TimeSheet(sheet, new(Schema.Time), null, _findings);
            table.CheckHeadless();
            foreach (
                var column in table.ValueColumns.Where(column =>
                    !table.Header[column].IsEmpty && !Schema.IsNote(table.Header[column].Text)
                )
            )
            {
                var name = table.Header[column].Text;
                Add(columns, table.Read(name, column), new(sheet.Name, table.Header.Number, name));
            }
        }

        return sheet;
    }

    private void Add(Dictionary<string, TimeColumn> columns, TimeColumn column, Place namedAt)
    {
        if (!columns.TryAdd(column.Name, column with { NamedAt = namedAt }))
        {
            _findings.Fault(
                namedAt,
                $"{Quote.Text(column.Name)} is given at {columns[column.Name].NamedAt} too. Keep one."
            );
        }
    }

    /// <summary>Notes may lie beside the tables, but a table under a wrong name must not pass for a note.</summary>
    private void CheckOthers()
    {
        foreach (
            var entry in _entries.Where(entry =>
                !entry.IsTimeTable
                && !Schema.Tables.Any(table => IsTable(entry, table))
                && !_imported.ContainsKey(entry.Name)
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
                ?? (isNotes ? null : Spelling.SlipFor(entry.Table, Schema.TableNames));
            if (Schema.Newer.FirstOrDefault(table => table.Name == meant) is { } newer && !Holds(entry, newer))
            {
                _findings.Warn(
                    new(entry.Place),
                    $"It is not read: a table of {newer.Name} has the columns {string.Join(" and ", newer.Columns.Where(column => column.IsRequired).Select(column => $"`{column.Name}`"))}."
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
            else if (!isNotes)
            {
                _findings.Warn(
                    new(entry.Place),
                    $"It is not read: it is not imported, and the tables are {string.Join(", ", Schema.TableNames)}."
                );
            }
        }
    }

    /// <summary>A file or a worksheet.</summary>
    private sealed record Entry(string Name, string Table, string Place, Func<Sheet> Read, bool IsSheet = false)
    {
        /// <summary>The NAME of demand@NAME, as it is written.</summary>
        public string? Year =>
            (IsSheet ? Name : Path.GetFileNameWithoutExtension(Name)).Split('@', 2) is [_, var year]
                ? year.Trim()
                : null;

        public string TimeTable => Table.Split('@')[0].TrimEnd('_');

        public bool IsTimeTable =>
            TimeTable is Schema.Demand or Schema.Series
            || Table.StartsWith($"{Schema.Series}_", StringComparison.Ordinal);
    }
}
