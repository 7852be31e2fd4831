using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>A sweep as it was launched.</summary>
/// <param name="Scenarios">Those known at the launch. A study may choose more from their results.</param>
internal sealed record SweepSpec(
    string Id,
    string Name,
    CaseInfo Case,
    IReadOnlyList<string> Varied,
    IReadOnlyList<ScenarioSpec> Scenarios,
    StudySpec? Study = null
)
{
    /// <summary>What the check at its launch had to say.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A hash of its launch's Idempotency-Key.</summary>
    public string? Key { get; init; }

    /// <summary>Where scenarios have cases of their own: how those differ from the reference's.</summary>
    public IReadOnlyList<InputChange>? InputChanges { get; init; }

    /// <summary>The ids of its scenarios' own cases.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public IEnumerable<string> OtherCases => Scenarios.Select(scenario => scenario.Case).OfType<string>().Distinct();

    /// <param name="caseOf">By what the request calls it.</param>
    /// <param name="patience">As for <see cref="SweepCheck.Run"/>.</param>
    /// <exception cref="BadInputException">With the faults of its scenarios.</exception>
    public static SweepSpec Of(Func<string, Case> caseOf, ILaunch request, TimeSpan? patience = null)
    {
        if (request is StudyRequest study)
        {
            var (scenarios, options) = StudyKind.Find(study.Study).Start(study, caseOf(study.Case));
            return Checked(study.Name, [], scenarios, []) with { Study = options };
        }

        var sweep = (SweepFile)request;
        return Checked(sweep.Name, sweep.VariedKeys, sweep.Expand(), sweep.Warnings);

        SweepSpec Checked(
            string name,
            IReadOnlyList<string> varied,
            IReadOnlyList<ScenarioSpec> scenarios,
            IEnumerable<Fault> ofFile
        )
        {
            var cases = new SweepCases(caseOf, request.Case, scenarios, patience);
            return new(SweepStore.NewId(), name, CaseInfo.Of(cases.Reference.Id, cases.First), varied, cases.Scenarios)
            {
                Warnings = [.. ofFile.Concat(cases.Warnings).Select(warning => warning.ToString())],
                InputChanges = cases.Changes,
            };
        }
    }
}

/// <summary>A study's kind, and the options of that kind.</summary>
internal sealed record StudySpec(double Increase = 0, int Top = 0)
{
    /// <summary>Release 0.1.0 had one kind, and stored no name.</summary>
    public string Kind { get; init; } = StudyKind.Bottlenecks;
    public double? By { get; init; }
    public double? Budget { get; init; }

    public bool SeeksBreakEvens { get; init; }

    /// <summary>The inputs that it changes, or the assets that it takes out, in the order of its scenarios.</summary>
    public IReadOnlyList<string>? Keys { get; init; }
}

/// <summary>A scenario's row in its sweep.</summary>
/// <param name="Trial">In a bottleneck study: what the scenario tries.</param>
internal sealed record Slot(int Index, ScenarioSpec Spec, Trial? Trial = null);

/// <summary>More capacity on a link, or on a chain of them.</summary>
internal sealed record Trial(
    IReadOnlyList<string> Links,
    double Increase,
    double CapacityAdded,
    int HoursFull,
    double ShadowValue
)
{
    /// <summary>By link. Null in what release 0.1.0 stored.</summary>
    public IReadOnlyList<double>? Added { get; init; }
}
