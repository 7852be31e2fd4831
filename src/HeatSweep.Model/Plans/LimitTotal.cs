namespace HeatSweep.Model;

/// <summary>What a plan comes to in one period of a limit.</summary>
internal sealed record LimitTotal(Limit Limit, Period Period, double Total)
{
    public double Miss => Period.Miss(Total);

    /// <summary>For each period whose last hour is among some hours, limit by limit.</summary>
    public static IEnumerable<LimitTotal> EndingIn(Scenario scenario, Plan plan, Hours hours) =>
        from limit in scenario.Limits
        from period in limit.Periods
        where period.Hours.To > hours.From && period.Hours.To <= hours.To
        select new LimitTotal(limit, period, Sum(scenario, plan, limit, period.Hours));

    public static double Sum(Scenario scenario, Plan plan, Limit limit, Hours hours)
    {
        var (plants, sum) = (scenario.Plants, 0.0);
        foreach (var index in limit.Plants)
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                sum += plan.Measure(limit.What, plants[index], index, t);
            }
        }

        return sum + limit.Sources.Sum(source => hours.Each().Sum(t => plan.Delivered(scenario, source, t)));
    }

    /// <summary>The part of a total that no plan can change.</summary>
    public static double Fixed(Scenario scenario, Limit limit, Hours hours) =>
        limit.Sources.Sum(source => hours.Each().Sum(scenario.Sources[source].FixedHeat));
}
