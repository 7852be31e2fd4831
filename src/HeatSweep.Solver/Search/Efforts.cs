using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The ladder of effort. A small network can afford longer and tighter windows from the start.</summary>
internal static class Efforts
{
    public const int ReviewDays = 3;

    private const int SmallRowsPerHour = 24;
    private const int MostRowsPerWindow = 60_000;

    public static Effort First(Problem problem) => IsSmall(problem)
        ? new(Tune.I("KEEP", 4), (Detail)Tune.I("DETAIL", 2), [1], 4, Tune.I("TRIALS", 1))
        : new(Tune.I("KEEP", 2), (Detail)Tune.I("DETAIL", 0), [Tune.D("PULL", 1)], Tune.I("TRIES", 4), Tune.I("TRIALS", problem.Scenario.Chps.Any(chp => chp.HasPatterns) ? 1 : 4));

    public static int LookAheadDays(Problem problem) => Math.Max(Tune.I("AHEAD", IsSmall(problem) ? 2 : 1), Math.Min(14, new Hours(0, problem.Memory).Days));

    public static Effort Review(Problem problem) => First(problem) with { Days = ReviewDays, Trials = IsSmall(problem) ? 2 : 0 };

    /// <summary>The rungs that improvement climbs, as each stops paying.</summary>
    public static IReadOnlyList<Effort> Ladder(Problem problem)
    {
        var least = Math.Max(3, 2 * new Hours(0, problem.Memory).Days);
        var detail = First(problem).Detail;
        return
        [
            new(least + 1, detail, [1], 6, 2),
            new(least, (Detail)Math.Max((int)detail, (int)Detail.Starts), [0.3], 10, 4) { DebtCharge = 0.1 },
            new(least + 3, Detail.Tight, [3, 0.5], 10, 6) { DebtCharge = 0 },
        ];
    }

    /// <summary>The longest window that is still worth one LP.</summary>
    public static int MostDays(Problem problem) => Math.Max(4, MostRowsPerWindow / Hours.PerDay / Math.Max(1, problem.RowsPerHour + (IsSmall(problem) ? 5 * problem.Graphs.Length : 0)));

    public static bool IsSmall(Problem problem) => problem.RowsPerHour + problem.Graphs.Length <= SmallRowsPerHour;
}
