namespace HeatSweep.Files;

/// <summary>Reads sweep files and requests for studies, in YAML or JSON.</summary>
internal static class SweepFileReader
{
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
        var yaml = new RequestFile(file, bytes, "name", "case", "set", "vary", "scenarios", "reference", "samples");
        var lists = new ValueLists(yaml);
        var sweep = new SweepFile(
            yaml.Text("name") is { Length: > 0 } title ? title : Path.GetFileNameWithoutExtension(file),
            yaml.Text("case") ?? "",
            yaml.Settings(yaml.Top.GetValueOrDefault("set"), "`set`"),
            [
                .. yaml.Map(yaml.Top.GetValueOrDefault("vary"), "`vary`")
                    .Select(key => (key.Key, lists.Read(key.Key, key.Value))),
            ],
            [
                .. yaml.Map(yaml.Top.GetValueOrDefault("scenarios"), "`scenarios`")
                    .Select(scenario =>
                        (scenario.Key, yaml.Settings(scenario.Value, $"The scenario {Quote.Text(scenario.Key)}"))
                    ),
            ]
        );
        sweep = sweep with
        {
            Reference = Reference(yaml, sweep, lists.Unchanged),
            Samples = new SamplingReader(yaml).Read(sweep),
        };
        foreach (var (name, settings) in sweep.Scenarios)
        {
            foreach (var setting in settings.Where(setting => sweep.VariedKeys.Contains(setting.Key, Spelling.Names)))
            {
                yaml.Findings.Fault(
                    new(file, Key: setting.Key),
                    $"It is both varied and set by the scenario {Quote.Text(name)}. Keep one."
                );
            }
        }

        if (sweep.Cases.Contains(""))
        {
            yaml.LackCase();
        }

        CheckOverwritten(yaml, sweep);
        yaml.Findings.ThrowIfAny();
        return sweep;
    }

    /// <param name="options">The study's own keys.</param>
    public static StudyRequest ReadStudy(string file, byte[] bytes, string study, IReadOnlyList<string> options)
    {
        var yaml = new RequestFile(file, bytes, ["name", "case", "set", .. options.Select(Spelling.Keyword)]);
        var given =
            from option in options
            let node = yaml.Top.GetValueOrDefault(Spelling.Keyword(option))
            where node is not null
            from item in node.Items ?? [node]
            select new Setting(option, yaml.Scalar(option, item));
        var request = new StudyRequest(
            study,
            yaml.Text("name") is { Length: > 0 } name ? name : study,
            yaml.Text("case") ?? "",
            yaml.Settings(yaml.Top.GetValueOrDefault("set"), "`set`"),
            [.. given]
        );
        if (request.Case.Length == 0)
        {
            yaml.LackCase();
        }

        yaml.Findings.ThrowIfAny();
        return request;
    }

    /// <summary>Draws apply first, then the varied keys in order, and then a scenario's own settings.</summary>
    private static void CheckOverwritten(RequestFile yaml, SweepFile sweep)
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
                yaml.Findings.Fault(
                    new(yaml.File, Key: key),
                    $"It is varied, but {Quote.Text(hiding.ToString())} overwrites it afterwards. Move that under `set` or before it, or name its assets one by one."
                );
            }
        }
    }

    /// <summary>With its keys and values spelt as the sweep has them.</summary>
    private static List<Setting> Reference(RequestFile yaml, SweepFile sweep, IReadOnlyList<Setting> unchanged)
    {
        var node = yaml.Top.GetValueOrDefault("reference");
        var wanted = node is { Text: { Length: > 0 } name }
            ? [new(SweepFile.ScenarioKey, name)]
            : yaml.Settings(node, "`reference`");
        List<(string Key, IReadOnlyList<string> Values)> choices =
        [
            .. sweep.Vary,
            (SweepFile.ScenarioKey, [.. sweep.Scenarios.Select(scenario => scenario.Name)]),
        ];
        List<Setting> reference = [.. unchanged];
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
                yaml.Findings.Fault(new(yaml.File, node!.Line, Key: "reference"), $"The sweep {what}");
            }
        }

        return Setting.Merge(reference);
    }
}
