using System.Text;

namespace HeatSweep.Tests;

public class AssetResultTests
{
    [Fact]
    public void A_start_is_in_the_prices_but_not_in_the_marginal_costs()
    {
        // The second hour needs the peak boiler. Once it is on, a unit more costs its 5; the bound spreads its start
        // too.
        var result = TestCase
            .Town()
            .With("boilers", "boiler,node,min,max,cost,start_cost|base,town,0,15,3,|peak,town,1,10,5,40")
            .Solve();

        Assert.Equal([3, 5], Read(result, ScenarioFolder.MarginalCostsFile).Select(hour => hour.Number("town")));
        Assert.InRange(Read(result, ScenarioFolder.PricesFile)[1].Number("town"), 6, 5 + 40);
    }

    [Fact]
    public void Marginal_costs_follow_pipes_and_tanks_with_room()
    {
        var result = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("series", "time,price|2026-01-01 00:00,2|2026-01-01 01:00,50")
            .With("boilers", "boiler,node,max,cost|unit,works,99,price")
            .With("links", "link,from,to,capacity,loss,cost|pipe,works,town,99,0.2,2")
            .With("tanks", "tank,node,max,loss|store,town,99,0.5")
            .Solve();

        // (2 + 2) / 0.8 at once, and twice that after the tank has lost half.
        Assert.Equal(
            ["2 5", "50 10"],
            Read(result, ScenarioFolder.MarginalCostsFile).Select(hour => hour.Cells("works town"))
        );
    }

    [Fact]
    public void In_a_large_plan_marginal_costs_stay_among_the_costs_that_the_case_has()
    {
        var scenario = TestCase.From(Repo.Metro).Build("from=2017-06-01", "to=2017-06-07", "patterns=generated");
        var costs = MarginalCosts
            .Of(scenario, Solving.Solve(scenario, new()).Solution)
            .SelectMany(node => node)
            .ToList();

        // Nothing is cheaper than to dump less and pump less, or dearer than the dearest boiler far away.
        var (pumping, dearest) = (
            scenario.Links.Sum(link => link.Cost),
            scenario.Boilers.Max(boiler => boiler.Cost[0])
        );
        Assert.InRange(costs.Min(), -scenario.Nodes.Max(node => node.DumpCost) - pumping, dearest);
        Assert.InRange(costs.Order().ElementAt(costs.Count / 2), 0, dearest);
    }

    [Fact]
    public void Marginal_costs_say_when_they_leave_out_a_ramp()
    {
        var source = TestCase.From(Repo.Field("marginal-cost-ramp"));
        var (tied, free) = (source.Solve(), source.Solve("boilers.Slow.ramp_up=70"));

        Assert.Equal(
            ["1", "1"],
            Read(tied, ScenarioFolder.MarginalCostsFile).Select(hour => hour["estimate_without_ramps"])
        );
        Assert.Contains("ramps are left out", Summary.Of(tied, [], null, 0).MarginalCosts);
        Assert.Equal(["time", "Town"], Read(free, ScenarioFolder.MarginalCostsFile)[0].Keys);
        Assert.Equal("exact", Summary.Of(free, [], null, 0).MarginalCosts);
    }

    // A unit of CO₂ lets 5 of heat be made at 40 in place of 100.
    [Theory]
    [InlineData("limits.cap.max=0", 300, "exact")]
    [InlineData("limits.cap.max=3", 300, "exact")]
    [InlineData("limits.cap.max=8", 0, "exact")]
    [InlineData("boilers.Gas.min=1", 300, "estimate")]
    public void A_limits_price_is_what_one_more_unit_is_worth(string setting, double price, string basis)
    {
        var row = Assert.Single(
            Read(TestCase.From(Repo.Field("zero-cap-price")).Solve(setting), ScenarioFolder.LimitsFile)
        );

        Assert.Equal(price, row.Number("price"), 0.01);
        Assert.Equal(basis, row["price_is"]);
    }

    [Fact]
    public void Each_asset_has_its_own_totals()
    {
        var result = TestCase
            .Town()
            .With("settings", "setting,value|co2_price,2")
            .With("series", "time,power_price|2026-01-01 00:00,9|2026-01-01 01:00,9")
            .With("sources", "source,node,supply,cost|waste,town,2,1")
            .With("boilers", "boiler,node,max,fuel_price,efficiency,co2|unit,town,50,4,0.5,0.25")
            .With("chps", "chp,node,min,max,fuel1,start_cost|engine,town,1,8,3,7")
            .With("modes", "chp,mode,power1,heat1|engine,on,0.5,1")
            .Solve();

        // The engine runs full. The boiler makes the last 10, from 20 of fuel at 4 + 0.5.
        Assert.Equal(
            ["engine 16 8 48 0 2 1 2 72 55", "unit 10 0 20 5 1 1 0 0 90", "waste 4 0 0 0 2 0 2 0 4"],
            Read(result, ScenarioFolder.AssetsFile)
                .Select(row => row.Cells("asset heat power fuel_used co2 hours_on starts hours_full revenue cost"))
        );
        var summary = Summary.Of(result, [], null, 0);
        Assert.Equal(
            (10, 5, 68, 72 - 55 - 90 - 4),
            (summary.CarbonCost, summary.Co2, summary.FuelUsed, summary.OperatingProfit)
        );
        Assert.Equal(summary.Profit, Totals.Of(result).Money.Values.Sum(), 1e-9);
    }

    private static List<Dictionary<string, string>> Read(VerifiedPlan result, string file) =>
        Table.Parse(Encoding.UTF8.GetString(ScenarioFolder.Render(file, result, Summary.Of(result, [], null, 0))));
}
