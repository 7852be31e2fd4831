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
        var (rows, upgrade) = (new List<(Slot, Outcome)>(), new Upgrade(stores));
        foreach (var (slot, _) in slots)
        {
            if (outcomes.TryGetValue(slot.Index, out var outcome))
            {
                rows.Add(
                    (slot, outcome with { Figures = await upgrade.OfAsync(outcome.Figures, spec.Case.Id, slot.Spec) })
                );
            }
            else if (hasEnded)
            {
                rows.Add((slot, new(slot.Index, "", Status.Cancelled, null)));
            }
        }

        return new(stores, spec, hasEnded, rows);
    }

    /// <param name="shares">
    /// By place; null for the figures as they were solved, with nothing that takes long to work out.
    /// </param>
    public async Task<Aggregate> RunAsync(IReadOnlyDictionary<int, Share>? shares)
    {
        var keys = _rows.ToDictionary(row => row.Slot.Index, row => row.Outcome.Key);
        return new(
            await Study
                .Of(_stores, _spec)
                .ConcludeAsync(Compare(shares), _rows.ConvertAll(row => row.Slot), _hasEnded && shares is not null),
            _rows
                .Where(row => row.Outcome.Figures is not null)
                .ToDictionary(
                    row => row.Slot.Spec.Id,
                    row => new PlanSource(
                        keys[shares?.GetValueOrDefault(row.Slot.Index)?.Donor ?? row.Slot.Index],
                        row.Outcome.Key
                    )
                )
        );
    }

    /// <summary>Each scenario against its reference, before a study makes anything of that.</summary>
    public SweepResults Compare(IReadOnlyDictionary<int, Share>? shares)
    {
        var byPlace = _rows.ToDictionary(row => row.Slot.Index);
        return new(_spec.Id, _spec.Name, _spec.Case, _spec.Varied, MovedOutages.Mark(_rows.ConvertAll(ResultOf)))
        {
            Warnings = _spec.Warnings,
            InputChanges = _spec.InputChanges,
        };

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

    /// <summary>
    /// A cut is set against its own TARGET, in what it caps. The reference's transfer would not do: it may have taken
    /// over a cut's plan, or have other settings.
    /// </summary>
    private static double? TransferIndexOf(ScenarioResult row, Figures reference)
    {
        var (figures, settings) = (row.Figures!, ScenarioSettings.Parse(row.Spec.Settings));
        if (figures.TargetTransfer is not { } target)
        {
            var uncut = reference.TargetTransfer ?? reference.Transfer;
            return uncut == 0 ? null : 100 * (figures.Transfer / uncut);
        }

        var sent =
            settings.CutBasis == CutBasis.Peak
                ? figures.Totals?.PeakTransfer * figures.Totals?.Dates.Hours
                : figures.Transfer;

        // The plan has been verified to keep its cap, so any more is rounding.
        return target > 0 && sent is { } known ? Math.Min(100 * (known / target), 100 - 100 * settings.CutRatio) : null;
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
                ChargeDelta = figures.Charges - reference.Charges,
                ProfitIndex = reference.Profit == 0 ? null : 100 * (figures.Profit / reference.Profit),
                TransferIndex = TransferIndexOf(row, reference),
            };
        }
        catch (VerificationException error)
        {
            return new(row.Spec, Status.Failed, null) { Error = error.Message };
        }
    }
}
