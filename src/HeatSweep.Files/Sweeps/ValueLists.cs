using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>Reads the values of a key that is varied or drawn: a list or a range.</summary>
internal sealed partial class ValueLists(RequestFile yaml)
{
    private readonly List<Setting> _unchanged = [];

    /// <summary>
    /// The factor x1 of each range read that holds it, which is the reference unless another is named.
    /// </summary>
    public IReadOnlyList<Setting> Unchanged => _unchanged;

    public IReadOnlyList<string> Read(string key, YamlNode node)
    {
        if (node.Entries is not null)
        {
            return Range(key, node);
        }

        List<string> values = [.. (node.Items ?? [node]).Select(item => yaml.Scalar(key, item))];
        if (DecimalComma(node.Items ?? []) is { } meant)
        {
            yaml.Findings.Fault(
                new(yaml.File, node.Line, Key: key),
                $"A comma parts values, so {Quote.Text(meant.Replace('.', ','))} is two of them. Write {Quote.Bare(meant)}; or if two are meant, put a space after the comma."
            );
        }
        else if (values.Count == 0)
        {
            yaml.Findings.Fault(
                new(yaml.File, node.Line, Key: key),
                "It has no values. List at least one, such as [0%, 10%]."
            );
        }
        else if (node.Text?.Contains(", ", StringComparison.Ordinal) == true)
        {
            yaml.Findings.Fault(
                new(yaml.File, node.Line, Key: key),
                $"A list of values needs brackets. Write [{Quote.Bare(node.Text)}]."
            );
        }
        else if (values.CountBy(value => value).FirstOrDefault(value => value.Value > 1).Key is { } twice)
        {
            yaml.Findings.Fault(
                new(yaml.File, node.Line, Key: key),
                $"{Quote.Text(twice)} is listed twice. Keep one. Commas part the values, so write decimals with a point."
            );
        }

        return values;
    }

    /// <summary>
    /// The first number that a comma seems to have split: a factor, or any where other commas have a space after them.
    /// </summary>
    private static string? DecimalComma(IReadOnlyList<YamlNode> items)
    {
        var pairs = items
            .Zip(items.Skip(1), (a, b) =>
                (Text: $"{a.Text}.{b.Text}", IsTight: a.Extent?.End + 1 == b.Extent?.Start && a.Extent is not null)
            )
            .ToList();
        var areAllPairs =
            pairs.Count > 1 && !pairs.Zip(pairs.Skip(1)).Any(both => both.First.IsTight && both.Second.IsTight);
        return pairs
            .Where(pair =>
                pair.IsTight
                && SplitNumber().IsMatch(pair.Text)
                && (
                    areAllPairs
                    || pair.Text is ['x' or 'X' or '×', ..]
                    || (pair.Text.EndsWith('%') && pairs.Count == 1 && pair.Text is not ['0', ..])
                )
            )
            .Select(pair => pair.Text)
            .FirstOrDefault();
    }

    [GeneratedRegex(@"^[xX×]?-?[0-9]+\.[0-9]+%?\z")]
    private static partial Regex SplitNumber();

    private List<string> Range(string key, YamlNode node)
    {
        var parts = yaml.Parts(key, node, "from", "to", "steps", "step");
        if (
            !parts.TryGetValue("from", out var from)
            || !parts.TryGetValue("to", out var to)
            || parts.ContainsKey("steps") == parts.ContainsKey("step")
        )
        {
            yaml.Findings.Fault(
                new(yaml.File, node.Line, Key: key),
                "A range needs `from`, `to`, and either `steps` or `step`, as in { from: x0.7, to: x1.3, steps: 7 }."
            );
            return [];
        }

        var range = yaml.Findings.Try(() => new ValueRange(key, from, to));
        var values = yaml.Findings.Try(() =>
            parts.TryGetValue("steps", out var steps) ? range?.BySteps(steps) : range?.ByStep(parts["step"])
        ) ?? [];
        _unchanged.AddRange(values.Where(value => value == "x1").Select(value => new Setting(key, value)));
        return values;
    }
}
