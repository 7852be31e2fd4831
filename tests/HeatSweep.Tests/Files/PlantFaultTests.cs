namespace HeatSweep.Tests;

/// <summary>Reading the columns of real plants and the table of limits.</summary>
public class PlantFaultTests
{
    private const string Limits = "limit,what,assets,min,max,per";
    private const string Modes = "chp,mode,heat1,min,max,extraction1,extraction0";
    private const string Patterns = "chp,pattern,from_hour,to_hour,mode,load";

    private static readonly TestCase Works = TestCase
        .Town()
        .With("demand", TestCase.Hourly("town", new(2026, 1, 1), Enumerable.Repeat(10.0, 48)))
        .With(
            "series",
            TestCase.Hourly("dip", new(2026, 1, 1), Enumerable.Range(0, 48).Select(hour => hour == 1 ? 0.0 : 30))
        )
        .With("sources", "source,node,supply|sun,town,1")
        .With("chps", "chp,node,min,max,ramp_up,ramp_down,start_max,stop_max,fuel|k,town,5,20,4,6,12,11,gas")
        .With("modes", "chp,mode,heat1|k,m,1");

    [Theory]
    [InlineData("boilers", "boiler,node,min,max,start_max|b,town,5,9,4", "start_max", "could never start")]
    [InlineData("boilers", "boiler,node,min,max,stop_max|b,town,5,9,4", "stop_max", "could never stop")]
    [InlineData("boilers", "boiler,node,max,must_run|b,town,9,perhaps", "must_run", "neither a number nor")]
    [InlineData(
        "boilers",
        "boiler,node,max,must_run,min_down,initial_hours|b,town,9,yes,4,-2",
        "must_run",
        "after 2 h off it still owes"
    )]
    [InlineData(
        "boilers",
        "boiler,node,min,max,must_run,min_down|b,town,1,dip,yes,3",
        "must_run",
        "at 2026-01-01 02:00"
    )]
    [InlineData(
        "boilers",
        "boiler,node,min,max,ramp_down,stop_max,initial_hours,initial_load|b,town,1,dip,10,5,9,30",
        "initial_load",
        "cannot take it to where it must be at 2026-01-01 01:00"
    )]
    [InlineData("modes", $"{Modes}|k,m,1,9,8", "min", "above max")]
    [InlineData("modes", $"{Modes}|k,m,1,,,0.5,-3", "extraction0", "-0.5 at a load of 5")]
    [InlineData("modes", $"{Modes}|k,m,1,,,-0.5,9", "extraction0", "-1 at a load of 20")]
    [InlineData("patterns", $"{Patterns}|k,p,6,24,m,13", "load", "start at 13, over its start_max of 12")]
    [InlineData("patterns", $"{Patterns}|k,p,0,6,m,12", "load", "stop from 12, over its stop_max of 11")]
    [InlineData("patterns", $"{Patterns}|k,p,6,24,m,15|k,p,0,6,m,10", "load", "rise from 10 to 15")]
    [InlineData("patterns", $"{Patterns}|k,p,6,24,m,10|k,p,0,6,m,17", "load", "fall from 17 to 10")]
    [InlineData("tanks", "tank,node,max,cyclic,initial|t,town,9,yes,3", "initial", "A cyclic tank has no")]
    [InlineData("tanks", "tank,node,max,cyclic,target|t,town,9,yes,3", "target", "A cyclic tank has no")]
    [InlineData("tanks", "tank,node,max,charge_efficiency|t,town,9,98", "charge_efficiency", "from 0 to 1")]
    [InlineData("tanks", "tank,node,max,discharge_efficiency|t,town,9,0", "discharge_efficiency", "above 0")]
    [InlineData(
        "tanks",
        "tank,node,max,max_charge,charge_efficiency,target|t,town,90,1,50%,25",
        "target",
        "reaches only 24"
    )]
    [InlineData("outages", "asset,from,to,available|k,2026-01-01,2026-01-02,70", "available", "from 0 to 1")]
    [InlineData("limits", $"{Limits}|c,smoke,,,5", "what", "co2, fuel, heat, power, hours, starts")]
    [InlineData("limits", $"{Limits}|c,fuel,,,5,week", "per", "horizon, year, month, day")]
    [InlineData("limits", $"{Limits}|c,fuel", "max", "neither a min nor a max")]
    [InlineData("limits", $"{Limits}|c,fuel,,6,5", "min", "above max")]
    [InlineData("limits", $"{Limits}|c,fuel,unit + gass,,5", "assets", "Did you mean 'gas'")]
    [InlineData("limits", $"{Limits}|c,fuel,sun,,5", "assets", "only a limit on heat")]
    public void A_fault_names_its_cell_and_its_cure(string table, string text, string column, string says)
    {
        var fault = Assert.Single(Works.With(table, text).Faults());

        Assert.Equal(new Place($"{table}.csv", 2, column), fault.Place);
        Assert.Contains(says, fault.Message);
    }

    [Fact]
    public void A_ramp_that_cannot_reach_stop_max_before_an_outage_names_both_rows()
    {
        var source = Works
            .With("boilers", "boiler,node,min,max,ramp_down,stop_max,initial_hours,initial_load|b,town,1,40,10,5,9,35")
            .With("outages", "asset,from,to|k,2026-01-02,2026-01-03|b,2026-01-01 02:00,2026-01-01 05:00");

        Assert.Matches(
            "^boilers.csv, row 2, column initial_load: .* outages.csv, row 3",
            $"{Assert.Single(source.Faults())}"
        );

        // From 25 it gets there: 15, and then 5.
        Assert.Equal([15, 5, 0], source.Solve("boilers.b.initial_load=25").Plan.BoilerHeat[0][..3]);
    }

    [Fact]
    public void Partial_outages_leave_their_least_share_of_every_capacity()
    {
        var scenario = Works
            .With("nodes", "node|town|far")
            .With("links", "link,from,to,capacity,reverse_capacity|l,town,far,dip,10")
            .With(
                "outages",
                "asset,from,to,available|l,2026-01-01 02:00,2026-01-01 05:00,50%|l,2026-01-01 03:00,2026-01-01 04:00,0.2"
                    + "|l,2026-01-01 04:00,2026-01-01 05:00,|sun,2026-01-01 00:00,2026-01-01 01:00,0.25|k,2026-01-01,2026-01-02,0.2"
            )
            .Build();
        var hours = Enumerable.Range(0, 6);

        Assert.Equal([30, 0, 15, 6, 0, 30], hours.Select(scenario.Links[0].ForwardLimit));
        Assert.Equal([10, 10, 5, 2, 0, 10], hours.Select(scenario.Links[0].ReverseLimit));
        Assert.Equal((0.25, 1), (scenario.Sources[0].Available(0), scenario.Sources[0].Available(1)));
        Assert.Equal((true, false), (scenario.Chps[0].IsOut(23), scenario.Chps[0].IsOut(24)));
    }

    [Fact]
    public void A_period_follows_the_calendar_and_shrinks_with_a_warning_where_the_horizon_cuts_it()
    {
        var source = TestCase
            .Town()
            .With("settings", "setting,value|time_zone,Europe/Berlin")
            .With(
                "demand",
                TestCase.Hourly("town", new(2026, 3, 28, 11, 0, 0), Enumerable.Repeat(1.0, 41)).Replace(":00,", ":00Z,")
            )
            .With("limits", $"{Limits}|d,heat,unit + unit,24,48,day|y,heat,,,8760,year");
        var (scenario, warnings) = SweepCheck.Run(
            source.Read(),
            [
                [],
            ]
        );

        Assert.Equal(
            [("2026-03-28", 12, 12, 24), ("2026-03-29", 23, 24, 48), ("2026-03-30", 6, 6.0, 12.0)],
            scenario.Limits[0].Periods.Select(period => (period.Name, period.Hours.Count, period.Min, period.Max))
        );
        Assert.Equal([0], scenario.Limits[0].Plants);
        Assert.Equal(41, Assert.Single(scenario.Limits[1].Periods).Max, 9);
        Assert.Equal(3, warnings.Count(warning => warning.Message.Contains("shrinks")));
    }

    [Theory]
    [InlineData("limits", "What we agreed with the city|Keep the return under 50 degrees")]
    [InlineData("limits", "plant,min,max|unit,3,50")]
    [InlineData("limit", "Ask about the permit")]
    public void Notes_that_happen_to_be_called_limits_still_open(string name, string text)
    {
        var source = TestCase.Town().With(name, text);

        Assert.Contains("It is not read", Assert.Single(source.Warnings()).Message);
        Assert.Equal(-90, source.Solve().Profit);
    }

    [Fact]
    public void A_file_called_limits_can_still_be_imported_and_a_real_table_under_a_wrong_name_is_a_fault()
    {
        var imported = TestCase
            .Town()
            .With("limits", "time,limit|2026-01-01 00:00,1|2026-01-01 01:00,2")
            .With("imports", "name,file|price,limits.csv");

        Assert.Equal(-50, imported.Solve("boilers.unit.cost=price").Profit);
        Assert.Contains(
            "`limits`",
            Assert.Single(TestCase.Town().With("limit", "limit,what,max|c,heat,5").Faults()).Message
        );
        Assert.Equal(
            "limits.csv",
            Assert.Single(TestCase.Town().With("limits", "limit,what,max|c\0,heat,5").Faults()).Place.File
        );
        Assert.Equal("what", Assert.Single(TestCase.Town().With("limits", "limit,max|c,5").Faults()).Place.Column);
    }

    [Fact]
    public void A_setting_can_empty_a_cell_and_a_factor_passes_over_empty_ones()
    {
        var source = Works
            .With("tanks", "tank,node,max,initial|t,town,9,3")
            .With("modes", "chp,mode,heat1,fuel1|k,m,1,2|k,n,1,");

        Assert.True(source.Build("tanks.t.cyclic=yes", "tanks.t.initial=none").Tanks[0].IsCyclic);
        Assert.Equal(
            [new Cubic(0, 0, 3, 0), null],
            source.Build("modes.*.fuel1=x1.5").Chps[0].Modes.Select(mode => mode.Fuel)
        );
        Assert.Contains("no value to scale", Assert.Single(source.Faults("modes.n.fuel1=x1.5")).Message);
    }

    [Fact]
    public void A_boiler_of_no_size_that_an_older_plan_left_on_still_verifies()
    {
        var scenario = TestCase.Town().With("boilers", "boiler,node,max,min_up,initial_hours|unit,town,0,4,1").Build();
        var plan = new Plan(scenario);
        Array.Fill(plan.BoilerMode[0], Plan.On);
        (plan.Shortfall[0][0], plan.Shortfall[0][1]) = (10, 20);

        Assert.Empty(PlanRules.Check(scenario, plan));
    }
}
