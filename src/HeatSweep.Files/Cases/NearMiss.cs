namespace HeatSweep.Files;

/// <summary>
/// Tells a header that was meant as one of a table's columns from an ordinary extra, which may be left out.
/// </summary>
internal static class NearMiss
{
    // Shorter words are parts of too many others.
    private const int ShortestPart = 3;

    private static readonly TableSpec[] Assets =
    [
        Schema.Links,
        Schema.Sources,
        Schema.Boilers,
        Schema.Chps,
        Schema.Modes,
        Schema.Tanks,
    ];

    /// <summary>
    /// The column that it is a slip for, or holds with a unit or another word; null if there is none.
    /// </summary>
    /// <param name="absent">
    /// The table's columns that the header lacks. Beside `cost`, a `cost_source` is an extra.
    /// </param>
    public static string? Meant(string header, TableSpec table, IReadOnlyCollection<string> absent)
    {
        var words = WordsOf(header);

        // Beside `node`, `Code` is a word of its own.
        var likely = table.ColumnNames.Where(column =>
            absent.Contains(column) || Spelling.Keyword(header).StartsWith(column[0])
        );
        return Spelling.SlipFor(Spelling.Keyword(header), likely)
            ?? absent
                .Where(column =>
                    column.Length >= ShortestPart && WordsOf(column).All(part => words.Any(word => IsAlike(word, part)))
                )
                .MaxBy(column => column.Length)
            ?? absent.FirstOrDefault(column =>
                words is [{ Length: >= ShortestPart } word] && column.StartsWith(word, StringComparison.Ordinal)
            )
            ?? Spelling.SlipFor(Spelling.Keyword(header.Split('(', '[')[0]), absent);

        static bool IsAlike(string word, string part) =>
            word == part || (part.Length >= ShortestPart && word.StartsWith(part, StringComparison.Ordinal));
    }

    /// <summary>A rule of another kind of asset, which would be taken to hold for this one too.</summary>
    public static bool IsOfOtherAsset(string header, TableSpec table) =>
        Assets.Contains(table)
        && Assets
            .SelectMany(other => other.Columns)
            .Any(column => column is { Kind: not Kind.Text, IsLate: false } && column.Name == Spelling.Keyword(header));

    private static string[] WordsOf(string text) =>
        string.Concat(
                text.Select(
                    (letter, at) =>
                        !char.IsLetterOrDigit(letter) ? " "
                        : at > 0 && char.IsUpper(letter) && char.IsLower(text[at - 1]) ? $" {letter}"
                        : $"{letter}"
                )
            )
            .ToLowerInvariant()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
