using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>How much work windows get. A small network can afford longer and tighter ones from the start.</summary>
internal static class Efforts
{
    public const int ReviewDays = 3;

    private const int SmallRowsPerHour = 24;
    private const int MostRowsPerWindow = 60_000;
    private const int MostRowsForTightRung = 50_000;

    // A day may lose this part of its share of the gap to rounding. The rest is left for what no plan can close.
    private const double BearableShare = 0.6;

    /// <param name="profit">A rough one, for turning the gap into money.</param>
    public static Effort First(Problem problem, double gap, double profit)
    {
        var usual = Usual(problem) with { BearableLoss = BearableShare * gap * Math.Abs(profit) / problem.All.Days };

        // Longer windows cost more, and are worth that where short ones would barely reach the gap.
        return IsSmall(problem) ? usual
            : HasPatterns(problem) ? usual with { Days = gap <= 0.005 ? 3 : 1 }
            : usual with { Days = gap < 0.002 ? 2 : 1 };
    }

    /// <summary>Polishing seldom beats the tries that a given pattern has had already.</summary>
    public static Effort Usual(Problem problem) =>
        IsSmall(problem) ? new(4, Detail.Tight, [1], 4, 1) : new(1, Detail.Loose, [1], 4, HasPatterns(problem) ? 0 : 3);

    public static int LookAheadDays(Problem problem) =>
        Math.Clamp(new Hours(0, problem.Memory).Days, IsSmall(problem) ? 2 : 1, 14);

    public static Effort Review(Problem problem) =>
        Usual(problem) with
        {
            Days = ReviewDays,
            Trials = IsSmall(problem) ? 2 : 0,
        };

    /// <summary>The rungs that improvement climbs, as each stops paying.</summary>
    public static IReadOnlyList<Effort> Ladder(Problem problem)
    {
        var (days, usual) = (Math.Max(3, 2 * new Hours(0, problem.Memory).Days), Usual(problem));
        Effort[] ladder =
        [
            new(days + 1, usual.Detail, [1], 6, usual.Trials > 0 ? 2 : 0),
            new(days, IsSmall(problem) ? Detail.Tight : Detail.Starts, [0.3], 10, 3) { DebtCharge = 0.1 },
            new(days + 2, Detail.Tight, [3, 0.5], 10, 4) { DebtCharge = 0 },
        ];
        return IsSmall(problem) || (long)problem.RowsPerHour * problem.All.Count <= MostRowsForTightRung
            ? ladder
            : ladder[..^1];
    }

    /// <summary>The longest window that is still worth one LP.</summary>
    public static int MostDays(Problem problem) =>
        Math.Max(
            4,
            MostRowsPerWindow
                / Hours.PerDay
                / (problem.RowsPerHour + (IsSmall(problem) ? 5 * problem.Graphs.Length : 0))
        );

    public static bool IsSmall(Problem problem) => problem.RowsPerHour + problem.Graphs.Length <= SmallRowsPerHour;

    private static bool HasPatterns(Problem problem) => problem.Scenario.Chps.Any(chp => chp.HasPatterns);
}
