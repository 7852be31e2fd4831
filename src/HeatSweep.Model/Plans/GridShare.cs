namespace HeatSweep.Model;

/// <summary>
/// A plant's part of the money at its meter and from its reserves. Its power counts at the power price. Each hour's fee is
/// shared by what those behind the meter use, or make, and a peak charge by what they use in the hours at the peak.
/// </summary>
internal readonly record struct GridShare(double Revenue, double Cost)
{
    /// <summary>By plant.</summary>
    public static GridShare[] AllOf(Scenario scenario, Plan plan)
    {
        var (shares, hours) = (new GridShare[scenario.Plants.Count], scenario.Horizon.All);
        foreach (var reading in MeterReading.AllOf(scenario, plan))
        {
            foreach (var (index, plant) in reading.Plants)
            {
                shares[index] = Of(scenario, reading, t => plan.GridPower(plant, index, t), isUser: plant is Boiler);
            }
        }

        foreach (var (r, reserve) in scenario.Reserves.Index())
        {
            foreach (var (own, plant) in reserve.Plants.Index())
            {
                shares[plant] = shares[plant] with
                {
                    Revenue = shares[plant].Revenue + hours.Each().Sum(t => plan.ReservePay(scenario, r, own, t)),
                };
            }
        }

        return shares;
    }

    /// <summary>That of a meter's own load.</summary>
    public static GridShare OfLoad(Scenario scenario, MeterReading reading) =>
        Of(scenario, reading, t => -reading.Meter.Load[t], isUser: true);

    private static GridShare Of(Scenario scenario, MeterReading reading, Func<int, double> power, bool isUser)
    {
        var (meter, hours) = (reading.Meter, scenario.Horizon.All.Each());
        var worth = hours.Sum(t => scenario.PowerPrice[t] * power(t));
        var fees = hours.Sum(t => meter.BuyFee[t] * Bought(t) + meter.SellFee[t] * Sold(t));
        var peaks = meter.Peaks.Sum(period =>
            period.Charge
            * reading.Peak(period.Hours)
            * reading.HoursAtPeak(period.Hours).Select(t => Bought(t) / reading.Bought(t)).DefaultIfEmpty().Average()
        );
        return isUser ? new(0, fees + peaks - worth) : new(worth, fees + peaks);

        double Bought(int hour) => power(hour) < 0 ? reading.Bought(hour) * -power(hour) / reading.Flows(hour).Used : 0;

        double Sold(int hour) => power(hour) > 0 ? reading.Sold(hour) * power(hour) / reading.Flows(hour).Made : 0;
    }
}
