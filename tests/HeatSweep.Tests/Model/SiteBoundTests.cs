using NodaTime;

namespace HeatSweep.Tests;

/// <summary>The site bound against the whole MILP in SCIP, with certificates that no solver would write.</summary>
public class SiteBoundTests
{
    public static TheoryData<int> Seeds => [.. RandomCases.Seeds(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_certificate_proves_less_than_a_plan_earns(int seed)
    {
        var hasPatterns = seed % 2 == 0;
        var scenario = new RandomCases(200 + seed, hasPatterns ? 31 : 9).Make(hasPatterns);
        var best = new Ledger(
            scenario,
            WholeMilp.Solve(scenario, long.MaxValue, CancellationToken.None).Plan,
            scenario.Horizon.All
        );
        var (map, random) = (new SiteMap(scenario), new Random(seed));
        var good = new ScenarioSolver(scenario, new(double.PositiveInfinity)).Solve();

        // Near the solver's own prices the bound is tight, so that a fault would show.
        foreach (var noise in (double[])[0, 0, 0, 0, 0, 0, 0.5, 0.5, 5, 5, 80])
        {
            var detail = new SiteDetail(
                [.. map.Units.Where(_ => random.Next(2) == 0).Take(3).Select(unit => unit.Plant.Name)],
                [.. scenario.Links.Where(_ => random.Next(2) == 0).Select(link => link.Name)],
                random.Next(2) * random.NextDouble(),
                random.Next(2) * 0.01,
                random.Next(1, 9)
            );
            var (prices, certificate) = (new Prices(scenario), SiteCertificate.Blank(scenario, detail));
            foreach (
                var (from, to) in good
                    .Prices.Columns.Concat(good.Certificate.Columns)
                    .Zip(prices.Columns.Concat(certificate.Columns))
            )
            {
                from.Select(price =>
                        price + noise * (to == prices.Transfer ? random.NextDouble() : random.NextDouble() - 0.5)
                    )
                    .ToArray()
                    .CopyTo(to, 0);
            }

            Assert.Empty(SiteBound.Check(map, certificate));
            Assert.InRange(SiteBound.Of(map, prices, certificate), best.Profit - 1e-7 * best.Turnover, double.MaxValue);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void One_site_with_a_tank_is_bounded_exactly_whatever_the_prices(int seed)
    {
        var drawn = new RandomCases(300 + seed, 40).Make(withPatterns: true);
        var scenario = drawn with
        {
            Nodes = [drawn.Nodes[0]],
            Links = [],
            TransferCap = null,
            Sources = [],
            Chps = [drawn.Chps[0] with { Node = 0 }],
            Boilers = [drawn.Boilers[0]],
            Tanks = [.. drawn.Tanks.Take(1).Select(tank => tank with { Node = 0 })],
        };
        var best = new Ledger(
            scenario,
            WholeMilp.Solve(scenario, long.MaxValue, CancellationToken.None).Plan,
            scenario.Horizon.All
        );
        var certificate = SiteCertificate.Blank(scenario, new(["c0", "b0"], [], 0, 0, 1));
        Assert.Equal(best.Profit, SiteBound.Of(new(scenario), new(scenario), certificate), 1e-6 * best.Turnover);
    }

    // With decimals, the offers add up to a hair under the tank's rate, which once left a sliver of no slope in the
    // gain. The tank gives 10 in the first hour, and is filled again in the second at 20.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Corners_that_rounding_leaves_side_by_side_do_not_lower_the_bound(int seed)
    {
        var tenths = seed / 10.0;
        var scenario = TestCase
            .Town()
            .With("boilers", $"boiler,node,max,cost|a,town,90,gas|b,town,{10 + tenths:0.0},32|c,town,50,40")
            .With("tanks", "tank,node,max,max_charge,max_discharge,initial,target|store,town,20,10,10,10,10")
            .With("demand", TestCase.Hourly("town", new(2026, 1, 1), [Math.Round(90 + tenths, 1), 50]))
            .With("series", TestCase.Hourly("gas", new(2026, 1, 1), [30, 20]))
            .Build();
        var certificate = SiteCertificate.Blank(scenario, new([], [], 0, 0, 1));
        Assert.Equal(-(80 + tenths) * 30 - 60 * 20, SiteBound.Of(new(scenario), new(scenario), certificate), 1e-6);
    }

    // The engine makes 10 or nothing and earns 30 an hour. The village takes 4, and more would be surplus there or
    // here.
    [Theory]
    [InlineData("")]
    [InlineData("pipe")]
    public void A_site_cannot_sell_more_than_its_neighbour_can_use(string joined)
    {
        var horizon = new Horizon(Instant.FromUtc(2026, 1, 1, 0, 0), 1, DateTimeZone.Utc);
        var scenario = new Scenario(horizon, [new("works"), new("village") { Demand = 4 }], 100)
        {
            Links = [new("pipe", 0, 1, 10)],
            Boilers = [new("engine", 0, 10, 10) { Cost = -3 }, new("backup", 1, 0, 10) { Cost = 5 }],
        };
        var certificate = SiteCertificate.Blank(scenario, new(["engine"], joined.Length > 0 ? [joined] : [], 0, 0, 1));
        certificate.Forward[0][0] = 5;
        Assert.Equal(-4 * 5, SiteBound.Of(new(scenario), new(scenario), certificate), 6);
    }

    [Theory]
    [InlineData("nobody", "pipe", 0, 0, 1, 0, "no plant")]
    [InlineData("unit", "nothing", 0, 0, 1, 0, "no link")]
    [InlineData("unit", "pipe", -1, 0, 1, 0, "out of range")]
    [InlineData("unit", "pipe", double.NaN, 0, 1, 0, "out of range")]
    [InlineData("unit", "pipe", 0, -0.1, 1, 0, "out of range")]
    [InlineData("unit", "pipe", 0, 0, 0, 0, "out of range")]
    [InlineData("unit", "pipe", 0, 0, 1, double.NaN, "not a number")]
    [InlineData("unit", "pipe", 0, 0, 1, 1e300, "not a number")]
    [InlineData("unit slow", "pipe", 0, 0, 1, 0, "too many plants")]
    public void A_certificate_that_could_prove_anything_is_refused(
        string plants,
        string link,
        double tolerance,
        double coarsening,
        int pieces,
        double price,
        string fault
    )
    {
        var scenario = TestCase
            .Town()
            .With("nodes", "node|town|works")
            .With("links", "link,from,to,capacity|pipe,works,town,50")
            .With("boilers", "boiler,node,min,max,cost,min_up|unit,town,1,50,3,200|slow,town,1,5,3,200")
            .Build();
        var certificate = SiteCertificate.Blank(
            scenario,
            new(plants.Split(' '), [link], tolerance, coarsening, pieces)
        );
        certificate.Forward[0][1] = price;
        Assert.Contains(fault, Assert.Single(SiteBound.Check(new(scenario), certificate)).Message);
    }

    [Fact]
    public void A_proof_does_not_stand_for_prices_that_have_changed_since()
    {
        var scenario = TestCase.From(Repo.Known("three-towns-1")).Build();
        var solution = new ScenarioSolver(scenario, new(1)).Solve();
        var proven = VerifiedPlan.Of(scenario, solution).SiteBound;
        Array.ForEach(solution.Certificate.Forward, prices => Array.Fill(prices, 500));
        Assert.True(VerifiedPlan.Of(scenario, solution).SiteBound > proven);
    }
}
