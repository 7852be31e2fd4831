namespace HeatSweep.Tests;

/// <summary>Whole years of small networks, which must come out exact or nearly so.</summary>
public class TownTests
{
    private static readonly TestCase Town = TestCase.From(Repo.At("tests/data/towns/town"));
    private static readonly TestCase Villages = TestCase.From(Repo.At("tests/data/towns/villages"));

    // The optima are those of a separate dynamic programme. Each has under half a MWh of surplus, which pays at this
    // penalty.
    [Theory]
    [InlineData(1, 4_267_793.32)]
    [InlineData(2, 4_659_865.25)]
    public void A_town_with_no_tank_is_solved_exactly(int engines, double optimum)
    {
        var result = WithEngines(engines).Without("tanks").Without("patterns").Solve("gap=0.001%");
        Assert.Equal(optimum, result.Profit, 0.02);
        Assert.Equal(optimum, result.SiteBound.Value, 0.02);
    }

    [Fact]
    public void A_sliver_of_imbalance_is_not_taken_while_the_gap_can_be_reached_without()
    {
        var result = WithEngines(1).Without("tanks").Without("patterns").Solve("gap=0.1%");
        Assert.Equal(0, result.Ledger.Shortfall + result.Ledger.Surplus);
        Assert.InRange(result.Gap, 1e-4, 1e-3);
    }

    [Theory]
    [InlineData(1, "generated")]
    [InlineData(1, "given")]
    [InlineData(2, "generated")]
    public void A_town_with_tanks_is_proven_within_a_twentieth_of_a_percent(int engines, string patterns)
    {
        var result = WithEngines(engines).Solve("gap=0.05%", $"patterns={patterns}");
        Assert.Equal(0, result.Ledger.Shortfall + result.Ledger.Surplus);
        Assert.InRange(result.Gap, 0, 5e-4);
    }

    [Fact]
    public void Villages_whose_boilers_could_balance_every_hour_have_no_imbalance()
    {
        var result = Villages.Without("tanks").Solve("from=2025-04-01", "to=2025-08-31", "gap=2%");
        Assert.Equal(0, result.Ledger.Shortfall + result.Ledger.Surplus);
        Assert.InRange(result.Gap, 0, 0.02);
    }

    [Fact]
    public void A_network_that_is_only_an_LP_reaches_a_gap_of_zero()
    {
        var result = Villages
            .Without("chps")
            .Without("modes")
            .Solve("boilers.*.min=0", "boilers.*.start_cost=0", "to=2025-06-30");
        Assert.InRange(Gap.Between(result.Profit, result.PriceBound), 0, Gap.Slack);
    }

    // No hour can use 200 of any of them, so the optimum is the same with that limit.
    [Theory]
    [InlineData("boilers.gas-town.max")]
    [InlineData("boilers.wood-town.max")]
    [InlineData("links.*.size")]
    [InlineData("nodes.*.dump_max")]
    [InlineData("tanks.*.max_charge")]
    public void A_limit_of_a_billion_does_not_spoil_the_bound(string key)
    {
        var (endless, ample) = (
            Villages.Solve($"{key}=1e9", "to=2025-02-15", "gap=1%"),
            Villages.Solve($"{key}=200", "to=2025-02-15", "gap=1%")
        );
        Assert.InRange(endless.Gap, 0, 0.01);
        Assert.InRange(endless.PriceBound, ample.Profit, 1.02 * ample.PriceBound);
    }

    private static TestCase WithEngines(int engines)
    {
        var town = Town;
        foreach (var table in engines == 1 ? (string[])["chps", "modes", "patterns", "tanks"] : [])
        {
            var rows = System
                .Text.Encoding.UTF8.GetString(town.Files[$"{table}.csv"])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries);
            town = town.With(
                table,
                string.Join('|', rows.Where(row => !row.Contains("engine2", StringComparison.Ordinal)))
            );
        }

        return town;
    }
}
