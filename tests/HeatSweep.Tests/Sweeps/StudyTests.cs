using ClosedXML.Excel;

namespace HeatSweep.Tests;

public sealed class StudyTests(EngineTests.Service service) : EngineTests(service)
{
    [Fact]
    public async Task Sensitivity_ranks_demand_and_the_prices_in_use()
    {
        var results = await StudyAsync("sensitivity", Priced);

        // Sales are 300, and gas costs 120.
        Assert.Equal(
            ["settings.heat_price -30 30 60", "demand.* -18 18 36", "series.gas 12 -12 24"],
            await RowsAsync(results, "sensitivity.csv", "key delta_down delta_up swing")
        );
        Assert.Contains("matters most is the heat price", Findings(results));
    }

    [Fact]
    public async Task A_penalty_swamps_neither_a_finding_nor_the_table_that_people_see()
    {
        var source = Priced.With("boilers", "boiler,node,max,fuel_price|unit,town,20,gas");
        var results = await StudyAsync("sensitivity", source, "key=demand.town", "by=50%");

        // Half as much again sells 150 more, burns 5 more of gas, and leaves 10 unserved.
        Assert.Contains("50% more gains 130.", Findings(results));
        Assert.Contains("10 of heat is not served", Findings(results));
        Assert.Equal(["demand.town", "-90.00", "+130.00", "220.00"], new ShownTables(results).Answer.Rows()[0]);
        Assert.True(results.Sensitivity.Swings[0].Up.Value < -1000);
    }

    [Fact]
    public async Task Failures_are_ranked_by_heat_not_served_and_then_by_cost()
    {
        var source = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity|pipe,works,town,15")
            .With("sources", "source,node,supply,curtailable|waste,town,2,yes")
            .With("boilers", "boiler,node,max,cost,must_run|cheap,works,50,1,yes|peak,town,12,5,");
        var results = await StudyAsync("failures", source);

        // Intact, it buys 8 + 15 at 1 and 3 at 5, for 38. The peak boiler alone makes 8 + 12 for 100.
        Assert.Equal(
            ["cheap 6 6 1 6 town 62", "pipe 6 6 1 6 town 62", "peak 3 3 1 3 town -15", "waste 0 0 0 0  12"],
            await RowsAsync(
                results,
                "failures.csv",
                "asset unserved unavoidable hours_short peak_short worst_node extra_cost"
            )
        );
        Assert.Contains("proven to be unavoidable", Findings(results));
        Assert.Contains("knew of its failure", Findings(results));
    }

    [Fact]
    public async Task Two_options_that_pay_only_together_are_found()
    {
        var source = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity,option|pipe,works,town,30,line")
            .With("boilers", "boiler,node,max,cost,option|unit,town,50,3,|cheap,works,50,1,pump")
            .With("options", "option,investment,lifetime,yearly_cost|pump,100000,10,1000|line,50000,40,");
        var results = await StudyAsync("invest", source);
        var rows = await TableAsync(results, "investments.csv");

        // Annuity factors at 5%, as any interest table has them.
        const double TenYears = 7.721735,
            FortyYears = 17.159086,
            Gain = 30 * 2 * PerYear;
        const double Net = Gain - 100000 / TenYears - 1000 - 50000 / FortyYears;
        Assert.Equal(["pump + line", "none", "line", "pump"], rows.Select(row => row["options"]));
        Assert.All((string[])["net_yearly", "net_low", "net_high"], column =>
            Assert.Equal(Net, rows[0].Number(column), 0.5)
        );
        Assert.Equal(Net * FortyYears, rows[0].Number("npv"), 1.0);
        Assert.Equal(150000 / (Gain - 1000), rows[0].Number("payback_years"), 1e-6);
        Assert.Equal("", rows[3]["payback_years"]);
        Assert.All(new Conclusions(results).Sentences(), sentence =>
            Assert.Contains("Warning: this scales 2 hours", sentence)
        );
    }

    [Fact]
    public async Task The_best_set_within_a_budget_is_not_the_greedy_one()
    {
        // The first saves most, also for its price, but leaves no money for another.
        var results = await StudyAsync("invest", WithBoilers([(6, 0, 60), (4.5, 0, 50), (4.5, 0, 50)]), "budget=100");

        Assert.Equal(
            [$"o1 + o2 {54 * PerYear}", $"o0 {36 * PerYear}", $"o1 {27 * PerYear}", $"o2 {27 * PerYear}", "none 0"],
            await RowsAsync(results, "investments.csv", "options yearly_gain")
        );
    }

    [Fact]
    public async Task The_search_of_many_sets_agrees_with_trying_them_all()
    {
        (double Max, double Cost, double Investment)[] options =
        [
            (12, 1, 2.1e6),
            (5, 0, 1.3e6),
            (6, 0.5, 1.2e6),
            (3, 0.2, 9e5),
            (9, 2, 4e5),
            (4, 1.5, 1.1e6),
            (7, 0, 2.6e6),
        ];
        var study = (await StudyAsync("invest", WithBoilers(options))).Investments;

        var nets = Enumerable.Range(0, 1 << options.Length).ToDictionary(NameOf, Net);
        var untried = nets.ExceptBy(study.Tried.Select(set => set.Options), set => set.Key).ToList();
        Assert.Equal(nets.MaxBy(set => set.Value).Key, study.Tried[0].Options);
        Assert.All(study.Tried, set => Assert.Equal(nets[set.Options], set.NetYearly.Value, 0.5));
        Assert.Equal(untried.Count, study.Untried);
        Assert.InRange(study.MostOfUntried.Value, untried.Max(set => set.Value) - 0.5, nets.Values.Max() + 0.5);

        IEnumerable<int> In(int set) => Enumerable.Range(0, options.Length).Where(option => (set >> option & 1) == 1);
        string NameOf(int set) => string.Join(" + ", In(set).Select(option => $"o{option}").DefaultIfEmpty("none"));
        double Net(int set) =>
            PerYear * (Saving(set, 10) + Saving(set, 20)) - In(set).Sum(option => options[option].Investment / 20);

        double Saving(int set, double demand) =>
            In(set)
                .Select(option => options[option])
                .OrderBy(boiler => boiler.Cost)
                .Sum(boiler =>
                {
                    var heat = Math.Min(demand, boiler.Max);
                    demand -= heat;
                    return heat * (3 - boiler.Cost);
                });
    }

    [Fact]
    public async Task Scenarios_meet_the_same_draws_from_a_Latin_hypercube()
    {
        var results = await Worker.RunAsync(
            WithBoilers([(5, 0, 0)]),
            "scenarios: { today: {}, built: { build: o0 } }\nsamples: { count: 10, draw: { boilers.unit.cost: { from: 2, to: 4 }, nodes.town.x: [1, 2] } }"
        );
        var costs = results
            .Scenarios.Where(row => row.IsReference)
            .Select(row => double.Parse(row.Spec.Values[0], null))
            .Order()
            .ToList();
        var rows = await TableAsync(results, "risk.csv");

        // One draw in each tenth. Today buys 30 at the cost drawn, and the new boiler saves 10 of them.
        Assert.Equal(Enumerable.Range(0, 10), costs.Select(cost => (int)((cost - 2) * 5)));
        Assert.Equal(-30 * costs.Average(), rows[0].Number("mean"), 1e-6);
        Assert.Equal(-30 * costs[^1], rows[0].Number("worst"), 1e-6);
        Assert.Equal(-15 * (costs[4] + costs[5]), rows[0].Number("p50"), 1e-6);
        Assert.Equal(
            (10 * costs.Average(), 1),
            (rows[1].Number("delta_mean"), rows[1].Number("chance_better")),
            (a, b) => Math.Abs(a.Item1 - b.Item1) < 1e-6 && a.Item2 == b.Item2
        );
        Assert.Equal(
            10 * Math.Sqrt(costs.Sum(cost => Math.Pow(cost - costs.Average(), 2)) / 9 / 10),
            rows[1].Number("delta_error"),
            1e-6
        );
        Assert.Contains("The draw of boilers.unit.cost drives about 100%", Findings(results));
    }

    [Fact]
    public async Task A_chain_counts_all_that_is_added_and_leads_only_for_what_it_adds()
    {
        var results = await StudyAsync("bottlenecks", TestCase.From(Repo.Field("uneven-chain")));

        Assert.Equal(
            ["trunk + spur 560 12 10 on trunk + 2 on spur", "trunk 300 10 10 on trunk", "spur 200 2 2 on spur"],
            await RowsAsync(results, "bottlenecks.csv", "links gain capacity_added added_by_link")
        );
        Assert.Contains("The worst bottleneck is trunk:", Findings(results));
        Assert.Contains("For the capacity added, spur gains most: 100", Findings(results));
        Assert.Equal(3, (await RowsAsync(results, "bottleneck_curves.csv", "links")).Distinct().Count());
    }

    [Fact]
    public async Task A_difference_is_taken_apart_and_the_workbook_can_be_handed_on()
    {
        var source = Priced
            .With("settings", "setting,value|heat_price,10|co2_price,2|currency,EUR")
            .With("boilers", "boiler,node,max,fuel_price,co2,cost|unit,town,50,gas,0.5,|wood,town,5,,,6");
        var results = await Worker.RunAsync(source, "vary: { series.gas: { from: x1.5, to: x0.5, steps: 3 } }");

        // At 6 + 1, gas gives 10 of its 30 up to wood: its fuel still costs 120, and its carbon 10 less.
        var dear = results.Scenarios[1];
        var waterfall = Waterfall.Between(dear.Figures, results.Scenarios[0].Figures);
        Assert.Equal([new("Boiler fuel and cost", -60), new Mover("Carbon", 10)], waterfall.ByKind);
        Assert.Equal([new("wood", -60) { Heat = 10 }, new Mover("unit", 10) { Heat = -10 }], waterfall.ByAsset);
        Assert.Equal("The series gas is 50% higher.", ChangeWords.Of(dear, results.Scenarios[0]));
        Assert.Contains("series.csv", Assert.Single(results.Warnings));

        using var book = new XLWorkbook(
            new MemoryStream(await Worker.Sweeps.FileAsync(results.Id, SweepFiles.Workbook))
        );
        Assert.Equal(
            ["Findings", "Comparison", "Costs", "Assets", "Months", "Terms", "about"],
            book.Worksheets.Where(sheet => sheet.Visibility == XLWorksheetVisibility.Visible)
                .Select(sheet => sheet.Name)
        );
        Assert.Contains("earns 150 EUR", book.Worksheet("Findings").Cell("A3").GetText());
        Assert.Equal(
            [1, 1.5, 0.5],
            book.Worksheet("Comparison").Range("B2:B4").Cells().Select(cell => cell.GetDouble())
        );
        Assert.Equal(
            [300, -120, -30, 150],
            book.Worksheet("Costs").Range("B2:E2").Cells().Select(cell => cell.GetDouble())
        );
    }
}
