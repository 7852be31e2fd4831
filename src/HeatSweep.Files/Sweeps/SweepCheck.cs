using System.Diagnostics;
using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Builds the scenarios of a sweep before anything is stored or solved.</summary>
internal static class SweepCheck
{
    private const int EnoughFaults = 200;
    private const int AlwaysBuilt = 3;
    private const int MostSuspects = 20;

    /// <summary>The first scenario, and the warnings of them all, with one for each place.</summary>
    /// <exception cref="BadInputException">With the faults of all scenarios, each once.</exception>
    /// <param name="patience">
    /// If given, scenarios are built only for so long, the most telling first. Every setting's value is still checked.
    /// </param>
    public static (Scenario First, IReadOnlyList<Fault> Warnings) Run(
        Case source,
        IEnumerable<IReadOnlyList<Setting>> all,
        TimeSpan? patience = null
    )
    {
        var (faults, seen, scenarios) = (new Findings(), new HashSet<string>(), all.ToList());
        var (warnings, given) = (new List<Fault>(), scenarios.SelectMany(settings => settings).Distinct().ToList());
        var clock = Stopwatch.StartNew();
        Scenario? first = null;
        var built = (patience is null ? scenarios : MostTellingFirst(scenarios))
            .TakeWhile((_, count) => count < AlwaysBuilt || !(clock.Elapsed > patience))
            .Concat(LateSuspects())
            .TakeWhile(_ => faults.Faults.Count < EnoughFaults);
        foreach (var stated in built)
        {
            var findings = new Findings();
            var settings = ScenarioSettings.Parse(stated, findings);
            if (
                seen.Add(settings.ModelKey)
                && faults.Try(() => ScenarioBuilder.Build(source, settings, findings)) is { } scenario
            )
            {
                var known = warnings.Select(warning => warning.Place with { Key = null }).ToHashSet();
                warnings.AddRange(
                    findings.Warnings.Where(warning => !known.Contains(warning.Place with { Key = null }))
                );
                warnings.AddRange(first is null ? ScaleCheck.Of(source, scenario, settings) : []);
                first ??= scenario;
            }

            faults.Add(findings.Faults);
        }

        faults.ThrowIfAny();
        return (
            first!,
            [
                .. warnings.Except(UsedAfterAll(source, given, scenarios)),
                .. MissingFactors.Of(source, first!.Horizon, given),
                .. IdleSettings.Of(source, scenarios),
            ]
        );

        IEnumerable<IReadOnlyList<Setting>> LateSuspects()
        {
            var suspects = clock.Elapsed > patience ? given.Where(setting => IsSuspect(source, setting)) : [];
            foreach (
                var suspect in suspects
                    .GroupBy(setting => setting.Key)
                    .SelectMany(key => key.Take(AlwaysBuilt))
                    .Take(MostSuspects)
            )
            {
                yield return scenarios.First(settings => settings.Contains(suspect));
            }
        }
    }

    /// <summary>
    /// The first, and then those with the least and the greatest number for a key, or with a word that is new, before
    /// the rest.
    /// </summary>
    private static IEnumerable<IReadOnlyList<Setting>> MostTellingFirst(List<IReadOnlyList<Setting>> scenarios)
    {
        var uses = scenarios
            .SelectMany(all => all, (all, setting) => (All: all, Setting: setting))
            .DistinctBy(use => use.Setting);
        var byKey = uses.Select(use =>
                (use.All, use.Setting.Key, Number: NumberText.Of(use.Setting.Value.TrimStart('x')).Value)
            )
            .ToLookup(use => (use.Key, IsWord: double.IsNaN(use.Number)));
        var ends = byKey.SelectMany(key =>
            key.Key.IsWord
                ? [key.First(), key.Last()]
                : new[] { key.MinBy(use => use.Number), key.MaxBy(use => use.Number) }
        );
        return ends.Concat(byKey.Where(key => key.Key.IsWord).SelectMany(key => key))
            .Select(use => use.All)
            .Prepend(scenarios[0])
            .Union(scenarios);
    }

    /// <summary>
    /// Whether it is a fault by itself, which is quick to tell. Among a scenario's other settings it may still be
    /// right.
    /// </summary>
    private static bool IsSuspect(Case source, Setting setting)
    {
        var findings = new Findings();
        _ = new CaseEdits(source, ScenarioSettings.Parse([setting], findings).Overrides, findings);
        return findings.Faults.Count > 0;
    }

    /// <summary>A series is not unused if a setting names it, or if only a setting takes it out of use.</summary>
    private static IEnumerable<Fault> UsedAfterAll(
        Case source,
        List<Setting> given,
        List<IReadOnlyList<Setting>> scenarios
    )
    {
        var options = source
            .Tables[Schema.Options]
            .SelectMany(row => row.Text("set")?.Split(['=', '+'], StringSplitOptions.TrimEntries) ?? []);
        var cells =
            scenarios.Count > 1
                ? source
                    .Tables.Values.SelectMany(rows => rows)
                    .Where(row => row.Table != Schema.Imports && row.Table != Schema.Formulas)
                    .SelectMany(row => row.Values)
                    .Select(cell => cell?.Text)
                : [];
        var formulas = new FormulaTable(source, source.Tables[Schema.Formulas]);
        var texts = given.Select(setting => setting.Value).Concat(options).Concat(cells).OfType<string>().Distinct();
        var named = texts.SelectMany(formulas.Behind).ToHashSet(Spelling.Names);
        return source
            .Series.Values.Concat(source.Years.Values.SelectMany(year => year.Series.Values))
            .Where(column => named.Contains(column.Name))
            .Select(ScenarioBuilder.Unused)
            .Concat(
                source.Tables[Schema.Formulas].Where(row => named.Contains(row.Name)).Select(ScenarioBuilder.Unused)
            );
    }
}
