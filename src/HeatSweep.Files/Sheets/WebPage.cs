using System.Net;
using HtmlAgilityPack;

namespace HeatSweep.Files;

/// <summary>Reads the tables of a web page, or of Excel's XML of 2003, which many sites hand out as .xls.</summary>
internal static class WebPage
{
    // The parser walks the page by recursion.
    private const int MostDepth = 500;

    public static bool IsOne(string file, byte[] bytes) =>
        Path.GetExtension(file).ToUpperInvariant() is ".XLS" or ".HTM" or ".HTML" or ".XML"
        && bytes.FirstOrDefault(letter => letter is > (byte)' ' and < 0x80) == '<';

    public static IEnumerable<BookSheet> Read(string file, byte[] bytes, TextClues clues)
    {
        var page = new HtmlDocument { OptionMaxNestedChildNodes = MostDepth };
        var text = TextDecoder.Decode(bytes, file, clues);
        try
        {
            page.LoadHtml(text);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new BadInputException(
                new Place(file),
                "The web page cannot be read. Open it in a spreadsheet program and save it as .xlsx."
            );
        }

        var tables = page
            .DocumentNode.Descendants()
            .Where(node => node.Name is "tr" or "row")
            .GroupBy(row => row.Ancestors("table").FirstOrDefault())
            .ToList();

        // Headings and captions may name the zone of the times.
        List<SheetRow> prose =
        [
            .. page
                .DocumentNode.Descendants()
                .OfType<HtmlTextNode>()
                .Where(part =>
                    !string.IsNullOrWhiteSpace(part.Text)
                    && !part.Ancestors().Any(node => node.Name is "tr" or "row" or "script" or "style")
                )
                .Take(Sheet.HeaderDepth)
                .Select(part => new SheetRow(0, [Cell.OfText(WebUtility.HtmlDecode(part.Text))])),
        ];
        return tables.Select(
            (rows, index) =>
                new BookSheet($"{index + 1}", () =>
                    new(tables.Count > 1 ? $"{file}, table {index + 1}" : file, RowsOf(rows, file), "web page")
                    {
                        Comments = prose,
                    }
                )
        );
    }

    private static List<SheetRow> RowsOf(IEnumerable<HtmlNode> table, string file)
    {
        var rows = new List<SheetRow>();

        // By column: the first row that no cell above reaches into, and that cell.
        var spans = new Dictionary<int, (int Until, Cell Cell)>();
        var total = 0L;
        foreach (var (index, row) in table.Index())
        {
            var cells = new List<Cell>();
            foreach (var node in row.ChildNodes.Where(node => node.Name is "td" or "th" or "cell"))
            {
                PassSpans(cells, index, Number(node, "ss:index") - 1);
                var cell = Cell.OfText(
                    string.Join(
                        ' ',
                        node.Descendants()
                            .OfType<HtmlTextNode>()
                            .SelectMany(part =>
                                WebUtility
                                    .HtmlDecode(part.Text)
                                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                            )
                    )
                );
                var (wide, high) = (
                    Math.Max(Number(node, "colspan"), 1 + Number(node, "ss:mergeacross")),
                    Math.Max(Number(node, "rowspan"), 1 + Number(node, "ss:mergedown"))
                );
                for (var part = 0; part < wide && cells.Count < Limits.Columns; part++)
                {
                    spans[cells.Count] = (index + high, part == 0 ? cell : Cell.Empty);
                    cells.Add(spans[cells.Count].Cell);
                }
            }

            PassSpans(cells, index, 0);
            if ((total += cells.Count) > Limits.Cells)
            {
                throw new BadInputException(new Place(file), $"The table has more than {Limits.Cells:N0} cells.");
            }

            rows.AddRange(cells.TrueForAll(cell => cell.IsEmpty) ? [] : [new(index + 1, [.. cells])]);
        }

        return rows;

        // A date that spans its hours' rows stands in each.
        void PassSpans(List<Cell> cells, int row, int least)
        {
            while (spans.GetValueOrDefault(cells.Count) is var span && (span.Until > row || cells.Count < least))
            {
                cells.Add(span.Until > row ? span.Cell : Cell.Empty);
            }
        }

        static int Number(HtmlNode node, string attribute) =>
            Math.Clamp(node.GetAttributeValue(attribute, 0), 0, Limits.Columns);
    }
}
