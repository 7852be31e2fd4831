using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>The cases of a sweep's scenarios, each checked with its own, and then set against the reference's.</summary>
internal sealed class SweepCases
{
    // Each is held in memory at the launch.
    private const int MostCases = 20;

    private readonly List<Fault> _warnings = [];
    private readonly List<InputChange> _changes = [];

    /// <param name="caseOf">By what the sweep calls it.</param>
    /// <param name="shared">The case of the scenarios that name none.</param>
    /// <param name="patience">As for <see cref="SweepCheck.Run"/>, for all the cases together.</param>
    /// <exception cref="BadInputException">With the faults of all.</exception>
    public SweepCases(
        Func<string, Case> caseOf,
        string shared,
        IReadOnlyList<ScenarioSpec> scenarios,
        TimeSpan? patience = null
    )
    {
        var groups = scenarios.GroupBy(scenario => scenario.Case ?? shared).ToList();

        var faults = new Findings();
        var all = groups.ConvertAll(group =>
            faults.Try(() => Check(caseOf(group.Key), [.. group], groups.Count > 1, patience / groups.Count))
        );
        faults.ThrowIfAny();
        (Reference, First) = (all[0]!.Source, all[0]!.First);
        all.Skip(1).ToList().ForEach(other => Compare(all[0]!, other!, faults));
        faults.ThrowIfAny();
        Scenarios =
        [
            .. from scenario in scenarios
            let id = caseOf(scenario.Case ?? shared).Id
            select scenario with
            {
                Case = id == Reference.Id ? null : id,
            },
        ];
        Changes = groups.Count > 1 ? _changes : null;
    }

    /// <summary>The case of the first scenario.</summary>
    public Case Reference { get; }

    public Scenario First { get; }

    /// <summary>Those that do not have the reference's case name their own by its id.</summary>
    public IReadOnlyList<ScenarioSpec> Scenarios { get; }

    public IReadOnlyList<Fault> Warnings => _warnings;

    /// <summary>Null for a sweep of one case.</summary>
    public IReadOnlyList<InputChange>? Changes { get; }

    /// <summary>Before any of a request's cases is read.</summary>
    public static void CheckCount(ILaunch request)
    {
        if (request.Cases.Count() is var count and > MostCases)
        {
            throw new BadInputException(
                new Place(Key: SweepFile.CaseKey),
                $"The sweep has {count} cases; the limit is {MostCases}. Split it."
            );
        }
    }

    private static string Span(Horizon horizon) => $"{horizon.Stamp(0)} to {horizon.Stamp(horizon.Count - 1)}";

    private CheckedCase Check(Case source, List<ScenarioSpec> scenarios, bool isOneOfSeveral, TimeSpan? patience)
    {
        var label = scenarios[0].Group ?? scenarios[0].Label;
        try
        {
            var (first, warnings) = SweepCheck.Run(source, scenarios.Select(scenario => scenario.Settings), patience);
            _warnings.AddRange(warnings.Select(Placed));
            return new(label, source, ScenarioSettings.Parse(scenarios[0].Settings), first);
        }
        catch (BadInputException bad) when (isOneOfSeveral)
        {
            throw new BadInputException([.. bad.Faults.Select(Placed)]);
        }

        // Every case has a nodes.csv.
        Fault Placed(Fault fault) =>
            isOneOfSeveral
                ? fault with
                {
                    Place = fault.Place with { File = $"{label}: {fault.Place.File}".TrimEnd(' ', ':') },
                }
                : fault;
    }

    private void Compare(CheckedCase reference, CheckedCase other, Findings faults)
    {
        var (old, own) = (reference.First, other.First);
        (string Setting, string Old, string Own)[] units =
        [
            ("currency", old.Currency, own.Currency),
            ("heat_unit", old.HeatUnit, own.HeatUnit),
            ("fuel_unit", old.FuelUnit, own.FuelUnit),
            ("co2_unit", old.Co2Unit, own.Co2Unit),
        ];
        foreach (
            var unit in units.Where(unit =>
                unit is { Old: not "", Own: not "" } && !Spelling.Names.Equals(unit.Old, unit.Own)
            )
        )
        {
            faults.Fault(
                new(Key: unit.Setting),
                $"It is {Quote.Text(unit.Old)} in {reference.Label} and {Quote.Text(unit.Own)} in {other.Label}, so their figures cannot be compared. Write both cases in one."
            );
        }

        if (Span(old.Horizon) != Span(own.Horizon))
        {
            _warnings.Add(
                new(
                    default,
                    $"The horizons differ, which is part of any difference: {reference.Label} runs from {Span(old.Horizon)}, and {other.Label} from {Span(own.Horizon)}."
                )
            );
        }

        _changes.AddRange(new CaseDifference(reference, other).Changes());
    }
}

/// <summary>A case, with the first scenario that a sweep has of it.</summary>
internal sealed record CheckedCase(string Label, Case Source, ScenarioSettings Settings, Scenario First);
