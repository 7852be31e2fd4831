namespace HeatSweep.Tests;

public sealed class InvestTests(EngineTests.Service service) : EngineTests(service)
{
    // Gas at 4 against a pump at 2 × 1: the pump saves 2 on each of 20 units, or 175,200 a year.
    private static readonly TestCase WithPump = Priced
        .With("settings", "setting,value|heat_price,10|discount_rate,4%")
        .With("series", "time,gas,power|2026-01-01 00:00,4,1|2026-01-01 01:00,4,1")
        .With(
            "boilers",
            "boiler,node,min,max,fuel_price,efficiency,option|unit,town,,50,gas,,|pump,town,,10,power,0.5,pump"
        )
        .With("options", "option,investment,lifetime,yearly_cost|pump,1000000,10,12454.605");

    // Of 1 a year for ten years at 4%, as any interest table has it.
    private const double TenYears = 8.110896;

    [Fact]
    public async Task Paybacks_and_the_rate_of_return_agree_with_the_interest_table()
    {
        var results = await StudyAsync("invest", WithPump, "no-breakevens=yes");

        // 162,745.395 a year repays a million in ten years at 10%.
        var row = (await TableAsync(results, "investments.csv"))[0];
        var years = row.Number("discounted_payback_years");
        Assert.Equal(0.1, row.Number("irr"), 1e-7);
        Assert.Equal(1e6, 162745.395 * (1 - Math.Pow(1.04, -years)) / 0.04, 0.01);
        Assert.Contains("pays back in 7.2 years; undiscounted, in 6.1 years", Findings(results));
        Assert.Contains("if the investment came out 32% higher", Findings(results));
        Assert.Contains("Break-evens were not sought", Findings(results));
        Assert.Null(await Worker.Sweeps.FileAsync(results.Id, "breakevens.csv"));
    }

    [Fact]
    public async Task A_set_that_never_pays_its_interest_has_no_discounted_payback()
    {
        var source = WithPump.With("options", "option,investment,lifetime|pump,5000000,10");

        var rows = await TableAsync(await StudyAsync("invest", source, "no-breakevens=yes"), "investments.csv");

        Assert.Equal(
            ["none  ", "pump 28.539 "],
            rows.Select(row => row.Cells("options payback_years discounted_payback_years"))
        );
        Assert.Equal("", rows[0]["irr"]);
        Assert.Equal(
            5e6,
            175200 * Enumerable.Range(1, 10).Sum(year => Math.Pow(1 + rows[1].Number("irr"), -year)),
            0.1
        );
    }

    [Fact]
    public async Task Break_evens_are_where_the_saving_meets_the_charge()
    {
        var results = await StudyAsync("invest", WithPump);

        // The charge is this much on each of the pump's 20 units. Below its size, the first hour's demand counts.
        var charge = (1e6 / TenYears + 12454.605) / (20 * PerYear);
        var expected = new Dictionary<string, double?>
        {
            ["series.gas"] = (2 + charge) / 4,
            ["series.power"] = (4 - charge) / 2,
            ["investment"] = 162745.395 * TenYears / 1e6,
            ["demand.*"] = charge - 1,
            ["settings.heat_price"] = null,
        };
        var rows = await TableAsync(results, "breakevens.csv");
        Assert.Equal(expected.Keys, rows.Select(row => row["key"]));
        Assert.All(rows.SkipLast(1), row => Assert.Equal(expected[row["key"]].Value, row.Number("factor"), 0.002));
        Assert.Equal(["none", "none", "none", "none", ""], rows.Select(row => row["then_best"]));
        Assert.Contains("if the series gas is 11% lower, building nothing is better", Findings(results));
        Assert.Single(new Conclusions(results).Sentences(), sentence =>
            sentence.Contains("proven", StringComparison.Ordinal)
        );
        Assert.Equal(2, results.Scenarios.Count);
    }

    [Theory]
    [InlineData(0.52)]
    [InlineData(0.995)]
    [InlineData(1.25)]
    [InlineData(1.37)]
    [InlineData(1.99)]
    public void The_search_finds_a_crossing_on_a_sharp_curve_within_its_accuracy(double crossing)
    {
        var known = new Dictionary<Probe, double>();
        var side = Math.Sign(crossing - 1);
        BreakEvenSearch.Finding found;
        do
        {
            found = new BreakEvenSearch(
                [1, 2],
                probe =>
                    probe.Factor == 1 ? Net(probe)
                    : known.TryGetValue(probe, out var net) ? net
                    : null,
                1e-9
            ).Run();
            found.Wanted.ToList().ForEach(probe => known[probe] = Net(probe));
        } while (!found.IsSettled);

        Assert.Equal(crossing, found.Crossing.Factor, 0.02);
        Assert.Equal(2, found.Crossing.Rival);

        double Net(Probe probe) => probe.Set == 2 ? Math.Exp(40 * side * (probe.Factor - crossing)) - 1 : -probe.Set;
    }

    [Fact]
    public async Task A_row_of_sizes_is_a_group_whose_best_size_is_found()
    {
        var source = WithPump
            .With("settings", "setting,value|discount_rate,0")
            .With(
                "options",
                "option,investment,lifetime,size_of,sizes,investment_per_size,yearly_cost_per_size|pump,1000,10,boilers.pump.max,5 to 20 step 5,100000,2000"
            );

        var results = await StudyAsync("invest", source, "no-breakevens=yes");

        // A unit of size costs 12,000 a year. It saves 17,520 where it runs in both hours, and 8,760 in one.
        Assert.Equal(
            [
                "pump@10 1001000 55100",
                "pump@15 1501000 38900",
                "pump@5 501000 27500",
                "pump@20 2001000 22700",
                "none 0 0",
            ],
            await RowsAsync(results, "investments.csv", "options investment net_yearly")
        );
        Assert.Equal([5, 10, 15, 20], Assert.Single(results.Investments.Sizes).Points.Select(point => point.Size));
    }

    [Fact]
    public async Task Behind_the_next_size_it_is_still_said_where_building_nothing_wins()
    {
        var source = WithPump
            .With("settings", "setting,value|discount_rate,0")
            .With(
                "options",
                "option,investment,lifetime,size_of,sizes,investment_per_size|pump,0,10,boilers.pump.max,10 15,80000"
            );

        var results = await StudyAsync("invest", source);

        // At gas g, each unit from the pump saves g − 2. The larger makes 25 for 120,000 a year, and its last 5 cost 40,000.
        var gas = (await TableAsync(results, "breakevens.csv")).Single(row => row["key"] == "series.gas");
        Assert.Equal("pump@10", gas["then_best"]);
        Assert.Equal((2 + 40000 / (5 * PerYear)) / 4, gas.Number("factor"), 0.002);
        Assert.Equal((2 + 120000 / (25 * PerYear)) / 4, gas.Number("factor_of_none"), 0.002);
        Assert.Contains("Building nothing is better than pump@15 if the series gas is 23% lower", Findings(results));
    }

    [Fact]
    public async Task A_set_that_serves_more_heat_but_ranks_lower_is_said_to()
    {
        var source = TestCase
            .Town()
            .With("settings", "setting,value|discount_rate,0|heat_unit,MWh|imbalance_penalty,100")
            .With("boilers", "boiler,node,max,cost,option|unit,town,19,3,|peak,town,9,4,peak")
            .With("options", "option,investment|peak,10512000");

        var findings = Findings(await StudyAsync("invest", source));

        // One unit in two hours saves 96 of penalty, or 420,480 a year, against 525,600 of capital.
        Assert.Contains("Build nothing", findings);
        Assert.Contains("The next best, peak, serves 4,380 MWh a year more, but is 543,120 a year behind", findings);
        Assert.Contains("if every investment is 20% lower, counting the heat that it serves", findings);
    }

    [Fact]
    public async Task A_set_that_serves_more_heat_is_told_of_in_heat()
    {
        var source = TestCase
            .Town()
            .With("settings", "setting,value|discount_rate,0|currency,EUR|heat_unit,MWh|imbalance_penalty,100000")
            .With("boilers", "boiler,node,max,cost,option|unit,town,15,3,|peak,town,9,4,peak")
            .With("options", "option,investment|peak,87600");

        var results = await StudyAsync("invest", source);

        // 5 more in two hours, at 4 each, and 4,380 a year of capital.
        Assert.Contains("It serves 21,900 MWh a year that would go unserved", Findings(results));
        Assert.Contains("it costs 91,980 EUR a year, or 4.2 EUR for each MWh", Findings(results));
        Assert.DoesNotContain("illion", Findings(results));
        Assert.Equal(["peak", "21,900", "87,600", "-91,980"], new ShownTables(results).Answer.Rows()[0][..4]);
    }
}
