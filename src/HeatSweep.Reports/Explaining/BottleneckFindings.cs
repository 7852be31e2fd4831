using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of `bottlenecks`.</summary>
internal sealed class BottleneckFindings(SweepResults results, MoneyWords words)
{
    private readonly string _unit = UnitName(Measure.HeatFlow, results.Case);

    private string More => $"{results.Increase * 100:G6}% more capacity";

    public IEnumerable<string> Of(IReadOnlyList<Bottleneck> bottlenecks)
    {
        var gaining = bottlenecks.Where(link => link.Gain.IsGain).ToList();
        return gaining.Count == 0
            ? [$"No link was found to gain anything from {More}."]
            :
            [
                .. gaining.Exists(link => link.OperatingGain is not null) ? InHeat(gaining) : InMoney(gaining),
                "These figures are before what the capacity would cost. To weigh that, make it one of the case's options and run `invest`.",
            ];
    }

    private string Added(Bottleneck link) =>
        Amount(link.CapacityAdded, _unit)
        + (link is { Links.Count: > 1, Added: not null } ? $": {link.AddedByLink}" : "");

    private string PerUnit(Bottleneck link) =>
        $"{words.Money(link.GainPerUnit)} for each {(_unit.Length > 0 ? _unit : "unit")} added";

    private IEnumerable<string> InMoney(List<Bottleneck> gaining)
    {
        var (best, largest, densest) = (
            gaining.MaxBy(link => link.OwnGain)!,
            gaining[0],
            gaining.MaxBy(link => link.GainPerUnit)!
        );
        yield return $"The worst bottleneck is {best.Name}: {More} ({Added(best)}) gains {words.Money(best.Gain.Value)} over {words.Span}, or {PerUnit(best)}. It is full in {Count(best.HoursFull, "hour")}.";
        if (largest != best)
        {
            yield return $"The largest gain is from {largest.Name} together ({Added(largest)}): {words.Money(largest.Gain.Value)}. That is {words.Money(largest.OwnGain)} more than its links gain apart.";
        }

        yield return densest == best
            ? "It also gains most for the capacity added."
            : $"For the capacity added, {densest.Name} gains most: {PerUnit(densest)}.";
        var next = gaining
            .Except([best, largest])
            .Take(2)
            .Select(link => $"{link.Name} ({words.Money(link.Gain.Value)})")
            .ToList();
        if (next.Count > 0)
        {
            yield return $"Next {(next.Count > 1 ? "come" : "comes")} {Listed(next)}.";
        }

        if (gaining.Count(link => link.Gain.CannotTell) is var unsure and > 0)
        {
            yield return $"Each gain is the difference between two verified plans that had the same start and effort. For {Count(unsure, "link")} it is smaller than the gap, so the bounds alone cannot tell it from zero.";
        }
    }

    /// <summary>The gains hold the imbalance penalty, which ranks them well but is no money.</summary>
    private IEnumerable<string> InHeat(List<Bottleneck> gaining)
    {
        var best = gaining.MaxBy(link => link.OwnGain)!;
        yield return "The case as it stands does not balance, so links are ranked first by how much of that they mend.";
        yield return $"The worst bottleneck is {best.Name}: over {words.Span}, {More} ({Added(best)}) {Effect(best)}. It is full in {Count(best.HoursFull, "hour")}.";
        foreach (var link in gaining.Except([best]).Take(2))
        {
            yield return $"On {link.Name}, it {Effect(link)}.";
        }

        string Effect(Bottleneck link) =>
            (link.HeatServed > 0 ? $"serves {words.Heat(link.HeatServed)} more of the demand, and in operation " : "")
            + words.Change(link.OperatingGain ?? link.Gain.Value);
    }
}
