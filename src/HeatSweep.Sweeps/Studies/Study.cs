using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// What a sweep solves, stage by stage, and what it makes of the results. A plain sweep has one stage, and adds
/// nothing.
/// </summary>
internal class Study(Stores stores, SweepSpec spec)
{
    protected Stores Stores { get; } = stores;
    protected SweepSpec Spec { get; } = spec;

    public static Study Of(Stores stores, SweepSpec spec) =>
        spec.Study is { } study ? StudyKind.Find(study.Kind).Open(stores, spec)
        : spec.Scenarios[0].Group is not null ? new RiskStudy(stores, spec)
        : new Study(stores, spec);

    /// <summary>How many more solves its later stages may choose, at most.</summary>
    public virtual Task<int> MostLaterAsync() => Task.FromResult(0);

    /// <summary>Empty when it has no more stages.</summary>
    public virtual Task<List<Job>> JobsAsync(int stage) =>
        Task.FromResult<List<Job>>(
            stage == 0 ? [.. Spec.Scenarios.Select((scenario, index) => JobFor(new(index, scenario)))] : []
        );

    /// <param name="slots">Those of the results' scenarios, in the same order.</param>
    public virtual Task<SweepResults> ConcludeAsync(SweepResults results, IReadOnlyList<Slot> slots, bool hasEnded) =>
        Task.FromResult(results);

    /// <summary>Scenarios in order, from their labels and settings.</summary>
    protected static List<ScenarioSpec> Numbered(
        IEnumerable<(string Label, IReadOnlyList<Setting> Settings)> scenarios
    ) => [.. scenarios.Select((scenario, index) => ScenarioSpec.Of(index, scenario.Label, scenario.Settings))];

    protected Job JobFor(Slot slot, Job? start = null) =>
        Job.For(slot.Spec.Case ?? Spec.Case.Id, ScenarioSettings.Parse(slot.Spec.Settings), start) with
        {
            Slots = [slot],
            Case = slot.Spec.Case,
        };
}
