using System.Globalization;
using ClosedXML.Excel;
using HeatSweep.Files;

namespace HeatSweep.Reports;

/// <summary>
/// Writes tables as worksheets. A value is typed as it is given, so text that looks like a formula stays text.
/// </summary>
internal static class Sheets
{
    private const int Widest = 70;
    private const string TimeFormat = "yyyy-mm-dd hh:mm";

    public static IXLWorksheet Add(XLWorkbook book, string name, IReadOnlyList<ShownColumn> columns)
    {
        var sheet = book.AddWorksheet(name);
        foreach (var (index, column) in columns.Index())
        {
            Fill(sheet.Column(index + 1), column);
        }

        var headers = sheet.Range(1, 1, 1, columns.Count);
        headers.Style.Font.Bold = true;
        headers.Style.Fill.BackgroundColor = XLColor.FromHtml("#E8EDF2");
        sheet.SheetView.FreezeRows(1);
        sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).FitToPages(1, 0);
        return sheet;
    }

    public static byte[] Save(XLWorkbook book)
    {
        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    /// <summary>The rows of a built-in table whose cells are parted by tabs.</summary>
    public static IEnumerable<string[]> Resource(string name) =>
        typeof(Sheets)
            .Assembly.Text(name)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.TrimEnd('\r').Split('\t'));

    private static void Fill(IXLColumn target, ShownColumn column)
    {
        target.Cell(1).Value = Text(column.Title);
        var (widest, shared) = (column.Title.Length + 2, column.Format);
        foreach (var (row, cell) in column.Cells.Index().Where(cell => cell.Item is not null))
        {
            var (value, format) = ValueOf(cell!, column.Measure, shared);
            var place = target.Cell(row + 2).SetValue(value);
            if (format is not null)
            {
                place.Style.NumberFormat.Format = format;
            }

            widest = Math.Max(
                widest,
                value.IsNumber ? value.GetNumber().ToString("N2", CultureInfo.InvariantCulture).Length
                    : value.IsDateTime ? TimeFormat.Length
                    : $"{cell}".Length
            );
        }

        target.Width = Math.Min(Widest, widest + 2);
        if (widest > Widest)
        {
            target.Style.Alignment.SetWrapText().Alignment.SetVertical(XLAlignmentVerticalValues.Top);
        }
    }

    private static (XLCellValue Value, string? Format) ValueOf(object cell, Measure measure, string numberFormat) =>
        cell switch
        {
            double number => (number, numberFormat),
            DateTime time => (time, TimeFormat),
            string month when measure == Measure.Month => (
                DateTime.ParseExact(month, "yyyy-MM", CultureInfo.InvariantCulture),
                "yyyy-mm"
            ),
            string setting when measure == Measure.Setting => Typed(setting),
            _ => (Text($"{cell}"), null),
        };

    // The library takes a leading apostrophe for Excel's own mark of text, and drops it.
    private static XLCellValue Text(string text) => text.StartsWith('\'') ? $"'{text}" : text;

    /// <summary>A factor, share, number or date as what it is, so that it sorts and charts.</summary>
    private static (XLCellValue Value, string? Format) Typed(string text)
    {
        var isFactor = text is ['x' or 'X' or '×' or '*', ..];
        var number = NumberText.Of(isFactor ? text[1..] : text);
        if (number.IsNumber && !text.Contains(',', StringComparison.Ordinal))
        {
            return (
                number.Value,
                isFactor ? "\"×\"0.0##"
                : number.IsPercent ? "0.0##%"
                : null
            );
        }

        if (
            DateTime.TryParseExact(
                text,
                ["yyyy-MM-dd", "yyyy-MM-dd HH:mm"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var time
            )
        )
        {
            return (time, text.Contains(':', StringComparison.Ordinal) ? TimeFormat : "yyyy-mm-dd");
        }

        return (Text(text), null);
    }
}
