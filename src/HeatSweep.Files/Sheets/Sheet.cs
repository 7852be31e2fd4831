namespace HeatSweep.Files;

/// <summary>A cell's text, trimmed.</summary>
/// <param name="IsExact">A workbook stored it as a number, so a point in it is a decimal point.</param>
internal readonly record struct Cell(string Text, bool IsExact = false)
{
    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    /// <summary>It is empty, or has a publisher's mark for no value.</summary>
    public bool IsBlank =>
        Text.ToUpperInvariant()
            is ""
                or "-"
                or "–"
                or "--"
                or "."
                or ".."
                or "NA"
                or "N/A"
                or "N/E"
                or "#N/A"
                or "#NA"
                or "NAN"
                or "NULL";

    /// <summary>Stamps that were filled down by formula drift by fractions of a second.</summary>
    public static Cell OfDate(DateTime time, bool showsTime)
    {
        var whole = time.Date.AddSeconds(Math.Round(time.TimeOfDay.TotalSeconds));
        return new(
            whole.ToString(
                showsTime || whole != whole.Date ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd",
                System.Globalization.CultureInfo.InvariantCulture
            )
        );
    }

    public static Cell OfTime(TimeSpan time)
    {
        var minutes = Math.Round(time.TotalMinutes);
        return new($"{Math.Floor(minutes / 60):00}:{minutes % 60:00}");
    }

    /// <summary>
    /// Drops stray spaces, and the apostrophe that keeps a spreadsheet from running text as a formula.
    /// </summary>
    public static Cell OfText(string text)
    {
        text = text.Trim().Trim('\uFEFF', '\u200B').Replace('\u00A0', ' ').Replace('\u202F', ' ');
        return new(text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text);
    }
}

internal sealed record SheetRow(int Number, Cell[] Cells)
{
    public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Empty;
}

/// <summary>
/// The rows of a CSV file or a worksheet that are not empty, before anything is known of their meaning.
/// </summary>
/// <param name="Name">How messages name it.</param>
/// <param name="Format">How it was read, such as "UTF-8, semicolons".</param>
internal sealed record Sheet(string Name, IReadOnlyList<SheetRow> Rows, string Format, char? Delimiter = null)
{
    /// <summary>How far down a header is looked for, under titles and notes.</summary>
    public const int HeaderDepth = 100;

    public Place Place => new(Name);

    /// <summary>Rows that nobody asked for were passed over.</summary>
    public bool IsPartial { get; init; }

    /// <summary>The lines that start with #, which are no rows.</summary>
    public IReadOnlyList<SheetRow> Comments { get; init; } = [];

    /// <summary>
    /// Reports values that have no header. They are often a number split by an unquoted decimal comma.
    /// </summary>
    public void CheckHeadless(SheetRow header, SheetRow row, Findings findings)
    {
        for (var column = 0; column < row.Cells.Length; column++)
        {
            if (!row[column].IsEmpty && header[column].IsEmpty)
            {
                findings.Fault(
                    new(Name, row.Number, $"{column + 1}"),
                    $"{Quote.Text(row[column].Text)} stands under no header. Name the column (`note` holds remarks){(Delimiter == ',' ? ", or put quotes round a value that holds a comma" : "")}.",
                    cause: "headless"
                );
                return;
            }
        }
    }
}
