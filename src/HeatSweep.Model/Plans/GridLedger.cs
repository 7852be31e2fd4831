namespace HeatSweep.Model;

/// <summary>The part of a <see cref="Ledger"/> that is about meters and reserves.</summary>
internal sealed class GridLedger
{
    public GridLedger(Scenario scenario, Plan plan, Hours hours, bool booksPeaks)
    {
        foreach (var reading in MeterReading.AllOf(scenario, plan))
        {
            Book(scenario, reading, hours);
            PeakCost += booksPeaks
                ? reading.PeriodsEndingIn(hours).Sum(period => period.Charge * reading.Peak(period.Hours))
                : 0;
        }

        ReserveRevenues =
        [
            .. scenario.Reserves.Select(
                (reserve, r) =>
                    reserve.Plants.Select((_, own) => hours.Each().Sum(t => plan.ReservePay(scenario, r, own, t))).Sum()
            ),
        ];
    }

    private GridLedger() { }

    public static GridLedger None { get; } = new();

    public double Bought { get; private set; }

    public double Sold { get; private set; }

    /// <summary>At the power price, as is <see cref="SaleRevenue"/>.</summary>
    public double PurchaseCost { get; private set; }

    public double SaleRevenue { get; private set; }

    /// <summary>On both.</summary>
    public double Fees { get; private set; }

    public double PeakCost { get; }

    /// <summary>The power beyond the meters' limits.</summary>
    public double Excess { get; private set; }

    /// <summary>By reserve.</summary>
    public double[] ReserveRevenues { get; } = [];

    private void Book(Scenario scenario, MeterReading reading, Hours hours)
    {
        for (var t = hours.From; t < hours.To; t++)
        {
            var net = reading.Net(t);
            var (bought, sold) = (Math.Max(0, -net), Math.Max(0, net));
            Bought += bought;
            Sold += sold;
            PurchaseCost += scenario.PowerPrice[t] * bought;
            SaleRevenue += scenario.PowerPrice[t] * sold;
            Fees += reading.Meter.BuyFee[t] * bought + reading.Meter.SellFee[t] * sold;
            Excess += reading.Excess(t);
        }
    }
}
