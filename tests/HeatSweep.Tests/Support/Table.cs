namespace HeatSweep.Tests;

/// <summary>Reads CSV with a parser that is not the product's.</summary>
internal static class Table
{
    public static List<Dictionary<string, string>> Read(string path) => Parse(File.ReadAllText(path));

    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(new StringReader(text.TrimStart('\uFEFF')))
        {
            Delimiters = [","],
        };
        var (header, rows) = (parser.ReadFields(), new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Some cells, by their columns' names with spaces between, and numbers to three decimals.</summary>
    public static string Cells(this Dictionary<string, string> row, string columns) =>
        string.Join(
            ' ',
            columns
                .Split(' ')
                .Select(column =>
                    double.TryParse(row[column], out var number) ? $"{Math.Round(number, 3) + 0}" : row[column]
                )
        );

    /// <summary>A sweep's results without what differs from run to run.</summary>
    public static List<string> Repeatable(string csv) =>
        [
            .. Parse(csv)
                .Select(row =>
                    string.Join(
                        ',',
                        row.Where(cell => cell.Key is not ("seconds" or "reused")).Select(cell => cell.Value)
                    )
                ),
        ];
}
