using HeatSweep.Files;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of a sweep that is no study.</summary>
internal sealed class SweepFindings(SweepResults results, MoneyWords words, ScenarioResult reference)
{
    // Up to this many, every scenario is told of. Of more, the best is named as such even if it has been told of.
    private const int ManyScenarios = 4;

    // The varied keys that are told of, and the values of a lone key that all are.
    private const int MostKeys = 4;
    private const int FewValues = 5;

    private readonly List<ScenarioResult> _others =
    [
        .. results.Scenarios.Skip(1).Where(row => row is { Delta: not null, LostOutageHours: 0 }),
    ];

    private readonly DifferenceWords _compared = new(results, words);

    private bool AreFewAndNamed => results.Varied.Count == 0 && _others.Count <= ManyScenarios;

    public IEnumerable<string> Sentences()
    {
        var told = AreFewAndNamed ? _others.ConvertAll(row => (Row: row, Lead: $"With {row.Spec.Label}")) : AlongKeys();
        return
        [
            .. OfInputs(),
            $"The reference, {reference.Spec.Label}, {words.Outcome(reference.Figures!.OperatingNet)} over {words.Span}{OfCharges()}.",
            .. told.Select(own => $"{own.Lead}, {_compared.Of(own.Row)}{OfTransfer(own.Row)}"),
            .. OfCuts(),
            .. AreFewAndNamed ? OfOrder() : OfExtremes([.. told.Select(own => own.Row)]),
            .. OfMovers(),
            .. OfDates(),
            .. OfMonths(),
            .. OfDoubt(),
        ];
    }

    private static ScenarioSettings SettingsOf(ScenarioResult row) => ScenarioSettings.Parse(row.Spec.Settings);

    private static string OfTransfer(ScenarioResult row) =>
        SettingsOf(row) is { CutRatio: > 0 and < 1 } cut && row.TransferIndex is { } sent
            ? $" {(cut.CutBasis == CutBasis.Peak ? "Peak transfer" : "Transfer")} is {sent:0}% of the uncut plan's."
            : "";

    private string OfCharges() => reference.Figures!.Charges != 0 ? ", with capital and fixed costs counted" : "";

    private IEnumerable<string> OfInputs() =>
        results.InputChanges is null ? []
        : results.InputChanges.Count == 0 ? ["No input differs between the cases."]
        : results
            .InputChanges.GroupBy(change => change.Scenario)
            .Take(ManyScenarios)
            .Select(changes =>
                $"In {changes.Key}, {Count(changes.Count(), "input differs", "inputs differ")} from {reference.Spec.Label}: {Listed(changes.Select(change => change.Input))}."
            );

    /// <summary>
    /// Each varied setting at its first and last value, or at all of a few, with all else as in the reference.
    /// </summary>
    private List<(ScenarioResult Row, string Lead)> AlongKeys()
    {
        var told =
            from key in results.Varied.Index().Take(MostKeys)
            let line = _others.FindAll(row => DiffersOnlyIn(row, key.Index))
            from row in line.Count <= FewValues && results.Varied.Count == 1
                ? line
                : line.Take(1).Concat(line.TakeLast(1))
            select (Row: row, Lead: Lead(new(key.Item, row.Spec.Values[key.Index])));
        return [.. told.DistinctBy(own => own.Row.Spec.Id)];

        static string Lead(Setting setting) =>
            Spelling.Keyword(setting.Key) != ScenarioSettings.CutRatioKey ? $"With {setting.Key} at {setting.Value}"
            : ScenarioSettings.Share(setting) is var cut && cut == 1
                ? "In independent operation, with no transfer at all"
            : $"With transfer cut by {100 * cut:G6}%";
    }

    private bool DiffersOnlyIn(ScenarioResult row, int key) =>
        results.GroupOf(row) == results.GroupOf(reference)
        && row.Spec.Values.Index().All(value => value.Index == key || value.Item == reference.Spec.Values[value.Index]);

    private IEnumerable<string> OfCuts()
    {
        var own = SettingsOf(reference);
        var cuts = _others.FindAll(row =>
            row.Spec.Case is null
            && SettingsOf(row) is var cut
            && cut.CutRatio > own.CutRatio
            && cut.Baseline.Canonical.SequenceEqual(own.Baseline.Canonical)
        );
        if (cuts.FindAll(row => row is { OperatingDelta: null, NetDelta.CannotTell: true }) is [_, ..] free)
        {
            var sizes = Listed(free.Select(row => $"{100 * SettingsOf(row).CutRatio:G6}%").Distinct());
            var most = -free.Min(row => row.NetDelta!.Low);
            yield return $"{(free.Count > 1 ? $"Cuts of {sizes} cost" : $"A cut of {sizes} costs")} nothing that can be measured{(words.IsFelt(most) ? $": at most {words.Money(most)}" : "")}.";
        }

        if (cuts.Find(row => row.Spec.Id == reference.PlanFrom) is { } donor)
        {
            yield return $"The plan found for {donor.Spec.Label} was better than the reference's own, so the reference took it over. The cuts and their indexes still go by the transfer of its own.";
        }
    }

    /// <summary>Two scenarios that are both behind the reference may be meant to be set against each other.</summary>
    private IEnumerable<string> OfOrder()
    {
        var ranked = _others.Append(reference).OrderByDescending(row => row.Figures!.Net).ToList();
        if (_others.Count > 1 && ranked.TrueForAll(row => row.OperatingDelta is null))
        {
            var steps = ranked.Zip(ranked.Skip(1), (ahead, row) =>
                $"{row.Spec.Label}, {Behind(row.Figures!, ahead.Figures!)}"
            );
            yield return $"The best is {ranked[0].Spec.Label}; then {string.Join("; then ", steps)}.";
        }

        string Behind(Figures own, Figures ahead) =>
            own.Bound - own.Charges >= ahead.Net - results.Noise
                ? "which cannot be told from that"
                : $"{words.Money(ahead.Net - own.Net)} behind that";
    }

    /// <summary>A plan that leaves more heat unserved burns less fuel, so only the best balanced are ranked.</summary>
    private IEnumerable<string> OfExtremes(HashSet<ScenarioResult> told)
    {
        var least = _others.Append(reference).Min(row => row.Figures!.Shortfall + row.Figures.Surplus);
        var ranked = _others
            .Where(row =>
                row.Figures is { BrokenLimits: 0, PowerExcess: 0 } own
                && own.Shortfall + own.Surplus <= least + Model.Tolerances.For(least)
            )
            .OrderByDescending(row => row.ShownDelta!.Rank)
            .ToList();
        var areMany = _others.Count > ManyScenarios;
        if (ranked is [var best, ..] && (best.ShownDelta!.IsGain || results.HeatServedBy(best) > 0))
        {
            if (areMany || !told.Contains(best))
            {
                yield return Extreme(best, isBest: true);
            }

            var rivals = ranked
                .Skip(1)
                .Where(row => row.Figures!.Bound - row.Figures.Charges >= best.Figures!.Net - results.Noise)
                .ToList();
            if (areMany && rivals.Count > 0)
            {
                yield return $"{Count(rivals.Count, "other")} cannot be told from it: {Listed(rivals.Select(row => row.Spec.Label))}.";
            }
        }
        else if (areMany && reference.LostOutageHours == 0)
        {
            yield return "No scenario was found to be better than the reference.";
        }

        if (
            ranked is [.., var worst]
            && worst.ShownDelta!.Value < -results.Noise
            && results.HeatServedBy(worst) == 0
            && (areMany || !told.Contains(worst))
        )
        {
            yield return Extreme(worst, isBest: false);
        }

        string Extreme(ScenarioResult row, bool isBest) =>
            $"The {(isBest == words.IsCost ? "lowest" : "highest")} {words.Noun} found is with {row.Spec.Label}{(told.Contains(row) ? "." : $": {_compared.Of(row)}")}";
    }

    /// <summary>For each of a few named scenarios, and otherwise for the one that differs most.</summary>
    private IEnumerable<string> OfMovers() =>
        _others
            .Where(row => !row.ShownDelta!.CannotTell)
            .OrderByDescending(row => Math.Abs(row.ShownDelta!.Value))
            .Take(AreFewAndNamed ? ManyScenarios : 1)
            .Select(row => Waterfall.Between(row.Figures, reference.Figures)?.Sentence(row.Spec.Label, words))
            .OfType<string>();

    private IEnumerable<string> OfDates()
    {
        var hours = reference.Figures!.Totals?.Dates.Hours;
        if (_others.FindAll(row => row.Figures!.Totals?.Dates.Hours - hours is not (null or 0)) is [_, ..] others)
        {
            yield return $"The horizon is longer or shorter than the reference's in {Listed(others.Select(row => row.Spec.Label))}, which is part of the difference.";
        }
    }

    private IEnumerable<string> OfMonths()
    {
        var months = reference.Figures!.Months;
        var alike = _others.Where(row =>
            !row.ShownDelta!.CannotTell
            && row.Figures!.Months.Select(month => month.Month).SequenceEqual(months.Select(month => month.Month))
        );
        if (months.Count > 2 && alike.MaxBy(row => Math.Abs(row.ShownDelta!.Value)) is { } row)
        {
            var (month, difference) = months
                .Zip(row.Figures!.Months, (ours, theirs) => (ours.Month, Net: theirs.OperatingNet - ours.OperatingNet))
                .MaxBy(entry => entry.Net * Math.Sign(row.ShownDelta!.Value));
            yield return $"For {row.Spec.Label}, the month that adds most to the difference is {month}, with {words.Money(Math.Abs(difference))}.";
        }
    }

    private IEnumerable<string> OfDoubt()
    {
        if (_others.FindAll(row => row.ShownDelta is { CannotTell: true, IsNone: false }) is [_, ..] unsure)
        {
            var gap = unsure.Append(reference).Max(row => row.Figures!.Gap);
            yield return $"{Count(unsure.Count, "scenario")} cannot be told from the reference at gaps of up to {Percent(gap)}. A smaller gap narrows the intervals.";
        }
    }
}
