using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Builds the scenarios of a sweep before anything is stored or solved.</summary>
internal static class SweepCheck
{
    private const int EnoughFaults = 200;

    /// <summary>The first scenario, and the warnings of them all, with one for each place.</summary>
    /// <exception cref="BadInputException">With the faults of all scenarios, each once.</exception>
    public static (Scenario First, IReadOnlyList<Fault> Warnings) Run(
        Case source,
        IEnumerable<IReadOnlyList<Setting>> all
    )
    {
        var (faults, seen, scenarios) = (new Findings(), new HashSet<string>(), all.ToList());
        var warnings = new List<Fault>();
        Scenario? first = null;
        foreach (var stated in scenarios.TakeWhile(_ => faults.Faults.Count < EnoughFaults))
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
        var given = scenarios.SelectMany(settings => settings).Distinct().ToList();
        return (
            first!,
            [
                .. warnings.Except(UsedAfterAll(source, given, scenarios)),
                .. MissingFactors.Of(source, first!.Horizon, given),
                .. IdleSettings.Of(source, scenarios),
            ]
        );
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
                    .Where(row => row.Table != Schema.Imports)
                    .SelectMany(row => row.Values)
                    .Select(cell => cell?.Text)
                : [];
        var named = given.Select(setting => setting.Value).Concat(options).Concat(cells).ToHashSet(Spelling.Names);
        return source
            .Series.Values.Concat(source.Years.Values.SelectMany(year => year.Series.Values))
            .Where(column => named.Contains(column.Name))
            .Select(ScenarioBuilder.Unused);
    }
}
