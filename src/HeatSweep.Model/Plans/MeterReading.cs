namespace HeatSweep.Model;

/// <summary>What passes a meter in a plan.</summary>
internal sealed class MeterReading
{
    // Sums of rounded loads are not exact, so a flow may pass a limit by this share of what moves behind the meter.
    private const double Noise = 1e-6;

    private readonly Plan _plan;

    public MeterReading(Scenario scenario, Plan plan, int index)
    {
        (Meter, _plan) = (scenario.Meters[index], plan);
        Plants = [.. scenario.Plants.Index().Where(plant => plant.Item.Meter == index)];
    }

    public Meter Meter { get; }

    /// <summary>Those behind it, with their places.</summary>
    public (int Index, Plant Plant)[] Plants { get; }

    public static MeterReading[] AllOf(Scenario scenario, Plan plan) =>
        [.. scenario.Meters.Select((_, index) => new MeterReading(scenario, plan, index))];

    /// <summary>What is made behind it in an hour, and what is used. Its own load is part of the one or the other.</summary>
    public (double Made, double Used) Flows(int hour)
    {
        var (made, used) = (Math.Max(0, -Meter.Load[hour]), Math.Max(0, Meter.Load[hour]));
        foreach (var (index, plant) in Plants)
        {
            var power = _plan.GridPower(plant, index, hour);
            (made, used) = (made + Math.Max(0, power), used + Math.Max(0, -power));
        }

        return (made, used);
    }

    /// <summary>Negative when it buys.</summary>
    public double Net(int hour) => Flows(hour) is var (made, used) ? made - used : 0;

    public double Bought(int hour) => Math.Max(0, -Net(hour));

    public double Sold(int hour) => Math.Max(0, Net(hour));

    /// <summary>By how much it passes buy_max or sell_max.</summary>
    public double Excess(int hour)
    {
        var (made, used) = Flows(hour);
        var excess = Math.Max(used - made - Meter.BuyMax[hour], made - used - Meter.SellMax[hour]);
        return excess > Noise * (made + used) ? excess : 0;
    }

    public double Peak(Hours hours) => hours.Each().Max(Bought);

    /// <summary>Those of some hours in which it buys as much as in any; none if it buys nothing.</summary>
    public List<int> HoursAtPeak(Hours hours)
    {
        var least = (1 - Noise) * Peak(hours);
        return [.. hours.Each().Where(t => Bought(t) > least)];
    }

    /// <summary>A period's charge falls in its last hour, so that months add up.</summary>
    public IEnumerable<PeakPeriod> PeriodsEndingIn(Hours hours) =>
        Meter.Peaks.Where(period => period.Hours.To > hours.From && period.Hours.To <= hours.To);
}
