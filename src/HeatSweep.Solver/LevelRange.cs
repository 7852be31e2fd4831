using HeatSweep.Model;

namespace HeatSweep.Solver;

internal readonly record struct LevelRange(double Low, double High)
{
    public static LevelRange AtHorizonEnd(Tank tank, Hours all) =>
        new(Math.Max(tank.Min, tank.Target), tank.IsCyclic ? tank.Target : tank.MaxAt(all.To - 1));

    /// <summary>For the end of each hour: the levels from which a tank can still reach a range.</summary>
    public static Hourly<LevelRange> Toward(Tank tank, Hours hours, double start, LevelRange end)
    {
        var ranges = new Hourly<LevelRange>(hours);
        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            ranges[t] = t == hours.To - 1 ? end : ranges[t + 1].Before(tank, tank.MaxAt(t));
        }

        // Going back through losses magnifies rounding. Where the end can only just be reached, this keeps it in reach.
        var reach = new LevelRange(start, start);
        for (var t = hours.From; t < hours.To; t++)
        {
            reach = reach.After(tank, tank.MaxAt(t));
            ranges[t] = new(Math.Min(ranges[t].Low, reach.High), Math.Max(ranges[t].High, reach.Low));
        }

        return ranges;
    }

    /// <summary>The levels that a tank can reach from one in some hours.</summary>
    public static LevelRange After(Tank tank, double level, Hours hours) =>
        hours.Each().Aggregate(new LevelRange(level, level), (range, t) => range.After(tank, tank.MaxAt(t)));

    public double Nearest(double level) => Math.Min(High, Math.Max(Low, level));

    public bool Meets(LevelRange other) =>
        Low <= other.High + Tuning.LevelNoise && other.Low <= High + Tuning.LevelNoise;

    private LevelRange After(Tank tank, double most) =>
        new(
            Math.Max(tank.Min, Low * tank.Retention - tank.MostFall),
            Math.Min(most, High * tank.Retention + tank.MostRise)
        );

    private LevelRange Before(Tank tank, double most) =>
        new(
            Math.Clamp((Low - tank.MostRise) / tank.Retention, tank.Min, most),
            Math.Clamp((High + tank.MostFall) / tank.Retention, tank.Min, most)
        );
}
