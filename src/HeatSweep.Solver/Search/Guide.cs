using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Where a coarse LP of the whole horizon has each tank at each day's start, and what its heat is worth there. It tells a
/// window about the weeks that the window cannot see.
/// </summary>
/// <param name="Levels">By tank and day, with one more for the horizon's end.</param>
/// <param name="Profit">A rough one, for turning a gap into money.</param>
internal sealed record Guide(double[][] Levels, double[][] Worth, double Profit)
{
    // Hours of flow away from the guide's level, and the share of a typical price by which heat is then worth more, or less.
    private static readonly (double Hours, double Premium)[] Steps =
    [
        (1, 0.004),
        (2, 0.016),
        (5, 0.05),
        (16, 0.3),
        (double.PositiveInfinity, 2),
    ];

    /// <summary>A tank that a window of a few days cannot take from empty to full and back.</summary>
    public static bool IsSlow(Tank tank) =>
        Reach.LevelsAfter(tank, tank.Min, 48).High < tank.Max - 1e-9
        || Reach.LevelsAfter(tank, tank.Max, 48).Low > tank.Min + 1e-9;

    public double LevelAt(int tank, int hour) => Levels[tank][new Hours(0, hour).Days];

    /// <summary>What a tank's level is worth at a day's start: most near the guide's own.</summary>
    /// <param name="isBefore">For the start of a window, where a higher level has been paid for, not earned.</param>
    public LevelValue ValueAt(Problem problem, int index, int hour, bool isBefore)
    {
        var tank = problem.Scenario.Tanks[index];
        var (level, worth) = (LevelAt(index, hour), Worth[index][new Hours(0, hour).Days] * (isBefore ? -1 : 1));
        var flow = Math.Max(
            1e-6,
            Math.Min(
                Math.Max(tank.ChargeLimit, tank.DischargeLimit),
                problem.Network.NetSupply.Sum(net => Math.Max(0, -net[Math.Min(hour, net.Length - 1)]))
                    + 1e-3 * tank.Max
            )
        );
        return new(tank.Min, 0, [.. Side(level - tank.Min, 1).Reverse(), .. Side(tank.Max - level, -1)]);

        IEnumerable<LevelValue.Segment> Side(double room, int sign)
        {
            for (var step = 0; room > 0; room -= Steps[step++].Hours * flow)
            {
                yield return new(
                    Math.Min(room, Steps[step].Hours * flow),
                    worth + sign * Steps[step].Premium * problem.TypicalPrice
                );
            }
        }
    }
}
