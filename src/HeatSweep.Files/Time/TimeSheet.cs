using NodaTime;

namespace HeatSweep.Files;

/// <summary>What an `imports` row says about a file's stamps; null where it says nothing.</summary>
internal sealed record StampHints(string? TimeColumn = null, DateTimeZone? Zone = null, bool? AreEnds = null)
{
    /// <summary>If not, all bare stamps are on one clock, whichever a header says that it is.</summary>
    public bool CaseHasZone { get; init; }

    /// <summary>The file is a publisher's, and not one of the case's own tables.</summary>
    public bool IsImport { get; init; }
}

/// <summary>The column and the rows that an import asks for.</summary>
/// <param name="At">Where a cell of the import stands, by its column.</param>
internal sealed record ImportChoice(string Name, string? Column, string? Where, Func<string, Place> At);

/// <summary>
/// Reads the columns of a sheet against its times: a stamp or a range in each row, the hour beside a date, or a row a
/// day.
/// </summary>
internal sealed class TimeSheet
{
    private readonly TimeLayout _layout;
    private readonly Findings _findings;
    private readonly List<SheetRow> _rows = [];
    private readonly NumberReader _numbers;
    private readonly StampMaker _maker;
    private Stamps? _stamps;

    private TimeSheet(TimeLayout layout, List<SheetRow> body, ClockColumns? clock, StampHints hints, Findings findings)
    {
        (_layout, _findings) = (layout, findings);
        var texts = new List<StampText>();
        var stamps = body.ConvertAll(layout.Dates.StampOf);
        var (first, last) = (
            stamps.FindIndex(stamp => stamp is not null),
            stamps.FindLastIndex(stamp => stamp is not null)
        );
        foreach (var (index, row) in body.Index())
        {
            if (stamps[index] is { } stamp)
            {
                _rows.Add(row);
                texts.Add(stamp);
            }
            else
            {
                CheckTimeless(
                    row,
                    isAbove: index < first,
                    isBelow: first >= 0 && index > last,
                    isAmong: index > first && index < last
                );
            }
        }

        ValueColumns =
        [
            .. Enumerable.Range(0, layout.Width).Where(column => !layout.Dates.Holds(column)).Except(clock?.All ?? []),
        ];
        (_numbers, _maker) = (
            new(layout.Sheet, _rows, ValueColumns, findings),
            new(layout, _rows, texts, clock, hints)
        );
    }

    private IReadOnlyList<int> ValueColumns { get; }

    /// <summary>Each column of one of the case's own tables.</summary>
    /// <param name="isWanted">By header.</param>
    public static IEnumerable<TimeColumn> ReadAll(
        Sheet sheet,
        string timeColumn,
        Func<string, bool> isWanted,
        Findings findings
    )
    {
        var layout = TimeLayout.Of(sheet, timeColumn, null);
        var table = new TimeSheet(
            layout,
            [.. layout.Body],
            ClockColumns.Find(layout, layout.Body, []),
            new(timeColumn),
            findings
        );
        table._rows.ForEach(row => sheet.CheckHeadless(layout.Header, row, findings));
        return
        [
            .. from column in table.ValueColumns
            let name = layout.Header[column].Text
            where name.Length > 0 && isWanted(name)
            select table.Read(name, column) with
            {
                NamedAt = new(sheet.Name, layout.Header.Number, name),
            },
        ];
    }

    /// <summary>
    /// The column that an import names; with no name, the day's hour columns or the only column of numbers.
    /// </summary>
    public static TimeColumn Import(Sheet given, StampHints hints, ImportChoice choice, Findings findings)
    {
        var sheet = DayPages.Turned(given) ?? given;
        var layout = TimeLayout.Of(sheet, hints.TimeColumn, choice.Column);
        var rows = RowFilter.Apply(layout, choice.Where, choice.At("where"));
        var others = Enumerable.Range(0, layout.Width).Where(column => !layout.Dates.Holds(column)).ToList();
        var named = choice.Column is null ? [] : layout.Headers.Fitting(choice.Column, others);
        var hours = choice.Column is null ? TimeLayout.HourColumns(layout.Header) : [];
        var clock = hours.Count > 0 ? null : ClockColumns.Find(layout, rows, named);
        int[] timeColumns = [.. Enumerable.Range(0, layout.Width).Except(others), .. clock?.All ?? []];
        int[] read =
            hours.Count > 0
                ? [.. hours.Select(hour => hour.Column)]
                : [Choose(layout, rows, choice.Column is null ? [.. others.Except(timeColumns)] : named, choice)];
        RowFilter.CheckRepeats(layout, rows, timeColumns, read, choice.At("where"));

        // In a file that is not ours a stray comma is the one thing that can shift a value unseen.
        var table = new TimeSheet(layout, rows, clock, hints, findings);
        var widest = layout
            .Above.Append(layout.Header)
            .Where(row => row.Number >= layout.Header.Number)
            .MaxBy(row => row.Cells.Length)!;
        table
            ._rows.FindAll(row => row.Cells.Length > widest.Cells.Length)
            .ForEach(row => sheet.CheckHeadless(widest, row, findings));
        if (hours.Count > 0)
        {
            return table.ReadDays(choice.Name, hours);
        }

        var isNamedExactly =
            choice.Column is null
            || layout
                .Headers.PartsOf(read[0])
                .Append(layout.Headers.NameOf(read[0]))
                .Contains(choice.Column, Spelling.Names);
        return table.Read(choice.Name, read[0]) with
        {
            TakenAs = isNamedExactly ? null : layout.Headers.NameOf(read[0]),
        };
    }

    /// <summary>Of several candidates, those that hold numbers count.</summary>
    private static int Choose(TimeLayout layout, List<SheetRow> rows, List<int> candidates, ImportChoice choice)
    {
        var values = rows.SkipWhile(layout.Above.Contains);
        var numeric = candidates.FindAll(column =>
            values.Take(Limits.Rows).Any(row => NumberText.Of(row[column].Text).IsNumber)
        );
        return (choice.Column, numeric.Count) switch
        {
            ({ } name, _) => layout.Headers.Single(name, numeric.Count > 0 ? numeric : candidates, choice.At("column")),
            (_, 1) => numeric[0],
            (_, 0) => throw new BadInputException(
                choice.At("column"),
                $"{layout.Sheet.Name} has no column of numbers."
            ),
            _ => throw new BadInputException(
                choice.At("column"),
                $"{layout.Sheet.Name} has several columns of numbers. Name one: {layout.Headers.Listed(numeric)}."
            ),
        };
    }

    /// <summary>
    /// A row with no time is a note or a total, unless it stands among the others or looks like one of them.
    /// </summary>
    private void CheckTimeless(SheetRow row, bool isAbove, bool isBelow, bool isAmong)
    {
        var (text, place) = (_layout.Dates.TextOf(row), _layout.TimePlace with { Row = row.Number });
        var hasValues = row.Cells.Any(cell => NumberText.Of(cell.Text).IsNumber);
        if (
            isAmong
            || text is [>= '0' and <= '9', ..]
            || (hasValues && (text.Length == 0 || (isAbove && text.Any(char.IsAsciiDigit))))
        )
        {
            _findings.Fault(
                place,
                $"{Quote.Text(text)} is not a time. Write it as 2026-01-31 13:00.",
                cause: "no time"
            );
        }
        else if (isBelow || (isAbove && hasValues))
        {
            _findings.Warn(
                place,
                $"The row {Quote.Text(text)} {(isBelow ? "under the last" : "above the first")} time is not read."
            );
        }
    }

    private TimeColumn Read(string name, int column) =>
        ToColumn(
            name,
            _layout.Header[column].IsEmpty ? _layout.Headers.NameOf(column) : _layout.HeaderOf(column),
            _stamps ??= _maker.OfRows(),
            [.. _rows.Select(row => (row, column))]
        );

    /// <summary>A day's row has room for hours that the day may lack. Any other gap shows as a missing hour.</summary>
    private TimeColumn ReadDays(string name, List<(int Column, HourLabel Label)> hours)
    {
        var cells = (
            from row in _rows.Index()
            from hour in hours
            where !row.Item[hour.Column].IsBlank
            select (row, hour)
        ).ToList();
        var stamps = _maker.ToStamps(
            [.. cells.Select(cell => (cell.row.Index, (HourLabel?)cell.hour.Label))],
            [.. hours.Select(hour => hour.Label)]
        );
        return ToColumn(name, null, stamps, [.. cells.Select(cell => (cell.row.Item, cell.hour.Column))]);
    }

    private TimeColumn ToColumn(string name, string? header, Stamps stamps, List<(SheetRow Row, int Column)> cells)
    {
        var (values, texts) = (new double[cells.Count], new Dictionary<int, string>());
        foreach (var (index, (row, column)) in cells.Index())
        {
            // An ambiguous number has been reported; as 0 it raises no second fault.
            var value = _numbers.Read(row, column, header ?? _layout.HeaderOf(column), out _) ?? 0;
            values[index] = Math.Abs(value) <= Limits.Magnitude ? value : double.NaN;
            if (double.IsNaN(values[index]) && !row[column].IsEmpty)
            {
                texts[index] = row[column].Text;
            }
        }

        return new(name, new(_layout.Sheet.Name, Column: header), _layout.Sheet.Format, stamps, values, texts);
    }
}
