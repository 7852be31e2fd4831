namespace HeatSweep.Model;

/// <summary>What one more unit of power, or of room in a reserve, is worth in a plan.</summary>
internal static class GridMargins
{
    // A flow within this share of a kink stands at it.
    private const double Near = 1e-6;

    /// <summary>The price of the side that a meter is on. At a kink or a full reserve, the bound's own price stands in.</summary>
    public static GridPrices Of(Scenario scenario, Solution solution)
    {
        var prices = solution.Prices.Grid.FittedTo(scenario);
        foreach (var (m, reading) in MeterReading.AllOf(scenario, solution.Plan).Index())
        {
            foreach (var (t, price) in PlainPrices(scenario, reading, m).Index())
            {
                prices.Power[m][t] = price ?? prices.Power[m][t];
            }
        }

        foreach (var (r, reserve) in scenario.Reserves.Index())
        {
            foreach (var t in scenario.Horizon.All.Each().Where(t => !IsFull(reserve, solution.Plan.Held[r], t)))
            {
                prices.Levies[r][t] = 0;
            }
        }

        return prices;
    }

    /// <summary>Whether any price had to stand in.</summary>
    public static bool AreEstimates(Scenario scenario, Plan plan) =>
        MeterReading.AllOf(scenario, plan).Index().Any(own => PlainPrices(scenario, own.Item, own.Index).Contains(null))
        || scenario
            .Reserves.Zip(plan.Held)
            .Any(own => scenario.Horizon.All.Each().Any(t => IsFull(own.First, own.Second, t)));

    /// <summary>A plant keeps the max by itself where no other shares it.</summary>
    private static bool IsFull(Reserve reserve, double[][] held, int hour) =>
        held.Length > 1 && reserve.Max[hour] > 0 && held.Sum(own => own[hour]) >= (1 - Near) * reserve.Max[hour];

    /// <summary>By hour; null at a kink.</summary>
    private static IEnumerable<double?> PlainPrices(Scenario scenario, MeterReading reading, int meter)
    {
        var peaks = reading.Meter.Peaks.ToDictionary(period => period, period => reading.Peak(period.Hours));
        foreach (var t in scenario.Horizon.All.Each())
        {
            var tariff = Tariff.Of(scenario, meter, t);
            tariff = reading.Meter.PeakAt(t) is { } period
                ? tariff with
                {
                    Peak = peaks[period],
                    PeakCharge = period.Charge,
                }
                : tariff;
            var (made, used) = reading.Flows(t);
            var (power, step) = (made - used + tariff.Load, Near * (made + used));

            // With nothing moving, the first unit of heat is made by one kind of plant, if there is only one.
            var (below, above) = (tariff.PriceAt(Math.BitDecrement(power - step)), tariff.PriceAt(power + step));
            yield return below == above ? above
            : made + used > 0 ? null
            : reading.Plants.All(own => own.Plant is Boiler) ? below
            : reading.Plants.All(own => own.Plant is Chp) ? above
            : null;
        }
    }
}
