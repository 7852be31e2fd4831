using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// What is settled for the whole horizon before any part is planned, so that parts can be planned apart.
/// </summary>
/// <param name="LimitPrices">By limit and period: what plants pay for each unit that it counts.</param>
/// <param name="CycleLevels">By tank: where a cyclic one starts and ends.</param>
internal sealed record Terms(double[][] LimitPrices, double[] CycleLevels)
{
    public static Terms Of(Plan plan, Prices prices) => new(prices.Limits, LastLevels(plan));

    /// <summary>No prices, and each tank half full, or with half a day's need if it is larger than that.</summary>
    public static Terms First(Scenario scenario, double peakNeed) =>
        new(
            new Prices(scenario).Limits,
            [.. scenario.Tanks.Select(tank => tank.Min + Math.Min(tank.Max - tank.Min, Hours.PerDay * peakNeed) / 2)]
        );

    /// <summary>The same prices, with the levels that a whole plan has chosen.</summary>
    public Terms For(Plan plan) => this with { CycleLevels = LastLevels(plan) };

    /// <summary>
    /// A cyclic tank as one that must go from its level back to it. It can hold none that it cannot top up.
    /// </summary>
    public Tank Settle(Tank tank, int index)
    {
        var highest = tank.Loss > 0 ? Math.Min(tank.Max, tank.MostRise / tank.Loss) : tank.Max;
        var level = Math.Max(tank.Min, Math.Min(highest, CycleLevels[index]));
        return tank.IsCyclic ? tank with { Initial = level, Target = level } : tank;
    }

    private static double[] LastLevels(Plan plan) => [.. plan.Level.Select(level => level[^1])];
}
