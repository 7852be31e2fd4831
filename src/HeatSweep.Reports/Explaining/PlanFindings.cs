using HeatSweep.Model;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of a single scenario.</summary>
internal sealed class PlanFindings(SweepResults results, MoneyWords words, Figures figures)
{
    private const int MostNamed = 3;

    public IEnumerable<string> Sentences() =>
        [OfOutcome(), .. OfHeatCost(), .. OfItems(), .. OfHeat(), .. OfPower(), OfGap()];

    private string OfOutcome()
    {
        (double Amount, string Name)[] charges = [(figures.Capital, "capital"), (figures.Fixed, "fixed costs")];
        var named = charges
            .Where(charge => words.IsFelt(charge.Amount))
            .Select(charge =>
                charge.Amount > 0
                    ? $"{words.Money(charge.Amount)} of {charge.Name}"
                    : $"{words.Money(-charge.Amount)} of fixed income"
            )
            .ToList();
        var counted = named.Count > 0 ? $", with {Listed(named)} counted" : "";
        var unserved =
            figures.Shortfall > 0
                ? $" That leaves out what it would cost to make the {words.Heat(figures.Shortfall)} of heat that is not served{(words.IsCost ? "" : ", and counts that heat as sold")}."
                : "";
        return $"The plan {words.Outcome(figures.OperatingNet)} over {words.Span}{counted}.{unserved}";
    }

    private IEnumerable<string> OfHeatCost()
    {
        if (figures.HeatCost is { } cost)
        {
            var earns = figures.Totals!.Money.Keys.Any(kind => kind is MoneyKind.PowerSales or MoneyKind.Reserves);
            var lacking = words.HasCharges ? "" : " No fixed costs are in that: the table fixed_costs takes them.";
            yield return $"Heat costs {words.PerHeat(cost)} served{(earns ? $", after {Waterfall.EarningsIn([figures.Totals])}" : "")}.{lacking}";
        }
    }

    private IEnumerable<string> OfItems()
    {
        var costs = (results.Budget?.Items ?? [])
            .Where(item => item.Amounts.Sum() < 0)
            .OrderBy(item => item.Amounts.Sum())
            .Take(MostNamed)
            .Select(item => $"{item.Name} ({words.Money(-item.Amounts.Sum())})")
            .ToList();
        if (costs.Count > 1)
        {
            yield return $"The largest costs are {Listed(costs)}.";
        }
    }

    private IEnumerable<string> OfPower()
    {
        var (meters, reserves) = (figures.Totals?.Grid?.Meters ?? [], figures.Totals?.Grid?.Reserves ?? []);
        if (meters.Sum(meter => meter.Bought) is var bought and > 0)
        {
            var cost = meters.Sum(meter => meter.Cost + meter.PeakCost);
            var peaks = meters.Sum(meter => meter.PeakCost) is var charges and > 0
                ? $" and {words.Money(charges)} of peak charges"
                : "";
            yield return $"It buys {Round(bought, PowerUnit)} of power for {words.Money(cost)}, with fees{peaks} counted.";
        }

        if (reserves.Sum(reserve => reserve.Earned) is var earned && words.IsFelt(earned))
        {
            yield return $"Reserves earn {words.Money(earned)}, if every bid is accepted. They can be worth far less, since plants run otherwise to hold them: set the case against reserves.*.max=0 to see how much.";
        }
    }

    private IEnumerable<string> OfHeat()
    {
        (string Name, double Heat)[] kinds =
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
                .Select(kind => $"{kind.Name} {100 * kind.Heat / total:0}%");
            var sent = results.CapsTransfer() ? $", and sends {words.Heat(figures.Transfer)} over transfer links" : "";
            yield return $"It makes {words.Heat(total)} of heat ({string.Join(", ", shares)}){sent}.";
        }
    }

    /// <summary>An imbalanced plan's distance from its bound may be all penalty.</summary>
    private string OfGap() =>
        !words.IsFelt(figures.Bound - figures.Profit) || Gap.Reaches(figures.Gap, 0)
            ? "For the inputs as given, it is proven to be the best plan."
        : figures.IsImbalanced
            ? $"For the inputs as given, it is within {Percent(figures.Gap)} of the best plan, with the imbalance counted."
        : $"For the inputs as given, no plan can do more than {words.Money(figures.Bound - figures.Profit)} better: a gap of {Percent(figures.Gap)}.";
}
