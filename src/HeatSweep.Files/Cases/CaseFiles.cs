namespace HeatSweep.Files;

/// <summary>A file or a worksheet that could be a table.</summary>
/// <param name="Table">Its name as a keyword.</param>
internal sealed record CaseEntry(string Name, string Table, string Place, Func<Sheet> Read, bool IsSheet = false)
{
    /// <summary>The NAME of demand@NAME, as it is written.</summary>
    public string? Year =>
        (IsSheet ? Name : Path.GetFileNameWithoutExtension(Name)).Split('@', 2) is [_, var year] ? year.Trim() : null;

    public string TimeTable => Table.Split('@')[0].TrimEnd('_');

    public bool IsTimeTable =>
        TimeTable is Schema.Demand or Schema.Series || Table.StartsWith($"{Schema.Series}_", StringComparison.Ordinal);

    /// <summary>Such a file is as likely to be prose.</summary>
    public bool IsPlainText => !IsSheet && Name.EndsWith(".txt", StringComparison.OrdinalIgnoreCase);
}

/// <summary>A case's files or sheets, and what its names say of their encodings.</summary>
internal sealed class CaseFiles
{
    // A smaller file is held whole, so that a wrong `where` can be answered with all the right ones.
    private const int LargeFileBytes = 8 << 20;

    private readonly CaseFolder _folder;
    private readonly Lazy<HashSet<string>> _names;

    public CaseFiles(CaseFolder folder)
    {
        (_folder, _names) = (folder, new(ForeignNames));
        Clues = new(() => _names.Value) { MayGuess = folder.IsStored };
        var (texts, books) = (folder.Names.Where(IsText).ToList(), folder.Names.Where(Workbook.HasItsEnding).ToList());

        // An .xls file beside another of its name is the original from which that was saved.
        var oldBooks = folder
            .Names.Where(Book.HasOldEnding)
            .ExceptBy(texts.Concat(books).Select(TableOf), TableOf)
            .ToList();
        var hasTables = texts.Concat(oldBooks).Any(name => TableOf(name) is "nodes" or "links" or "boilers");
        Entries =
            !hasTables && (books.Count > 0 ? books : oldBooks) is [_, ..] candidates
                ? SheetsOfCase(candidates)
                : [.. texts.Concat(books).Concat(oldBooks).Select(FileEntry)];
    }

    public List<CaseEntry> Entries { get; }

    public TextClues Clues { get; }

    /// <summary>The sheets of a file that are not empty; null if there is no such file.</summary>
    /// <param name="marks">What the wanted rows have in some cell, so that a large file need not be held whole.</param>
    public List<Sheet>? SheetsIn(string name, TextClues clues, HashSet<string>? marks = null) =>
        _folder.Read(name) is { } bytes
            ?
            [
                .. Book.Open(name, bytes, clues, bytes.Length > LargeFileBytes ? marks : null)
                    .Select(sheet => sheet.Read())
                    .Where(sheet => sheet.Rows.Count > 0 || sheet.Delimiter is not null),
            ]
            : null;

    private static bool IsText(string file) => Path.GetExtension(file).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT";

    private static string TableOf(string file) => Spelling.Keyword(Path.GetFileNameWithoutExtension(file));

    private CaseEntry FileEntry(string name) =>
        new(name, TableOf(name), name, () =>
            SheetsIn(name, Clues) is [var only]
                ? only
                : throw new BadInputException(
                    new Place(name),
                    "A table in a workbook of its own must be its only sheet."
                )
        );

    private List<CaseEntry> SheetsOfCase(List<string> books)
    {
        var opened = books
            .Select(name => (Name: name, Sheets: Book.Open(name, _folder.Read(name) ?? [], Clues)))
            .ToList();
        var cases =
            opened.Count == 1
                ? opened
                : opened.FindAll(file =>
                    file.Sheets.Exists(sheet => Spelling.Keyword(sheet.Name) == Schema.Nodes.Name)
                );
        return cases is [var (file, sheets)]
            ? sheets.ConvertAll(sheet => new CaseEntry(
                sheet.Name,
                Spelling.Keyword(sheet.Name),
                $"{file}, sheet {Quote.Bare(sheet.Name)}",
                sheet.Read,
                IsSheet: true
            ))
            : throw new BadInputException(
                default,
                $"{cases.Count} of the workbooks {string.Join(", ", books)} have a sheet `nodes`. Name the one that is the case."
            );
    }

    /// <summary>
    /// The texts beyond ASCII in the case's CSV files. Those in Unicode come first. Of the others the longest is the
    /// surest, and lends its names to the rest.
    /// </summary>
    private HashSet<string> ForeignNames()
    {
        var names = new HashSet<string>(Spelling.Names);
        var files =
            from entry in Entries ?? []
            where !entry.IsSheet && entry.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            let bytes = new Findings().Try(() => _folder.Read(entry.Name)) ?? []
            let isUnicode = TextDecoder.IsUnicode(bytes)
            let sample = bytes is [0xFF or 0xFE or 0, ..] or [_, 0, ..]
                ? bytes[..Math.Min(bytes.Length & ~3, 1 << 16)]
                : TextDecoder.Sample(bytes)
            orderby isUnicode descending, sample.Count(letter => letter >= 0x80) descending
            select sample;
        foreach (var sample in files.ToList())
        {
            var text = new Findings().Try(() => TextDecoder.Decode(sample, "", new(() => names))) ?? "";
            names.UnionWith(
                text.Split([',', ';', '\t', '|', '"', '\r', '\n', '='], StringSplitOptions.TrimEntries)
                    .Where(cell => !cell.All(char.IsAscii) && !cell.Contains(TextDecoder.Unknown))
                    .Take(Limits.Nodes)
            );
        }

        return names;
    }
}
