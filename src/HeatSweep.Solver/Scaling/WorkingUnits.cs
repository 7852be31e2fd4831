using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The units that the solver works in, each as so many of the case's own. LP solvers have fixed tolerances, so a case in
/// GWh or in watts is brought to the size of one in MW. They are powers of two, which convert without rounding.
/// </summary>
/// <param name="Loads">By CHP.</param>
internal sealed record WorkingUnits(double Heat, double Money, double Fuel, double Power, double Co2, double[] Loads)
{
    /// <summary>A price of heat in these units is so many of the case's.</summary>
    public double Price => Money / Heat;

    /// <summary>Null if the case's own will do, as they mostly will.</summary>
    public static WorkingUnits? For(Problem stated)
    {
        var scenario = stated.Scenario;
        var size = Sizes.OfNetwork(scenario);
        var heat = UnitFor(size, Tuning.WorkingHeat);
        var price = UnitFor(stated.TypicalPrice, Tuning.WorkingPrice);
        var power = scenario.HasGrid
            ? heat * UnitFor(stated.TypicalPrice / stated.Scales.TypicalPowerPrice, Tuning.WorkingRatio)
            : Counting(Quantity.Power);
        var units = new WorkingUnits(
            heat,
            price * heat,
            // Behind a meter, a boiler's fuel is power.
            scenario.Meters.Count > 0
                ? power
                : Counting(Quantity.Fuel),
            power,
            Counting(Quantity.Co2),
            [.. scenario.Chps.Select(chp => UnitFor(Sizes.OfLoad(chp, size), Tuning.WorkingHeat))]
        );
        double[] all = [heat, price, units.Fuel, units.Power, units.Co2, .. units.Loads];
        return Array.TrueForAll(all, unit => unit == 1) ? null : units;

        // Beside the grid's, only a limit's rows hold these quantities.
        double Counting(Quantity what)
        {
            var perHeat = scenario
                .Limits.Zip(stated.Scales.LimitPrice)
                .Where(limit => limit.First.What == what)
                .Select(limit => stated.TypicalPrice / limit.Second);
            return heat * UnitFor(perHeat.DefaultIfEmpty(1).Max(), Tuning.WorkingRatio);
        }
    }

    public double Of(Quantity what) =>
        what switch
        {
            Quantity.Co2 => Co2,
            Quantity.Fuel => Fuel,
            Quantity.Heat => Heat,
            Quantity.Power => Power,
            _ => 1,
        };

    /// <summary>What converts back.</summary>
    public WorkingUnits Inverse() =>
        new(1 / Heat, 1 / Money, 1 / Fuel, 1 / Power, 1 / Co2, Array.ConvertAll(Loads, unit => 1 / unit));

    private static double UnitFor(double size, (double Least, double Aim, double Most) range) =>
        size == 0 || (size >= range.Least && size < range.Most) ? 1 : Math.ScaleB(1, Math.ILogB(size / range.Aim));
}
