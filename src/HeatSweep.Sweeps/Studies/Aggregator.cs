using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>Where a scenario's plan and prices are stored. They differ when it has taken over another's plan.</summary>
internal sealed record PlanSource(string PlanKey, string OwnKey);

/// <summary>A sweep's results as stored with it.</summary>
/// <param name="Sources">By scenario id.</param>
internal sealed record Aggregate(SweepResults Results, IReadOnlyDictionary<string, PlanSource> Sources);

/// <summary>
/// Makes a sweep's results from its rows. Where one scenario provably contains another, plans pass up and bounds pass
/// down. Each takes the best of the figures as they were solved, so the order of finishing changes nothing.
/// </summary>
internal sealed class Aggregator(Stores stores)
{
    /// <param name="hasEnded">
    /// Scenarios with no row are then cancelled. Until then they are left out, and nothing is taken over.
    /// </param>
    public async Task<Aggregate> RunAsync(SweepSpec spec, bool hasEnded)
    {
        var slots = await new StagePlanner(stores).SlotsAsync(spec);
        var outcomes = (await stores.Sweeps.OutcomesAsync(spec.Id)).ToDictionary(outcome => outcome.Index);
        List<Entry> entries =
        [
            .. from slot in slots
            let outcome = outcomes.GetValueOrDefault(slot.Slot.Index)
            where outcome is not null || hasEnded
            select new Entry(slot.Slot, outcome ?? new(slot.Slot.Index, "", Status.Cancelled, null)),
        ];
        var solved = entries.FindAll(entry => entry.Outcome.Figures is not null);
        if (hasEnded && solved.Count > 0)
        {
            foreach (var family in await FamiliesAsync(spec, solved))
            {
                await ShareAsync(spec, family);
            }
        }

        var figures = entries.ToDictionary(entry => entry.Slot.Index, entry => entry.Figures);
        List<ScenarioResult> rows =
        [
            .. entries.Select(entry => entry.ToResult(figures.GetValueOrDefault(entry.Slot.Spec.Reference))),
        ];
        var results = await Study
            .Of(stores, spec)
            .ConcludeAsync(
                new(spec.Id, spec.Name, spec.Case, spec.Varied, rows) { Warnings = spec.Warnings },
                [.. entries.Select(entry => entry.Slot)],
                hasEnded
            );
        return new(
            results,
            solved.ToDictionary(
                entry => entry.Slot.Spec.Id,
                entry => new PlanSource((entry.Donor ?? entry).Outcome.Key, entry.Outcome.Key)
            )
        );
    }

    /// <summary>A scenario's plan as the sweep reports it, verified afresh.</summary>
    public async Task<VerifiedPlan> LoadAsync(
        string caseId,
        ScenarioSettings settings,
        PlanSource source,
        Figures figures
    )
    {
        var scenario = await ScenarioAsync(caseId, settings, source.OwnKey);
        var own = await stores.Results.LoadAsync(source.OwnKey, scenario);
        var plan =
            source.PlanKey == source.OwnKey
                ? own.Plan
                : (await stores.Results.LoadAsync(source.PlanKey, scenario)).Plan;
        var recorded = (await stores.Results.HeaderAsync(source.OwnKey)).SiteBound;
        var solution = own with
        {
            Plan = plan,
            Proof = recorded is { } bound ? SiteProof.Recorded(scenario, own.Prices, own.Certificate!, bound) : null,
            OtherBound = figures.BoundSource is BoundSource.Prices or BoundSource.Sites
                ? null
                : (figures.Bound, figures.BoundSource),
        };
        return VerifiedPlan.Of(scenario, solution);
    }

    private async Task<Scenario> ScenarioAsync(string caseId, ScenarioSettings settings, string key)
    {
        var uncut = await stores.Cases.ScenarioAsync(caseId, settings);
        return settings.CutRatio > 0 ? (await stores.Results.HeaderAsync(key)).Apply(uncut) : uncut;
    }

    /// <summary>
    /// Groups that might nest, so that a large sweep neither compares all pairs nor holds all scenarios at once.
    /// </summary>
    private async Task<IEnumerable<List<Entry>>> FamiliesAsync(SweepSpec spec, List<Entry> solved)
    {
        var families = new List<(int Family, Entry Entry)>();
        foreach (var entry in solved)
        {
            families.Add((Nesting.Family(await stores.Cases.ScenarioAsync(spec.Case.Id, entry.Settings)), entry));
        }

        return families
            .GroupBy(member => member.Family, member => member.Entry)
            .Select(family => family.ToList())
            .Where(family => family.Count > 1);
    }

    private async Task ShareAsync(SweepSpec spec, List<Entry> family)
    {
        var members = new List<(Entry Entry, Figures Own, Scenario Scenario)>();
        foreach (var entry in family)
        {
            members.Add(
                (entry, entry.Outcome.Figures!, await ScenarioAsync(spec.Case.Id, entry.Settings, entry.Outcome.Key))
            );
        }

        var scenarios = members.ToDictionary(member => member.Entry.Slot.Index, member => member.Scenario);
        var (byProfit, byBound) = (
            members.OrderByDescending(member => member.Own.Profit).ToList(),
            members.OrderBy(member => member.Own.Bound).ToList()
        );
        foreach (var (entry, own, scenario) in members)
        {
            // A contained scenario cannot earn more than this one's bound, which rules most pairs out at once.
            var slack = 1e-7 * Math.Max(1, Math.Abs(own.Profit));
            var donor = byProfit
                .SkipWhile(other => other.Own.Profit > own.Bound + slack)
                .TakeWhile(other => other.Own.Profit > own.Profit)
                .FirstOrDefault(other => Nesting.Contains(scenario, other.Scenario));
            var limit = byBound
                .SkipWhile(other => other.Own.Bound < own.Profit - slack)
                .TakeWhile(other => other.Own.Bound < own.Bound)
                .FirstOrDefault(other => Nesting.Contains(other.Scenario, scenario));
            entry.Figures = limit.Entry is null
                ? own
                : own with
                {
                    Bound = Math.Max(own.Profit, limit.Own.Bound),
                    BoundSource = BoundSource.LargerScenario,
                };
            if (donor.Entry is not null)
            {
                entry.Donor = donor.Entry;
                entry.Figures = Figures.Of(
                    await LoadAsync(
                        spec.Case.Id,
                        entry.Settings,
                        new(donor.Entry.Outcome.Key, entry.Outcome.Key),
                        entry.Figures
                    ),
                    own.TargetTransfer,
                    own.Seconds
                );
            }

            if (scenarios.GetValueOrDefault(entry.Slot.Spec.Reference) is { } reference)
            {
                (entry.ContainsReference, entry.IsInReference) = (
                    Nesting.Contains(scenario, reference),
                    Nesting.Contains(reference, scenario)
                );
            }
        }
    }

    private sealed class Entry(Slot slot, Outcome outcome)
    {
        public Slot Slot { get; } = slot;
        public Outcome Outcome { get; } = outcome;
        public ScenarioSettings Settings { get; } = ScenarioSettings.Parse(slot.Spec.Settings);
        public Figures? Figures { get; set; } = outcome.Figures;
        public Entry? Donor { get; set; }
        public bool ContainsReference { get; set; } = slot.Index == slot.Spec.Reference;
        public bool IsInReference { get; set; } = slot.Index == slot.Spec.Reference;

        /// <summary>Figures that contradict the reference's are an error, and are not shown.</summary>
        public ScenarioResult ToResult(Figures? reference)
        {
            try
            {
                return Compared(reference);
            }
            catch (VerificationException error)
            {
                return new(Slot.Spec, Status.Failed, null) { Error = error.Message };
            }
        }

        private ScenarioResult Compared(Figures? reference) =>
            new(Slot.Spec, Figures?.StatusFor(Settings.Gap) ?? Outcome.Status, Figures)
            {
                Reused = Outcome.Reused,
                Error = Outcome.Error,
                PlanFrom = Donor?.Slot.Spec.Id,
                Delta =
                    Figures is null || reference is null
                        ? null
                        : Difference.Between(Figures, reference, ContainsReference, IsInReference),
                OperatingDelta =
                    Figures?.IsImbalanced == true || reference?.IsImbalanced == true
                        ? Figures?.Totals?.OperatingProfit - reference?.Totals?.OperatingProfit
                        : null,
                ProfitIndex = reference?.Profit is null or 0 ? null : 100 * (Figures?.Profit / reference.Profit),
                TransferIndex = reference?.Transfer is null or 0
                    ? null
                    : 100 * (Figures?.Transfer / reference.Transfer),
            };
    }
}
