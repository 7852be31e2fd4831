using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>Reads sweep files and requests for studies, in YAML or JSON.</summary>
internal sealed partial class SweepFileReader
{
    private readonly string _file;
    private readonly Findings _findings = new();
    private readonly Dictionary<string, YamlNode> _top = [];

    // The factor x1 of each range that holds it, which is the reference unless another is named.
    private readonly List<Setting> _unchanged = [];

    private SweepFileReader(string file, byte[] bytes, params string[] keys)
    {
        _file = file;
        if (bytes.Length > Limits.SweepFileBytes)
        {
            throw new BadInputException(
                new Place(file),
                $"The file is larger than {Limits.SweepFileBytes >> 20} MB, which is the limit."
            );
        }

        // What a word processor or a web page puts in place of plain spaces and quotes.
        var text = TextDecoder
            .Decode(bytes, file, TextClues.None)
            .Replace('\u00A0', ' ')
            .Replace('“', '"')
            .Replace('”', '"');
        var root = YamlTree.Parse(file, text);
        if (root.Entries is null)
        {
            throw new BadInputException(
                new Place(file, root.Line),
                $"This is not a sweep file. It is a map with the keys {string.Join(", ", keys)}."
            );
        }

        foreach (var (key, line, value) in Map(root, "the file"))
        {
            if (!keys.Contains(Spelling.Keyword(key)) && !Schema.IsNote(key))
            {
                _findings.Fault(new(file, line, Key: key), $"There is no such key here. {Spelling.Hint(key, keys)}");
            }

            _top[Spelling.Keyword(key)] = value;
        }

        if (Text("case") is null or "")
        {
            _findings.Fault(new(file, Key: "case"), "It names no case. Add a line such as `case: ../metro`.");
        }
    }

    public static bool HasItsEnding(string path) =>
        !Directory.Exists(path) && Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" or ".JSON";

    public static SweepFile Open(string path) =>
        File.Exists(path)
            ? Read(Path.GetFileName(path), CaseFolder.ReadFile(path, path, Limits.SweepFileBytes))
            : throw new BadInputException(
                new Place(path),
                Directory.Exists(path)
                    ? "This is a folder. Name a sweep file, or use `solve` on a case."
                    : "There is no such file. Name a sweep file in YAML or JSON."
            );

    public static SweepFile Read(string file, byte[] bytes)
    {
        var reader = new SweepFileReader(
            file,
            bytes,
            "name",
            "case",
            "set",
            "vary",
            "scenarios",
            "reference",
            "samples"
        );
        var sweep = new SweepFile(
            reader.Name(),
            reader.Text("case") ?? "",
            reader.Settings(reader._top.GetValueOrDefault("set"), "`set`"),
            [
                .. reader
                    .Map(reader._top.GetValueOrDefault("vary"), "`vary`")
                    .Select(key => (key.Key, reader.Values(key.Key, key.Value))),
            ],
            [
                .. reader
                    .Map(reader._top.GetValueOrDefault("scenarios"), "`scenarios`")
                    .Select(scenario =>
                        (scenario.Key, reader.Settings(scenario.Value, $"The scenario {Quote.Text(scenario.Key)}"))
                    ),
            ]
        );
        sweep = sweep with { Reference = reader.Reference(sweep), Samples = reader.Samples(sweep) };
        foreach (var (name, settings) in sweep.Scenarios)
        {
            foreach (var setting in settings.Where(setting => sweep.VariedKeys.Contains(setting.Key, Spelling.Names)))
            {
                reader._findings.Fault(
                    new(file, Key: setting.Key),
                    $"It is both varied and set by the scenario {Quote.Text(name)}. Keep one."
                );
            }
        }

        reader.CheckOverwritten(sweep);
        reader._findings.ThrowIfAny();
        return sweep;
    }

    /// <param name="options">The study's own keys.</param>
    public static StudyRequest ReadStudy(string file, byte[] bytes, string study, IReadOnlyList<string> options)
    {
        var reader = new SweepFileReader(file, bytes, ["name", "case", "set", .. options]);
        var given =
            from option in options
            where reader._top.ContainsKey(option)
            from item in reader._top[option].Items ?? [reader._top[option]]
            select new Setting(option, reader.Scalar(option, item));
        var request = new StudyRequest(
            study,
            reader.Text("name") is { Length: > 0 } name ? name : study,
            reader.Text("case") ?? "",
            reader.Settings(reader._top.GetValueOrDefault("set"), "`set`"),
            [.. given]
        );
        reader._findings.ThrowIfAny();
        return request;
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

    private string Name() => Text("name") is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(_file);

    /// <summary>Draws apply first, then the varied keys in order, and then a scenario's own settings.</summary>
    private void CheckOverwritten(SweepFile sweep)
    {
        foreach (var (index, key) in sweep.VariedKeys.Index())
        {
            var varied = sweep
                .Vary.Skip(index < sweep.Vary.Count ? index + 1 : 0)
                .SelectMany(other => other.Values.Select(value => new Setting(other.Key, value)));
            var later = varied.Concat(sweep.Scenarios.SelectMany(scenario => scenario.Settings));
            if (
                later.FirstOrDefault(setting => !Spelling.Names.Equals(setting.Key, key) && setting.Overwrites(key)) is
                { } hiding
            )
            {
                _findings.Fault(
                    new(_file, Key: key),
                    $"It is varied, but {Quote.Text(hiding.ToString())} overwrites it afterwards. Move that under `set` or before it, or name its assets one by one."
                );
            }
        }
    }

    private string? Text(string key) =>
        _top.TryGetValue(key, out var node) ? Scalar(key, node, key == "case" ? 4096 : Limits.NameLength) : null;

    private string Scalar(string key, YamlNode node, int longest = Limits.NameLength)
    {
        if (node.Text is null || node.Text.Length > longest || node.Text.Any(char.IsControl))
        {
            _findings.Fault(
                new(_file, node.Line, Key: key),
                node.Text is null
                    ? "It takes one value. Lists of values belong under `vary`."
                    : $"Keep it to one line of at most {longest} letters."
            );
        }

        if (node.Text?.Contains(TextDecoder.Unknown) == true)
        {
            _findings.Fault(
                new(_file, node.Line),
                "The file's encoding cannot be told from its text. Save it as UTF-8."
            );
        }

        return node.Text ?? "?";
    }

    private List<(string Key, int Line, YamlNode Value)> Map(YamlNode? node, string what)
    {
        if (node is { Entries: null, Text: not "" })
        {
            _findings.Fault(
                new(_file, node.Line),
                $"{what} takes lines of `key: value`, or {{ key: value }}, {(node.Items is null ? "with a space after the colon" : "and not a list with - or [ ]")}."
            );
        }

        List<(string Key, int Line, YamlNode Value)> entries =
        [
            .. (node?.Entries ?? []).Select(entry =>
                (Scalar("a key", entry.Key, 3 * Limits.NameLength), entry.Key.Line, entry.Value)
            ),
        ];
        foreach (var twin in entries.GroupBy(entry => entry.Key, Spelling.Names).SelectMany(twins => twins.Skip(1)))
        {
            _findings.Fault(new(_file, twin.Line, Key: twin.Key), $"It stands twice in {what}. Keep one.");
        }

        return entries;
    }

    private IReadOnlyList<Setting> Settings(YamlNode? node, string what) =>
        [.. Map(node, what).Select(entry => new Setting(entry.Key, Scalar(entry.Key, entry.Value)))];

    /// <summary>The texts of a small map with fixed keys.</summary>
    private Dictionary<string, string> Parts(string key, YamlNode node, params string[] allowed)
    {
        var parts = new Dictionary<string, string>();
        foreach (var (name, line, value) in Map(node, Quote.Text(key)))
        {
            if (!allowed.Contains(Spelling.Keyword(name)))
            {
                _findings.Fault(
                    new(_file, line, Key: key),
                    $"There is no key {Quote.Text(name)} here. {Spelling.Hint(name, allowed)}"
                );
            }

            parts[Spelling.Keyword(name)] = Scalar(key, value);
        }

        return parts;
    }

    private List<string> Range(string key, YamlNode node)
    {
        var parts = Parts(key, node, "from", "to", "steps", "step");
        if (
            !parts.TryGetValue("from", out var from)
            || !parts.TryGetValue("to", out var to)
            || parts.ContainsKey("steps") == parts.ContainsKey("step")
        )
        {
            _findings.Fault(
                new(_file, node.Line, Key: key),
                "A range needs `from`, `to`, and either `steps` or `step`, as in { from: x0.7, to: x1.3, steps: 7 }."
            );
            return [];
        }

        var range = _findings.Try(() => new ValueRange(key, from, to));
        var values = _findings.Try(() =>
            parts.TryGetValue("steps", out var steps) ? range?.BySteps(steps) : range?.ByStep(parts["step"])
        ) ?? [];
        _unchanged.AddRange(values.Where(value => value == "x1").Select(value => new Setting(key, value)));
        return values;
    }

    /// <summary>With its keys and values spelt as the sweep has them.</summary>
    private List<Setting> Reference(SweepFile sweep)
    {
        var node = _top.GetValueOrDefault("reference");
        var wanted = node is { Text: { Length: > 0 } name }
            ? [new(SweepFile.ScenarioKey, name)]
            : Settings(node, "`reference`");
        List<(string Key, IReadOnlyList<string> Values)> choices =
        [
            .. sweep.Vary,
            (SweepFile.ScenarioKey, [.. sweep.Scenarios.Select(scenario => scenario.Name)]),
        ];
        List<Setting> reference = [.. _unchanged];
        foreach (var setting in wanted)
        {
            var (key, values) = choices.Find(own => Spelling.Names.Equals(own.Key, setting.Key));
            if (values?.FirstOrDefault(value => setting.MeansTheSame(value)) is { } known)
            {
                reference.Add(new(key, known));
            }
            else
            {
                var what = values is null
                    ? $"does not vary {Quote.Text(setting.Key)}. {Spelling.Hint(setting.Key, sweep.VariedKeys)}"
                    : $"has no {Quote.Bare(key)} {Quote.Text(setting.Value)}. {Spelling.Hint(setting.Value, values)}";
                _findings.Fault(new(_file, node!.Line, Key: "reference"), $"The sweep {what}");
            }
        }

        return Setting.Merge(reference);
    }

    private Sampling? Samples(SweepFile sweep)
    {
        if (_top.GetValueOrDefault("samples") is not { Text: not "" } node)
        {
            return null;
        }

        var draw = node.Entries?.Where(entry => Spelling.Keyword(entry.Key.Text ?? "") == "draw").ToList();
        var parts = Parts(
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
            .. Map(draw is [var first, ..] ? first.Value : null, "`draw`")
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
            _findings.Fault(
                new(_file, node.Line, Key: "samples"),
                "It needs a `count` above 0, something to `draw`, and a whole number for any `seed`."
            );
        }

        foreach (var input in inputs.Where(input => sweep.VariedKeys.Contains(input.Key, Spelling.Names)))
        {
            _findings.Fault(new(_file, node.Line, Key: input.Key), "It is both varied and drawn. Keep one.");
        }

        return new(count, seed, inputs);
    }

    private Uncertainty Uncertainty(string key, YamlNode node)
    {
        if (node.Entries is null)
        {
            return new(key, Values(key, node));
        }

        var parts = Parts(key, node, "from", "likeliest", "to");
        var input = new Uncertainty(
            key,
            [],
            parts.GetValueOrDefault("from", ""),
            parts.GetValueOrDefault("to", ""),
            parts.GetValueOrDefault("likeliest")
        );
        _findings.Try(() => input.Quantile(0));
        return input;
    }

    private IReadOnlyList<string> Values(string key, YamlNode node)
    {
        if (node.Entries is not null)
        {
            return Range(key, node);
        }

        List<string> values = [.. (node.Items ?? [node]).Select(item => Scalar(key, item))];
        if (DecimalComma(node.Items ?? []) is { } meant)
        {
            _findings.Fault(
                new(_file, node.Line, Key: key),
                $"A comma parts values, so {Quote.Text(meant.Replace('.', ','))} is two of them. Write {Quote.Bare(meant)}; or if two are meant, put a space after the comma."
            );
        }
        else if (values.Count == 0)
        {
            _findings.Fault(new(_file, node.Line, Key: key), "It has no values. List at least one, such as [0%, 10%].");
        }
        else if (node.Text?.Contains(", ", StringComparison.Ordinal) == true)
        {
            _findings.Fault(
                new(_file, node.Line, Key: key),
                $"A list of values needs brackets. Write [{Quote.Bare(node.Text)}]."
            );
        }
        else if (values.CountBy(value => value).FirstOrDefault(value => value.Value > 1).Key is { } twice)
        {
            _findings.Fault(
                new(_file, node.Line, Key: key),
                $"{Quote.Text(twice)} is listed twice. Keep one. Commas part the values, so write decimals with a point."
            );
        }

        return values;
    }
}
