namespace HeatSweep.Tests;

public class NestingTests
{
    private static readonly TestCase Towns = TestCase.From(Repo.Known("three-towns-1"));

    [Theory]
    [InlineData("transfer_cap=6", "transfer_cap=5")]
    [InlineData("gap=1%", "transfer_cap=5")]
    [InlineData("links.nc.size=x2", "gap=1%")]
    [InlineData("mode_set=full", "mode_set=restricted")]
    [InlineData("patterns=given", "patterns=2")]
    [InlineData("patterns=generated", "patterns=given")]
    [InlineData("tanks.*.max=x2", "gap=1%")]
    [InlineData("boilers.bnorth.min_up=1", "gap=1%")]
    public void A_looser_scenario_contains_a_tighter_one_and_not_the_reverse(string looser, string tighter)
    {
        Assert.True(Nesting.Contains(Towns.Build(looser), Towns.Build(tighter)));
        Assert.False(Nesting.Contains(Towns.Build(tighter), Towns.Build(looser)));
        Assert.Equal(Nesting.Family(Towns.Build(looser)), Nesting.Family(Towns.Build(tighter)));
    }

    [Theory]
    [InlineData("series.power_price=x1.1")]
    [InlineData("demand.north=x0.9")]
    [InlineData("links.nc.loss=0.01")]
    [InlineData("boilers.bsouth.cost=1")]
    [InlineData("chps.c1.start_cost=0")]
    [InlineData("tanks.tnorth.initial=16")]
    [InlineData("settings.imbalance_penalty=20000")]
    [InlineData("to=2026-02-28")]
    public void Scenarios_in_which_a_plan_would_earn_differently_do_not_nest(string setting)
    {
        Assert.False(Nesting.Contains(Towns.Build(setting), Towns.Build()));
        Assert.False(Nesting.Contains(Towns.Build(), Towns.Build(setting)));
    }

    [Fact]
    public void More_capacity_is_not_looser_where_it_makes_a_plant_run()
    {
        var source = TestCase
            .Town()
            .With("boilers", "boiler,node,min,max,cost,must_run|unit,town,5,top,3,yes")
            .With("series", "time,top|2026-01-01 00:00,3|2026-01-01 01:00,30");

        Assert.True(Nesting.Contains(source.Build("series.top=x1.5"), source.Build()));
        Assert.False(Nesting.Contains(source.Build("series.top=x2"), source.Build()));
    }

    [Theory]
    [InlineData(90, 95, true, false)]
    [InlineData(110, 120, false, true)]
    public void An_inverted_interval_is_an_error_and_never_proves_two_scenarios_equal(
        double profit,
        double bound,
        bool contains,
        bool isContained
    )
    {
        var reference = new Figures(100, 101, BoundSource.Prices, 101, 0, null, 0, 0, 0, [], []);
        var scenario = reference with { Profit = profit, Bound = bound };

        Assert.False(Difference.Between(scenario, reference, false, false).CannotTell);
        Assert.Throws<VerificationException>(() => Difference.Between(scenario, reference, contains, isContained));
    }

    [Fact]
    public void Caps_that_cross_in_one_hour_do_not_nest()
    {
        var (wide, narrow) = (
            Towns.Build().CappedAt(Enumerable.Range(0, 48).Select(hour => hour == 30 ? 1.0 : 9)),
            Towns.Build("transfer_cap=2")
        );
        Assert.False(Nesting.Contains(wide, narrow));
    }
}
