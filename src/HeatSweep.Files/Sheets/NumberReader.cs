namespace HeatSweep.Files;

/// <summary>
/// Reads a sheet's numbers. The decimal mark is settled by the cell, else its column, else the whole sheet.
/// </summary>
internal sealed class NumberReader(
    Sheet sheet,
    IReadOnlyList<SheetRow> rows,
    IReadOnlyCollection<int> columns,
    Findings findings
)
{
    private readonly Dictionary<int, string> _marks = [];
    private string? _sheetMarks;

    /// <summary>
    /// The cell's number; NaN if it holds none; null if it could be either of two, which is reported.
    /// </summary>
    public double? Read(SheetRow row, int column, string header, out bool isPercent)
    {
        var cell = row[column];
        var number = NumberText.Of(cell.Text);
        isPercent = number.IsPercent;
        if (!number.IsAmbiguous || cell.IsExact)
        {
            return number.Value;
        }

        var marks = MarksIn(column) is { Length: > 0 } own
            ? own
            : _sheetMarks ??= string.Concat(columns.SelectMany(MarksIn).Distinct());
        if (marks.Length == 1)
        {
            return marks == "." ? number.WithPoint : number.WithComma;
        }

        var place = new Place(sheet.Name, row.Number, header);
        if (marks.Length == 0 && sheet.Delimiter == ',')
        {
            // Spreadsheets part cells by commas where the decimal mark is a point.
            if (cell.Text.Contains(',', StringComparison.Ordinal))
            {
                findings.Warn(place with { Row = null }, "Commas in its numbers are read as thousands separators.");
            }

            return number.WithPoint;
        }

        var (small, large) = (
            Math.MinMagnitude(number.WithPoint, number.WithComma),
            Math.MaxMagnitude(number.WithPoint, number.WithComma)
        );
        findings.Fault(
            place,
            $"{Quote.Text(cell.Text)} could be {small} or {large}, and the other numbers do not settle the decimal mark. Write {large} or {small:0.0000}.",
            cause: "decimal mark"
        );
        return null;
    }

    private string MarksIn(int column)
    {
        if (!_marks.TryGetValue(column, out var marks))
        {
            _marks[column] = marks = string.Concat(
                rows.Where(row => !row[column].IsExact)
                    .Select(row => NumberText.Of(row[column].Text).Proves)
                    .OfType<char>()
                    .Distinct()
            );
        }

        return marks;
    }
}
