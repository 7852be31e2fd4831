using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// What is settled for the whole horizon before any part is planned, so that parts can be planned apart.
/// </summary>
/// <param name="LimitPrices">By limit and period: what plants pay for each unit that it counts.</param>
/// <param name="CycleLevels">By tank: where a cyclic one starts and ends.</param>
internal sealed record Terms(double[][] LimitPrices, double[] CycleLevels)
{
    /// <summary>Where the site bound is to branch on peaks; null if nowhere.</summary>
    public IReadOnlyList<PeakCuts>? PeakCuts { get; init; }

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
    public Tank Settle(Tank tank, int index, Hours all)
    {
        var room = tank is { IsCyclic: true, HourlyMax: not null } ? HighestCycle(tank, all) : tank.Max;
        var highest = tank.Loss > 0 ? Math.Min(room, tank.MostRise / tank.Loss) : room;
        var level = Math.Max(tank.Min, Math.Min(highest, CycleLevels[index]));
        return tank.IsCyclic ? tank with { Initial = level, Target = level } : tank;
    }

    /// <summary>From this level a tank can get under each hour's max in time, and back from there by the end.</summary>
    private static double HighestCycle(Tank tank, Hours all)
    {
        var atEnd = LevelRange.After(tank, tank.Max, all).High;
        var atStart = all.Each()
            .Reverse()
            .Aggregate(tank.Max, (most, t) => (Math.Min(most, tank.MaxAt(t)) + tank.MostFall) / tank.Retention);
        return Math.Min(atEnd, atStart);
    }

    private static double[] LastLevels(Plan plan) => [.. plan.Level.Select(level => level[^1])];
}
