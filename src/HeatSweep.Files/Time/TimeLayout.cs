namespace HeatSweep.Files;

/// <summary>Where a sheet has its titles, its headers and its dates, found by its shape alone.</summary>
/// <param name="Header">The one row that names the columns best.</param>
/// <param name="Above">All rows above the values.</param>
internal sealed record TimeLayout(
    Sheet Sheet,
    SheetRow Header,
    IReadOnlyList<SheetRow> Above,
    DateColumns Dates,
    Headers Headers
)
{
    // Enough to outnumber any titles and notes.
    private const int RowsLookedAt = 20_000;

    public IEnumerable<SheetRow> Body => Sheet.Rows.SkipWhile(row => row.Number <= Header.Number);

    public Place TimePlace => new(Sheet.Name, Column: HeaderOf(Dates.First));

    public int Width { get; private init; }

    /// <param name="wanted">
    /// A column to be read, which marks the header where there are several rows above the values.
    /// </param>
    /// <exception cref="BadInputException">It has no times.</exception>
    public static TimeLayout Of(Sheet sheet, string? timeColumn, string? wanted)
    {
        var top = sheet.Rows.Take(Sheet.HeaderDepth).ToList();
        var (named, dates) = timeColumn is null ? (null, FindDates(sheet, top)) : Named(sheet, top, timeColumn);

        // The values begin at the first stamp with something beside it, since a title may be a date too.
        var start = top.FindIndex(row =>
            row.Number > (named?.Number ?? 0) && dates.StampOf(row) is not null && Filled(row) > 1
        );
        if (start < 0 && named is null)
        {
            throw new BadInputException(
                sheet.Place,
                sheet.Rows.Count < 2 ? "It has no rows of values. Download or save it again."
                    : timeColumn is null
                        ? "Its first column holds no time stamps. Name their column in the import's `time_column`."
                    : $"Its column {timeColumn} holds no time stamps. Name the one that does."
            );
        }

        var above = start < 0 ? top.FindAll(row => row.Number <= named!.Number) : top[..start];
        var header = named
            ?? above.LastOrDefault(row => wanted is null ? HourColumns(row).Count > 0 : Find(row, wanted) >= 0)
            ?? Nearest(above, top[start]).Where(row => SaysMore(row, dates)).Reverse().MaxBy(Filled)
            ?? new SheetRow(above.LastOrDefault()?.Number ?? 0, [.. top[start].Cells.Select(_ => Cell.Empty)]);
        var width = sheet.Rows.Max(row => row.Cells.Length);
        return new(sheet, header, above, dates, new(sheet.Name, Stack(above, header, dates), width, dates.First))
        {
            Width = width,
        };
    }

    /// <summary>The columns of a row a day; none unless there are enough for one.</summary>
    public static List<(int Column, HourLabel Label)> HourColumns(SheetRow header, int least = 24)
    {
        List<(int, HourLabel)> hours =
        [
            .. from cell in header.Cells.Index()
            let label = HourLabel.Parse(cell.Item.Text)
            where label is not null
            select (cell.Index, label.Value),
        ];
        return hours.Count >= least ? hours : [];
    }

    public string HeaderOf(int column) => Header[column].IsEmpty ? $"{column + 1}" : Header[column].Text;

    private static int Filled(SheetRow row) => row.Cells.Count(cell => !cell.IsEmpty);

    /// <summary>A title stands over the dates alone.</summary>
    private static bool SaysMore(SheetRow row, DateColumns dates) =>
        row.Cells.Where((_, column) => !dates.Holds(column)).Any(cell => !cell.IsEmpty);

    /// <summary>
    /// What stands above an empty line is a table of its own, if a row below that can name all the values.
    /// </summary>
    private static List<SheetRow> Nearest(List<SheetRow> above, SheetRow values)
    {
        var block = above.Where((row, index) => row.Number + above.Count - 1 - index == above[^1].Number).ToList();
        return block.Exists(row => Filled(row) >= Filled(values)) ? block : above;
    }

    private static int Find(SheetRow row, string text) =>
        Array.FindIndex(row.Cells, cell => Spelling.Names.Equals(cell.Text, text));

    /// <summary>The header, with the rows next to it that say something over the values.</summary>
    private static List<SheetRow> Stack(List<SheetRow> above, SheetRow header, DateColumns dates)
    {
        List<SheetRow> stack = [header, .. above.Where(row => row.Number > header.Number)];
        foreach (var row in above.Where(row => row.Number < header.Number).Reverse())
        {
            if (row.Number + 1 < stack[0].Number || !SaysMore(row, dates))
            {
                break;
            }

            stack.Insert(0, row);
        }

        return stack;
    }

    private static (SheetRow? Header, DateColumns Dates) Named(Sheet sheet, List<SheetRow> top, string name)
    {
        if (top.Where(row => Find(row, name) >= 0).MaxBy(Filled) is { } header)
        {
            // Beside a year, a month and a day, `time` is the hour alone.
            var own = new DateColumns(Find(header, name));
            return (header, top.Exists(row => own.StampOf(row) is not null) ? own : DateColumns.Spread(top) ?? own);
        }

        var widest = top.MaxBy(Filled);
        return name is ['#', .. var digits] && int.TryParse(digits, out var position) && position > 0
            ? (null, new(position - 1))
            : throw new BadInputException(
                new Place(sheet.Name, widest?.Number, widest?.Cells.First(cell => !cell.IsEmpty).Text),
                $"The table has no column {Quote.Text(name)}. Give the column of time stamps that header."
            );
    }

    /// <summary>
    /// The first column that is filled in most rows, or else dates that are spread, or else the only column of dates.
    /// </summary>
    private static DateColumns FindDates(Sheet sheet, List<SheetRow> top)
    {
        var firsts = sheet
            .Rows.Take(RowsLookedAt)
            .Select(row => Array.FindIndex(row.Cells, cell => !cell.IsEmpty))
            .CountBy(first => first);
        var first = new DateColumns(firsts.OrderByDescending(column => column.Value).FirstOrDefault().Key);
        var spread = DateColumns.Spread(top);
        return spread is not null && Stamps(spread) > Stamps(first) ? spread
            : Stamps(first) == 0 && DatedColumns() is [var only] ? only
            : first;

        // A month may be written as a number is, so only whole dates count.
        List<DateColumns> DatedColumns() =>
            [
                .. Enumerable
                    .Range(0, top.Select(row => row.Cells.Length).DefaultIfEmpty().Max())
                    .Select(column => new DateColumns(column))
                    .Where(dates => 2 * top.Count(row => dates.StampOf(row) is { IsMonth: false }) >= top.Count),
            ];

        int Stamps(DateColumns dates) => top.Count(row => dates.StampOf(row) is not null && Filled(row) > 1);
    }
}
