namespace HeatSweep.Model;

/// <summary>
/// Prices in place of limits. Let each asset pay a price for every unit that a limit counts, and credit the limit's max
/// at that price, or its min if the price is negative. While the price lies within the penalty, a real plan nets at
/// least its profit that way, and the limit no longer ties one hour or plant to another.
/// </summary>
internal static class Levies
{
    /// <summary>The lowest and the highest price that prove a bound.</summary>
    public static (double Lowest, double Highest) Range(Scenario scenario, Limit limit, Period period) =>
        (
            double.IsFinite(period.Min) ? -scenario.PenaltyOf(limit) : 0,
            double.IsFinite(period.Max) ? scenario.PenaltyOf(limit) : 0
        );

    public static bool IsFit(Scenario scenario, Limit limit, Period period, double price) =>
        Range(scenario, limit, period) is var (lowest, highest) && price >= lowest && price <= highest;

    /// <summary>The credit, less what is due on the heat that sources deliver in any case.</summary>
    /// <param name="prices">By limit and period.</param>
    public static double Allowance(Scenario scenario, double[][] prices) =>
        (
            from limit in scenario.Limits.Index()
            from period in limit.Item.Periods.Index()
            let price = prices[limit.Index][period.Index]
            where price != 0
            let end = price > 0 ? period.Item.Max : period.Item.Min
            select price * (end - LimitTotal.Fixed(scenario, limit.Item, period.Item.Hours))
        ).Sum();

    /// <summary>The places of the units that a limit counts.</summary>
    public static IEnumerable<int> UnitsOf(Scenario scenario, Limit limit) =>
        limit.Plants.Concat(
            from source in limit.Sources
            where scenario.Sources[source].IsCurtailable
            select scenario.Plants.Count + scenario.Sources.Take(source).Count(other => other.IsCurtailable)
        );

    public static Unit[] Charge(Scenario scenario, Unit[] units, double[][] prices)
    {
        var levies = (
            from limit in scenario.Limits.Index()
            let price = ByHour(limit.Item, prices[limit.Index])
            from unit in UnitsOf(scenario, limit.Item)
            select (Unit: unit, limit.Item.What, Price: price)
        ).ToLookup(levy => levy.Unit, levy => (levy.What, levy.Price));
        return Array.ConvertAll(units, unit => unit.Levied(levies[unit.Index]));
    }

    /// <summary>A plant whose own prices include a levy. One on starts is left to its <see cref="Unit"/>.</summary>
    public static Plant Charge(Plant plant, Quantity what, Series price, int hours) =>
        (what, plant) switch
        {
            (Quantity.Co2, _) => plant with { FuelPrice = plant.FuelPrice.Plus(price.Times(plant.Co2), hours) },
            (Quantity.Fuel, _) => plant with { FuelPrice = plant.FuelPrice.Plus(price, hours) },
            (Quantity.Hours, _) => plant with { RunningCost = plant.RunningCost.Plus(price, hours) },
            (Quantity.Heat, Boiler boiler) => boiler with { Cost = boiler.Cost.Plus(price, hours) },
            (Quantity.Heat, Chp chp) => chp with { HeatCost = chp.HeatCost.Plus(price, hours) },
            (Quantity.Power, Chp chp) => chp with { PowerCost = chp.PowerCost.Plus(price, hours) },
            _ => plant,
        };

    private static Series ByHour(Limit limit, double[] prices) =>
        prices.Distinct().Count() == 1
            ? prices[0]
            : new Series([
                .. limit
                    .Periods.Zip(prices)
                    .SelectMany(period => Enumerable.Repeat(period.Second, period.First.Hours.Count)),
            ]);
}
