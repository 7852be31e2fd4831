namespace HeatSweep.Files;

/// <summary>Reads the column that a row of `imports` asks for.</summary>
internal sealed class ImportReader(CaseFiles files, IReadOnlyList<Row> imports, bool caseHasZone, Findings findings)
{
    // By file and stated encoding. It is empty for a file that could not be read, which has been reported.
    private readonly Dictionary<string, List<Sheet>> _sheets = new(Spelling.Names);
    private readonly HashSet<string> _taken = new(Spelling.Names);

    public bool HasTaken(CaseEntry entry) => _taken.Contains(entry.Name);

    /// <exception cref="BadInputException">With its faults, unless they have been reported.</exception>
    public TimeColumn Read(Row row, bool isDemand)
    {
        var sheets = SheetsOf(row);
        var hints = new StampHints(
            row.Text("time_column"),
            row.Text("time_zone") is { } zone ? Zones.Parse(zone, row.At("time_zone")) : null,
            Word(row, "stamps", "start", "end") is { } stamps ? stamps == "end" : null
        )
        {
            CaseHasZone = caseHasZone,
            IsImport = true,
        };
        var gaps =
            Word(row, "gaps", "refuse", "hold", "interpolate") is { } word ? Json.Enum<Gaps>(word)
            : isDemand ? Gaps.Refuse
            : Gaps.HoldOverClosedDays;
        var choice = new ImportChoice(row.Name, row.Text("column"), row.Text("where"), row.At);

        // Of a workbook's sheets exactly one must hold the series; the others may be covers and notes.
        var attempts = sheets.ConvertAll(sheet =>
        {
            var own = new Findings();
            return (Sheet: sheet, Findings: own, Column: own.Try(() => TimeSheet.Import(sheet, hints, choice, own)));
        });
        var read = attempts.FindAll(attempt => attempt.Column is not null);
        if (read.Count > 1)
        {
            throw new BadInputException(
                row.At("file"),
                $"Both {read[0].Sheet.Name} and {read[1].Sheet.Name} could hold the series. Keep one of them in the file, or name a `column` that only one has."
            );
        }

        var best = read.Count == 1 ? read[0] : attempts.MaxBy(attempt => attempt.Sheet.Rows.Count);
        findings.Add(best.Findings);
        return best.Column is { } column ? column with { Gaps = gaps } : throw new BadInputException([]);
    }

    private static string? Word(Row row, string column, params string[] words) =>
        row.Text(column) is not { } text ? null
        : words.Contains(Spelling.Keyword(text)) ? Spelling.Keyword(text)
        : throw new BadInputException(
            row.At(column),
            $"{Quote.Text(text)} will not do. Write {string.Join(", ", words[..^1])} or {words[^1]}."
        );

    /// <summary>The value that each import of a file asks for first; null if one takes all rows.</summary>
    private HashSet<string>? MarksFor(string file)
    {
        var values = imports
            .Where(row => Spelling.Names.Equals(RelativePath.Clean(row.Text("file") ?? ""), file))
            .Select(row => RowFilter.FirstValue(row.Text("where")))
            .ToList();
        return values.Contains(null) ? null : values.OfType<string>().ToHashSet(Spelling.Names);
    }

    private List<Sheet> SheetsOf(Row row)
    {
        var asked = row.Text("file")!;
        var name = RelativePath.Clean(asked)
            ?? throw new BadInputException(
                row.At("file"),
                $"{Quote.Text(asked)} lies outside the case's folder. Copy the file in and give its name."
            );

        // Marked first, so that a file that fails here is not reported again as a stray table.
        _taken.Add(name);
        var stated = row.Text("encoding") is not { } encoding
            ? null
            : CodePage.Named(encoding)
                ?? throw new BadInputException(
                    row.At("encoding"),
                    $"There is no encoding {Quote.Text(encoding)}. Write UTF-8, or one such as {string.Join(", ", CodePage.All.Select(page => page.Name))}."
                );
        var key = $"{stated?.CodePage} {name}";
        if (_sheets.TryAdd(key, []))
        {
            string[] own =
            [
                .. ((string[])["column", "time_column", "where"])
                    .SelectMany(column => row.Text(column)?.Split(['=', '+'], StringSplitOptions.TrimEntries) ?? [])
                    .Where(text => !text.All(char.IsAscii)),
            ];
            var clues = files.Clues with { Stated = stated, Names = () => files.Clues.Names().Concat(own) };
            var sheets = files.Entries.Find(entry => entry.IsSheet && Spelling.Names.Equals(entry.Name, name))
                is { } sheet
                ? [sheet.Read()]
                : files.SheetsIn(name, clues, MarksFor(name));
            _sheets[key] = sheets switch
            {
                null => throw new BadInputException(
                    row.At("file"),
                    $"The case has no file {Quote.Text(asked)}. {Spelling.Hint(asked, files.Entries.Select(entry => entry.Name))}"
                ),
                [] => throw new BadInputException(
                    row.At("file"),
                    $"{Quote.Text(asked)} holds no table. Download it again."
                ),
                _ => sheets,
            };
        }

        return _sheets[key] is [_, ..] known ? known : throw new BadInputException([]);
    }
}
