using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Warns of meters and reserves that keep every rule of the format, but would give a misleading answer.</summary>
internal sealed class GridSlips(Scenario scenario, CaseEdits edits, Findings findings)
{
    // In sizes of the network: a plant beyond this has a max that stands for none.
    private const double Vast = 1e4;

    // A fee that follows the power price may be a tax on it, but not if it is this share of it.
    private const double LargestTax = 0.8;

    private readonly IReadOnlyList<Plant> _plants = scenario.Plants;
    private readonly double _network = Sizes.OfNetwork(scenario);

    public void Warn()
    {
        foreach (
            var (boiler, row) in scenario.Boilers.Zip(edits[Schema.Boilers]).Where(own => own.First.Meter is not null)
        )
        {
            OfBoiler(boiler, row);
        }

        foreach (var (meter, row) in scenario.Meters.Zip(edits[Schema.Meters]))
        {
            OfMeter(meter, row);
        }

        foreach (var (reserve, row) in scenario.Reserves.Zip(edits[Schema.Reserves]))
        {
            OfReserve(reserve, row);
        }
    }

    private static double MostPower(Plant plant) => Sizes.OfPower(plant, double.PositiveInfinity);

    private bool FollowsPowerPrice(Row row, string column) =>
        row.Text(column) is { } text && edits.Formulas.Behind(text).Contains(Schema.PowerPrice, Spelling.Names);

    private double MeanSize(Series series) => series.Over(scenario.Horizon.Count).Average(Math.Abs);

    private void OfBoiler(Boiler boiler, Row row)
    {
        foreach (var column in ((string[])["fuel_price", "cost"]).Where(column => FollowsPowerPrice(row, column)))
        {
            findings.Warn(
                row.At(column, "meter"),
                $"{Quote.Text(row.Name)} pays for its power twice: at its meter, and in a {column} that follows {Schema.PowerPrice}. Keep only what it pays beside, such as a tax."
            );
        }

        if (boiler.MostHeat() > Vast * _network)
        {
            findings.Warn(
                row.At("max"),
                "Behind a meter, a max that stands for none can leave a wide gap, and makes no sense in a reserve. Write the plant's real size."
            );
        }
    }

    private void OfMeter(Meter meter, Row row)
    {
        if (FollowsPowerPrice(row, "buy_fee") && MeanSize(meter.BuyFee) > LargestTax * MeanSize(scenario.PowerPrice))
        {
            findings.Warn(
                row.At("buy_fee"),
                $"It is paid on top of {Schema.PowerPrice}, so power is paid for twice. Keep only the fee."
            );
        }

        if (meter.Peaks.Any(period => period.Charge > scenario.ImbalancePenalty))
        {
            findings.Warn(
                row.At("peak_charge"),
                "It is above the imbalance_penalty, so a plan may leave heat unserved to keep its peak down. Raise that setting, or leave it out."
            );
        }
    }

    /// <summary>The model holds only the expected flow to a meter's limits.</summary>
    private void OfReserve(Reserve reserve, Row row)
    {
        foreach (
            var holders in reserve
                .Plants.Select(plant => _plants[plant])
                .Where(plant => plant.Meter is not null)
                .GroupBy(plant => plant.Meter!.Value)
        )
        {
            var meter = scenario.Meters[holders.Key];
            var held = Math.Min(
                reserve.Max.Range().Highest,
                holders.Sum(plant => Math.Min(MostPower(plant), plant.ReserveMax.Range().Highest))
            );
            var opposed = _plants
                .Where(plant => plant.Meter == holders.Key && plant is Boiler == reserve.IsUp)
                .Sum(MostPower);
            var (limit, column, load) = reserve.IsUp
                ? (meter.SellMax, "sell_max", meter.Load)
                : (meter.BuyMax, "buy_max", meter.Load.Times(-1));
            if (held > limit.Range().Highest + opposed + load.Range().Highest)
            {
                findings.Warn(
                    row.At("max", "plants"),
                    $"Up to {held:G4} may be held behind {Quote.Text(meter.Name)}, which a full call could not get past its {column}. The plan counts that income all the same. Give the reserve a `max`, or its plants a `reserve_max`."
                );
            }
        }
    }
}
