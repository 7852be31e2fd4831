namespace HeatSweep.Tests;

/// <summary>An engine that gives from 4 to 8 of power, and runs at 6. Each holding is set just within a rule, and just beyond.</summary>
public class ReserveRulesTests
{
    private static readonly TestCase Engine = TestCase
        .Town()
        .With("demand", "time,town|2026-01-01 00:00,15|2026-01-01 01:00,0")
        .With("series", "time,power_price|2026-01-01 00:00,0|2026-01-01 01:00,0")
        .With("chps", "chp,node,min,max|engine,town,10,20")
        .With("modes", "chp,mode,power1,heat1|engine,on,0.4,1")
        .With(
            "reserves",
            "reserve,direction,plants,price,activation_premium|rise,up,engine,10,100|fall,down,engine,1,"
        );

    [Theory]
    [InlineData("", 0, 0, 2, "Headroom")]
    [InlineData("", 1, 0, 2, "Headroom")]
    [InlineData("reserves.rise.activation=0.2", 0, 0, 2.5, "Headroom")]
    [InlineData("reserves.rise.activation=0.8", 0, 0, 2.5, "Headroom")]
    [InlineData("reserves.fall.activation=0.5", 1, 0, 4, "Headroom")]
    [InlineData("reserves.rise.max=1", 0, 0, 1, "ReserveMax")]
    [InlineData("chps.engine.reserve_max=1.5", 1, 0, 1.5, "ReserveMax")]
    [InlineData("", 0, 1, 0, "Holding")]
    [InlineData("reserves.rise.standby=yes", 0, 1, 8, "Headroom")]
    [InlineData("reserves.rise.standby=yes chps.engine.power_scale=0.5", 0, 1, 4, "Headroom")]
    [InlineData("reserves.rise.standby=yes chps.engine.max=20-20*hour", 0, 1, 0, "Headroom")]
    public void A_holding_beyond_a_rule_is_refused(string settings, int reserve, int hour, double most, string rule)
    {
        var scenario = Engine.Build(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var plan = Running(scenario);

        plan.Held[reserve][0][hour] = most;
        Assert.Empty(PlanRules.Check(scenario, plan));

        plan.Held[reserve][0][hour] = most + 0.01;
        Assert.Contains(rule, PlanRules.Check(scenario, plan).Select(violation => $"{violation.Rule}"));
    }

    [Fact]
    public void Standby_earns_the_price_alone()
    {
        var scenario = Engine.Build("reserves.rise.standby=yes", "reserves.rise.activation=0.2");
        var plan = Running(scenario);
        (plan.Held[0][0][0], plan.Held[0][0][1]) = (2, 8);

        Assert.Equal(2 * (10 + 0.2 * 100) + 8 * 10, new Ledger(scenario, plan, scenario.Horizon.All).Profit, 1e-9);
    }

    private static Plan Running(Scenario scenario)
    {
        var plan = new Plan(scenario);
        (plan.ChpMode[0][0], plan.ChpLoad[0][0]) = (0, 15);
        return plan;
    }
}
