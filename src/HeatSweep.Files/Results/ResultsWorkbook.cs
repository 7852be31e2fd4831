using System.Globalization;
using ClosedXML.Excel;

namespace HeatSweep.Files;

/// <summary>results.xlsx.</summary>
internal static class ResultsWorkbook
{
    public static byte[] Render(SweepResults results)
    {
        using var book = new XLWorkbook();
        foreach (var table in ResultTables.Of(results))
        {
            AddSheet(book, table, results.Case);
        }

        AddSheet(book, Imbalances(results), results.Case);
        AddSheet(book, About(results), results.Case);
        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    /// <summary>A value is typed as it is given, so text that looks like a formula stays text.</summary>
    public static void AddSheet(XLWorkbook book, ResultTable table, CaseInfo? units)
    {
        var sheet = book.AddWorksheet(table.Name);
        foreach (var (index, (header, unit)) in table.Columns.Index())
        {
            var column = sheet.Column(index + 1);
            var title =
                units is not null && Wording.UnitName(unit, units) is { Length: > 0 } name
                    ? $"{header} ({name})"
                    : header;
            column.Cell(1).Value = title;
            var widest = title.Length + 3;
            foreach (var (row, cells) in table.Rows.Index())
            {
                var value = column.Cell(row + 2).Value = CellValue(cells[index], unit);
                widest = Math.Max(
                    widest,
                    value.IsNumber ? value.GetNumber().ToString("N2", CultureInfo.InvariantCulture).Length
                        : value.IsDateTime ? 16
                        : value.ToString(CultureInfo.InvariantCulture).Length
                );
            }

            column.Width = Math.Min(60, widest + 2);
            if (table.Rows.Count > 0 && Format(unit, table.Rows[0][index]) is { } format)
            {
                sheet.Range(2, index + 1, table.Rows.Count + 1, index + 1).Style.NumberFormat.Format = format;
            }
        }

        var headers = sheet.Range(1, 1, 1, table.Columns.Count);
        headers.Style.Font.Bold = true;
        headers.Style.Fill.BackgroundColor = XLColor.FromHtml("#E8EDF2");
        sheet.SheetView.FreezeRows(1);
    }

    private static XLCellValue CellValue(object? cell, Measure unit) =>
        cell switch
        {
            null => Blank.Value,
            double number => number,
            DateTime time => time,
            string month when unit == Measure.Month => DateTime.ParseExact(
                month,
                "yyyy-MM",
                CultureInfo.InvariantCulture
            ),

            // The library takes a leading apostrophe for Excel's own mark of text, and drops it.
            string text => text.StartsWith('\'') ? $"'{text}" : text,
            _ => throw new ArgumentException($"A table cannot hold a {cell.GetType().Name}.", nameof(cell)),
        };

    private static string? Format(Measure unit, object? example) =>
        unit switch
        {
            _ when example is DateTime => "yyyy-mm-dd hh:mm",
            Measure.Text => null,
            Measure.Month => "yyyy-mm",
            Measure.Share => "0.000%",
            Measure.Hours or Measure.Count => "#,##0",
            Measure.Index or Measure.Money or Measure.MoneyPerHeatFlow => "#,##0.00",
            _ => "#,##0.0",
        };

    private static ResultTable Imbalances(SweepResults results) =>
        new(
            "imbalances",
            [
                ("scenario", Measure.Text),
                ("node", Measure.Text),
                ("kind", Measure.Text),
                ("first_hour", Measure.Text),
                ("hours", Measure.Hours),
                ("amount", Measure.Heat),
                ("peak", Measure.HeatFlow),
                ("at_limit", Measure.Text),
            ],
            [
                .. from row in results.Scenarios
                from run in row.Figures?.Imbalances ?? []
                select new object?[]
                {
                    row.Spec.Id,
                    run.Node,
                    Json.Word(run.Kind),
                    Time(run.FirstHour),
                    (double)run.Hours,
                    run.Amount,
                    run.Peak,
                    string.Join("; ", run.AtLimit),
                },
            ]
        );

    private static ResultTable About(SweepResults results) =>
        new(
            "about",
            [("item", Measure.Text), ("value", Measure.Text)],
            [
                ["sweep", results.Name],
                ["case", results.Case.Name],
                ["first hour", Time(results.Case.FirstHour)],
                ["last hour", Time(results.Case.LastHour)],
                .. Wording.SharedSettings(results).Select(setting => new object?[] { setting.Key, setting.Value }),
                ["sweep id", results.Id],
                ["case id", results.Case.Id],
                ["HeatSweep version", results.Version],
            ]
        );

    private static DateTime Time(string stamp) =>
        DateTime.ParseExact(stamp[..16], "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
}
