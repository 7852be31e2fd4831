using System.Text;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>One scenario of a sweep.</summary>
/// <param name="Id">Safe as a folder's name and in a URL, whatever the label holds.</param>
/// <param name="Values">By varied key.</param>
internal sealed partial record ScenarioSpec(
    string Id,
    string Label,
    IReadOnlyList<string> Values,
    IReadOnlyList<Setting> Settings
)
{
    /// <summary>In a sampled sweep: its label without its draw.</summary>
    public string? Group { get; init; }

    /// <summary>Its own case, where it does not have the sweep's.</summary>
    public string? Case { get; init; }

    /// <summary>The place of the scenario that it is set against. In a sampled sweep, each draw has its own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Reference { get; init; }

    public static ScenarioSpec Of(int index, string label, IReadOnlyList<Setting> settings) =>
        new(IdOf(index, label), label, [], settings);

    public static string IdOf(int index, string label)
    {
        var slug = NotPlain().Replace(label.ToLowerInvariant(), "-").Trim('-');
        return $"{index + 1:000}-{slug[..Math.Min(48, slug.Length)]}".TrimEnd('-');
    }

    [GeneratedRegex("[^\\p{L}\\p{M}\\p{Nd}_]+")]
    private static partial Regex NotPlain();
}

/// <summary>A sweep file, as written.</summary>
internal sealed record SweepFile(
    string Name,
    string Case,
    IReadOnlyList<Setting> Set,
    IReadOnlyList<(string Key, IReadOnlyList<string> Values)> Vary,
    IReadOnlyList<(string Name, IReadOnlyList<Setting> Settings)> Scenarios
) : ILaunch
{
    /// <summary>In <see cref="Reference"/>, the key for a scenario's name.</summary>
    public const string ScenarioKey = "scenario";

    /// <summary>Among a scenario's settings, the key for a case of its own.</summary>
    public const string CaseKey = "case";

    /// <summary>The reference's value of some varied keys, and its name. For the rest it has the first.</summary>
    public IReadOnlyList<Setting> Reference { get; init; } = [];
    public Sampling? Samples { get; init; }

    public string Route => "sweeps";

    public IEnumerable<string> Cases =>
        Scenarios.Select(scenario => CaseIn(scenario.Settings) ?? Case).DefaultIfEmpty(Case).Distinct();

    public double Count =>
        Vary.Aggregate(Math.Max(1.0, Scenarios.Count) * (Samples?.Count ?? 1), (count, key) =>
            count * key.Values.Count
        );

    /// <summary>Those that are varied, and then those that are drawn.</summary>
    public IReadOnlyList<string> VariedKeys =>
        [.. Vary.Select(key => key.Key), .. Samples?.Draw.Select(input => input.Key) ?? []];

    /// <summary>A factor that replaces a value in `set` could be taken to scale it.</summary>
    public IEnumerable<Fault> Warnings =>
        from setting in Set
        where
            Vary.SelectMany(key => key.Values.Select(value => new Setting(key.Key, value)))
                .Concat(Scenarios.SelectMany(scenario => scenario.Settings))
                .Any(other =>
                    Spelling.Names.Equals(other.Key, setting.Key)
                    && other.Value != setting.Value
                    && other.Factor() is not null
                )
        select new Fault(
            setting.Place,
            $"Where a scenario gives it a factor, that scales the case's own value, not the {Quote.Text(setting.Value)} of `set`."
        );

    /// <summary>
    /// Settings from the command line win over `set` and over the scenarios, and pin a key that the file varies.
    /// </summary>
    public SweepFile With(IReadOnlyList<Setting> settings) =>
        this with
        {
            Set = Setting.Merge([.. Set, .. settings]),
            Reference =
            [
                .. Reference.ExceptBy(settings.Select(setting => setting.Key), setting => setting.Key, Spelling.Names),
            ],
            Samples = Samples is null
                ? null
                : Samples with
                {
                    Draw =
                    [
                        .. Samples.Draw.Select(input =>
                            Pinned(settings, input.Key) is { } pinned ? new(input.Key, [pinned]) : input
                        ),
                    ],
                },
            Vary = [.. Vary.Select(key => Pinned(settings, key.Key) is { } pinned ? (key.Key, [pinned]) : key)],
            Scenarios =
            [
                .. Scenarios.Select(scenario =>
                    (
                        scenario.Name,
                        (IReadOnlyList<Setting>)
                            [
                                .. scenario.Settings.ExceptBy(
                                    settings.Select(setting => setting.Key),
                                    setting => setting.Key,
                                    Spelling.Names
                                ),
                            ]
                    )
                ),
            ],
        };

    /// <summary>
    /// Every scenario, in the sweep's order: the reference, and then the rest, with the last key of `vary` changing
    /// fastest. With samples, they all stand once for each draw.
    /// </summary>
    public IReadOnlyList<ScenarioSpec> Expand()
    {
        if (Count > Limits.Scenarios)
        {
            throw new BadInputException(
                new Place(Key: "vary"),
                $"The sweep has {Count:N0} scenarios; the limit is {Limits.Scenarios:N0}. Vary fewer values, or split it."
            );
        }

        var combinations = Vary.Aggregate<(string Key, IReadOnlyList<string> Values), IEnumerable<Setting[]>>(
            [
                [],
            ],
            (earlier, key) =>
                [.. from start in earlier from value in key.Values select (Setting[])[.. start, new(key.Key, value)]]
        );
        var all =
            from scenario in Scenarios.DefaultIfEmpty((Name: "", Settings: []))
            from varied in combinations
            let label = string.Join(
                ", ",
                varied
                    .Select(setting => setting.ToString())
                    .Prepend(scenario.Name)
                    .Where(part => part.Length > 0)
                    .DefaultIfEmpty("base")
            )
            let isReference = Reference.All(varied.Append(new(ScenarioKey, scenario.Name)).Contains)
            select (Label: label, Varied: varied, scenario.Settings, IsReference: isReference);
        var entries = all.ToList();
        var reference = Math.Max(0, entries.FindIndex(entry => entry.IsReference));
        entries = [entries[reference], .. entries.Where((_, index) => index != reference)];

        var specs = new List<ScenarioSpec>();
        foreach (
            var (draw, drawn) in (
                Samples?.Draws()
                ??
                [
                    [],
                ]
            ).Index()
        )
        {
            foreach (var (name, varied, own, _) in entries)
            {
                var label = Samples is null ? name : $"{name}, draw {draw + 1}";
                specs.Add(
                    ScenarioSpec.Of(
                        specs.Count,
                        label,
                        Setting.Merge([.. Set, .. drawn, .. varied, .. own.Where(setting => !IsCase(setting))])
                    ) with
                    {
                        Case = CaseIn(own),
                        Values = [.. varied.Concat(drawn).Select(setting => setting.Value)],
                        Group = Samples is null ? null : name,
                        Reference = draw * entries.Count,
                    }
                );
            }
        }

        return specs;
    }

    /// <summary>The sweep of two cases. The first is the reference.</summary>
    public static SweepFile Comparing(string first, string second)
    {
        var (one, other) = (NameOf(first), NameOf(second));
        (one, other) = Spelling.Names.Equals(one, other) ? ($"first {one}", $"second {other}") : (one, other);
        return new("compare", first, [], [], [(one, []), (other, [new(CaseKey, second)])]);

        // A workbook is often called case.xlsx, in a folder that says which it is.
        static string NameOf(string path)
        {
            var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path.Length > 0 ? path : "."));
            var name = File.Exists(full) ? Path.GetFileNameWithoutExtension(full) : Path.GetFileName(full);
            return Quote.Bare(name == CaseKey ? Path.GetFileName(Path.GetDirectoryName(full))! : name);
        }
    }

    public static bool IsCase(Setting setting) => Spelling.Keyword(setting.Key) == CaseKey;

    public ILaunch On(Func<string, string> idOf) =>
        this with
        {
            Case = idOf(Cases.Contains(Case) ? Case : Cases.First()),
            Scenarios =
            [
                .. from scenario in Scenarios
                let settings = scenario.Settings.Select(own => IsCase(own) ? own with { Value = idOf(own.Value) } : own)
                select (scenario.Name, (IReadOnlyList<Setting>)[.. settings]),
            ],
        };

    public byte[] ToJson()
    {
        static OrderedDictionary<string, string> Map(IEnumerable<Setting> settings) =>
            new(settings.Select(setting => KeyValuePair.Create(setting.Key, setting.Value)));
        return Encoding.UTF8.GetBytes(
            Json.Compact(
                new
                {
                    Name,
                    Case,
                    Set = Map(Set),
                    Reference = Reference.Count > 0 ? Map(Reference) : null,
                    Samples = Samples is null
                        ? null
                        : new
                        {
                            Samples.Count,
                            Samples.Seed,
                            Draw = new OrderedDictionary<string, object>(
                                Samples.Draw.Select(input =>
                                    KeyValuePair.Create(
                                        input.Key,
                                        input.From is null
                                            ? (object)input.Choices
                                            : new
                                            {
                                                input.From,
                                                input.Likeliest,
                                                input.To,
                                            }
                                    )
                                )
                            ),
                        },
                    Vary = new OrderedDictionary<string, IReadOnlyList<string>>(
                        Vary.Select(key => KeyValuePair.Create(key.Key, key.Values))
                    ),
                    Scenarios = new OrderedDictionary<string, OrderedDictionary<string, string>>(
                        Scenarios.Select(scenario => KeyValuePair.Create(scenario.Name, Map(scenario.Settings)))
                    ),
                }
            )
        );
    }

    private static string? CaseIn(IEnumerable<Setting> settings) => settings.FirstOrDefault(IsCase)?.Value;

    private static string? Pinned(IReadOnlyList<Setting> settings, string key) =>
        settings.LastOrDefault(setting => Spelling.Names.Equals(setting.Key, key))?.Value;
}
