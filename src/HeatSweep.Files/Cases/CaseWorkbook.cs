using System.Globalization;
using ClosedXML.Excel;

namespace HeatSweep.Files;

internal static class CaseWorkbook
{
    /// <summary>Plain CSV tables as one workbook, with real numbers and dates.</summary>
    public static byte[] FromCsv(IReadOnlyDictionary<string, byte[]> files)
    {
        using var book = new XLWorkbook();
        foreach (var name in Schema.TableNames.Where(name => files.ContainsKey($"{name}.csv")))
        {
            var rows = CsvReader.Read(name, files[$"{name}.csv"]).Rows;
            var columns = rows[0].Cells.Select(cell => (cell.Text, Measure.Text)).ToList();
            ResultsWorkbook.AddSheet(
                book,
                new(
                    name,
                    columns,
                    [.. rows.Skip(1).Select(row => columns.Select((_, column) => Typed(row[column].Text)).ToArray())]
                ),
                null
            );
        }

        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    private static object? Typed(string text) =>
        text.Length == 0 ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : DateTime.TryParseExact(
            text,
            "yyyy-MM-dd HH:mm",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        )
            ? time
        : text;
}
