using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Builds every scenario of a sweep before anything is stored or solved.</summary>
internal static class SweepCheck
{
    private const int EnoughFaults = 200;

    /// <summary>The first scenario, and the warnings that hold for it.</summary>
    /// <exception cref="BadInputException">With the faults of all scenarios, each once.</exception>
    public static (Scenario First, IReadOnlyList<Fault> Warnings) Run(
        Case source,
        IEnumerable<IReadOnlyList<Setting>> scenarios
    )
    {
        var (all, seen) = (new Findings(), new HashSet<string>());
        (Scenario, IReadOnlyList<Fault>)? first = null;
        foreach (var stated in scenarios.TakeWhile(_ => all.Faults.Count < EnoughFaults))
        {
            var findings = new Findings();
            var settings = ScenarioSettings.Parse(stated, findings);
            if (
                seen.Add(settings.ModelKey)
                && all.Try(() => ScenarioBuilder.Build(source, settings, findings)) is { } scenario
            )
            {
                first ??= (scenario, [.. findings.Warnings, .. ScaleCheck.Of(source, scenario, settings)]);
            }

            all.Add(findings.Faults);
        }

        all.ThrowIfAny();
        return first!.Value;
    }
}
