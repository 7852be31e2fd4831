using HeatSweep.Files;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>A sweep's findings in plain sentences. None claims more than the intervals prove.</summary>
internal sealed class Conclusions(SweepResults results)
{
    // Up to this many, every scenario is told of. Of more, the best is named as such even if it has been told of.
    private const int ManyScenarios = 4;

    private readonly List<ScenarioResult> _solved = [.. results.Scenarios.Where(row => row.Figures is not null)];
    private readonly HashSet<ScenarioResult> _told = [];

    private ScenarioResult? Reference =>
        results.Scenarios is [{ Figures: not null } first, ..]
        && (first.Delta is not null || results.Scenarios.Count == 1)
            ? first
            : null;

    public IEnumerable<string> Sentences() =>
        _solved.Count == 0 ? ["No scenario has a plan yet."]
        : new StudyConclusions(results).Sentences() is { } ofStudy ? ofStudy
        : Reference is not { } reference
            ? [$"The reference has no plan, so the other {Count(_solved.Count, "scenario")} cannot be set against it."]
        : results.Scenarios.Count == 1 ? OfOne(reference.Figures!)
        :
        [
            OfReference(reference),
            .. OfSettings(reference),
            .. OfExtremes(),
            .. OfMovers(reference),
            .. OfDates(reference),
            .. OfMonths(reference),
            .. OfDoubt(),
        ];

    private string Money(double amount) => Round(amount, results.Case.Currency);

    private string Heat(double amount) => Round(amount, results.Case.HeatUnit);

    private string Earns(Figures figures) =>
        (
            figures.OperatingProfit >= 0
                ? $"earns {Money(figures.OperatingProfit)}"
                : $"costs {Money(-figures.OperatingProfit)} net"
        ) + (figures.OperatingProfit != figures.Profit ? " before its penalty" : "");

    private IEnumerable<string> OfOne(Figures figures)
    {
        yield return $"The plan {Earns(figures)} over {Count(results.Case.Hours, "hour")}.";
        yield return figures.Bound - figures.Profit < Difference.Cent
            ? "It is proven to be the best plan."
            : $"No plan can do more than {Money(figures.Bound - figures.Profit)} better, so it is within {Percent(figures.Gap)} of the best.";

        (string Kind, double Heat)[] kinds =
        [
            ("CHPs", figures.Months.Sum(month => month.ChpHeat)),
            ("boilers", figures.Months.Sum(month => month.BoilerHeat)),
            ("sources", figures.Months.Sum(month => month.SourceHeat)),
        ];
        if (kinds.Sum(kind => kind.Heat) is var total and > 0)
        {
            var shares = kinds
                .Where(kind => kind.Heat > 0)
                .OrderByDescending(kind => kind.Heat)
                .Select(kind => $"{kind.Kind} {100 * kind.Heat / total:0}%");
            yield return $"It makes {Heat(total)} of heat ({string.Join(", ", shares)}){(figures.Transfer > 0 ? $", and sends {Heat(figures.Transfer)} over transfer links" : "")}.";
        }
    }

    private string OfReference(ScenarioResult reference) =>
        $"The reference, {reference.Spec.Label}, {Earns(reference.Figures!)} over {Count(results.Case.Hours, "hour")}.";

    /// <summary>
    /// Each varied setting at its first and last value, or at all of a few, with all else as in the reference.
    /// </summary>
    private IEnumerable<string> OfSettings(ScenarioResult reference)
    {
        foreach (var (index, key) in results.Varied.Index().Take(4))
        {
            var line = _solved
                .Where(row =>
                    row != reference
                    && results.GroupOf(row) == results.GroupOf(reference)
                    && row.Spec.Values.Index()
                        .All(value => value.Index == index || value.Item == reference.Spec.Values[value.Index])
                )
                .ToList();
            foreach (
                var row in (
                    line.Count <= 5 && results.Varied.Count == 1 ? line : line.Take(1).Concat(line.TakeLast(1))
                ).Where(_told.Add)
            )
            {
                yield return Spelling.Keyword(key) != ScenarioSettings.CutRatioKey
                    ? $"With {key} at {row.Spec.Values[index]}, {Compared(row)}"
                : ScenarioSettings.Share(new(key, row.Spec.Values[index])) is var cut && cut == 1
                    ? $"In independent operation, with no transfer at all, {Compared(row)}"
                : $"With transfer cut by {100 * cut:G6}%, {Compared(row)}{(row.TransferIndex is { } sent ? $" Transfer is {sent:0}% of the reference's." : "")}";
            }
        }
    }

    private IEnumerable<string> OfExtremes()
    {
        var others = _solved.Skip(1).ToList();
        return results.Varied.Count == 0 && others.Count <= ManyScenarios
            ? others.Select(row => $"With {row.Spec.Label}, {Compared(row)}")
            : new[]
            {
                (
                    Word: "highest",
                    Row: others.Where(row => !row.Figures!.IsImbalanced).MaxBy(row => row.ShownDelta!.Value)
                ),
                (Word: "lowest", Row: others.MinBy(row => row.ShownDelta!.Value)),
            }
                .Where(extreme =>
                    extreme.Row is not null
                    && extreme.Row.ShownDelta!.Value > 0 == (extreme.Word == "highest")
                    && (!_told.Contains(extreme.Row) || others.Count > ManyScenarios)
                )
                .Select(extreme =>
                    $"The {extreme.Word} profit found is with {extreme.Row!.Spec.Label}{(_told.Add(extreme.Row) ? $": {Compared(extreme.Row)}" : ".")}"
                );
    }

    /// <summary>For each of a few named scenarios, and otherwise for the one that differs most.</summary>
    private IEnumerable<string> OfMovers(ScenarioResult reference) =>
        _solved
            .Where(row => row.ShownDelta is { CannotTell: false })
            .OrderByDescending(row => Math.Abs(row.ShownDelta!.Value))
            .Take(results.Varied.Count == 0 && _solved.Count <= ManyScenarios ? ManyScenarios : 1)
            .Select(row => Waterfall.Between(row.Figures, reference.Figures)?.Sentence(row.Spec.Label, results.Case))
            .OfType<string>();

    private IEnumerable<string> OfDates(ScenarioResult reference)
    {
        var hours = reference.Figures!.Totals?.Dates.Hours;
        if (_solved.FindAll(row => row.Figures!.Totals?.Dates.Hours - hours is not (null or 0)) is [_, ..] others)
        {
            yield return $"The horizon is longer or shorter than the reference's in {Listed(others.Select(row => row.Spec.Label))}, which is part of the difference.";
        }
    }

    private IEnumerable<string> OfMonths(ScenarioResult reference)
    {
        var months = reference.Figures!.Months;
        if (
            months.Count > 2
            && _solved
                .Where(row =>
                    row.ShownDelta is { CannotTell: false }
                    && row.Figures!.Months.Select(month => month.Month)
                        .SequenceEqual(months.Select(month => month.Month))
                )
                .MaxBy(row => Math.Abs(row.ShownDelta!.Value))
                is { } row
        )
        {
            var (month, difference) = months
                .Zip(row.Figures!.Months, (ours, theirs) =>
                    (ours.Month, theirs.Profit + theirs.Penalty - ours.Profit - ours.Penalty)
                )
                .MaxBy(entry => entry.Item2 * Math.Sign(row.ShownDelta!.Value));
            yield return $"For {row.Spec.Label}, the plans differ most in {month}, by {Money(Math.Abs(difference))}.";
        }
    }

    private IEnumerable<string> OfDoubt()
    {
        if (
            _solved.Skip(1).Where(row => row.ShownDelta is { CannotTell: true, IsNone: false }).ToList() is
            { Count: > 0 } unsure
        )
        {
            var gap = unsure.Append(_solved[0]).Max(row => row.Figures!.Gap);
            yield return $"{Count(unsure.Count, "scenario")} cannot be told from the reference at gaps of up to {Percent(gap)}. A smaller gap narrows the intervals.";
        }
    }

    /// <summary>An imbalance's penalty is no real money, and would swamp the rest.</summary>
    private string Compared(ScenarioResult row)
    {
        var own = row.Figures!;
        if (row.OperatingDelta is not { } operating)
        {
            return ComparedInProfit(row);
        }

        var state =
            own.Shortfall > 0 ? $"{Heat(own.Shortfall)} of heat is not served"
            : own.Surplus > 0 ? $"{Heat(own.Surplus)} of heat has nowhere to go"
            : own.BrokenLimits > 0 ? "a limit is missed"
            : "the reference's imbalance is gone";
        return $"{state}. Before any penalty{(own.Shortfall > 0 ? ", and with that heat counted as sold" : "")}, profit is {Money(Math.Abs(operating))} {(operating < 0 ? "lower" : "higher")}.";
    }

    private string ComparedInProfit(ScenarioResult row)
    {
        var (delta, size) = (row.Delta!, Math.Abs(Reference!.Figures!.Profit));
        var found =
            $"{Money(Math.Abs(delta.Value))}{(size > 0 ? $" ({Percent(Math.Abs(delta.Value) / size)})" : "")} {(delta.Value < 0 ? "lower" : "higher")}";
        return delta.IsNone ? "profit is proven to be the same."
            : delta.CannotTell
                ? $"we cannot tell the profit from the reference's: {(Math.Abs(delta.Value) < Difference.Cent ? "it came out the same" : $"it came out {found}")}, and the true difference lies from {Money(delta.Low)} to {Money(delta.High)}."
            : delta.IsExact ? $"profit is {found}, exactly."
            : $"profit is {found}; the true difference lies between {Money(Math.Min(Math.Abs(delta.Low), Math.Abs(delta.High)))} and {Money(Math.Max(Math.Abs(delta.Low), Math.Abs(delta.High)))}.";
    }
}
