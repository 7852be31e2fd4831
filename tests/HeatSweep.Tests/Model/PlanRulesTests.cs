using NodaTime;

namespace HeatSweep.Tests;

/// <summary>Each test breaks one rule of a legal plan, and no other.</summary>
public class PlanRulesTests
{
    private const int Length = 12;

    private static readonly Dictionary<string, (Rule Rule, Func<Scenario, Plan, Scenario> Break)> Breaches = new()
    {
        ["a boiler under its minimum"] = (Rule.Load, Plan(plan => plan.BoilerHeat[0][3] = 4.99)),
        ["a boiler over its maximum"] = (Rule.Load, Plan(plan => plan.BoilerHeat[0][3] = 20.01)),
        ["heat from a boiler that is off"] = (Rule.Load, Plan(plan => plan.BoilerHeat[0][0] = 1)),
        ["a CHP under its minimum"] = (Rule.Load, Plan(plan => plan.ChpLoad[0][3] = 3.9)),
        ["a CHP over its maximum"] = (Rule.Load, Plan(plan => plan.ChpLoad[0][3] = 10.1)),
        ["a boiler's run too short"] = (Rule.MinimumUp, Boiler(boiler => boiler with { MinUp = 4 })),
        ["a carried run cut short"] = (Rule.MinimumUp, Boiler(boiler => boiler with { InitialHours = 2 })),
        ["a boiler's rest too short"] = (Rule.MinimumDown, Boiler(boiler => boiler with { MinDown = 3 })),
        ["a CHP's run too short"] = (Rule.MinimumUp, Chp(chp => chp with { MinUp = 7 })),
        ["a carried rest cut short"] = (Rule.MinimumDown, Chp(chp => chp with { MinDown = 4, InitialHours = -1 })),
        ["a mode left too soon"] = (
            Rule.MinimumRun,
            Chp(chp => chp with { Modes = [chp.Modes[0] with { MinRun = 4 }, chp.Modes[1]] })
        ),
        ["a stop too soon in a mode"] = (
            Rule.MinimumRun,
            Chp(chp => chp with { Modes = [chp.Modes[0], chp.Modes[1] with { MinRun = 4 }] })
        ),
        ["a carried mode left too soon"] = (
            Rule.MinimumRun,
            Chp(chp => chp with { MinUp = 1, InitialHours = 2, InitialMode = 1 })
        ),
        ["a restricted mode"] = (
            Rule.RestrictedMode,
            Chp(chp => chp with { Modes = [chp.Modes[0], chp.Modes[1] with { Restricted = Only(6) }] })
        ),
        ["a day that is no pattern"] = (Rule.Pattern, Chp(chp => chp with { Patterns = [Day(load: 8.01)] })),
        ["a boiler in an outage"] = (Rule.Outage, Boiler(boiler => boiler with { Outages = Only(3) })),
        ["a CHP in an outage"] = (Rule.Outage, Chp(chp => chp with { Outages = Only(3) })),
        ["a link in an outage"] = (Rule.Outage, (scenario, _) =>
            scenario with
            {
                Links = [scenario.Links[0] with { Outages = Only(3) }],
            }
        ),
        ["a link over capacity"] = (Rule.LinkCapacity, Plan(plan => plan.Flow[0][3] = 6.01)),
        ["a link over reverse capacity"] = (Rule.LinkCapacity, Plan(plan => plan.Flow[0][3] = -2.01)),
        ["a tank over its maximum"] = (Rule.TankLevel, Tank(tank => tank with { Max = 11.9 })),
        ["a tank under its minimum"] = (Rule.TankLevel, Tank(tank => tank with { Min = 10.1 })),
        ["a tank charged too fast"] = (Rule.TankRate, Tank(tank => tank with { MaxCharge = 3.1 })),
        ["a tank drawn too fast"] = (Rule.TankRate, Tank(tank => tank with { MaxDischarge = 0.7 })),
        ["a tank short of its target"] = (Rule.TankTarget, Tank(tank => tank with { Target = 10.01 })),
        ["too much dumped"] = (Rule.Dump, Plan(plan => plan.Dump[0][3] = 1.01)),
        ["a negative dump"] = (Rule.Dump, Plan(plan => plan.Dump[0][3] = -0.01)),
        ["transfer over the cap"] = (Rule.TransferCap, (scenario, _) => scenario with { TransferCap = 4.99 }),
        ["reverse transfer over the cap"] = (Rule.TransferCap, (scenario, plan) =>
            Plan(plan => plan.Flow[0][3] = -2)(scenario, plan) with
            {
                TransferCap = 1.99,
            }
        ),
    };

    public static TheoryData<string> Names => [.. Breaches.Keys];

    [Fact]
    public void The_plan_that_the_others_start_from_is_legal()
    {
        var (scenario, plan) = Legal();
        Assert.Empty(PlanRules.Check(Balanced(scenario, plan), plan));
        Assert.Empty(PlanRules.Check(Chp(chp => chp with { Patterns = [Day(load: 8)] })(scenario, plan), plan));
        Assert.Empty(
            PlanRules.Check(
                scenario with
                {
                    TransferCap = 0,
                    Links = [scenario.Links[0] with { IsTransfer = false }],
                },
                plan
            )
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_breach_is_found_under_its_rule_alone(string name)
    {
        var (scenario, plan) = Legal();
        scenario = Balanced(Breaches[name].Break(scenario, plan), plan);
        Assert.Equal(
            [Breaches[name].Rule],
            PlanRules.Check(scenario, plan).Select(violation => violation.Rule).Distinct()
        );
    }

    [Fact]
    public void A_node_out_of_balance_is_named_with_its_hour()
    {
        var (scenario, plan) = Legal();
        Balanced(scenario, plan);
        plan.Shortfall[1][4] += 0.002;
        var violation = Assert.Single(PlanRules.Check(scenario, plan));
        Assert.Equal(Rule.NodeBalance, violation.Rule);
        Assert.StartsWith("town at 2026-01-01 04:00", violation.Message);
    }

    [Fact]
    public void Negative_imbalance_is_refused_however_small()
    {
        var (scenario, plan) = Legal();
        Balanced(scenario, plan);
        plan.Surplus[1][0] = -1e-6;
        Assert.Equal(Rule.Imbalance, Assert.Single(PlanRules.Check(scenario, plan)).Rule);
    }

    [Fact]
    public void A_value_that_is_no_number_is_refused()
    {
        var (scenario, plan) = Legal();
        Balanced(scenario, plan);
        plan.Level[0][2] = double.NaN;
        Assert.Equal(Rule.Number, Assert.Single(PlanRules.Check(scenario, plan)).Rule);
    }

    [Fact]
    public void A_plan_above_its_bound_or_with_unfit_prices_is_no_result()
    {
        var (scenario, plan) = Legal();
        var (prices, profit) = (
            new Prices(Balanced(scenario, plan)),
            new Ledger(scenario, plan, scenario.Horizon.All).Profit
        );
        Assert.Equal(profit, VerifiedPlan.Of(scenario, new(plan, prices)).Profit);
        Assert.Throws<VerificationException>(() =>
            VerifiedPlan.Of(scenario, new(plan, prices) { OtherBound = (profit - 1, BoundSource.BranchAndBound) })
        );

        prices.Heat[0][0] = 1001;
        Assert.Throws<VerificationException>(() => VerifiedPlan.Of(scenario, new(plan, prices)));
        (prices.Heat[0][0], prices.Transfer[0]) = (0, -1);
        Assert.Throws<VerificationException>(() => VerifiedPlan.Of(scenario, new(plan, prices)));
    }

    [Fact]
    public void The_ledger_books_every_kind_of_money()
    {
        var (scenario, plan) = Legal();
        var ledger = new Ledger(Balanced(scenario, plan), plan, scenario.Horizon.All);
        Assert.Equal(50 * 12 * 30, ledger.HeatRevenue);
        Assert.Equal(7 * (3 * 8 + 3 * 16), ledger.PowerRevenue);
        Assert.Equal(12 * 2 * 4, ledger.SourceCost);
        Assert.Equal(8 * 10 * (1 + (6 + 0.2 * 10) / 0.8), ledger.BoilerCost, 9);
        Assert.Equal(6 * (0.5 * 512 + 4) * (2 + 0.1 * 10), ledger.ChpFuelCost, 9);
        Assert.Equal(2 * 9 + 100, ledger.StartCost);
        Assert.Equal(5 * 0.5, ledger.LinkCost);
    }

    private static (Scenario Scenario, Plan Plan) Legal()
    {
        var scenario = new Scenario(
            new(Instant.FromUtc(2026, 1, 1, 0, 0), Length, DateTimeZone.Utc),
            [new("works") { DumpMax = 1 }, new("town") { Demand = 30 }],
            1000
        )
        {
            HeatPrice = 50,
            PowerPrice = 7,
            Co2Price = 10,
            Links = [new("pipe", 0, 1, 6, 2) { Loss = 0.1, Cost = 0.5 }],
            Sources = [new("waste", 0, 2) { Cost = 4 }],
            Boilers =
            [
                new("boiler", 1, 5, 20)
                {
                    MinUp = 3,
                    MinDown = 2,
                    StartCost = 9,
                    Cost = 1,
                    FuelPrice = 6,
                    Co2 = 0.2,
                    Efficiency = 0.8,
                },
            ],
            Chps =
            [
                new("chp", 0, 4, 10)
                {
                    MinUp = 6,
                    MinDown = 2,
                    StartCost = 100,
                    Fuel = new(0.5, 0, 0, 4),
                    FuelPrice = 2,
                    Co2 = 0.1,
                    Modes =
                    [
                        new("I", new(0, 0, 1, 0), new(0, 0, 1, 1)) { MinRun = 3 },
                        new("III", new(0, 0, 2, 0), default) { MinRun = 3 },
                    ],
                },
            ],
            Tanks =
            [
                new("tank", 0, 0, 20)
                {
                    Initial = 10,
                    Target = 10,
                    Loss = 0.1,
                },
            ],
        };
        var plan = new Plan(scenario);
        foreach (var hour in (int[])[2, 3, 4, 7, 8, 9, 10, 11])
        {
            (plan.BoilerMode[0][hour], plan.BoilerHeat[0][hour]) = (Model.Plan.On, 10);
        }

        Day(load: 8).Modes[..Length].CopyTo(plan.ChpMode[0], 0);
        Day(load: 8).Loads[..Length].CopyTo(plan.ChpLoad[0], 0);
        Array.Fill(plan.Level[0], 10);

        // The tank takes 12.2 − 9 = 3.2, and then gives 10.98 − 10 = 0.98.
        (plan.Flow[0][3], plan.Level[0][5]) = (5, 12.2);
        return (scenario, plan);
    }

    private static Pattern Day(double load) =>
        new(
            "day",
            [.. Enumerable.Range(0, 24).Select(hour => hour is < 2 or > 7 ? -1 : hour / 5)],
            [.. Enumerable.Range(0, 24).Select(hour => hour is < 2 or > 7 ? 0 : load)]
        );

    /// <summary>
    /// Makes up each node's difference with shortfall or surplus, so that the balance is not what breaks.
    /// </summary>
    private static Scenario Balanced(Scenario scenario, Plan plan)
    {
        for (var t = 0; t < Length; t++)
        {
            var (flow, charge) = (plan.Flow[0][t], plan.Level[0][t] - 0.9 * (t == 0 ? 10 : plan.Level[0][t - 1]));
            double[] excess =
            [
                2
                    + (plan.ChpMode[0][t] == 0 ? plan.ChpLoad[0][t] + 1 : 0)
                    - charge
                    - plan.Dump[0][t]
                    - (flow > 0 ? flow : 0.9 * flow),
                plan.BoilerHeat[0][t] - 30 + (flow > 0 ? 0.9 * flow : flow),
            ];
            foreach (var (node, amount) in excess.Index())
            {
                (plan.Shortfall[node][t], plan.Surplus[node][t]) = (Math.Max(0, -amount), Math.Max(0, amount));
            }
        }

        return scenario;
    }

    private static HourSet Only(int hour) => new([.. Enumerable.Range(0, Length).Select(other => other == hour)]);

    private static Func<Scenario, Plan, Scenario> Plan(Action<Plan> change) =>
        (scenario, plan) =>
        {
            change(plan);
            return scenario;
        };

    private static Func<Scenario, Plan, Scenario> Boiler(Func<Boiler, Boiler> change) =>
        (scenario, _) => scenario with { Boilers = [change(scenario.Boilers[0])] };

    private static Func<Scenario, Plan, Scenario> Chp(Func<Chp, Chp> change) =>
        (scenario, _) => scenario with { Chps = [change(scenario.Chps[0])] };

    private static Func<Scenario, Plan, Scenario> Tank(Func<Tank, Tank> change) =>
        (scenario, _) => scenario with { Tanks = [change(scenario.Tanks[0])] };
}
