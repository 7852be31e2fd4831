namespace HeatSweep.Model;

/// <summary>The prices that a site bound is taken at.</summary>
/// <param name="Grid">Fitted to the scenario. The units have them too.</param>
internal sealed record BoundPrices(Prices All, GridPrices Grid)
{
    /// <summary>If set, only the plans count in which a meter's peak lies in this range, by hour.</summary>
    public (int Meter, Func<int, LoadRange> At)? PeakRange { get; init; }

    /// <summary>The charge on a range's low end is certain, and is left to the caller. The hours share the rest.</summary>
    public Tariff TariffOf(Scenario scenario, int meter, int hour)
    {
        if (PeakRange is not { } peaks || peaks.Meter != meter)
        {
            return Grid.TariffOf(scenario, meter, hour);
        }

        var (tariff, range) = (Tariff.Of(scenario, meter, hour), peaks.At(hour));
        return tariff with
        {
            BuyMax = Math.Min(tariff.BuyMax, range.High),
            Peak = range.Low,
            PeakCharge = Grid.Peak[meter][hour],
        };
    }
}
