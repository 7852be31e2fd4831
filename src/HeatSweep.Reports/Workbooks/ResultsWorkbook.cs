using ClosedXML.Excel;

namespace HeatSweep.Reports;

/// <summary>results.xlsx: the findings and tables under plain headings, to hand on.</summary>
internal static class ResultsWorkbook
{
    public static byte[] Render(SweepResults results)
    {
        using var book = new XLWorkbook();
        var tables = new ShownTables(results);
        AddFindings(book, results);
        ShownTable?[] sheets =
        [
            tables.Budget?.Items(withMonths: true),
            tables.Budget?.Plants(),
            tables.Budget?.Duration(),
            tables.Inputs(),
            tables.Answer,
            tables.BreakEvens,
            Comparison(tables, results),
            tables.Costs(),
            tables.Assets(),
            tables.Months(),
            tables.Limits(),
            .. tables.Grid.All,
            tables.Imbalances(),
            Terms(results),
        ];
        foreach (var table in sheets.OfType<ShownTable>().Where(table => table.Count > 0))
        {
            Sheets.Add(book, table.Title, [.. table.Columns.SelectMany(WithEndsApart)]);
        }

        FirstSheets.Add(book, results);
        return Sheets.Save(book);
    }

    private static void AddFindings(XLWorkbook book, SweepResults results)
    {
        const int Width = 120;
        var info = results.Case;
        IEnumerable<string> lines =
        [
            $"{(info.Name.Length > 0 ? $"{info.Name}, " : "")}{info.FirstHour} to {info.LastHour}",
            .. new Conclusions(results).Sentences(),
            .. results
                .Scenarios.Where(row => row.Error is not null)
                .Take(1)
                .Select(row => $"{row.Spec.Label} failed: {row.Error}"),
            .. results.Warnings.Select(warning => $"Warning: {warning}"),
        ];
        var sheet = Sheets.Add(book, "Findings", [new(results.Name, Measure.Text, "", Need.Always, [.. lines])]);
        sheet.Column(1).Width = Width;
    }

    private static ShownTable Comparison(ShownTables tables, SweepResults results)
    {
        var changes = results.Scenarios.Select(row =>
            row.IsReference ? null : ChangeWords.Of(row, results.ReferenceOf(row) ?? results.Scenarios[0])
        );
        var table = tables.Comparison(withValues: true);
        return table with
        {
            Title = "Comparison",
            Columns = [.. table.Columns, new("What changed", Measure.Text, "", Need.Spare, [.. changes])],
        };
    }

    /// <summary>An interval is two numbers in a spreadsheet.</summary>
    private static IEnumerable<ShownColumn> WithEndsApart(ShownColumn column) =>
        !column.Cells.OfType<Difference>().Any()
            ? [column]
            :
            [
                column with
                {
                    Heading = "Proven at least",
                    Cells = [.. column.Cells.Select(cell => (cell as Difference)?.Low)],
                },
                column with
                {
                    Heading = "Proven at most",
                    Cells = [.. column.Cells.Select(cell => (cell as Difference)?.High)],
                },
            ];

    private static ShownTable Terms(SweepResults results) =>
        new TableMaker<string[]>(Sheets.Resource("terms.tsv"), results.Case)
            .Text("Term", row => row[0])
            .Text("Meaning", row => row[1])
            .Table("Terms", "");
}
