using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>How a scenario came out against its reference, as the rest of a sentence.</summary>
internal sealed class DifferenceWords(SweepResults results, MoneyWords words)
{
    public string Of(ScenarioResult row) => (row.OperatingDelta is null ? InMoney(row) : InHeat(row)) + OfCharges(row);

    /// <summary>A table's word for it. Where a penalty is paid, no bound holds for the difference before it.</summary>
    public string? Verdict(ScenarioResult row) =>
        row.NetDelta is null ? null
        : row.IsReference ? "reference"
        : row.LostOutageHours > 0 ? NotComparable
        : row.OperatingDelta is null ? words.Verdict(row.NetDelta)
        : !row.Figures!.IsImbalanced ? "in balance"
        : results.HeatServedBy(row) > 0 ? "less short of heat"
        : row.Figures.Shortfall > 0 ? "short of heat"
        : "out of balance";

    private string InMoney(ScenarioResult row)
    {
        var (delta, whole) = (words.Signed(row.NetDelta)!, words.Signed(results.ReferenceOf(row)!.Figures!.Net));

        // A share of a loss, or of less than the difference itself, tells nothing.
        var share = whole > Math.Abs(delta.Value) ? $" ({Percent(Math.Abs(delta.Value) / whole)})" : "";
        var found = $"{words.Money(Math.Abs(delta.Value))}{share} {words.Direction(row.NetDelta!.Value)}";
        var (near, far) = delta.Value < 0 ? (-delta.High, -delta.Low) : (delta.Low, delta.High);
        return delta.IsNone ? $"{words.Noun} is proven to be the same."
            : delta.CannotTell
                ? $"we cannot tell the {words.Noun} from the reference's: it came out {(words.IsFelt(delta.Value) ? found : "the same")}, and the true difference lies from {words.Money(delta.Low)} to {words.Money(delta.High)}."
            : delta.IsExact ? $"{words.Noun} is {found}, exactly."
            : $"{words.Noun} is {found}; the true difference lies between {words.Money(near)} and {words.Money(far)}.";
    }

    /// <summary>An imbalance's penalty is no real money, so what it stands for is told in heat.</summary>
    private string InHeat(ScenarioResult row)
    {
        var (own, served, net) = (row.Figures!, results.HeatServedBy(row), row.ShownDelta!.Value);
        var state =
            served > 0
                ? $"{words.Heat(served)} more of the demand is served{(own.Shortfall > 0 ? $", and {words.Heat(own.Shortfall)} still is not" : "")}"
            : own.Shortfall > 0
                ? $"{words.Heat(own.Shortfall)} of heat is not served{(served == 0 ? ", as in the reference" : "")}"
            : own.Surplus > 0 ? $"{words.Heat(own.Surplus)} of heat has nowhere to go"
            : own.BrokenLimits > 0 ? "a limit is missed"
            : own.PowerExcess > 0 ? $"a meter's limit is passed by {Amount(own.PowerExcess, PowerUnit)}"
            : "the reference's imbalance is gone";
        var sold = served != 0 && !words.IsCost ? ", with all demand counted as sold" : "";
        var money = words.IsFelt(net) ? $"{words.Money(Math.Abs(net))} {words.Direction(net)}" : "the same";
        var caution = served < 0 && net > 0 ? ", but heat that is not served burns no fuel, so that is no gain" : "";
        return $"{state}. {words.Heading} is {money}{sold}{caution}.";
    }

    private string OfCharges(ScenarioResult row)
    {
        var (own, other) = (row.Figures!, results.ReferenceOf(row)!.Figures!);
        var name =
            own.Fixed == other.Fixed ? "capital"
            : own.Capital == other.Capital ? "fixed costs"
            : "capital and fixed costs";
        return words.IsFelt(row.ChargeDelta) && words.IsFelt(row.ShownDelta!.Value + row.ChargeDelta)
            ? $" That counts {words.Money(Math.Abs(row.ChargeDelta))} {(row.ChargeDelta > 0 ? "more" : "less")} in {name}."
            : "";
    }
}
