namespace HeatSweep.Tests;

/// <summary>Each test breaks one rule of a legal plan, and no other.</summary>
public class PlanRulesTests : LegalPlanFixture
{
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
}
