namespace HeatSweep.Model;

/// <summary>
/// Prices in place of the meters' balances and the reserves' limits. Let each plant trade its power at its meter's price, and
/// pay a levy for each unit that it holds. In a real plan those payments cancel, or fall short of what is credited.
/// </summary>
/// <param name="Power">By meter and hour: what power is worth behind it.</param>
/// <param name="Peak">By meter and hour: the part of the peak charge that a purchase bears.</param>
/// <param name="Levies">By reserve and hour.</param>
internal sealed record GridPrices(double[][] Power, double[][] Peak, double[][] Levies)
{
    public IEnumerable<double[]> Columns => [.. Power, .. Peak, .. Levies];

    /// <summary>All zero, as for a model that has the meters and the limits themselves.</summary>
    public static GridPrices None(Scenario scenario)
    {
        return new(Zeros(scenario.Meters.Count), Zeros(scenario.Meters.Count), Zeros(scenario.Reserves.Count));

        double[][] Zeros(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[scenario.Horizon.Count])];
    }

    /// <summary>The nearest prices that prove a bound, so that any finite ones will do.</summary>
    public GridPrices FittedTo(Scenario scenario)
    {
        var fitted = None(scenario);
        foreach (var (m, meter) in scenario.Meters.Index())
        {
            foreach (var period in meter.Peaks)
            {
                // No hour buys more than the peak, so shares of its charge never come to more than all of it.
                var sum = period.Hours.Each().Sum(t => Math.Max(0, Peak[m][t]));
                var share = sum > period.Charge ? period.Charge / sum : 1;
                foreach (var t in period.Hours.Each())
                {
                    fitted.Peak[m][t] = share * Math.Max(0, Peak[m][t]);
                }
            }

            for (var t = 0; t < scenario.Horizon.Count; t++)
            {
                fitted.Power[m][t] = fitted.TariffOf(scenario, m, t).Prices.Nearest(Power[m][t]);
            }
        }

        foreach (var (r, reserve) in scenario.Reserves.Index())
        {
            for (var t = 0; t < scenario.Horizon.Count; t++)
            {
                fitted.Levies[r][t] = double.IsFinite(reserve.Max[t]) ? Math.Max(0, Levies[r][t]) : 0;
            }
        }

        return fitted;
    }

    /// <summary>With the hour's part of the peak charge in its price.</summary>
    public Tariff TariffOf(Scenario scenario, int meter, int hour) =>
        Tariff.Of(scenario, meter, hour) is var tariff ? tariff with { Buy = tariff.Buy + Peak[meter][hour] } : default;

    /// <summary>The most that the meters can earn at fitted prices, and the credit for the reserves' limits.</summary>
    /// <param name="kept">Those that a bound keeps whole are left out.</param>
    public double Allowance(Scenario scenario, Hours hours, GridScope kept) =>
        Enumerable
            .Range(0, Power.Length)
            .Except(kept.Meters)
            .Sum(m => hours.Each().Sum(t => TariffOf(scenario, m, t).BestAt(Power[m][t])))
        + Enumerable
            .Range(0, Levies.Length)
            .Except(kept.Reserves)
            .Sum(r => hours.Each().Sum(t => Levies[r][t] > 0 ? Levies[r][t] * scenario.Reserves[r].Max[t] : 0));
}
