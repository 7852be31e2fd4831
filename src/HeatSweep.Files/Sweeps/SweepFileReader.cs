namespace HeatSweep.Files;

/// <summary>Reads sweep files and bottleneck requests, in YAML or JSON.</summary>
internal sealed class SweepFileReader
{
    private readonly string _file;
    private readonly Findings _findings = new();
    private readonly Dictionary<string, YamlNode> _top = [];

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
        var text = TextDecoder.Decode(bytes, file).Text.Replace('\u00A0', ' ').Replace('“', '"').Replace('”', '"');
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
        var reader = new SweepFileReader(file, bytes, "name", "case", "set", "vary", "scenarios");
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
        foreach (var (name, settings) in sweep.Scenarios)
        {
            foreach (
                var setting in settings.Where(setting =>
                    sweep.Vary.Any(key => Spelling.Names.Equals(key.Key, setting.Key))
                )
            )
            {
                reader._findings.Fault(
                    new(file, Key: setting.Key),
                    $"It is both varied and set by the scenario {Quote.Text(name)}. Keep one."
                );
            }
        }

        reader._findings.ThrowIfAny();
        return sweep;
    }

    public static BottleneckRequest ReadBottlenecks(string file, byte[] bytes)
    {
        var reader = new SweepFileReader(file, bytes, "name", "case", "set", "increase", "top");
        var request = new BottleneckRequest(
            reader.Name(),
            reader.Text("case") ?? "",
            reader.Settings(reader._top.GetValueOrDefault("set"), "`set`")
        );
        request = reader.Text("increase") is { } increase
            ? reader._findings.Try(() =>
                request with
                {
                    Increase = BottleneckRequest.ParseIncrease(new("increase", increase)),
                }
            ) ?? request
            : request;
        request = reader.Text("top") is { } top
            ? reader._findings.Try(() => request with { Top = BottleneckRequest.ParseTop(new("top", top)) }) ?? request
            : request;
        reader._findings.ThrowIfAny();
        return request;
    }

    private string Name() => Text("name") is { Length: > 0 } name ? name : Path.GetFileNameWithoutExtension(_file);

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

    private IReadOnlyList<string> Values(string key, YamlNode node)
    {
        List<string> values = [.. (node.Items ?? [node]).Select(item => Scalar(key, item))];
        if (values.Count == 0)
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
