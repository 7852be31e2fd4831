namespace HeatSweep.Model;

/// <summary>What passes one meter over the horizon.</summary>
/// <param name="OwnUse">What is both made and used behind it.</param>
/// <param name="Cost">Of what is bought, with its fees but with no peak charges.</param>
/// <param name="Revenue">For what is sold, less its fees.</param>
/// <param name="Excess">Beyond its buy_max or sell_max.</param>
internal sealed record MeterTotal(
    string Meter,
    double Bought,
    double Sold,
    double OwnUse,
    double Cost,
    double Revenue,
    double Peak,
    double PeakCost,
    double Excess
)
{
    /// <summary>The first in which it passes a limit; null if it never does.</summary>
    public string? FirstHourBeyond { get; init; }
}

/// <summary>A meter's highest purchase in one period of its peak charge.</summary>
/// <param name="Hour">The first in which it is reached; null if nothing is bought.</param>
/// <param name="Hours">In how many it is reached.</param>
internal sealed record PeakTotal(string Meter, string Period, double Peak, string? Hour, int Hours, double Cost);

/// <param name="Held">Power times hours, as is <paramref name="Called"/>.</param>
/// <param name="Hours">In which any is held.</param>
internal sealed record ReserveTotal(
    string Reserve,
    string Direction,
    double Held,
    double Called,
    int Hours,
    double Most,
    double Earned
);

/// <summary>The power side of a plan.</summary>
internal sealed record GridTotals(
    IReadOnlyList<MeterTotal> Meters,
    IReadOnlyList<PeakTotal> Peaks,
    IReadOnlyList<ReserveTotal> Reserves
)
{
    /// <summary>Null where there are neither meters nor reserves.</summary>
    public static GridTotals? Of(Scenario scenario, Plan plan)
    {
        var readings = MeterReading.AllOf(scenario, plan);
        return !scenario.HasGrid
            ? null
            : new(
                [.. readings.Select(reading => OfMeter(scenario, reading))],
                [
                    .. readings.SelectMany(
                        reading => reading.Meter.Peaks,
                        (reading, period) => OfPeak(scenario, reading, period)
                    ),
                ],
                [.. scenario.Reserves.Select((_, reserve) => OfReserve(scenario, plan, reserve))]
            );
    }

    private static MeterTotal OfMeter(Scenario scenario, MeterReading reading)
    {
        var (meter, hours) = (reading.Meter, scenario.Horizon.All.Each());
        return new(
            meter.Name,
            hours.Sum(reading.Bought),
            hours.Sum(reading.Sold),
            hours.Sum(t => reading.Flows(t).Made - reading.Sold(t)),
            hours.Sum(t => reading.Bought(t) * scenario.BuyPrice(meter, t)),
            hours.Sum(t => reading.Sold(t) * scenario.SellPrice(meter, t)),
            reading.Peak(scenario.Horizon.All),
            meter.Peaks.Sum(period => period.Charge * reading.Peak(period.Hours)),
            hours.Sum(reading.Excess)
        )
        {
            FirstHourBeyond = hours.Where(t => reading.Excess(t) > 0).Select(scenario.Horizon.Stamp).FirstOrDefault(),
        };
    }

    private static PeakTotal OfPeak(Scenario scenario, MeterReading reading, PeakPeriod period)
    {
        var peak = reading.Peak(period.Hours);
        var reached = reading.HoursAtPeak(period.Hours);
        return new(
            reading.Meter.Name,
            period.Name,
            peak,
            reached.Select(scenario.Horizon.Stamp).FirstOrDefault(),
            reached.Count,
            period.Charge * peak
        );
    }

    private static ReserveTotal OfReserve(Scenario scenario, Plan plan, int index)
    {
        var (reserve, hours) = (scenario.Reserves[index], scenario.Horizon.All.Each());
        double[] held = [.. hours.Select(t => plan.Held[index].Sum(own => own[t]))];
        var called = reserve
            .Plants.Zip(plan.Held[index])
            .Sum(own =>
                hours.Where(t => plan.ModesOf(own.First)[t] != Chp.Off).Sum(t => reserve.Activation[t] * own.Second[t])
            );
        var earned = reserve.Plants.Select((_, own) => hours.Sum(t => plan.ReservePay(scenario, index, own, t))).Sum();
        return new(
            reserve.Name,
            reserve.IsUp ? "up" : "down",
            held.Sum(),
            called,
            held.Count(amount => amount > 0),
            held.Max(),
            earned
        );
    }
}
