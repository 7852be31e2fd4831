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

    /// <param name="marks">If given, a row below the headers is kept only if one of its cells is among these.</param>
    public static Sheet Read(string name, byte[] bytes, TextClues? clues = null, HashSet<string>? marks = null)
    {
        var decoder = TextDecoder.For(bytes, name, clues ?? TextClues.None);
        var (delimiter, delimiterName) = Delimiter(Start(decoder, bytes));
        if (bytes.AsSpan().Count((byte)delimiter) + bytes.AsSpan().Count((byte)'\n') > Limits.Cells)
        {
            throw new BadInputException(
                new Place(name),
                $"The file has more than {Limits.Cells:N0} cells. Keep only the hours and columns that the case needs."
            );
        }

        // The library sizes its buffers by the first row and wants one, so it is given a first row of its own.
        using var source = new PlainLines(decoder.Open(bytes), "-\n");
        var (pool, rows, comments, number) = (new CellPool(new(name)), new List<SheetRow>(), new List<SheetRow>(), 0);
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = 1 << 22,
            CommentHandler = new Action<string>(text =>
                comments.Add(new(++number, [.. text.Split(delimiter).Select(Cell.OfText)]))
            ),
        };
        try
        {
            using var reader = CsvDataReader.Create(source, options);
            for (reader.Read(); reader.Read(); )
            {
                number++;
                if (
                    (marks is null || number <= Sheet.HeaderDepth || HasAny(reader, marks))
                    && Row(reader, name, number, delimiter, pool) is { } row
                )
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

        return new(name, rows, $"{decoder.Name}, {delimiterName}", delimiter)
        {
            Comments = comments,
            IsPartial = marks is not null,
        };
    }

    private static bool HasAny(CsvDataReader reader, HashSet<string> marks)
    {
        var lookup = marks.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var column = 0; column < reader.RowFieldCount; column++)
        {
            if (lookup.Contains(reader.GetFieldSpan(column).Trim().Trim('"')))
            {
                return true;
            }
        }

        return false;
    }

    private static string Start(TextDecoder decoder, byte[] bytes)
    {
        using var lines = new PlainLines(decoder.Open(bytes), "");
        var start = new char[Math.Min(bytes.Length, 1 << 18)];
        return new(start, 0, lines.Read(start));
    }

    private static SheetRow? Row(CsvDataReader reader, string name, int number, char delimiter, CellPool pool)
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
            cells[column] = pool.Of(reader.GetFieldSpan(column));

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
        var lines = text.Split('"').Where((_, part) => part % 2 == 0);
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
