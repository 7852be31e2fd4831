namespace HeatSweep.Model;

/// <summary>
/// The tanks of a site that a programme follows as one level: the largest, and those that are like it.
/// Whatever they can do apart, their sum can do. A site with no tank has a store of no size.
/// </summary>
/// <param name="Tanks">By their row in the scenario.</param>
internal sealed record Store(int[] Tanks, Tank Sum)
{
    public static Store None { get; } = new([], new("", 0, 0, 0));

    public static Store Of(Site site, Scenario scenario)
    {
        if (site.Tanks.Length == 0)
        {
            return None;
        }

        var largest = site.Tanks.Select(tank => scenario.Tanks[tank]).MaxBy(tank => tank.Max - tank.Min)!;
        var alike = Array.FindAll(site.Tanks, tank => AreAlike(scenario.Tanks[tank], largest));
        var sum = largest with
        {
            Min = Total(tank => tank.Min),
            Max = Total(tank => tank.Max),
            MaxCharge = Total(tank => tank.ChargeLimit),
            MaxDischarge = Total(tank => tank.DischargeLimit),
            Initial = Total(tank => tank.Initial),
            Target = Total(tank => Math.Max(tank.Min, tank.Target)),
        };
        return new(alike, sum);

        double Total(Func<Tank, double> part) => alike.Sum(tank => part(scenario.Tanks[tank]));
    }

    /// <summary>Two tanks with friction could lose heat by passing it between them, which their sum cannot. One whose max changes stays alone.</summary>
    private static bool AreAlike(Tank one, Tank other) =>
        ReferenceEquals(one, other)
        || (
            one.HourlyMax is null
            && other.HourlyMax is null
            && one.Loss == other.Loss
            && one.IsCyclic == other.IsCyclic
            && !one.HasFriction
            && !other.HasFriction
        );
}
