using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// What a tank's level is worth where a search stops short of the horizon's end: most near the relaxation's own.
/// </summary>
internal static class LevelTarget
{
    /// <summary>The pieces that its value has, at most.</summary>
    public static int Pieces => 2 * Tuning.LevelLadder.Length;

    /// <summary>
    /// A concave polyline over the levels allowed, whose slope at the target is the worth of heat there.
    /// </summary>
    public static Point[] Value(
        Problem problem,
        Tank tank,
        LevelRange allowed,
        double target,
        double worth,
        bool isExact = false
    )
    {
        var centre = new Point(allowed.Nearest(target), 0);
        var rate = Math.Max(
            Tuning.LeastHeat,
            Math.Min(Math.Max(tank.ChargeLimit, tank.DischargeLimit), problem.PeakNeed)
        );
        return [.. Side(allowed.Low, -1).Reverse(), centre, .. Side(allowed.High, 1)];

        IEnumerable<Point> Side(double end, int direction)
        {
            var point = centre;
            foreach (var (hours, premium) in Tuning.LevelLadder.TakeWhile(_ => point.X != end))
            {
                var level = allowed.Nearest(point.X + direction * hours * rate);
                point = new(
                    level,
                    point.Y
                        + (
                            worth
                            - direction
                                * (
                                    isExact
                                        ? Tuning.ExactTargetPremium * problem.PlanningPenalty
                                        : premium * problem.TypicalPrice
                                )
                        ) * (level - point.X)
                );
                yield return point;
            }
        }
    }
}
