using System.Text;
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
    public static string IdOf(int index, string label)
    {
        var slug = NotPlain().Replace(label.ToLowerInvariant(), "-").Trim('-');
        return $"{index + 1:000}-{slug[..Math.Min(48, slug.Length)]}".TrimEnd('-');
    }

    [GeneratedRegex("[^a-z0-9_]+")]
    private static partial Regex NotPlain();
}

/// <summary>A sweep file, as written.</summary>
internal sealed record SweepFile(
    string Name,
    string Case,
    IReadOnlyList<Setting> Set,
    IReadOnlyList<(string Key, IReadOnlyList<string> Values)> Vary,
    IReadOnlyList<(string Name, IReadOnlyList<Setting> Settings)> Scenarios
)
{
    public double Count => Vary.Aggregate(Math.Max(1.0, Scenarios.Count), (count, key) => count * key.Values.Count);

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
            Vary =
            [
                .. Vary.Select(key =>
                    settings.LastOrDefault(setting => Spelling.Names.Equals(setting.Key, key.Key)) is { } pinned
                        ? (key.Key, [pinned.Value])
                        : key
                ),
            ],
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

    /// <summary>Every scenario, in the sweep's order: the last key of `vary` changes fastest.</summary>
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
            select (label, varied, scenario.Settings);
        return
        [
            .. all.Select(
                (entry, index) =>
                    new ScenarioSpec(
                        ScenarioSpec.IdOf(index, entry.label),
                        entry.label,
                        [.. entry.varied.Select(setting => setting.Value)],
                        Setting.Merge([.. Set, .. entry.varied, .. entry.Settings])
                    )
            ),
        ];
    }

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
}

/// <summary>A bottleneck study, as asked for.</summary>
/// <param name="Increase">The share by which a link's capacity is raised.</param>
internal sealed record BottleneckRequest(
    string Name,
    string Case,
    IReadOnlyList<Setting> Set,
    double Increase = 0.25,
    int Top = 10
)
{
    public const int MostTop = 100;

    public static double ParseIncrease(Setting setting) =>
        setting.Number(out var isPercent) is var share && share > 0 && share <= (isPercent ? 1000 : 10)
            ? share
            : throw new BadInputException(
                setting.Place,
                $"{Quote.Text(setting.Value)} will not do. Write a share above 0, such as 25% or 0.25."
            );

    public static int ParseTop(Setting setting) =>
        int.TryParse(setting.Value, out var top) && top is >= 1 and <= MostTop
            ? top
            : throw new BadInputException(
                setting.Place,
                $"{Quote.Text(setting.Value)} will not do. Write a whole number from 1 to {MostTop}."
            );

    public byte[] ToJson() =>
        Json.Bytes(
            new
            {
                Name,
                Case,
                Set = new OrderedDictionary<string, string>(
                    Set.Select(setting => KeyValuePair.Create(setting.Key, setting.Value))
                ),
                Increase = $"{Increase * 100:G15}%",
                Top,
            }
        );
}
