using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>The imbalance penalty of a case that states none.</summary>
internal static class DefaultPenalty
{
    /// <summary>
    /// The case's own, so that a difference between two scenarios is never a difference of penalties. Only a scenario
    /// that brings its costs within a tenth of that gets another.
    /// </summary>
    /// <param name="ofCase">The penalty before the scenario's changes; NaN if there is none.</param>
    public static double For(Scenario scenario, double ofCase)
    {
        var cost = DearestHeat(scenario);
        // A penalty under twice this could make it pay to leave an hour's heat unserved, so as to keep a peak down.
        var peakCharge = scenario
            .Meters.SelectMany(meter => meter.Peaks)
            .Select(period => period.Charge)
            .Append(0)
            .Max();
        if (ofCase >= Math.Max(10 * cost, 2 * peakCharge))
        {
            return ofCase;
        }

        var ample = Math.Max(100 * cost, 10 * peakCharge);
        return double.Parse($"1e{Math.Ceiling(Math.Log10(ample))}", System.Globalization.CultureInfo.InvariantCulture);
    }

    private static double DearestHeat(Scenario scenario)
    {
        var hours = scenario.Horizon.All;
        double[] costs =
        [
            1,
            .. scenario.Nodes.Select(node => node.DumpCost),
            .. scenario.Links.Select(link => link.Cost),
            .. scenario.Tanks.Select(tank => tank.Cost),
            .. scenario.Boilers.Select(boiler =>
                hours.Each().Max(hour => Math.Abs(scenario.HeatCost(boiler, hour)))
                + PerUnit(boiler, boiler.MostHeat(), hour => Math.Abs(scenario.OnCost(boiler, hour)))
            ),
            .. scenario.Chps.Select(chp =>
                PerUnit(chp, UsableHeat(chp), hour => FullHour(chp, hour)) + Largest(chp.HeatCost)
            ),
            .. from chp in scenario.Chps
            from extraction in chp.Modes.Select(mode => mode.Extraction).OfType<Extraction>()
            select hours
                .Each()
                .Max(hour => Math.Abs(Scenario.ExtractionCost(chp, extraction, hour, scenario.PowerPrice[hour]))),
            .. scenario.Meters.Select(meter =>
                Largest(scenario.PowerPrice) + Largest(meter.BuyFee) + Largest(meter.SellFee)
            ),
            .. scenario.Reserves.Select(reserve => hours.Each().Max(hour => Math.Abs(reserve.Pay(hour, isOn: true)))),
            .. scenario.Sources.Select(source => source.Cost).Append(scenario.HeatPrice).Select(Largest),
        ];
        return costs.Max(Math.Abs);

        // For starting, running for an hour and stopping.
        double PerUnit(Plant plant, double heat, Func<int, double> ofHour) =>
            heat > 1e-6 ? (plant.StartCost + plant.StopCost + hours.Each().Max(ofHour)) / heat : 0;

        // Extraction may have no limit to speak of, and counts only as far as the demand could take it.
        double UsableHeat(Chp chp)
        {
            var plain = chp with { Modes = [.. chp.Modes.Select(mode => mode with { Extraction = null })] };
            var peak = chp.HasExtraction ? scenario.Nodes.Sum(node => node.Demand.Range().Highest) : 0;
            return Math.Max(plain.MostHeat(), Math.Min(chp.MostHeat(), peak));
        }

        double FullHour(Chp chp, int hour)
        {
            var load = chp.LoadsAt(0, hour).High;
            return Math.Abs(scenario.FuelCost(chp, hour) * chp.FuelIn(0).At(load))
                + Math.Abs((scenario.PowerPrice[hour] - chp.PowerCost[hour]) * chp.Modes[0].Power.At(load))
                + Math.Abs(chp.RunningCost[hour]);
        }

        static double Largest(Series cost) => Math.Max(-cost.Range().Lowest, cost.Range().Highest);
    }
}
