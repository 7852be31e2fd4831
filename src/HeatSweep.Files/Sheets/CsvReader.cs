using Sylvan.Data.Csv;

namespace HeatSweep.Files;

/// <summary>The one reader of delimited text.</summary>
internal static class CsvReader
{
    // In order of preference: a file with tabs or semicolons may well have decimal commas too.
    private static readonly (char Mark, string Name)[] Delimiters =
    [
        ('\t', "tabs"),
        (';', "semicolons"),
        (',', "commas"),
        ('|', "bars"),
    ];

    public static Sheet Read(string name, byte[] bytes)
    {
        var (text, encoding) = TextDecoder.Decode(bytes, name);
        text = text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
        var (delimiter, delimiterName) = Delimiter(text);
        if (text.AsSpan().Count(delimiter) + text.AsSpan().Count('\n') > Limits.Cells)
        {
            throw new BadInputException(
                new Place(name),
                $"The file has more than {Limits.Cells:N0} cells. Keep only the hours and columns that the case needs."
            );
        }

        // The library sizes its buffers by the first row and wants one, so it is given a first row of its own.
        using var source = new StringReader($"-\n{text}");
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = 1 << 22,
        };
        var rows = new List<SheetRow>();
        var number = 0;
        try
        {
            using var reader = CsvDataReader.Create(source, options);
            for (reader.Read(); reader.Read(); )
            {
                if (Row(reader, name, ++number, delimiter) is { } row)
                {
                    rows.Add(row);
                }
            }
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            throw new BadInputException(
                new Place(name, number + 1),
                "The row cannot be read as CSV. Look for a quote that is not closed."
            );
        }

        if (
            rows is [{ Cells: [{ Text: var first }, ..] }, ..]
            && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
        )
        {
            rows.RemoveAt(0);
        }

        return new(name, rows, $"{encoding}, {delimiterName}", delimiter);
    }

    private static SheetRow? Row(CsvDataReader reader, string name, int number, char delimiter)
    {
        if (reader.RowFieldCount > Limits.Columns)
        {
            throw new BadInputException(new Place(name, number), $"The row has more than {Limits.Columns:N0} columns.");
        }

        // A quote left open swallows the rows after it, and they would vanish without a word.
        var raw = reader.GetRawRecordSpan().TrimEnd('\n');
        if (raw.Contains('\n') && raw.Count('"') % 2 == 1)
        {
            throw new BadInputException(
                new Place(name, number),
                "A quote in this row is never closed. Close it, or take it out."
            );
        }

        var cells = new Cell[reader.RowFieldCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = Cell.OfText(reader.GetString(column));

            // `a, "b"`: the space hides the quotes from the parser.
            if (
                cells[column].Text is ['"', .. var inner, '"']
                && raw.Contains($"{delimiter} ", StringComparison.Ordinal)
            )
            {
                cells[column] = Cell.OfText(inner);
            }
        }

        return Array.TrueForAll(cells, cell => cell.IsEmpty) ? null : new(number, cells);
    }

    /// <summary>The mark that most of the first lines hold outside quotes.</summary>
    private static (char Mark, string Name) Delimiter(string text)
    {
        var lines = text[..Math.Min(text.Length, 1 << 18)].Split('"').Where((_, part) => part % 2 == 0);
        var sample = string.Concat(lines)
            .Split('\n')
            .Take(2 * Sheet.HeaderDepth)
            .Select(line => line.Trim('\t', ' '))
            .ToList();
        var most = Delimiters.MaxBy(delimiter => With(delimiter.Mark).Count);
        if (With(most.Mark).Count == 0)
        {
            return text.Contains('\t', StringComparison.Ordinal) ? Delimiters[0] : Delimiters[2];
        }

        // Decimal commas and a title with a comma can outnumber the true mark, but they leave the header without one.
        return Delimiters.First(delimiter =>
            delimiter == most
            || (
                With(delimiter.Mark) is var marked
                && marked.Count >= 0.6 * With(most.Mark).Count
                && !marked[0].Contains(most.Mark, StringComparison.Ordinal)
            )
        );

        List<string> With(char mark) => sample.FindAll(line => line.Contains(mark, StringComparison.Ordinal));
    }
}
