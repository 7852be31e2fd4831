using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>A sweep as it was launched.</summary>
/// <param name="Scenarios">For a bottleneck study: its control alone, since the rest follow from results.</param>
internal sealed record SweepSpec(
    string Id,
    string Name,
    CaseInfo Case,
    IReadOnlyList<string> Varied,
    IReadOnlyList<ScenarioSpec> Scenarios,
    StudySpec? Study = null
);

internal sealed record StudySpec(double Increase, int Top);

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
);
