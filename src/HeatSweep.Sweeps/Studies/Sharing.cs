using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>What a scenario has from those that it nests with.</summary>
/// <param name="Bound">A larger scenario's, if that is tighter.</param>
/// <param name="Donor">
/// The place of the smaller scenario whose plan it takes over, with the figures of that plan here.
/// </param>
internal sealed record Share(double? Bound, int? Donor, Figures? Figures, bool ContainsReference, bool IsInReference)
{
    public Figures Over(Figures own) =>
        Figures ?? (Bound is { } bound ? own with { Bound = bound, BoundSource = BoundSource.LargerScenario } : own);
}

/// <summary>How far the sharing has got, by the scenarios' places. It is saved between activities.</summary>
internal sealed record SharingProgress(Dictionary<int, long> Families, Dictionary<int, Share> Shares)
{
    public static SharingProgress None() => new([], []);
}

/// <summary>
/// Where one scenario provably contains another, plans pass up and bounds pass down. Each takes the best of the figures
/// as they were solved, so neither the order of finishing nor a pause changes anything.
/// </summary>
/// <param name="solved">Each has figures.</param>
internal sealed class Sharing(Stores stores, SweepSpec sweep, IReadOnlyList<(Slot Slot, Outcome Outcome)> solved)
{
    private readonly PlanLoader _plans = new(stores, sweep.Id, sweep.Case.Id);

    // A scenario shares its series with its case, but under a cut it has a cap of its own.
    private readonly Cache<Scenario> _scenarios = new(256);

    /// <summary>Does at least one scenario, and goes on until it is out of time. True if none is left.</summary>
    public async Task<bool> RunAsync(SharingProgress progress, Func<bool> isOutOfTime)
    {
        // Only those of one family can nest, so a large sweep does not compare all pairs.
        foreach (var (slot, _) in solved.Where(own => !progress.Families.ContainsKey(own.Slot.Index)))
        {
            progress.Families[slot.Index] = Nesting.Family(
                await stores.Cases.ScenarioAsync(
                    slot.Spec.Case ?? sweep.Case.Id,
                    ScenarioSettings.Parse(slot.Spec.Settings)
                )
            );
            if (isOutOfTime())
            {
                return false;
            }
        }

        foreach (
            var family in solved.GroupBy(own => progress.Families[own.Slot.Index]).Where(family => family.Count() > 1)
        )
        {
            var members = new Family(
                [.. family.OrderByDescending(own => own.Outcome.Figures!.Profit)],
                [.. family.OrderBy(own => own.Outcome.Figures!.Bound)]
            );
            foreach (var own in family.Where(own => !progress.Shares.ContainsKey(own.Slot.Index)))
            {
                progress.Shares[own.Slot.Index] = await ShareOfAsync(own, members);
                if (isOutOfTime())
                {
                    return false;
                }
            }
        }

        return true;
    }

    private Task<Scenario> ScenarioOfAsync((Slot Slot, Outcome Outcome) own) =>
        _scenarios.GetAsync($"{own.Slot.Index}", () => _plans.ScenarioAsync(own.Slot.Spec, own.Outcome.Key));

    private async Task<Share> ShareOfAsync((Slot Slot, Outcome Outcome) member, Family family)
    {
        var (own, scenario) = (member.Outcome.Figures!, await ScenarioOfAsync(member));

        // A contained scenario cannot earn more than this one's bound, which rules most pairs out at once.
        var slack = 1e-7 * Math.Max(1, Math.Abs(own.Profit));
        var richer = family
            .ByProfit.SkipWhile(other => other.Outcome.Figures!.Profit > own.Bound + slack)
            .TakeWhile(other => other.Outcome.Figures!.Profit > own.Profit);
        var tighter = family
            .ByBound.SkipWhile(other => other.Outcome.Figures!.Bound < own.Profit - slack)
            .TakeWhile(other => other.Outcome.Figures!.Bound < own.Bound);
        var donor = await FirstAsync(richer, other => Nesting.Contains(scenario, other));
        var limit = await FirstAsync(tighter, other => Nesting.Contains(other, scenario));
        var reference = family.ByProfit.Where(other => other.Slot.Index == member.Slot.Spec.Reference).Take(1).ToList();
        var share = new Share(
            limit is null ? null : Math.Max(own.Profit, limit.Figures!.Bound),
            donor?.Index,
            null,
            await FirstAsync(reference, other => Nesting.Contains(scenario, other)) is not null,
            await FirstAsync(reference, other => Nesting.Contains(other, scenario)) is not null
        );
        if (donor is null)
        {
            return share;
        }

        var taken = Figures.Of(
            await _plans.LoadAsync(member.Slot.Spec, new(donor.Key, member.Outcome.Key), share.Over(own)),
            own.TargetTransfer,
            own.Seconds
        );

        // As in its row, a large sweep has no room for every scenario's assets.
        return share with
        {
            Figures = own.Totals is { Assets: [] } ? taken with { Totals = taken.Totals! with { Assets = [] } } : taken,
        };
    }

    private async Task<Outcome?> FirstAsync(
        IEnumerable<(Slot Slot, Outcome Outcome)> candidates,
        Func<Scenario, bool> fits
    )
    {
        foreach (var other in candidates)
        {
            if (fits(await ScenarioOfAsync(other)))
            {
                return other.Outcome;
            }
        }

        return null;
    }

    private sealed record Family(
        List<(Slot Slot, Outcome Outcome)> ByProfit,
        List<(Slot Slot, Outcome Outcome)> ByBound
    );
}
