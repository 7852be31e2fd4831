using NodaTime;

namespace HeatSweep.Files;

/// <summary>What an `imports` row says about a file's stamps; null where it says nothing.</summary>
internal sealed record StampHints(string? TimeColumn = null, DateTimeZone? Zone = null, bool? AreEnds = null)
{
    /// <summary>If not, all bare stamps are on one clock, whichever a header says that it is.</summary>
    public bool CaseHasZone { get; init; }
}

/// <summary>
/// Finds the time series in a sheet by its shape alone: a stamp or a range in each row, a date with the hour in a
/// second column, or a row a day with a column an hour.
/// </summary>
internal sealed class TimeSheet
{
    private readonly Sheet _sheet;
    private readonly StampHints _hints;
    private readonly Findings _findings;
    private readonly int _timeColumn;
    private readonly List<SheetRow> _rows = [];
    private readonly List<StampText> _texts = [];
    private readonly NumberReader _numbers;
    private readonly int? _hourColumn;
    private Stamps? _stamps;

    /// <param name="wanted">
    /// A column to be read, which marks the header where there are several rows above the values.
    /// </param>
    public TimeSheet(Sheet sheet, StampHints hints, string? wanted, Findings findings)
    {
        (_sheet, _hints, _findings) = (sheet, hints, findings);
        (Header, _timeColumn) = FindHeader(wanted);

        var below = sheet
            .Rows.Where(row => row.Number > Header.Number)
            .Select(row => (Row: row, Stamp: StampText.Parse(row[_timeColumn].Text)))
            .ToList();
        var (first, last) = (
            below.FindIndex(entry => entry.Stamp is not null),
            below.FindLastIndex(entry => entry.Stamp is not null)
        );
        foreach (var (index, (row, stamp)) in below.Index())
        {
            var text = row[_timeColumn].Text;
            var hasValues = stamp is null && row.Cells.Any(cell => NumberText.Of(cell.Text).IsNumber);
            if (stamp is not null)
            {
                _rows.Add(row);
                _texts.Add(stamp.Value);
            }
            else if (
                (index > first && index < last)
                || text is [>= '0' and <= '9', ..]
                || (hasValues && (text.Length == 0 || (index < first && text.Any(char.IsAsciiDigit))))
            )
            {
                findings.Fault(
                    TimePlace with
                    {
                        Row = row.Number,
                    },
                    $"{Quote.Text(text)} is not a time. Write it as 2026-01-31 13:00."
                );
            }
            else if (first >= 0 && (index > last || hasValues))
            {
                findings.Warn(
                    TimePlace with
                    {
                        Row = row.Number,
                    },
                    $"The row {Quote.Text(text)} {(index > last ? "under the last" : "above the first")} time is not read."
                );
            }
        }

        // "13:00-14:00" reads as an offset, but no zone's offset follows the clock.
        if (
            _texts.Count > 1
            && _texts.All(text => text.Offset is null or { Seconds: <= 0 })
            && _texts.Select(text => text.Offset).Distinct().Count() > 2
        )
        {
            _texts = _texts.ConvertAll(text => text with { Offset = null, IsRange = true });
        }

        _hourColumn = FindHourColumn(wanted);
        var width = _rows.Select(row => row.Cells.Length).Append(Header.Cells.Length).Max();
        ValueColumns = [.. Enumerable.Range(0, width).Where(column => column != _timeColumn && column != _hourColumn)];
        _numbers = new(sheet, _rows, ValueColumns, findings);
    }

    public SheetRow Header { get; }

    public IReadOnlyList<int> ValueColumns { get; }

    private Place TimePlace => new(_sheet.Name, Column: HeaderOf(_timeColumn));

    public void CheckHeadless() => _rows.ForEach(row => _sheet.CheckHeadless(Header, row, _findings));

    public TimeColumn Read(string name, int column)
    {
        _stamps ??= ToStamps([
            .. _rows.Select((row, index) => (index, _hourColumn is { } hour ? HourLabel.Parse(row[hour].Text) : null)),
        ]);
        return ToColumn(name, HeaderOf(column), _stamps, [.. _rows.Select(row => (row, column))]);
    }

    /// <summary>
    /// The column that an import names; with no name, the day's hour columns or the only column of numbers.
    /// </summary>
    public TimeColumn Import(string name, string? header, Place askedAt)
    {
        // In a file that is not ours a stray comma is the one thing that can shift a value unseen.
        _rows
            .Where(row => row.Cells.Length > Header.Cells.Length)
            .ToList()
            .ForEach(row => _sheet.CheckHeadless(Header, row, _findings));
        if (header is null && HourColumns(Header) is { Count: > 0 } hours && _hourColumn is null)
        {
            var cells = (
                from row in _rows.Index()
                from hour in hours
                where HasValue(row.Item[hour.Column])
                select (row, hour)
            ).ToList();
            var stamps = ToStamps(
                [.. cells.Select(cell => (cell.row.Index, (HourLabel?)cell.hour.Label))],
                [.. hours.Select(hour => hour.Label)]
            );
            return ToColumn(name, null, stamps, [.. cells.Select(cell => (cell.row.Item, cell.hour.Column))]);
        }

        var matches = ValueColumns
            .Where(column =>
                header is null
                    ? _rows.Any(row => NumberText.Of(row[column].Text).IsNumber)
                    : Spelling.Names.Equals(Header[column].Text, header)
            )
            .ToList();
        var headers = ValueColumns.Select(column => Header[column].Text).Where(text => text.Length > 0);
        return matches.Count == 1
            ? Read(name, matches[0])
            : throw new BadInputException(
                askedAt,
                (header, matches.Count) switch
                {
                    (null, 0) => $"{_sheet.Name} has no column of numbers.",
                    (null, _) =>
                        $"{_sheet.Name} has several columns of numbers. Name one: {string.Join(", ", matches.Take(20).Select(column => Quote.Text(HeaderOf(column))))}.",
                    (_, 0) => $"{_sheet.Name} has no column {Quote.Text(header)}. {Spelling.Hint(header, headers)}",
                    _ => $"{_sheet.Name} has {matches.Count} columns named {Quote.Text(header)}. Rename all but one.",
                }
            );

        // A day's row has room for hours that the day may lack. Any other gap shows as a missing hour.
        static bool HasValue(Cell cell) => cell.Text is not ("" or "-" or "–");
    }

    private static List<(int Column, HourLabel Label)> HourColumns(SheetRow header)
    {
        List<(int, HourLabel)> hours =
        [
            .. from cell in header.Cells.Index()
            let label = HourLabel.Parse(cell.Item.Text)
            where label is not null
            select (cell.Index, label.Value),
        ];
        return hours.Count >= 24 ? hours : [];
    }

    private string HeaderOf(int column) => Header[column].IsEmpty ? $"{column + 1}" : Header[column].Text;

    private (SheetRow Header, int TimeColumn) FindHeader(string? wanted)
    {
        var top = _sheet.Rows.Take(Sheet.HeaderDepth).ToList();
        if (_hints.TimeColumn is { } name)
        {
            var header = top.Where(row => Find(row, name) >= 0).MaxBy(row => row.Cells.Count(cell => !cell.IsEmpty));
            var widest = top.MaxBy(row => row.Cells.Count(cell => !cell.IsEmpty));
            return header is not null
                ? (header, Find(header, name))
                : throw new BadInputException(
                    new Place(_sheet.Name, widest?.Number, widest?.Cells.First(cell => !cell.IsEmpty).Text),
                    $"The table has no column {Quote.Text(name)}. Give the column of time stamps that header."
                );
        }

        // The values begin at the first stamp with something beside it, and a title may be a date too: so the longest
        // run counts.
        var column = _sheet
            .Rows.Select(row => Array.FindIndex(row.Cells, cell => !cell.IsEmpty))
            .CountBy(first => first)
            .OrderByDescending(first => first.Value)
            .FirstOrDefault()
            .Key;
        var start = top.FindIndex(row =>
            StampText.Parse(row[column].Text) is not null && row.Cells.Count(cell => !cell.IsEmpty) > 1
        );
        if (start < 0)
        {
            throw new BadInputException(
                _sheet.Place,
                "Its first column holds no time stamps. Name their column in the import's `time_column`."
            );
        }

        var above = top[..start];
        return (
            above.LastOrDefault(row => wanted is null ? HourColumns(row).Count > 0 : Find(row, wanted) >= 0)
                ?? above.AsEnumerable().Reverse().MaxBy(row => row.Cells.Count(cell => !cell.IsEmpty))
                ?? new SheetRow(0, [.. top[start].Cells.Select(_ => Cell.Empty)]),
            column
        );

        static int Find(SheetRow row, string text) =>
            Array.FindIndex(row.Cells, cell => Spelling.Names.Equals(cell.Text, text));
    }

    /// <summary>Where dates repeat and carry no time, the hour stands in another column.</summary>
    private int? FindHourColumn(string? wanted)
    {
        if (_texts.Any(text => text.Seconds > 0 || text.IsMonth) || _texts.Distinct().Count() * 2 >= _texts.Count)
        {
            return null;
        }

        return Enumerable
            .Range(0, Header.Cells.Length)
            .Where(column => column != _timeColumn && !Spelling.Names.Equals(Header[column].Text, wanted))
            .Where(column => _rows.Count(row => HourLabel.Parse(row[column].Text) is not null) > 0.9 * _rows.Count)
            .Where(column => _rows.Take(4).Select(row => row[column].Text).Distinct().Count() > 1)
            .Select(column => (int?)column)
            .FirstOrDefault();
    }

    private Stamps ToStamps(List<(int Index, HourLabel? Label)> entries, List<HourLabel>? allLabels = null)
    {
        // Hours 0 to 23 that name ends are the clock's: 0 ends the day before.
        if (
            _hints.AreEnds == true
            && entries.Any(entry => entry.Label?.Number == 0)
            && entries.All(entry => entry.Label?.Number is not > 24)
        )
        {
            (entries, allLabels) = (
                entries.ConvertAll(entry =>
                    entry.Label?.Number is { } hour
                        ? (entry.Index, new HourLabel(hour * NodaConstants.SecondsPerHour, null, false))
                        : entry
                ),
                null
            );
        }

        var labels = allLabels ?? [.. entries.Select(entry => entry.Label).OfType<HourLabel>()];
        var isHourly = labels.Count > 0 || _texts.Any(text => text.Seconds > 0);
        var example = _texts.FindIndex(text => text.Order is null && text.A != text.B);
        var order = DateOrders.Settle(_texts, isHourly)
            ?? throw new BadInputException(
                TimePlace with
                {
                    Row = _rows[Math.Max(0, example)].Number,
                },
                DateOrders.Refusal(_rows[Math.Max(0, example)][_timeColumn].Text)
            );

        // Numbered periods count from 0 or from 1, and their highest number tells their length.
        var numbers = labels.Select(label => label.Number).OfType<int>().ToList();
        var firstNumber = numbers.Contains(0) && _hints.AreEnds != true ? 0 : 1;
        var period = Duration.FromMinutes(
            numbers.DefaultIfEmpty().Max() switch
            {
                > 50 => 15,
                > 25 => 30,
                _ => 60,
            }
        );
        var areStarts = numbers.Count > 0 || labels.Any(label => label.IsRange) || _texts.Any(text => text.IsRange);

        var rows = new List<Stamp>(entries.Count);
        var faults = new Findings();
        int? endOfDayRow = null;
        foreach (var (index, label) in entries)
        {
            var (row, text) = (_rows[index], _texts[index]);
            var seconds = label?.Seconds ?? text.Seconds;
            if (text.Date(order) is not { } date || (labels.Count > 0 && label is null))
            {
                var column = text.Date(order) is null ? _timeColumn : _hourColumn!.Value;
                faults.Fault(
                    new(_sheet.Name, row.Number, HeaderOf(column)),
                    $"{Quote.Text(row[column].Text)} is not a time like the others in its column. Write it as they are written."
                );
            }
            else if (label?.Number is { } number)
            {
                var elapsed = period * (number - firstNumber);
                rows.Add(
                    new(row.Number, date.AtMidnight().PlusSeconds((long)elapsed.TotalSeconds), true, Elapsed: elapsed)
                );
            }
            else
            {
                endOfDayRow ??= seconds == NodaConstants.SecondsPerDay ? row.Number : null;
                rows.Add(
                    new(
                        row.Number,
                        date.AtMidnight().PlusSeconds(seconds ?? 0),
                        seconds is not null,
                        label?.Offset ?? text.Offset,
                        Length: label?.Length ?? text.Length
                    )
                );
            }
        }

        faults.ThrowIfAny();
        endOfDayRow ??= Unwrap(rows, areStarts);
        if (endOfDayRow is not null && _hints.AreEnds is null && !areStarts && allLabels is null)
        {
            throw new BadInputException(
                TimePlace with
                {
                    Row = endOfDayRow,
                },
                "A day that ends with a stamp of midnight suggests that stamps name the end of their hour. Read the file through `imports` with `stamps` set to end, or write hours from 00:00 to 23:00."
            );
        }

        CheckMixedDates(rows);
        var named = Zones.NamedIn(Header[_timeColumn].Text)
            ?? (_hourColumn is { } hourColumn ? Zones.NamedIn(Header[hourColumn].Text) : null);
        var zone = _hints.Zone ?? (_hints.CaseHasZone || named == DateTimeZone.Utc ? named : null);
        return new(
            TimePlace,
            rows,
            _texts.Count > 0 && _texts.All(text => text.IsMonth),
            !areStarts && (_hints.AreEnds ?? endOfDayRow is not null),
            zone
        )
        {
            IsZoneFromHeader = zone is not null && _hints.Zone is null,
        };
    }

    /// <summary>Reads a 00:00 that closes its date as 24:00, and gives the row of one if there is any.</summary>
    private int? Unwrap(List<Stamp> rows, bool areStarts)
    {
        int? found = null;
        foreach (var (index, endsDay) in RowOrder.Wraps(rows))
        {
            rows[index] =
                endsDay && !areStarts
                    ? rows[index] with
                    {
                        Local = rows[index].Local.PlusDays(1),
                    }
                    : throw new BadInputException(
                        TimePlace with
                        {
                            Row = rows[index].Row,
                        },
                        "The hours of this date run on past midnight, so some belong to another day. Give each hour its own calendar date."
                    );
            found ??= rows[index].Row;
        }

        return found;
    }

    /// <summary>
    /// A spreadsheet set to the other order swaps day and month up to the 12th and leaves the rest as text. In a whole
    /// year no date then goes missing.
    /// </summary>
    private void CheckMixedDates(List<Stamp> rows)
    {
        if (_texts.DistinctBy(text => text.Order).Count() > 1 && RowOrder.FirstOutOfOrder(rows) is { } stamp)
        {
            throw new BadInputException(
                TimePlace with
                {
                    Row = stamp.Row,
                },
                "The dates are written in two ways and are out of order, as when a spreadsheet has swapped day and month in some. Use the file as it was published, or write all dates as 2026-01-31."
            );
        }
    }

    private TimeColumn ToColumn(string name, string? header, Stamps stamps, List<(SheetRow Row, int Column)> cells)
    {
        var (values, texts) = (new double[cells.Count], new Dictionary<int, string>());
        foreach (var (index, (row, column)) in cells.Index())
        {
            // An ambiguous number has been reported; as 0 it raises no second fault.
            var value = _numbers.Read(row, column, header ?? HeaderOf(column), out _) ?? 0;
            values[index] = Math.Abs(value) <= Limits.Magnitude ? value : double.NaN;
            if (double.IsNaN(values[index]) && !row[column].IsEmpty)
            {
                texts[index] = row[column].Text;
            }
        }

        return new(name, new(_sheet.Name, Column: header), _sheet.Format, stamps, values, texts);
    }
}
