namespace HeatSweep.Model;

/// <summary>What a meter earns in an hour, by the power that its plants give it. That is concave.</summary>
/// <param name="Penalty">For each unit beyond a limit.</param>
internal readonly record struct Tariff(
    double Buy,
    double Sell,
    double BuyMax,
    double SellMax,
    double Load,
    double Penalty
)
{
    public const int Kinks = 4;

    /// <summary>A purchase above this pays <see cref="PeakCharge"/> too.</summary>
    public double Peak { get; init; } = double.PositiveInfinity;

    public double PeakCharge { get; init; }

    /// <summary>At any other price, buying or selling without end would pay.</summary>
    public LoadRange Prices =>
        new(Sell - (double.IsFinite(SellMax) ? Penalty : 0), Buy + (double.IsFinite(BuyMax) ? Penalty : 0));

    public static Tariff Of(Scenario scenario, int index, int hour)
    {
        var meter = scenario.Meters[index];
        return new(
            scenario.BuyPrice(meter, hour),
            scenario.SellPrice(meter, hour),
            meter.BuyMax[hour],
            meter.SellMax[hour],
            meter.Load[hour],
            scenario.PowerPenalty
        );
    }

    /// <summary>The plants' power at which the price falls, and by how much. The first two are on the buying side.</summary>
    public (double Power, double Fall) Kink(int index) =>
        index switch
        {
            0 => (Load - BuyMax, Penalty),
            1 => (Load - Peak, PeakCharge),
            2 => (Load, Math.Max(0, Buy - Sell)),
            _ => (Load + SellMax, Penalty),
        };

    public bool HasKinkIn(LoadRange powers)
    {
        for (var kink = 0; kink < Kinks; kink++)
        {
            if (Kink(kink) is (var power, > 0) && power > powers.Low && power < powers.High)
            {
                return true;
            }
        }

        return false;
    }

    public double Money(double power)
    {
        var (bought, sold) = (Math.Max(0, Load - power), Math.Max(0, power - Load));
        var beyond = Math.Max(0, bought - BuyMax) + Math.Max(0, sold - SellMax);
        return Sell * sold - Buy * bought - PeakCharge * Math.Max(0, bought - Peak) - Penalty * beyond;
    }

    /// <summary>What one more unit from the plants would earn.</summary>
    public double PriceAt(double power) =>
        power >= Load
            ? Sell - (power >= Kink(3).Power ? Penalty : 0)
            : Buy + (power < Kink(0).Power ? Penalty : 0) + (power < Kink(1).Power ? PeakCharge : 0);

    /// <summary>The most that it can earn, trading with its plants at a price within <see cref="Prices"/>.</summary>
    public double BestAt(double price) =>
        (
            price > Buy ? (price - Buy) * BuyMax
            : price < Sell ? (Sell - price) * SellMax
            : 0
        )
        - price * Load;
}
