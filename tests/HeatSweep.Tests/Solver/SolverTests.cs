namespace HeatSweep.Tests;

public class SolverTests
{
    private static readonly DateTime January = new(2026, 1, 10);

    private static readonly TestCase Works = TestCase
        .Town()
        .With("nodes", "node|town|works")
        .With("links", "link,from,to,capacity,reverse_capacity|pipe,works,town,50,50");

    [Fact]
    public void The_plan_is_the_same_on_any_number_of_threads_and_when_taken_up_after_each_stage()
    {
        var scenario = TestCase.From(Repo.Metro).Build("from=2017-06-24", "to=2017-07-07");
        var (alone, together) = (Solving.Solve(scenario, new()), Solving.Solve(scenario, new(), threads: 3));
        Solving.AssertSame(alone.Plan, together.Plan);
        Assert.Equal(alone.Bound, together.Bound);
        Assert.Equal(0, alone.Ledger.Shortfall + alone.Ledger.Surplus);
        Assert.InRange(alone.Gap, 0, 0.01);

        var draft = new ScenarioSolver(scenario, new()).NewDraft();
        while (!draft.Progress.IsFinished)
        {
            new ScenarioSolver(scenario, new()).Advance(draft, 1, CancellationToken.None);
        }

        Solving.AssertSame(alone.Plan, draft.Plan);
    }

    [Fact]
    public void A_tighter_gap_buys_a_smaller_one_and_an_unreachable_one_still_ends()
    {
        var scenario = TestCase.From(Repo.Metro).Build("from=2017-04-03", "to=2017-04-04", "patterns=generated");
        var (loose, tight) = (
            Solving.Solve(scenario, new() { Gap = 0.05 }),
            Solving.Solve(scenario, new() { Gap = 0 })
        );
        Assert.InRange(tight.Gap, 1e-6, 0.95 * loose.Gap);
        Assert.True(tight.Profit >= loose.Profit && tight.Bound <= loose.Bound);
    }

    [Fact]
    public void Links_of_no_capacity_and_the_order_of_links_change_nothing()
    {
        var demo = TestCase.From(Repo.Demo);
        var matrix = demo.With(
            "links",
            "link,from,to,capacity,reverse_capacity,loss,cost|a,Harbour,Harbour,0|hill-pipe,Centre,Hillside,10,10,0.02,0.6|b,Hillside,Harbour,0|main,Harbour,Centre,48,20,0.01,0.4"
        );
        Assert.Equal(demo.Solve("gap=1%").Profit, matrix.Solve("gap=1%").Profit, 6);
    }

    // The boiler has 2 to spare for 40 days, and the last 5 lack 12 an hour. Only heat stored weeks before can cover
    // them.
    [Theory]
    [InlineData("monthly", "")]
    [InlineData("none", "")]
    [InlineData("monthly", "12")]
    public void A_store_is_filled_weeks_ahead_though_the_price_moves(string decomposition, string rate)
    {
        double[] demand = [.. Enumerable.Repeat(8, 40 * 24), .. Enumerable.Repeat(22, 5 * 24)];
        double[] cost = [.. demand.Select((_, hour) => hour % 24 < 12 ? 10 : 14)];
        var result = TestCase
            .Town()
            .With("boilers", "boiler,node,max,cost|unit,town,10,gas")
            .With("tanks", $"tank,node,max,max_charge,max_discharge|pit,town,2000,{rate},{rate}")
            .With("demand", TestCase.Hourly("town", January, demand))
            .With("series", TestCase.Hourly("gas", January, cost))
            .Solve($"decomposition={decomposition}", "gap=0.1%");

        // It runs flat out in every cheap hour (5,400), and makes the other 4,920 in dear ones.
        Assert.Equal(0, result.Ledger.Shortfall);
        Assert.InRange(result.Profit, 1.001 * -(5400 * 10 + 4920 * 14), -(5400 * 10 + 4920 * 14) + 0.01);
    }

    // Started for the one cheap hour before the month's end, it would have to run on at a loss.
    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    public void A_long_minimum_time_holds_across_a_months_end(int minUp)
    {
        var cheap = Enumerable.Range(22 * 24 - 20, 20).ToHashSet();
        var result = TestCase
            .Town()
            .With("boilers", $"boiler,node,min,max,cost,min_up|unit,town,10,10,gas,{minUp}|backup,town,0,10,50,")
            .With("demand", TestCase.Hourly("town", January, Enumerable.Repeat(10.0, 35 * 24)))
            .With(
                "series",
                TestCase.Hourly(
                    "gas",
                    January,
                    Enumerable.Range(0, 35 * 24).Select(hour => cheap.Contains(hour) ? 10.0 : 70)
                )
            )
            .Solve();
        Assert.Equal(-35 * 24 * 500 + Math.Max(0, 20 * 400 - (minUp - 20) * 200), result.Profit, 0.01);
    }

    // The demand pins the load where x + x²/10 = 20, at x = 10; a grid of loads would miss it.
    [Theory]
    [InlineData("0.5", 40 * 10 - 0.5 * 100 - 30 * 10)]
    [InlineData("-0.5", 40 * 10 + 0.5 * 100 - 30 * 10)]
    public void A_load_set_by_the_heat_is_exact_on_the_true_curves(string fuel2, double profit)
    {
        var result = TestCase
            .Town()
            .Without("boilers")
            .With("demand", "time,town|2026-01-01 00:00,20")
            .With("series", "time,power_price|2026-01-01 00:00,40")
            .With("chps", $"chp,node,min,max,fuel2,fuel1|plant,town,3,17.3,{fuel2},30")
            .With("modes", "chp,mode,power1,heat2,heat1|plant,I,1,0.1,1")
            .Solve();
        Assert.Equal(10, result.Plan.ChpLoad[0][0], 6);
        Assert.Equal(profit, result.Profit, 0.01);
        Assert.Equal(profit, result.Bound, 0.01);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("5")]
    public void Over_free_links_no_more_is_sent_than_is_needed(string minimum)
    {
        var result = Works
            .With("boilers", $"boiler,node,min,max,cost|far,works,{minimum},50,3|near,town,{minimum},15,3")
            .Solve();
        Assert.Equal(-90, result.Profit, 6);
        Assert.Equal([0, 5], result.Plan.Flow[0]);
    }

    [Fact]
    public void A_shortfall_stands_at_the_node_that_lacks_the_heat_with_what_is_at_its_limit()
    {
        var result = Works
            .With("boilers", "boiler,node,max,cost|far,works,50,3|near,town,4,9")
            .With("tanks", "tank,node,max|store,town,1")
            .Solve("links.pipe.size=13");
        var run = Assert.Single(Imbalance.Largest(result.Scenario, result.Plan, 10));
        Assert.Equal(
            ("town", ImbalanceKind.Shortfall, "2026-01-01 01:00", 2.0),
            (run.Node, run.Kind, run.FirstHour, run.Amount)
        );
        Assert.Equal(["near at its maximum", "pipe at its capacity", "store empty"], run.AtLimit);
    }

    // The large boiler is cheaper and a relaxation would run it, but only the small one can go as low as the demand.
    [Fact]
    public void A_boiler_that_cannot_go_low_enough_gives_way_to_a_dearer_one()
    {
        var result = TestCase
            .Town()
            .With("boilers", "boiler,node,min,max,cost,min_up|large,town,7,24,3,4|small,town,5,24,4,4")
            .With("demand", TestCase.Hourly("town", January, Enumerable.Repeat(6.0, 2000)))
            .Solve("gap=1%");
        Assert.Equal(-2000 * 6 * 4, result.Profit, 6);
        Assert.Equal(result.Profit, result.Bound, 0.01);
    }

    // Each hour on earns 30 − 5 at least load and 60 − 10 at most, and 2,000 hours are beyond the whole MILP.
    [Fact]
    public void With_no_demand_a_plant_runs_for_its_power_and_dumps_its_heat()
    {
        var result = TestCase
            .Town()
            .Without("boilers")
            .With("nodes", "node,dump_max|town,100")
            .With("demand", TestCase.Hourly("town", January, new double[2000]))
            .With("series", TestCase.Hourly("power_price", January, Enumerable.Repeat(3.0, 2000)))
            .With("chps", "chp,node,min,max,fuel1|plant,town,10,20,0.5")
            .With("modes", "chp,mode,power1,heat1|plant,I,1,2")
            .Solve("gap=1%");
        Assert.Equal(2000 * 50, result.Profit, 0.01);
    }

    // One hour needs a hair more than the first boiler makes. The second then runs at 5, for 100 + 5 × (4 − 3) more.
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void A_boiler_is_started_rather_than_leave_a_sliver_of_shortfall(double sliver)
    {
        var result = TestCase
            .Town()
            .With("boilers", "boiler,node,min,max,cost,start_cost|unit,town,0,10,3,0|reserve,town,5,10,4,100")
            .With(
                "demand",
                TestCase.Hourly(
                    "town",
                    January,
                    Enumerable.Range(0, 2000).Select(hour => hour == 900 ? 10 + sliver : 8)
                )
            )
            .Solve("gap=1%");
        Assert.Equal(0, result.Ledger.Shortfall);
        Assert.Equal(-3 * (1999 * 8 + 10 + sliver) - 105, result.Profit, 1e-6);
    }

    // The endless boiler cannot go as low as the first hour's 10, so the small one makes that.
    [Fact]
    public void A_max_of_a_billion_means_no_limit_and_raises_no_warning()
    {
        var source = TestCase
            .Town()
            .With("boilers", "boiler,node,min,max,cost|endless,town,15,1e9,1|small,town,0,20,5");
        var result = source.Solve("gap=1%");
        Assert.Equal(-10 * 5 - 20, result.Profit, 6);
        Assert.Equal(result.Profit, result.Bound, 0.01);
        Assert.Empty(source.Warnings());
    }

    // Half is lost each hour, so only charging flat out comes near 100.
    [Fact]
    public void A_target_that_can_only_just_be_reached_is_reached()
    {
        var result = TestCase
            .Town()
            .With("boilers", "boiler,node,min,max,cost|unit,town,1,80,3")
            .With("tanks", "tank,node,max,max_charge,initial,target,loss|store,town,100,50,0,100,0.5")
            .With("demand", TestCase.Hourly("town", January, Enumerable.Repeat(10.0, 48)))
            .Solve("gap=100%");
        Assert.Equal(100, result.Plan.Level[0][^1], 1e-6);
    }

    [Fact]
    public void A_source_on_a_one_way_feeder_dumps_only_its_own_heat()
    {
        var result = TestCase
            .Town()
            .With("nodes", "node,dump_max,dump_cost|town,,|works,100,1")
            .With("links", "link,from,to,capacity,transfer|feeder,works,town,50,no")
            .With("sources", "source,node,supply|waste,works,4|local,town,13")
            .With("settings", "setting,value|imbalance_penalty,100")
            .Solve();

        // First hour: 3 of surplus in town, and all 4 dumped. Second: the boiler makes 3.
        Assert.Equal(-300 - 4 - 9, result.Profit, 6);
        Assert.Equal(result.Profit, result.PriceBound, 6);
    }

    [Fact]
    public void A_penalty_below_the_cost_of_heat_is_paid() =>
        Assert.Equal(-60, TestCase.Town().Solve("settings.imbalance_penalty=2").Profit, 6);

    [Theory]
    [InlineData("known/three-towns-1", 91402.69)]
    [InlineData("plants/two-towns-3", 23926.52)]
    [InlineData("power/two-towns-2", 47473.72)]
    [InlineData("power/two-towns-4", 53420.88)]
    public void The_exported_model_has_the_known_optimum_in_another_solver(string name, double optimum)
    {
        var model = new Google.OrTools.ModelBuilder.Model();
        Assert.True(
            model.ImportFromMpsString(
                MpsExport.Of(TestCase.From(Repo.At($"tests/data/{name}")).Build(), CancellationToken.None).Text
            )
        );
        var solver = new Google.OrTools.ModelBuilder.Solver("scip");
        solver.SetSolverSpecificParameters("limits/gap = 0");
        Assert.Equal(Google.OrTools.ModelBuilder.SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal(optimum, solver.ObjectiveValue, 0.01);
    }
}
