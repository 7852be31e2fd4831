using ClosedXML.Excel;
using HeatSweep.Files;

namespace HeatSweep.Reports;

/// <summary>
/// A case as one workbook to edit: every table and column, each with its unit, a line of help, and any list of choices.
/// </summary>
internal static class CaseWorkbook
{
    // Help and lists reach this far down a table.
    private const int HelpedRows = 1_000;

    // What Excel allows in a cell's prompt.
    private const int LongestPrompt = 255;

    /// <summary>By table and column: its unit, its help, and its choices.</summary>
    public static IReadOnlyDictionary<(string Table, string Column), ColumnHelp> Help { get; } =
        Sheets
            .Resource("columns.tsv")
            .SelectMany(
                row => row[0].Split(' '),
                (row, table) =>
                    KeyValuePair.Create((table, row[1]), new ColumnHelp(row[2], row[3], row.ElementAtOrDefault(4)))
            )
            .ToDictionary();

    /// <param name="files">Plain CSV tables, by file name.</param>
    public static byte[] FromCsv(IReadOnlyDictionary<string, byte[]> files)
    {
        using var book = new XLWorkbook();
        var given = files
            .Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal))
            .ToDictionary(
                file => Path.GetFileNameWithoutExtension(file.Key),
                file => ColumnsOf(CsvReader.Read(file.Key, file.Value))
            );
        foreach (var table in Schema.Tables)
        {
            var own = given.GetValueOrDefault(table.Name) ?? [];
            Sheets.Add(book, table.Name, table == Schema.Settings ? AllSettings(own) : AllColumns(table, own));
        }

        foreach (var (name, columns) in given.Where(table => !book.Worksheets.Contains(table.Key)))
        {
            Sheets.Add(book, name, columns);
        }

        foreach (var table in Schema.Tables.Where(table => table != Schema.Settings))
        {
            AddHelp(book, table);
        }

        AddGuide(book);
        return Sheets.Save(book);
    }

    private static ShownColumn Column(string name, IEnumerable<string?> cells) =>
        new(name, Measure.Setting, "", Need.Always, [.. cells.Select(text => text is "" ? null : text)]);

    private static List<ShownColumn> ColumnsOf(Sheet sheet) =>
        [
            .. sheet
                .Rows[0]
                .Cells.Select(
                    (header, index) => Column(header.Text, sheet.Rows.Skip(1).Select(row => row[index].Text))
                ),
        ];

    /// <summary>Those that the case fills come first.</summary>
    private static List<ShownColumn> AllColumns(TableSpec table, List<ShownColumn> own) =>
        [.. own, .. table.ColumnNames.Except(own.Select(column => column.Heading)).Select(name => Column(name, []))];

    private static List<ShownColumn> AllSettings(List<ShownColumn> own)
    {
        var values = own is [var keys, var given, ..]
            ? keys.Cells.Zip(given.Cells).ToDictionary(row => $"{row.First}", row => $"{row.Second}")
            : [];
        var names = Schema.Settings.ColumnNames.ToList();
        return
        [
            Column("setting", names),
            Column("value", names.Select(name => values.GetValueOrDefault(name))),
            Column("note", names.Select(name => Help[(Schema.Settings.Name, name)].Line)),
        ];
    }

    private static void AddHelp(XLWorkbook book, TableSpec table)
    {
        var sheet = book.Worksheet(table.Name);
        foreach (var header in sheet.Row(1).CellsUsed().Where(cell => table.IndexOf(cell.GetText()) >= 0))
        {
            var (name, number) = (header.GetText(), header.Address.ColumnNumber);
            var help = Help[(table.Name, name)];
            Prompt(header.CreateDataValidation(), name, help);
            var cells = Prompt(sheet.Range(2, number, HelpedRows, number).CreateDataValidation(), name, help);
            if (help.Choices is { } choices)
            {
                // A list only offers: a cell may also name a series, or several assets.
                cells.List(
                    choices.Split('!') is [var other, var column]
                        ? RangeOf(book.Worksheet(other), column)
                        : $"\"{choices}\"",
                    inCellDropdown: true
                );
                cells.ShowErrorMessage = false;
            }

            if (table.Columns[table.IndexOf(name)].IsRequired)
            {
                header.Style.Fill.BackgroundColor = XLColor.FromHtml("#F3C49C");
            }
        }
    }

    private static IXLDataValidation Prompt(IXLDataValidation cells, string column, ColumnHelp help)
    {
        (cells.InputTitle, cells.InputMessage) = (column, help.Line[..Math.Min(LongestPrompt, help.Line.Length)]);
        return cells;
    }

    private static string RangeOf(IXLWorksheet sheet, string column)
    {
        var letter = sheet.Row(1).CellsUsed().First(cell => cell.GetText() == column).Address.ColumnLetter;
        return $"={sheet.Name}!${letter}$2:${letter}${HelpedRows}";
    }

    /// <summary>The reader passes over a sheet of notes.</summary>
    private static void AddGuide(XLWorkbook book)
    {
        var rows = Schema
            .Tables.SelectMany(
                table => table.Columns,
                (table, column) => (Table: table.Name, Column: column, Help: Help[(table.Name, column.Name)])
            )
            .ToList();
        ShownColumn[] columns =
        [
            Column("Sheet", rows.Select(row => row.Table)),
            Column("Column", rows.Select(row => row.Column.Name)),
            Column("Required", rows.Select(row => row.Column.IsRequired ? "yes" : "")),
            Column("May be a series or a formula", rows.Select(row => row.Column.IsHourly ? "yes" : "")),
            Column("Unit", rows.Select(row => row.Help.Unit)),
            Column("Meaning", rows.Select(row => row.Help.Text)),
        ];
        Sheets.Add(book, "notes", columns).Position = 1;
    }
}

/// <param name="Choices">Words parted by commas, or TABLE!COLUMN for the names there.</param>
internal sealed record ColumnHelp(string Unit, string Text, string? Choices)
{
    public string Line => Unit.Length > 0 ? $"{Text} Unit: {Unit}." : Text;
}
