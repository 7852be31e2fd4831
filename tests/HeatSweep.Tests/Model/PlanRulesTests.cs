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
        ["a boiler over the hour's maximum"] = (Rule.Load, Boiler(boiler => boiler with { Max = Except(20, 3, 9.9) })),
        ["a boiler under the hour's minimum"] = (Rule.Load, Boiler(boiler => boiler with { Min = Except(5, 3, 10.1) })),
        ["a boiler on while its max is under its min"] = (
            Rule.Outage,
            Boiler(boiler => boiler with { Max = Except(20, 3, 4) })
        ),
        ["a boiler on while its max is 0"] = (
            Rule.Outage,
            Boiler(boiler => boiler with { Min = 0, Max = Except(20, 3, 0) })
        ),
        ["a boiler off that must run"] = (Rule.MustRun, Boiler(boiler => boiler with { MustRun = Only(5) })),
        ["a CHP off that must run"] = (Rule.MustRun, Chp(chp => chp with { MustRun = Only(0) })),
        ["a load over its mode's maximum"] = (
            Rule.Load,
            Chp(chp => chp with { Modes = [chp.Modes[0], chp.Modes[1] with { Max = 7.9 }] })
        ),
        ["a load under its mode's minimum"] = (
            Rule.Load,
            Chp(chp => chp with { Modes = [chp.Modes[0] with { Min = 8.1 }, chp.Modes[1]] })
        ),
        ["extraction over its line"] = (
            Rule.Extraction,
            Plan(plan => (plan.ChpLoad[0][3], plan.Extraction[0][3]) = (4, 3.01))
        ),
        ["extraction over its maximum"] = (Rule.Extraction, Plan(plan => plan.Extraction[0][3] = 4.01)),
        ["negative extraction"] = (Rule.Extraction, Plan(plan => plan.Extraction[0][3] = -0.01)),
        ["extraction in a mode with none"] = (Rule.Extraction, Plan(plan => plan.Extraction[0][6] = 0.01)),
        ["extraction while off"] = (Rule.Extraction, Plan(plan => plan.Extraction[0][0] = 0.01)),
        ["a rise too steep"] = (
            Rule.RampUp,
            Both(Plan(plan => plan.BoilerHeat[0][3] = 12), Boiler(boiler => boiler with { RampUp = 1.9 }))
        ),
        ["a fall too steep"] = (
            Rule.RampDown,
            Both(Plan(plan => plan.BoilerHeat[0][3] = 12), Boiler(boiler => boiler with { RampDown = 1.9 }))
        ),
        ["a rise too steep at a change of mode"] = (
            Rule.RampUp,
            Both(Plan(plan => plan.ChpLoad[0][4] = 6), Chp(chp => chp with { RampUp = 1.9 }))
        ),
        ["a fall too steep from the initial load"] = (
            Rule.RampDown,
            Both(
                Plan(plan =>
                    (plan.BoilerMode[0][0], plan.BoilerMode[0][1], plan.BoilerHeat[0][0], plan.BoilerHeat[0][1]) = (
                        0,
                        0,
                        10,
                        10
                    )
                ),
                Boiler(boiler => boiler with { InitialHours = 9, InitialLoad = 12, RampDown = 1.9 })
            )
        ),
        ["a start too high"] = (Rule.StartMax, Chp(chp => chp with { StartMax = 7.9 })),
        ["a stop from too high"] = (Rule.StopMax, Boiler(boiler => boiler with { StopMax = 9.9 })),
        ["a stop from too high an initial load"] = (
            Rule.StopMax,
            Boiler(boiler => boiler with { InitialHours = 9, InitialLoad = 12, StopMax = 11 })
        ),
        ["a source over its supply"] = (Rule.Supply, Plan(plan => plan.SourceHeat[1][3] = 3.01)),
        ["a source under zero"] = (Rule.Supply, Plan(plan => plan.SourceHeat[1][3] = -0.01)),
        ["a link over the hour's capacity"] = (Rule.LinkCapacity, (scenario, _) =>
            scenario with
            {
                Links = [scenario.Links[0] with { Capacity = Except(6, 3, 4.9) }],
            }
        ),
        ["more dumped than the hour allows"] = (
            Rule.Dump,
            Both(Plan(plan => plan.Dump[0][3] = 1), (scenario, _) =>
                scenario with
                {
                    Nodes = [scenario.Nodes[0] with { DumpMax = Except(1, 3, 0.9) }, scenario.Nodes[1]],
                }
            )
        ),
        ["a tank charged too fast on the node's side"] = (
            Rule.TankRate,
            Tank(tank => tank with { MaxCharge = 3.9, ChargeEfficiency = 0.8 })
        ),
        ["a cyclic tank that cannot get back"] = (
            Rule.TankRate,
            Both(Plan(plan => plan.Level[0][^1] = 6), Tank(tank => tank with { IsCyclic = true, MaxCharge = 4.5 }))
        ),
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

    [Theory]
    [MemberData(nameof(Names))]
    public void A_breach_is_found_in_any_units(string name) => Assert.All((double[])[1e-5, 1e-3, 1e3, 1e6], heat =>
        {
            var (scenario, plan) = Legal();
            scenario = Rescale.By(Balanced(Breaches[name].Break(scenario, plan), plan), heat, 1);
            Assert.Equal(
                [Breaches[name].Rule],
                PlanRules.Check(scenario, Rescale.By(plan, heat)).Select(violation => violation.Rule).Distinct()
            );
        });

    [Fact]
    public void Ramps_extraction_and_cycles_allow_all_up_to_their_limits()
    {
        var (scenario, plan) = Legal();
        (plan.Extraction[0][3], plan.SourceHeat[1][3]) = (4, 3);
        var loosest = Both(
            Boiler(boiler =>
                boiler with
                {
                    RampUp = 0,
                    RampDown = 0,
                    StartMax = 10,
                    StopMax = 10,
                    MustRun = Only(5),
                    Max = Except(20, 5, 0),
                }
            ),
            Tank(tank =>
                tank with
                {
                    MaxDischarge = 0.49,
                    DischargeEfficiency = 0.5,
                    IsCyclic = true,
                    Initial = 0,
                    Target = 20,
                }
            )
        );

        Assert.Empty(PlanRules.Check(Balanced(loosest(scenario, plan), plan), plan));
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

    [Fact]
    public void The_ledger_books_the_costs_of_real_plants_and_the_misses_of_limits()
    {
        var (scenario, plan) = Legal();
        (plan.Extraction[0][3], plan.SourceHeat[1][3]) = (4, 3);
        scenario = Both(
            Boiler(boiler => boiler with { RunningCost = 2, StopCost = 5, IdleFuel = 1.5, InitialHours = 9 }),
            Both(
                Chp(chp => chp with { PowerCost = 3, HeatCost = -1, StopCost = 70 }),
                Tank(tank => tank with { ChargeEfficiency = 0.5, Cost = 2 })
            )
        )(scenario, plan) with
        {
            Limits =
            [
                new("wear", Quantity.Starts, [new("all", new(0, Length), double.NegativeInfinity, 1)])
                {
                    Plants = [0, 1],
                },
                new("due", Quantity.Heat, [new("a", new(0, 6), 50, 99), new("b", new(6, Length), 0, 99)])
                {
                    Plants = [1],
                    Sources = [0, 1],
                    Penalty = 6,
                },
            ],
        };
        var ledger = new Ledger(Balanced(scenario, plan), plan, scenario.Horizon.All);

        Assert.Equal(7 * (72 - 0.25 * 4), ledger.PowerRevenue);
        Assert.Equal(3 * (72 - 0.25 * 4) - (3 * 9 + 4), ledger.ChpOutputCost);
        Assert.Equal(12 * 2 * 4 + 3 * 5, ledger.SourceCost);
        Assert.Equal(8 * (10 * (1 + 8 / 0.8) + 1.5 * 8), ledger.BoilerCost, 9);
        Assert.Equal((8 * 2, 2 * 5 + 70), (ledger.RunningCost, ledger.StopCost));
        Assert.Equal(2 * (10 * 1 + 3.2) / 0.5, ledger.TankCost, 9);
        Assert.Equal((2, 6 * (50 - 30 - 12 - 3)), (ledger.Miss, ledger.LimitCost));
        Assert.Equal(1000 * (ledger.Shortfall + ledger.Surplus + 2), ledger.ImbalanceCost);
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
            Sources = [new("waste", 0, 2) { Cost = 4 }, new("sun", 0, 3) { Cost = 5, IsCurtailable = true }],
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
                        new("I", new(0, 0, 1, 0), new(0, 0, 1, 1)) { MinRun = 3, Extraction = new(0.5, 1, 4, 0.25) },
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
            var (flow, tank) = (plan.Flow[0][t], scenario.Tanks[0]);
            var change =
                plan.Level[0][t]
                - 0.9
                    * (
                        t > 0 ? plan.Level[0][t - 1]
                        : tank.IsCyclic ? plan.Level[0][^1]
                        : 10
                    );
            var charge = change > 0 ? change / tank.ChargeEfficiency : change * tank.DischargeEfficiency;
            double[] excess =
            [
                2
                    + plan.SourceHeat[1][t]
                    + (plan.ChpMode[0][t] == 0 ? plan.ChpLoad[0][t] + 1 : 0)
                    + (plan.ChpMode[0][t] >= 0 ? plan.Extraction[0][t] : 0)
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

    private static Series Except(double usual, int hour, double value) =>
        new([.. Enumerable.Range(0, Length).Select(other => other == hour ? value : usual)]);

    private static Func<Scenario, Plan, Scenario> Both(
        Func<Scenario, Plan, Scenario> first,
        Func<Scenario, Plan, Scenario> second
    ) => (scenario, plan) => second(first(scenario, plan), plan);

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
