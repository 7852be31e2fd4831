using HeatSweep.Model;

namespace HeatSweep.Solver;

internal readonly record struct LevelRange(double Low, double High)
{
    public static LevelRange AtHorizonEnd(Tank tank) =>
        new(Math.Max(tank.Min, tank.Target), tank.IsCyclic ? tank.Target : tank.Max);

    /// <summary>For the end of each hour: the levels from which a tank can still reach a range.</summary>
    public static Hourly<LevelRange> Toward(Tank tank, Hours hours, double start, LevelRange end)
    {
        var ranges = new Hourly<LevelRange>(hours);
        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            ranges[t] = t == hours.To - 1 ? end : ranges[t + 1].Before(tank);
        }

        // Going back through losses magnifies rounding. Where the end can only just be reached, this keeps it in reach.
        var reach = new LevelRange(start, start);
        for (var t = hours.From; t < hours.To; t++)
        {
            reach = reach.After(tank);
            ranges[t] = new(Math.Min(ranges[t].Low, reach.High), Math.Max(ranges[t].High, reach.Low));
        }

        return ranges;
    }

    /// <summary>The levels that a tank can reach from one in some hours.</summary>
    public static LevelRange After(Tank tank, double level, int hours) =>
        Enumerable.Range(0, hours).Aggregate(new LevelRange(level, level), (range, _) => range.After(tank));

    public double Nearest(double level) => Math.Min(High, Math.Max(Low, level));

    public bool Meets(LevelRange other) =>
        Low <= other.High + Tuning.LevelNoise && other.Low <= High + Tuning.LevelNoise;

    private LevelRange After(Tank tank) =>
        new(
            Math.Max(tank.Min, Low * tank.Retention - tank.MostFall),
            Math.Min(tank.Max, High * tank.Retention + tank.MostRise)
        );

    private LevelRange Before(Tank tank) =>
        new(
            Math.Clamp((Low - tank.MostRise) / tank.Retention, tank.Min, tank.Max),
            Math.Clamp((High + tank.MostFall) / tank.Retention, tank.Min, tank.Max)
        );
}
