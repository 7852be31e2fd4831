using Fastenshtein;

namespace HeatSweep.Files;

internal static class Spelling
{
    private const int MostListed = 14;

    /// <summary>Names and headers match whatever their letter case.</summary>
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    /// <summary>A header or keyword as the format spells it: "Min Up" is min_up.</summary>
    public static string Keyword(string text) => text.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    /// <summary>The candidate that <paramref name="text"/> looks like a slip for, if there is one.</summary>
    public static string? SlipFor(string text, IEnumerable<string> candidates) =>
        Nearest(text, candidates) is ({ } word, var distance) && distance <= (word.Length > 4 ? 2 : 1) ? word : null;

    /// <summary>A sentence that offers the nearest candidate and, when they are few, all of them.</summary>
    public static string Hint(string text, IEnumerable<string> candidates)
    {
        var all = candidates.Distinct().ToList();
        if (Nearest(text, all).Word is not { } nearest)
        {
            return "There are none.";
        }

        var guess = $"Did you mean {Quote.Text(nearest)}?";
        return all.Count is 1 or > MostListed || SlipFor(text, all) is not null
            ? guess
            : $"{guess} The choices are {string.Join(", ", all.Select(Quote.Bare))}.";
    }

    private static (string? Word, int Distance) Nearest(string text, IEnumerable<string> candidates)
    {
        var typed = new Levenshtein(Quote.Bare(text).ToUpperInvariant());
        return candidates
            .Select(word => ((string?)word, typed.DistanceFrom(Quote.Bare(word).ToUpperInvariant())))
            .DefaultIfEmpty()
            .MinBy(entry => entry.Item2);
    }
}
