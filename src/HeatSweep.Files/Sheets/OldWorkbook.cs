using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace HeatSweep.Files;

/// <summary>Reads the saved values of an .xls file. The library gives a formula's error as an empty cell.</summary>
internal static class OldWorkbook
{
    public const string Format = "old workbook";

    // The library asks for code pages by number.
    static OldWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<BookSheet> Read(string file, byte[] bytes)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<BookSheet>();
            do
            {
                var sheet = ReadSheet(reader, $"{file}, sheet {Quote.Bare(reader.Name)}");
                sheets.Add(new(reader.Name, () => sheet));
            } while (reader.NextResult());
            return sheets;
        }
        catch (InvalidPasswordException)
        {
            throw new BadInputException(new Place(file), "The workbook has a password. Save it again without one.");
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            // A damaged file can trip the library anywhere.
            throw new BadInputException(
                new Place(file),
                "The workbook is damaged. Open it in a spreadsheet program and save it again as .xlsx."
            );
        }
    }

    private static Sheet ReadSheet(IExcelDataReader reader, string name)
    {
        var rows = new List<SheetRow>();
        for (var number = 1; reader.Read(); number++)
        {
            List<Cell> cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => CellOf(reader, column))];
            if (cells.FindLastIndex(cell => !cell.IsEmpty) is var last and >= 0)
            {
                rows.Add(new(number, [.. cells[..(last + 1)]]));
            }
        }

        return new(name, rows, Format);
    }

    private static Cell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => Cell.Empty,
            bool answer => new(answer ? "true" : "false"),
            TimeSpan time => Cell.OfTime(time),
            DateTime { Year: < 1901 } time => Cell.OfTime(time - new DateTime(1899, 12, 31)),
            DateTime time => Cell.OfDate(
                time,
                showsTime: reader.GetNumberFormatString(column)?.Contains(':', StringComparison.Ordinal) == true
            ),
            string text => Cell.OfText(text),
            var number => new(Convert.ToString(number, CultureInfo.InvariantCulture) ?? "", IsExact: true),
        };
}
