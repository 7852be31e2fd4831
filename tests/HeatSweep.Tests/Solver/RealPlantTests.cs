namespace HeatSweep.Tests;

/// <summary>
/// Ramps, cycles and limits over horizons that are planned in parts, with no help from the whole MILP.
/// </summary>
public class RealPlantTests
{
    private const int Days = 59;
    private static readonly DateTime Start = new(2026, 1, 1);

    // A gap that is always reached ends a solve after its first pass.
    private const string FirstPass = "gap=100%";

    private static TestCase TwoMonths(Func<int, double> demand, string series, Func<int, double> value) =>
        TestCase
            .Town()
            .With("settings", "setting,value|heat_price,100|imbalance_penalty,100000")
            .With("demand", TestCase.Hourly("town", Start, Enumerable.Range(0, 24 * Days).Select(demand)))
            .With("series", TestCase.Hourly(series, Start, Enumerable.Range(0, 24 * Days).Select(value)));

    private static void AssertNear(double cost, VerifiedPlan result, double share)
    {
        var optimum = result.Ledger.HeatRevenue - cost;
        Assert.False(result.Ledger.IsImbalanced);
        Assert.InRange(result.Profit, optimum - share * cost, optimum + 1e-6 * cost);
        Assert.True(result.Bound >= optimum - 1e-6 * cost);
    }

    [Theory]
    [InlineData("monthly")]
    [InlineData("none")]
    public void A_quota_is_kept_and_saved_for_the_month_in_which_it_is_worth_most(string decomposition)
    {
        var result = TwoMonths(_ => 10, "clean", hour => hour < 31 * 24 ? 20 : 50)
            .With("boilers", "boiler,node,min,max,cost,co2,min_up|dirty,town,2,10,10,1,3|clean,town,0,10,clean,0,1")
            .With("limits", "limit,what,max|carbon,co2,4005")
            .Solve(FirstPass, $"decomposition={decomposition}");

        // All 4,005 go to February, which needs 6,720.
        AssertNear(7440 * 20 + 4005 * 10 + 2715 * 50, result, 0.002);
        Assert.Equal(40, Assert.Single(LimitResult.Of(result)).Price, 0.5);
        Assert.InRange(result.Gap, 0, 0.005);
    }

    [Theory]
    [InlineData("hours,cheap,,8,day", 8 * 10 + 16 * 50)]
    [InlineData("starts,cheap,,1,day", 10 * 10 + 14 * 50)]
    [InlineData("heat,cheap,,55,day", 5.5 * 10 + 18.5 * 50)]
    public void A_limit_on_each_day_is_kept_with_the_best_hours(string limit, double costOfDay)
    {
        // The cheap one is out from 10 to 11 and from 19 to midnight, so it could run twice: for 10 hours and for 8.
        var result = TwoMonths(_ => 10, "top", hour => hour % 24 is 10 or >= 19 ? 0 : 10)
            .With("boilers", "boiler,node,min,max,cost|cheap,town,5,top,10|dear,town,0,10,50")
            .With("limits", $"limit,what,assets,min,max,per|daily,{limit}")
            .Solve(FirstPass);

        AssertNear(10 * Days * costOfDay, result, 0.01);
    }

    [Fact]
    public void Ramps_hold_across_a_months_end_where_the_demand_steps()
    {
        var result = TwoMonths(hour => hour < 31 * 24 ? 10 : 40, "cost", _ => 10)
            .With("boilers", "boiler,node,min,max,cost,ramp_up,must_run|slow,town,5,40,cost,2,yes|fast,town,0,40,50,,")
            .Solve(FirstPass);

        // It climbs 12, 14, … 40, and the other gives 28 + 26 + … + 2 = 210.
        AssertNear((7440 + 672 * 40) * 10 + 210 * 40, result, 1e-6);
    }

    [Fact]
    public void A_mode_whose_loads_lie_beyond_the_ramp_is_reached_through_a_stop()
    {
        var result = TwoMonths(hour => hour < 31 * 24 ? 10 : 40, "power_price", _ => 0)
            .With("chps", "chp,node,max,fuel1,fuel_price,ramp_up,start_cost|k,town,40,1,10,5,100")
            .With("modes", "chp,mode,heat1,min,max|k,low,1,5,10|k,high,1,30,40")
            .With("boilers", "boiler,node,max,cost|spare,town,40,50")
            .Solve("gap=0.01%");

        // It is off in January's last hour, and so starts twice.
        AssertNear((7440 + 672 * 40) * 10 + 10 * 40 + 200, result, 0.005);
    }

    [Fact]
    public void A_cyclic_store_starts_full_when_the_cheap_month_comes_last()
    {
        var result = TwoMonths(_ => 10, "cost", hour => hour < 31 * 24 ? 50 : 10)
            .With("boilers", "boiler,node,min,max,cost,min_up|unit,town,1,40,cost,2")
            .With("tanks", "tank,node,max,max_charge,charge_efficiency,cyclic|pit,town,4000,20,80%,yes")
            .Solve(FirstPass);

        AssertNear(3440 * 50 + (6720 + 5000) * 10, result, 0.002);
        Assert.InRange(result.Gap, 0, 0.002);
    }

    [Fact]
    public void A_tank_never_burns_surplus_by_charging_and_discharging_at_once()
    {
        var result = TestCase
            .Town()
            .With("settings", "setting,value|imbalance_penalty,1000")
            .With("sources", "source,node,supply|waste,town,30")
            .With("tanks", "tank,node,max,charge_efficiency|t,town,5,50%")
            .Solve(FirstPass);

        // Of the 20 and 10 too many, filling it takes 10, and both at once would take all.
        Assert.Equal(20, result.Ledger.Surplus, 6);
        Assert.Equal(-20_000, result.SiteBound.Value, 0.01);
    }

    [Fact]
    public void A_curved_chp_keeps_its_ramp_and_a_hard_minimum_on_the_true_curves()
    {
        var result = TwoMonths(hour => 12 + hour % 24 / 2.0, "power_price", hour => hour % 12 < 6 ? 20 : 90)
            .With("nodes", "node,dump_max|town,30")
            .With(
                "chps",
                "chp,node,min,max,fuel2,fuel1,fuel_price,ramp_up,ramp_down,must_run|k,town,10,30,0.02,1.5,30,3,3,yes"
            )
            .With("modes", "chp,mode,power1,heat2,heat1|k,m,0.8,-0.01,1.1")
            .With("limits", "limit,what,assets,min,per|due,fuel,k,1200,day")
            .Solve(FirstPass, "to=2026-02-10");

        Assert.False(result.Ledger.IsImbalanced);
        Assert.All(LimitResult.Of(result), day => Assert.InRange(day.Total, 1200 - 1e-5, 1212));
    }

    [Theory]
    [InlineData("chps.k.max=1e9")]
    [InlineData("modes.m.extraction_max=1e9")]
    [InlineData("tanks.t.max=1e9")]
    [InlineData("settings.imbalance_penalty=1e12")]
    public void A_vast_number_that_cannot_bind_changes_neither_the_plans_worth_nor_the_truth_of_its_bound(string vast)
    {
        var source = TestCase
            .Town()
            .With("demand", TestCase.Hourly("town", Start, [5, 20, 3, 8]))
            .With("series", TestCase.Hourly("power_price", Start, [500, 100, 1200, 200]))
            .With("boilers", "boiler,node,max,cost|b,town,100,400")
            .With(
                "chps",
                "chp,node,min,max,fuel2,fuel1,fuel_price,start_cost,ramp_up,ramp_down|k,town,5,40,0.001,1,200,100,10,10"
            )
            .With("modes", "chp,mode,power1,heat1,max,extraction_max,power_loss|k,m,0.4,0.1,40,100,0.25")
            .With("tanks", "tank,node,max,charge_efficiency,cyclic|t,town,100,0.9,yes");
        var (usual, result) = (source.Solve("gap=0.1%"), source.Solve("gap=0.1%", vast));

        Assert.False(result.Ledger.IsImbalanced);
        Assert.True(result.Bound >= usual.Profit - 0.01, $"The bound, {result.Bound}, is under {usual.Profit}.");
        Assert.Equal(usual.Profit, result.Profit, (vast.Contains("penalty") ? 0.05 : 0.002) * Math.Abs(usual.Profit));
    }

    [Fact]
    public void A_plant_whose_max_is_0_is_off_and_earns_no_hours_toward_a_limit()
    {
        var result = TestCase
            .Town()
            .With("series", TestCase.Hourly("power_price", Start, [50, 50]))
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|gone,town,0,1")
            .With("chps", "chp,node,max,min_up,initial_hours|k,town,0,5,1")
            .With("modes", "chp,mode,power0|k,m,4")
            .With("limits", "limit,what,assets,min,penalty|duty,hours,gone + k,2,100")
            .Solve();

        Assert.Equal(-90 - 2 * 100, result.Profit, 6);
    }

    [Fact]
    public void An_imbalance_names_the_ramp_the_duty_and_the_limit_behind_it()
    {
        var source = TestCase.Town().With("settings", "setting,value|imbalance_penalty,1000");

        Assert.Equal(
            ["b at its ramp_up"],
            Reasons(
                source
                    .With("boilers", "boiler,node,max,ramp_up,must_run|b,town,50,4,yes")
                    .With("demand", "time,town|2026-01-01 00:00,10|2026-01-01 01:00,10|2026-01-01 02:00,20"),
                ImbalanceKind.Shortfall
            )
        );
        Assert.Equal(
            ["b at its minimum, and must run"],
            Reasons(source.With("boilers", "boiler,node,min,max,must_run|b,town,15,50,yes"), ImbalanceKind.Surplus)
        );
        Assert.Contains(
            "the limit carbon at its max",
            Reasons(
                source
                    .With("boilers", "boiler,node,max,co2|b,town,50,2")
                    .With("limits", "limit,what,max|carbon,co2,50"),
                ImbalanceKind.Shortfall
            )
        );

        static IEnumerable<string> Reasons(TestCase source, ImbalanceKind kind)
        {
            var result = source.Solve();
            return Imbalance.Largest(result.Scenario, result.Plan, 9).First(run => run.Kind == kind).AtLimit;
        }
    }
}
