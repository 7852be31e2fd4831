using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>A sweep's results as stored with it.</summary>
/// <param name="Sources">By scenario id.</param>
internal sealed record Aggregate(SweepResults Results, IReadOnlyDictionary<string, PlanSource> Sources);

/// <summary>Makes a sweep's results from its rows.</summary>
internal sealed class Aggregator
{
    private readonly Stores _stores;
    private readonly SweepSpec _spec;
    private readonly bool _hasEnded;
    private readonly List<(Slot Slot, Outcome Outcome)> _rows;

    private Aggregator(Stores stores, SweepSpec spec, bool hasEnded, List<(Slot, Outcome)> rows) =>
        (_stores, _spec, _hasEnded, _rows) = (stores, spec, hasEnded, rows);

    public Sharing Sharing => new(_stores, _spec, _rows.FindAll(row => row.Outcome.Figures is not null));

    /// <param name="hasEnded">Scenarios with no row are then cancelled. Until then they are left out.</param>
    public static async Task<Aggregator> OpenAsync(Stores stores, SweepSpec spec, bool hasEnded)
    {
        var slots = await new StagePlanner(stores).SlotsAsync(spec);
        var outcomes = (await stores.Sweeps.OutcomesAsync(spec.Id)).ToDictionary(outcome => outcome.Index);
        var rows =
            from slot in slots
            let outcome = outcomes.GetValueOrDefault(slot.Slot.Index)
            where outcome is not null || hasEnded
            select (slot.Slot, outcome ?? new(slot.Slot.Index, "", Status.Cancelled, null));
        return new(stores, spec, hasEnded, [.. rows]);
    }

    /// <param name="shares">
    /// By place; null for the figures as they were solved, with nothing that takes long to work out.
    /// </param>
    public async Task<Aggregate> RunAsync(IReadOnlyDictionary<int, Share>? shares)
    {
        var byPlace = _rows.ToDictionary(row => row.Slot.Index);
        var results = new SweepResults(_spec.Id, _spec.Name, _spec.Case, _spec.Varied, _rows.ConvertAll(ResultOf))
        {
            Warnings = _spec.Warnings,
        };
        return new(
            await Study
                .Of(_stores, _spec)
                .ConcludeAsync(results, _rows.ConvertAll(row => row.Slot), _hasEnded && shares is not null),
            _rows
                .Where(row => row.Outcome.Figures is not null)
                .ToDictionary(
                    row => row.Slot.Spec.Id,
                    row => new PlanSource(
                        byPlace[ShareOf(row.Slot.Index)?.Donor ?? row.Slot.Index].Outcome.Key,
                        row.Outcome.Key
                    )
                )
        );

        Share? ShareOf(int place) => shares?.GetValueOrDefault(place);

        Figures? FiguresOf(int place) =>
            byPlace.GetValueOrDefault(place).Outcome?.Figures is { } own ? ShareOf(place)?.Over(own) ?? own : null;

        ScenarioResult ResultOf((Slot Slot, Outcome Outcome) row)
        {
            var (spec, share) = (row.Slot.Spec, ShareOf(row.Slot.Index));
            var (figures, isReference) = (FiguresOf(row.Slot.Index), row.Slot.Index == spec.Reference);
            var result = new ScenarioResult(
                spec,
                figures?.StatusFor(ScenarioSettings.Parse(spec.Settings).Gap) ?? row.Outcome.Status,
                figures
            )
            {
                Reused = row.Outcome.Reused,
                Error = row.Outcome.Error,
                PlanFrom = share?.Donor is { } donor ? byPlace[donor].Slot.Spec.Id : null,
            };
            return figures is not null && FiguresOf(spec.Reference) is { } reference
                ? Compared(
                    result,
                    reference,
                    share?.ContainsReference ?? isReference,
                    share?.IsInReference ?? isReference
                )
                : result;
        }
    }

    /// <summary>Figures that contradict the reference's are an error, and are not shown.</summary>
    private static ScenarioResult Compared(
        ScenarioResult row,
        Figures reference,
        bool containsReference,
        bool isInReference
    )
    {
        var figures = row.Figures!;
        try
        {
            return row with
            {
                Delta = Difference.Between(figures, reference, containsReference, isInReference),
                OperatingDelta =
                    figures.IsImbalanced || reference.IsImbalanced
                        ? figures.Totals?.OperatingProfit - reference.Totals?.OperatingProfit
                        : null,
                ProfitIndex = reference.Profit == 0 ? null : 100 * (figures.Profit / reference.Profit),
                TransferIndex = reference.Transfer == 0 ? null : 100 * (figures.Transfer / reference.Transfer),
            };
        }
        catch (VerificationException error)
        {
            return new(row.Spec, Status.Failed, null) { Error = error.Message };
        }
    }
}
