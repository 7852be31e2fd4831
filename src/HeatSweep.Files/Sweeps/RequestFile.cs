namespace HeatSweep.Files;

/// <summary>A sweep file or a study's request as YAML, with the faults of its shape.</summary>
internal sealed class RequestFile
{
    private const int LongestPath = 4096;

    /// <param name="keys">Those that it may have at its top.</param>
    public RequestFile(string file, byte[] bytes, params string[] keys)
    {
        File = file;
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
                Findings.Fault(new(file, line, Key: key), $"There is no such key here. {Spelling.Hint(key, keys)}");
            }

            Top[Spelling.Keyword(key)] = value;
        }
    }

    public string File { get; }
    public Findings Findings { get; } = new();
    public Dictionary<string, YamlNode> Top { get; } = [];

    /// <summary>For a request that cannot do without the key `case`.</summary>
    public void LackCase() =>
        Findings.Fault(new(File, Key: SweepFile.CaseKey), "It names no case. Add a line such as `case: ../metro`.");

    public string? Text(string key) => Top.TryGetValue(key, out var node) ? Scalar(key, node) : null;

    public string Scalar(string key, YamlNode node, int longest = Limits.NameLength)
    {
        longest = Spelling.Keyword(key) == SweepFile.CaseKey ? LongestPath : longest;
        if (node.Text is null || node.Text.Length > longest || node.Text.Any(char.IsControl))
        {
            Findings.Fault(
                new(File, node.Line, Key: key),
                node.Text is null
                    ? "It takes one value. Lists of values belong under `vary`."
                    : $"Keep it to one line of at most {longest} letters."
            );
        }

        if (node.Text?.Contains(TextDecoder.Unknown) == true)
        {
            Findings.Fault(new(File, node.Line), "The file's encoding cannot be told from its text. Save it as UTF-8.");
        }

        return node.Text ?? "?";
    }

    public List<(string Key, int Line, YamlNode Value)> Map(YamlNode? node, string what)
    {
        if (node is { Entries: null, Text: not "" })
        {
            Findings.Fault(
                new(File, node.Line),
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
            Findings.Fault(new(File, twin.Line, Key: twin.Key), $"It stands twice in {what}. Keep one.");
        }

        return entries;
    }

    public IReadOnlyList<Setting> Settings(YamlNode? node, string what) =>
        [.. Map(node, what).Select(entry => new Setting(entry.Key, Scalar(entry.Key, entry.Value)))];

    /// <summary>The texts of a small map with fixed keys.</summary>
    public Dictionary<string, string> Parts(string key, YamlNode node, params string[] allowed)
    {
        var parts = new Dictionary<string, string>();
        foreach (var (name, line, value) in Map(node, Quote.Text(key)))
        {
            if (!allowed.Contains(Spelling.Keyword(name)))
            {
                Findings.Fault(
                    new(File, line, Key: key),
                    $"There is no key {Quote.Text(name)} here. {Spelling.Hint(name, allowed)}"
                );
            }

            parts[Spelling.Keyword(name)] = Scalar(key, value);
        }

        return parts;
    }
}
