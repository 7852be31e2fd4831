namespace HeatSweep.Files;

/// <summary>An import's `where`, for a file with a row for each area or product.</summary>
internal static class RowFilter
{
    private const int MostListed = 20;

    // So many times that repeat are enough to find the column that tells their rows apart.
    private const int TimesLookedAt = 50;

    /// <exception cref="BadInputException">It is not understood, or leaves no row.</exception>
    public static List<SheetRow> Apply(TimeLayout layout, string? where, Place askedAt)
    {
        var rows = layout.Body;
        foreach (var condition in where?.Split(" + ", StringSplitOptions.TrimEntries) ?? [])
        {
            if (condition.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var value])
            {
                throw new BadInputException(
                    askedAt,
                    $"{Quote.Text(condition)} is no condition. Write COLUMN=VALUE, such as Area=DK1, and join several with ' + '."
                );
            }

            var column = layout.Headers.Single(
                name,
                layout.Headers.Fitting(name, Enumerable.Range(0, layout.Width)),
                askedAt
            );
            var kept = rows.Where(row => Spelling.Names.Equals(row[column].Text, value)).ToList();
            var values = kept.Count > 0 ? [] : ValuesOf(rows, column);
            rows =
                kept.Count > 0
                    ? kept
                    : throw new BadInputException(
                        askedAt,
                        $"No row of {layout.Sheet.Name} has {Quote.Text(condition)}. {(values.Exists(text => text.Contains(TextDecoder.Unknown)) ? TextDecoder.UnknownCure : Spelling.Hint(value, values))}{(layout.Sheet.IsPartial ? " Those are of its first rows; leave `where` empty to see all." : "")}"
                    );
        }

        return [.. rows];
    }

    public static string? FirstValue(string? where) =>
        where?.Split(" + ")[0].Split('=', 2, StringSplitOptions.TrimEntries) is [_, { Length: > 0 } value]
            ? value
            : null;

    /// <summary>
    /// One fault for all rows, where times repeat with other values and some column tells those rows apart.
    /// </summary>
    /// <param name="timeColumns">Those that make a row's time between them.</param>
    /// <param name="valueColumns">Those that are read.</param>
    public static void CheckRepeats(
        TimeLayout layout,
        List<SheetRow> rows,
        int[] timeColumns,
        int[] valueColumns,
        Place askedAt
    )
    {
        var sameTime = new SameCells(timeColumns);
        var repeated = rows.CountBy(row => row, sameTime).Where(time => time.Value > 1).ToList();
        if (4L * repeated.Sum(time => time.Value - 1) < rows.Count)
        {
            return;
        }

        var byTime = rows.Where(repeated.Take(TimesLookedAt).Select(time => time.Key).ToHashSet(sameTime).Contains)
            .ToList();
        var telling = Enumerable
            .Range(0, layout.Width)
            .Except([.. timeColumns, .. valueColumns])
            .Select(column =>
                (
                    Column: column,
                    Rows: byTime.Distinct(new SameCells([.. timeColumns, column])).Count(),
                    Values: ValuesOf(byTime, column)
                )
            )
            .Where(column =>
                column.Rows > byTime.Distinct(sameTime).Count()
                && !column.Values.TrueForAll(text => StampText.Parse(text) is { Seconds: not null })
            )
            .OrderBy(column => column.Values.TrueForAll(text => NumberText.Of(text).IsNumber))
            .ThenByDescending(column => column.Rows)
            .ThenBy(column => column.Values.Count)
            .ToList();
        if (
            telling is [var (column, _, _), ..]
            && rows.Distinct(new SameCells([.. timeColumns, .. valueColumns])).Count() > rows.Distinct(sameTime).Count()
        )
        {
            var (name, values) = (layout.Headers.NameOf(column), ValuesOf(rows, column));
            var listed =
                string.Join(", ", values.Take(MostListed).Select(Quote.Bare))
                + (values.Count > MostListed ? " and more" : "");
            throw new BadInputException(
                askedAt,
                $"{layout.Sheet.Name} has several rows for each time. The column {Quote.Text(name)} tells them apart, with the values {listed}. Pick one in the import's `where`, as in {Quote.Bare(name)}={Quote.Bare(values[0])}."
            );
        }
    }

    private static List<string> ValuesOf(IEnumerable<SheetRow> rows, int column) =>
        [.. rows.Select(row => row[column].Text).Distinct().Take(1000)];

    /// <summary>Rows are the same if they are in some columns.</summary>
    private sealed class SameCells(int[] columns) : IEqualityComparer<SheetRow>
    {
        public bool Equals(SheetRow? x, SheetRow? y)
        {
            foreach (var column in columns)
            {
                if (x?[column].Text != y?[column].Text)
                {
                    return false;
                }
            }

            return true;
        }

        public int GetHashCode(SheetRow obj)
        {
            var hash = default(HashCode);
            foreach (var column in columns)
            {
                hash.Add(obj[column].Text);
            }

            return hash.ToHashCode();
        }
    }
}
