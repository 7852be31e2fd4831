using System.Text;
using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

/// <summary>Sweeps whose figures are true, and could still lead to the wrong decision.</summary>
public sealed class VerdictTests(EngineTests.Service service) : EngineTests(service)
{
    // The new boiler saves 30 in two hours, and its capital for them is 40.
    private static readonly TestCase Dear = WithBoilers([(5, 0, 20 * PerYear * 40)]);

    [Fact]
    public async Task A_scenario_that_builds_is_judged_net_of_its_capital()
    {
        var source = Dear.With("fixed_costs", $"item,amount|staff,{7 * PerYear}");

        var results = await Worker.RunAsync(source, "scenarios: { today: {}, built: { build: o0 } }");

        Assert.Equal(
            ["-90 0 0 7 -97 0 0 0 reference 3.233", "-60 30 40 7 -107 -10 -10 -10 less 3.567"],
            await RowsAsync(
                results,
                "results.csv",
                "profit delta capital fixed net net_delta net_low net_high verdict heat_cost"
            )
        );
        var summary = JsonNode.Parse(await Worker.Sweeps.FileAsync(results.Id, "scenarios/002-built/summary.json"));
        Assert.Equal(
            [40, 7, -107, -10],
            ((string[])["capital", "fixed", "net", "net_delta"]).Select(key => Math.Round((double)summary[key], 6))
        );
        Assert.Contains("cost is 10 (10.31%) higher, exactly. That counts 40 more in capital.", Findings(results));
        Assert.Contains("does not stand for a year", Findings(results));
        Assert.DoesNotContain("profit", Findings(results), StringComparison.OrdinalIgnoreCase);
        Assert.Contains(
            "costs more",
            Encoding.UTF8.GetString(await Worker.Sweeps.FileAsync(results.Id, SweepFiles.View))
        );
    }

    [Fact]
    public async Task The_chance_of_being_better_counts_the_capital_and_few_draws_give_no_percentiles()
    {
        // It saves 10 times the cost drawn, so it pays above 4: in two tenths of the draws.
        var results = await Worker.RunAsync(
            Dear,
            "scenarios: { today: {}, built: { build: o0 } }\nsamples: { count: 10, draw: { boilers.unit.cost: { from: 0, to: 5 } } }"
        );

        var built = (await TableAsync(results, "risk.csv"))[1];
        Assert.Equal(0.2, built.Number("chance_better"));
        Assert.Equal(built.Number("mean") - 40, built.Number("net_mean"), 1e-6);
        Assert.Equal(built.Number("delta_mean") - 40, built.Number("net_delta_mean"), 1e-6);
        Assert.Contains("is better in 20% of the draws", Findings(results));
        Assert.DoesNotContain("of ten", Findings(results));
        Assert.DoesNotContain(new ShownTables(results).Answer.Columns, column =>
            column.Heading is "Median" or "1 in 10 under"
        );
    }

    [Fact]
    public async Task An_outage_moved_over_the_horizons_end_is_not_ranked()
    {
        var source = TestCase
            .Town()
            .With(
                "demand",
                TestCase.Hourly(
                    "town",
                    new(2026, 1, 1),
                    new double[] { 30, 20, 10, 30 }.SelectMany(day => Enumerable.Repeat(day, 24))
                )
            )
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|spare,town,50,4")
            .With("outages", "asset,from,to|unit,2026-01-01,2026-01-03");

        var results = await Worker.RunAsync(
            source,
            "vary: { outages.unit.start: { from: 2026-01-01, to: 2026-01-04, step: 1 } }"
        );

        // Two days cost their demand. The last start pays for only one, and would tie with the best.
        Assert.Equal(
            ["0 reference", "480 more", "240 more", "480 not comparable"],
            await RowsAsync(results, "results.csv", "delta verdict")
        );
        Assert.Contains(
            "2026-01-04: not ranked with the others, since 24 hours of the outage fall outside the horizon",
            Findings(results)
        );
        Assert.Single(new Conclusions(results).Sentences(), sentence =>
            sentence.Contains("2026-01-04", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Nor_is_the_cases_own_date_if_it_runs_over_the_end()
    {
        var source = TestCase
            .Town()
            .With("demand", TestCase.Hourly("town", new(2026, 1, 1), Enumerable.Repeat(10.0, 96)))
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|spare,town,50,4")
            .With("outages", "asset,from,to|unit,2026-01-04,2026-01-06");

        var results = await Worker.RunAsync(
            source,
            "scenarios: { early: { outages.unit.start: 2026-01-01 }, now: {} }"
        );

        Assert.Equal(["0 reference", "240 not comparable"], await RowsAsync(results, "results.csv", "delta verdict"));
    }

    [Fact]
    public async Task A_plant_that_fails_is_not_said_to_gain()
    {
        var source = Priced.With("sources", "source,node,supply,cost|waste,town,10,1");

        var results = await Worker.RunAsync(source, "scenarios: { today: {}, broken: { out: waste } }");

        Assert.Contains(
            "By plant: unit makes 20 more heat and costs 80 more; waste makes 20 less heat and costs 20 less.",
            Findings(results)
        );
    }

    [Fact]
    public async Task Unserved_heat_is_never_put_as_a_gain_or_as_its_penalty()
    {
        var source = Priced.With("settings", "setting,value|heat_price,10|imbalance_penalty,77777");

        var results = await Worker.RunAsync(source, "scenarios: { today: {}, small: { boilers.unit.max: 15 } }");

        Assert.Contains(
            "5 of heat is not served. Profit is 20 higher, with all demand counted as sold, but heat that is not served burns no fuel, so that is no gain.",
            Findings(results)
        );
        var tables = new ShownTables(results);
        Assert.All(
            new[] { tables.Comparison(), tables.Costs(), tables.Months() }
                .SelectMany(table => table.Columns)
                .SelectMany(column => column.Cells)
                .OfType<double>(),
            figure => Assert.InRange(figure, -300, 300)
        );
    }

    [Fact]
    public async Task A_bottleneck_that_starves_a_node_is_put_in_heat()
    {
        var source = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity|pipe,works,town,12")
            .With("boilers", "boiler,node,max,cost|unit,works,50,3");

        var results = await StudyAsync("bottlenecks", source);

        Assert.Contains("serves 3 more of the demand, and in operation costs 9.", Findings(results));
    }

    [Fact]
    public async Task A_cut_is_indexed_against_its_own_uncut_plan()
    {
        var source = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity|pipe,works,town,5")
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|cheap,works,50,1");

        var results = await Worker.RunAsync(
            source,
            "vary: { links.pipe.size: [5, 20], cut_basis: [hourly, peak], cut_ratio: [0, 20%] }"
        );

        // The wide pipe sends three times as much. Under a cut of its peak, it still sends 26 of its 30.
        Assert.Equal(
            ["10 100", "8 80", "10 100", "8 80", "30 300", "24 80", "30 300", "26 80"],
            await RowsAsync(results, "results.csv", "transfer transfer_index")
        );
    }

    [Fact]
    public async Task A_reference_that_takes_over_a_cuts_plan_leaves_the_indexes_as_they_were()
    {
        var source = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity|pipe,works,town,5")
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|cheap,works,50,1");
        var solved = await Worker.RunAsync(source, "vary: { cut_ratio: [0, 20%, 40%] }");
        var aggregator = await Aggregator.OpenAsync(
            Worker.Stores,
            await Worker.Stores.Sweeps.SpecAsync(solved.Id),
            hasEnded: true
        );

        // As if the uncut plan had been the worse, which a small case never lets happen.
        var taken = solved.Scenarios[1].Figures with { Bound = -70, TargetTransfer = null };
        var results = aggregator.Compare(new Dictionary<int, Share> { [0] = new(null, 1, taken, true, true) });

        Assert.Equal([100, 80, 60], results.Scenarios.Select(row => Math.Round(row.TransferIndex.Value, 6)));
        Assert.Equal(["10.0", "8.0", "6.0"], new ShownTables(results).Comparison().Rows().Select(row => row[1]));
        Assert.Contains("A cut of 20% costs nothing that can be measured: at most 4.", Findings(results));
        Assert.Contains("the reference took it over", Findings(results));
    }

    [Fact]
    public async Task A_difference_in_millions_is_not_taken_for_rounding()
    {
        var source = TestCase.Town().With("boilers", "boiler,node,max,cost|unit,town,50,0.00003");

        var results = await Worker.RunAsync(source, "vary: { boilers.unit.cost: [x1, x2] }");

        Assert.Equal(["reference", "less"], await RowsAsync(results, "results.csv", "verdict"));
        Assert.Contains("cost is 0.0009 higher", Findings(results));
    }

    [Fact]
    public async Task A_scenario_is_not_proven_better_than_one_with_a_vast_tank()
    {
        var results = await Worker.RunAsync(
            TestCase.From(Repo.Field("vast-tank")),
            "set: { gap: 0 }\nscenarios: { vast: {}, small: { tanks.t0_0.max: 500, boilers.peak0.cost: 97 } }"
        );

        Assert.False(results.Scenarios[1].Delta.IsGain);
    }

    [Fact]
    public void A_small_difference_beside_a_large_one_does_not_read_as_0() =>
        Assert.Equal(
            ["+5,000", "+0.30", "0"],
            new ShownColumn("", Measure.Change, "", Need.Always, [5000.0, 0.3, 1e-9]).Texts()
        );
}
