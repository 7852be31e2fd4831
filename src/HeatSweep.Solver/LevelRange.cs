using HeatSweep.Model;

namespace HeatSweep.Solver;

internal readonly record struct LevelRange(double Low, double High)
{
    // Going back through losses magnifies rounding, and a target that can only just be reached would seem out of reach.
    private const double Slack = 1e-9;

    public static LevelRange AtHorizonEnd(Tank tank) => new(Math.Max(tank.Min, tank.Target), tank.Max);

    /// <summary>For the end of each hour, and of the one before them: the levels from which a tank can reach a range.</summary>
    public static Hourly<LevelRange> Toward(Tank tank, Hours hours, LevelRange end)
    {
        var ranges = new Hourly<LevelRange>(hours with { From = hours.From - 1 });
        ranges[hours.To - 1] = end;
        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            var low = (ranges[t].Low - tank.ChargeLimit - (tank.Loss > 0 ? Slack : 0)) / tank.Retention;
            var high = (ranges[t].High + tank.DischargeLimit) / tank.Retention;
            ranges[t - 1] = new(Math.Clamp(low, tank.Min, tank.Max), Math.Clamp(high, tank.Min, tank.Max));
        }

        return ranges;
    }

    /// <summary>The levels that a tank can reach from one in some hours.</summary>
    public static LevelRange After(Tank tank, double level, int hours)
    {
        var range = new LevelRange(level, level);
        for (var hour = 0; hour < hours; hour++)
        {
            range = new(
                Math.Max(tank.Min, range.Low * tank.Retention - tank.DischargeLimit),
                Math.Min(tank.Max, range.High * tank.Retention + tank.ChargeLimit)
            );
        }

        return range;
    }

    public double Nearest(double level) => Math.Min(High, Math.Max(Low, level));
}
