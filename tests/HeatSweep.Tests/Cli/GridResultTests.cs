using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

public sealed class GridResultTests : IDisposable
{
    // Two hours bear 2 / 744 of the peak charge: 10 a MW. The pump draws 5 and then 8, and holds 3 of it.
    private static readonly TestCase Metered = TestCase
        .Town()
        .With("settings", "setting,value|currency,EUR|heat_unit,MWh|imbalance_penalty,5000")
        .With("series", "time,power_price|2026-01-01 00:00,20|2026-01-01 01:00,40")
        .With("boilers", "boiler,node,max,cost,efficiency,meter|unit,town,50,90,,|pump,town,16,,2,works")
        .With("meters", "meter,buy_fee,load,peak_charge|works,4,1,3720")
        .With("reserves", "reserve,direction,plants,price,max|afrr,up,pump,7,3");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_files_show_what_is_bought_and_held_and_verify_checks_them()
    {
        var source = _scratch.Write("case", Metered);

        var printed = (await Tool.RunAsync("solve", source, "--set", "gap=0", "--out", _scratch["out"])).Expect(0).Out;

        Assert.Equal(
            ["-6 3", "-9 3"],
            Table.Read(_scratch["out/plan.csv"]).Select(row => row.Cells("works.net pump.afrr"))
        );
        Assert.Equal(
            [
                "heat sales 30 0",
                "afrr 6 42",
                "power bought 15 -480",
                "fees on power bought 15 -60",
                "peak charges  -90",
                "variable cost of heat 4 -360",
            ],
            Table.Read(_scratch["out/budget.csv"]).Select(row => row.Cells("item quantity amount"))
        );

        // The pump has 13 of the 15 that are bought, and 8 of the peak's 9.
        Assert.Equal(
            ["unit 0 360", "pump 42 552", "works 0 78"],
            Table.Read(_scratch["out/assets.csv"]).Select(row => row.Cells("asset revenue cost"))
        );
        Assert.Contains("It buys 15 MWh of power for 630 EUR, with fees and 90 EUR of peak charges counted.", printed);
        Assert.Contains("Power and reserves", File.ReadAllText(_scratch["out/report.html"]));
        (await Tool.RunAsync("verify", source, _scratch["out"])).Expect(0);

        var summary = JsonNode.Parse(File.ReadAllText(_scratch["out/summary.json"]));
        summary["grid"]["peaks"][0]["peak"] = 8;
        File.WriteAllText(_scratch["out/summary.json"], summary.ToJsonString());
        Assert.Contains("figures under grid", (await Tool.RunAsync("verify", source, _scratch["out"])).Expect(1).Out);
    }

    [Fact]
    public async Task Power_beyond_a_meters_limit_makes_the_plan_imbalanced()
    {
        var source = _scratch.Write("case", Metered);

        var printed = (
            await Tool.RunAsync("solve", source, "--set", "meters.works.buy_max=0.25", "--out", _scratch["out"])
        )
            .Expect(3)
            .Out;

        Assert.Contains(
            "The meter works passes its buy_max or sell_max by 1.5 MWh in all, first at 2026-01-01 00:00.",
            printed
        );
        Assert.Equal(
            1.5 * 5000,
            (double)JsonNode.Parse(File.ReadAllText(_scratch["out/summary.json"]))["cost"]["imbalance"],
            6
        );
    }

    [Fact]
    public void Heat_from_behind_a_meter_costs_the_price_of_the_side_that_it_is_on()
    {
        var source = Metered.With("meters", "meter,buy_fee,sell_fee,load|works,4,6,-7").Without("reserves");
        var result = source.Solve("boilers.pump.max=30");

        // The panels cover the first hour's 5, so more heat takes power that would be sold. In the second, it is bought.
        Assert.Equal(
            [(20 - 6) / 2.0, (40 + 4) / 2.0],
            MarginalCosts.Of(result.Scenario, result.Solution)[0].Select(cost => Math.Round(cost, 5))
        );
        Assert.False(GridMargins.AreEstimates(result.Scenario, result.Plan));
    }

    [Fact]
    public void A_boiler_with_no_limit_but_its_connection_is_proven()
    {
        var result = Metered
            .With("meters", "meter,buy_fee,buy_max|works,4,8")
            .Without("reserves")
            .Solve("boilers.pump.max=1e9");

        // It draws 5 at 24 and 8 at 44, and the other boiler makes 4.
        Assert.Equal(-120 - 352 - 360, result.Profit, 1e-6);
        Assert.Equal(result.Profit, result.Bound, 0.01);
    }

    [Theory]
    [InlineData("Works")]
    [InlineData("Suburb")]
    public void A_month_of_the_sample_is_proven_closely_wherever_its_pump_stands(string node)
    {
        var result = TestCase
            .From(Repo.At("samples/grid-town"))
            .Solve("from=2026-04-01", "to=2026-04-30", "gap=0.3%", $"boilers.heat-pump.node={node}");

        Assert.InRange(result.Gap, 0, 0.003);
        Assert.False(result.Ledger.IsImbalanced);
    }
}
