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
    public static double For(Scenario scenario, double ofCase) =>
        DearestHeat(scenario) is var cost && ofCase >= 10 * cost
            ? ofCase
            : double.Parse(
                $"1e{Math.Ceiling(Math.Log10(100 * cost))}",
                System.Globalization.CultureInfo.InvariantCulture
            );

    private static double DearestHeat(Scenario scenario)
    {
        var hours = scenario.Horizon.All;
        double[] costs =
        [
            1,
            .. scenario.Nodes.Select(node => node.DumpCost),
            .. scenario.Links.Select(link => link.Cost),
            .. scenario.Boilers.Select(boiler =>
                hours.Each().Max(hour => Math.Abs(scenario.HeatCost(boiler, hour)))
                + PerUnit(boiler.StartCost, boiler.Max)
            ),
            .. scenario.Chps.Select(chp =>
                PerUnit(
                    chp.StartCost
                        + hours
                            .Each()
                            .Max(hour =>
                                Math.Abs(scenario.FuelCost(chp, hour) * chp.Fuel.At(chp.Max))
                                + Math.Abs(scenario.PowerPrice[hour] * chp.Modes[0].Power.At(chp.Max))
                            ),
                    chp.Modes.Max(mode => mode.Heat.Max(chp.Min, chp.Max))
                )
            ),
            .. scenario
                .Sources.Select(source => source.Cost)
                .Append(scenario.HeatPrice)
                .Select(cost => cost.Range())
                .SelectMany(range => new[] { range.Lowest, range.Highest }),
        ];
        return costs.Max(Math.Abs);

        static double PerUnit(double cost, double heat) => heat > 1e-6 ? cost / heat : 0;
    }
}
