using static HeatSweep.Files.Wording;

namespace HeatSweep.Files;

/// <summary>A sweep's findings in plain sentences. None claims more than the intervals prove.</summary>
internal sealed class Conclusions(SweepResults results)
{
    private readonly List<ScenarioResult> _solved = [.. results.Scenarios.Where(row => row.Figures is not null)];
    private readonly HashSet<ScenarioResult> _told = [];

    private ScenarioResult? Reference =>
        results.Scenarios is [{ Figures: not null } first, ..]
        && (first.Delta is not null || results.Scenarios.Count == 1)
            ? first
            : null;

    public IEnumerable<string> Sentences() =>
        _solved.Count == 0 ? ["No scenario has a plan yet."]
        : results.Bottlenecks is { } bottlenecks ? [.. OfBottlenecks(bottlenecks)]
        : Reference is not { } reference
            ? [$"The reference has no plan, so the other {Count(_solved.Count, "scenario")} cannot be set against it."]
        : results.Scenarios.Count == 1 ? OfOne(reference.Figures!)
        : [OfReference(reference), .. OfSettings(reference), .. OfExtremes(), .. OfMonths(reference), .. OfDoubt()];

    private string Money(double amount) => Round(amount, results.Case.Currency);

    private string Heat(double amount) => Round(amount, results.Case.HeatUnit);

    private string Earns(double profit) => profit >= 0 ? $"earns {Money(profit)}" : $"costs {Money(-profit)} net";

    private IEnumerable<string> OfOne(Figures figures)
    {
        yield return $"The plan {Earns(figures.Profit)} over {Count(results.Case.Hours, "hour")}.";
        yield return figures.Bound - figures.Profit < 0.005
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
        $"The reference, {reference.Spec.Label}, {Earns(reference.Figures!.Profit)} over {Count(results.Case.Hours, "hour")}.";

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
                    && Report.GroupOf(row, results) == Report.GroupOf(reference, results)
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
        return results.Varied.Count == 0 && others.Count <= 4
            ? others.Select(row => $"With {row.Spec.Label}, {Compared(row)}")
            : new[]
            {
                (Word: "highest", Row: others.MaxBy(row => row.Delta!.Value)),
                (Word: "lowest", Row: others.MinBy(row => row.Delta!.Value)),
            }
                .Where(extreme =>
                    extreme.Row is not null
                    && extreme.Row.Delta!.Value > 0 == (extreme.Word == "highest")
                    && _told.Add(extreme.Row)
                )
                .Select(extreme =>
                    $"The {extreme.Word} profit found is with {extreme.Row!.Spec.Label}: {Compared(extreme.Row)}"
                );
    }

    private IEnumerable<string> OfMonths(ScenarioResult reference)
    {
        var months = reference.Figures!.Months;
        if (
            months.Count > 2
            && _solved
                .Where(row =>
                    row.Delta is { CannotTell: false }
                    && row.Figures!.Months.Select(month => month.Month)
                        .SequenceEqual(months.Select(month => month.Month))
                )
                .MaxBy(row => Math.Abs(row.Delta!.Value))
                is { } row
        )
        {
            var (month, difference) = months
                .Zip(row.Figures!.Months, (ours, theirs) => (ours.Month, theirs.Profit - ours.Profit))
                .MaxBy(entry => entry.Item2 * Math.Sign(row.Delta!.Value));
            yield return $"For {row.Spec.Label}, the plans differ most in {month}, by {Money(Math.Abs(difference))}.";
        }
    }

    private IEnumerable<string> OfDoubt()
    {
        if (
            _solved.Skip(1).Where(row => row.Delta is { CannotTell: true, IsNone: false }).ToList() is
            { Count: > 0 } unsure
        )
        {
            var gap = unsure.Append(_solved[0]).Max(row => row.Figures!.Gap);
            yield return $"{Count(unsure.Count, "scenario")} cannot be told from the reference at gaps of up to {Percent(gap)}. A smaller gap narrows the intervals.";
        }
    }

    private string Compared(ScenarioResult row)
    {
        var (delta, size) = (row.Delta!, Math.Abs(Reference!.Figures!.Profit));
        var found =
            $"{Money(Math.Abs(delta.Value))}{(size > 0 ? $" ({Percent(Math.Abs(delta.Value) / size)})" : "")} {(delta.Value < 0 ? "lower" : "higher")}";
        return delta.IsNone ? "profit is proven to be the same."
            : delta.CannotTell
                ? $"we cannot tell the profit from the reference's: {(Math.Abs(delta.Value) < 0.005 ? "it came out the same" : $"it came out {found}")}, and the true difference lies from {Money(delta.Low)} to {Money(delta.High)}."
            : delta.High - delta.Low < 0.01 ? $"profit is {found}, exactly."
            : $"profit is {found}; the true difference lies between {Money(Math.Min(Math.Abs(delta.Low), Math.Abs(delta.High)))} and {Money(Math.Max(Math.Abs(delta.Low), Math.Abs(delta.High)))}.";
    }

    private IEnumerable<string> OfBottlenecks(IReadOnlyList<Bottleneck> bottlenecks)
    {
        var more = $"{results.Increase * 100:G6}% more capacity";
        var gaining = bottlenecks.Where(link => link.Gain.Value >= 0.005).ToList();
        if (gaining is not [var best, ..])
        {
            yield return $"No link was found to gain anything from {more}.";
            yield break;
        }

        var unit = UnitName(Measure.HeatFlow, results.Case);
        yield return $"The worst bottleneck is {best.Name}: {more} ({Amount(best.CapacityAdded, unit)}) gains {Money(best.Gain.Value)} over {Count(results.Case.Hours, "hour")}, "
            + $"or {Money(best.GainPerUnit)} for each {(unit.Length > 0 ? unit : "unit")} added. It is full in {Count(best.HoursFull, "hour")}.";
        if (Reference?.Figures is { Imbalances.Count: > 0 })
        {
            yield return "The case as it stands does not balance, so a gain includes any imbalance penalty that it saves.";
        }

        if (gaining.Count > 1)
        {
            yield return $"Next {(gaining.Count > 2 ? "come" : "comes")} {string.Join(" and ", gaining.Skip(1).Take(2).Select(link => $"{link.Name} ({Money(link.Gain.Value)})"))}.";
        }

        if (gaining.MaxBy(link => link.GainPerUnit) is { } densest && densest != best)
        {
            yield return $"For the capacity added, {densest.Name} gains most: {Money(densest.GainPerUnit)} for each {(unit.Length > 0 ? unit : "unit")}.";
        }

        if (gaining.Count(link => link.Gain.CannotTell) is var unsure and > 0)
        {
            yield return $"Each gain is the difference between two verified plans that had the same start and effort. For {Count(unsure, "link")} it is smaller than the gap, so the bounds alone cannot tell it from zero.";
        }
    }
}
