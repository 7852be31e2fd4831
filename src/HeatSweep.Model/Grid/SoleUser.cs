namespace HeatSweep.Model;

/// <summary>
/// What a meter means to a plant that is alone behind it, and that always keeps it on one side while it runs: one price for its
/// power, and a sum for each hour on. That is exact, where a price for the meter would let a plant that is partly on cover its
/// whole load. The meter is then left with just that load.
/// </summary>
internal sealed record SoleUser(Series PowerPrice, Series OnGain)
{
    /// <summary>Null if the plant is no such one.</summary>
    public static SoleUser? Of(Scenario scenario, Unit unit)
    {
        if (
            unit.Plant.Meter is not { } meter
            || scenario.Meters[meter].Peaks.Count > 0
            || scenario.Plants.Count(plant => plant.Meter == meter) > 1
        )
        {
            return null;
        }

        var (prices, gains) = (new double[scenario.Horizon.Count], new double[scenario.Horizon.Count]);
        for (var t = 0; t < prices.Length; t++)
        {
            var (tariff, range) = (Tariff.Of(scenario, meter, t), unit.GridPower(t, from: 1));
            range = range.IsEmpty ? default : range;
            if (
                Math.Min(0, range.Low) < tariff.Load - tariff.BuyMax
                || Math.Max(0, range.High) > tariff.Load + tariff.SellMax
                || tariff.HasKinkIn(range)
            )
            {
                return null;
            }

            var least = range.Nearest(0);
            prices[t] = tariff.PriceAt((range.Low + range.High) / 2);
            gains[t] = tariff.Money(least) - prices[t] * least - tariff.Money(0);
        }

        return new(new(prices), new(gains));
    }
}
