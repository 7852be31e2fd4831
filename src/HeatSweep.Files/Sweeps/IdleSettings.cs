using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Warns of settings that change nothing, by building some of their scenarios without them.</summary>
internal static class IdleSettings
{
    // Each takes two builds, which for a city is a few hundredths of a second.
    private const int MostKeys = 20;
    private const int MostTries = 8;

    // These say how to solve, name things, or price options, so no scenario shows them.
    private static readonly string[] Unseen =
    [
        "gap",
        "time_limit",
        "decomposition",
        "from",
        "to",
        "out",
        "name",
        "currency",
        "heat_unit",
        "fuel_unit",
        "co2_unit",
        "x",
        "y",
        "discount_rate",
    ];

    public static IEnumerable<Fault> Of(Case source, IReadOnlyList<IReadOnlyList<Setting>> scenarios)
    {
        var uses = scenarios
            .SelectMany(
                all => all.Where(setting => !IsNeutral(setting)),
                (all, setting) => (All: all, Setting: setting)
            )
            .GroupBy(use => use.Setting.Key, Spelling.Names);
        foreach (var key in uses.Where(key => !IsUnseen(key.Key)).Take(MostKeys).Select(key => key.ToList()))
        {
            var tries = Enumerable
                .Range(0, MostTries)
                .Select(turn => key[(key.Count - 1) * (MostTries - 1 - turn) / (MostTries - 1)])
                .Distinct();
            if (tries.All(use => ChangesNothing(source, use.All, use.Setting)))
            {
                yield return new(key[0].Setting.Place, $"It changes nothing: {WhyNot(key[0].Setting)}.");
            }
        }
    }

    private static string LastWord(string key) => Spelling.Keyword(key.Split('.')[^1]);

    private static bool IsUnseen(string key) =>
        Unseen.Contains(LastWord(key))
        || Array.Exists([Schema.Options, Schema.FixedCosts], table =>
            Spelling.Keyword(key.Split('.')[0]) == table.Name
        );

    /// <summary>It is written to leave the case as it is.</summary>
    private static bool IsNeutral(Setting setting) =>
        setting.Value is "x1"
        || (
            !setting.Key.Contains('.', StringComparison.Ordinal)
            && LastWord(setting.Key) != "cut_basis"
            && new Findings().Try(() => ScenarioSettings.Parse([setting]))?.Canonical is []
        );

    private static string WhyNot(Setting setting) =>
        LastWord(setting.Key) switch
        {
            "co2_price" => "the case has that price already, or no plant has a `co2`",
            "cut_basis" => "it is the default, or there is no `cut_ratio`",
            ScenarioSettings.CutRatioKey or "transfer_cap" => "no link counts as transfer",
            "mode_set" => "no mode has `restricted_months` within the horizon",
            _ when setting.Factor() is not null =>
                "what it scales is 0, is not used, or is set again by a later setting",
            _ => "the case has that value already, does not use it, or a later setting replaces it",
        };

    private static bool ChangesNothing(Case source, IReadOnlyList<Setting> all, Setting setting)
    {
        var (with, without) = (
            ScenarioSettings.Parse(all),
            ScenarioSettings.Parse(all.Where(other => other != setting))
        );
        if ((Build(with), Build(without)) is not ({ } changed, { } plain))
        {
            return false;
        }

        var isCutAlike =
            (with.CutRatio, with.CutRatio > 0 ? with.CutBasis : default)
                == (without.CutRatio, without.CutRatio > 0 ? without.CutBasis : default)
            || !HasTransfer(changed);
        return isCutAlike
            && changed.Capital.SequenceEqual(plain.Capital)
            && Nesting.Contains(changed, plain)
            && Nesting.Contains(plain, changed);

        Scenario? Build(ScenarioSettings settings) =>
            new Findings().Try(() => ScenarioBuilder.Build(source, settings)) is { } scenario
                ? Effective(scenario)
                : null;
    }

    private static bool HasTransfer(Scenario scenario) =>
        scenario.Links.Any(link => link is { IsTransfer: true, HasCapacity: true });

    /// <summary>Without the prices and the cap that nothing meets.</summary>
    private static Scenario Effective(Scenario scenario) =>
        scenario with
        {
            Co2Price = scenario.Plants.Any(plant => plant.Co2 != 0) ? scenario.Co2Price : 0,
            PowerPrice = scenario.Chps.Count + scenario.Meters.Count > 0 ? scenario.PowerPrice : 0,
            TransferCap = HasTransfer(scenario) ? scenario.TransferCap : null,
            Nodes = [.. scenario.Nodes.Select(node => node.DumpMax.IsZero ? node with { DumpCost = 0 } : node)],
        };
}
