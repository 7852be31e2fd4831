using Fastenshtein;

namespace HeatSweep.Files;

internal static class Spelling
{
    private const int MostListed = 24;

    /// <summary>Names and headers match whatever their letter case.</summary>
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    /// <summary>A header or keyword as the format spells it: "Min Up" is min_up.</summary>
    public static string Keyword(string text) => text.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    /// <summary>The candidate that <paramref name="text"/> looks like a slip for, if there is one.</summary>
    public static string? SlipFor(string text, IEnumerable<string> candidates) =>
        Nearest(text, candidates) is ({ } word, var distance)
        && distance <= (word.Length > 4 ? 2 : 1)
        && distance < word.Length
            ? word
            : null;

    /// <summary>A sentence that offers a candidate if one is close, and otherwise the choices.</summary>
    public static string Hint(string text, IEnumerable<string> candidates)
    {
        var all = candidates.Where(word => word.Length > 0).Distinct().ToList();
        var (nearest, distance) = Nearest(text, all);
        var close = SlipFor(text, all)
            ?? (
                3 * distance <= text.Length ? nearest
                : all.FindAll(word => IsPartOf(word, text) || IsPartOf(text, word)) is [var only] ? only
                : null
            );
        return all.Count == 0 ? "There are none."
            : close is not null ? $"Did you mean {Quote.Text(close)}?"
            : $"The {(all.Count == 1 ? "only one is" : "choices are")} {string.Join(", ", all.Take(MostListed).Select(Quote.Bare))}{(all.Count > MostListed ? $" and {all.Count - MostListed:N0} more" : "")}.";

        static bool IsPartOf(string part, string whole) =>
            part.Length >= 3 && whole.Contains(part, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Two neighbouring letters in the wrong order are one slip, not two.</summary>
    private static bool IsSwap(string text, string word) =>
        text.Length == word.Length
        && text.ToUpperInvariant().AsSpan().CommonPrefixLength(word.ToUpperInvariant()) is var at
        && at + 1 < text.Length
        && Names.Equals($"{text[..at]}{text[at + 1]}{text[at]}{text[(at + 2)..]}", word);

    private static (string? Word, int Distance) Nearest(string text, IEnumerable<string> candidates)
    {
        var typed = new Levenshtein(Quote.Bare(text).ToUpperInvariant());
        return candidates
            .Select(word =>
                ((string?)word, IsSwap(text, word) ? 1 : typed.DistanceFrom(Quote.Bare(word).ToUpperInvariant()))
            )
            .DefaultIfEmpty()
            .MinBy(entry => entry.Item2);
    }
}
