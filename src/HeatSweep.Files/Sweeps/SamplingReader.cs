namespace HeatSweep.Files;

/// <summary>Reads a sweep file's `samples`.</summary>
internal sealed class SamplingReader(RequestFile yaml)
{
    public Sampling? Read(SweepFile sweep)
    {
        if (yaml.Top.GetValueOrDefault("samples") is not { Text: not "" } node)
        {
            return null;
        }

        var draw = node.Entries?.Where(entry => Spelling.Keyword(entry.Key.Text ?? "") == "draw").ToList();
        var parts = yaml.Parts(
            "samples",
            node with
            {
                Entries = node.Entries?.Except(draw!).ToList(),
            },
            "count",
            "seed",
            "draw"
        );
        List<Uncertainty> inputs =
        [
            .. yaml.Map(draw is [var first, ..] ? first.Value : null, "`draw`")
                .Select(input => Uncertainty(input.Key, input.Value)),
        ];
        var hasSeed = int.TryParse(parts.GetValueOrDefault("seed", "1"), out var seed);
        if (
            !int.TryParse(parts.GetValueOrDefault("count"), out var count)
            || count < 1
            || !hasSeed
            || inputs.Count == 0
        )
        {
            yaml.Findings.Fault(
                new(yaml.File, node.Line, Key: "samples"),
                "It needs a `count` above 0, something to `draw`, and a whole number for any `seed`."
            );
        }

        foreach (var input in inputs.Where(input => sweep.VariedKeys.Contains(input.Key, Spelling.Names)))
        {
            yaml.Findings.Fault(new(yaml.File, node.Line, Key: input.Key), "It is both varied and drawn. Keep one.");
        }

        return new(count, seed, inputs);
    }

    private Uncertainty Uncertainty(string key, YamlNode node)
    {
        if (node.Entries is null)
        {
            return new(key, new ValueLists(yaml).Read(key, node));
        }

        var parts = yaml.Parts(key, node, "from", "likeliest", "to");
        var input = new Uncertainty(
            key,
            [],
            parts.GetValueOrDefault("from", ""),
            parts.GetValueOrDefault("to", ""),
            parts.GetValueOrDefault("likeliest")
        );
        yaml.Findings.Try(() => input.Quantile(0));
        return input;
    }
}
