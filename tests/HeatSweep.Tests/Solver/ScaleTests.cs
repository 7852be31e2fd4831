namespace HeatSweep.Tests;

/// <summary>Neither a case's units, nor the number that it writes for no limit, changes an answer.</summary>
public class ScaleTests
{
    private const double Gap = 1e-5;

    private static readonly double[] Factors = [1e-3, 1e6, 1, 1e3, 1e-2];

    public static TheoryData<int> Seeds => [.. RandomCases.Seeds(300, 25)];

    public static TheoryData<int> LongSeeds => [.. RandomCases.Seeds(400, 5)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void In_other_units_the_optimum_only_scales(int seed)
    {
        var (heat, money) = (Factors[seed % 5], Factors[seed / 5 % 5]);
        var scenario = Small(seed);

        AssertSameOptimum(Solve(scenario), Solve(Rescale.By(scenario, heat, money)), money);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_vast_limit_gives_the_optimum_of_one_that_is_merely_ample(int seed)
    {
        var scenario = Small(seed);
        var ample = Solve(Rescale.Unlimited(scenario, seed, 3_000));

        var vast = Solve(Rescale.Unlimited(scenario, seed, Math.Pow(10, 7 + seed % 6)));

        AssertSameOptimum(ample, vast, 1);
    }

    [Theory]
    [MemberData(nameof(LongSeeds))]
    public void Beyond_the_reach_of_branch_and_bound_no_bound_falls_under_a_plan(int seed)
    {
        var (heat, money) = (Factors[seed % 5], Factors[(seed + 1 + seed / 5) % 5]);
        var scenario = new RandomCases(seed, 16 * 24).MakeReal(withPatterns: seed % 2 == 0);
        var plain = Solve(Rescale.Unlimited(scenario, seed, 3_000), double.PositiveInfinity);

        var other = Solve(Rescale.Unlimited(Rescale.By(scenario, heat, money), seed, 1e12), double.PositiveInfinity);

        Assert.InRange(plain.Profit, double.MinValue, other.Bound / money + 1e-8 * plain.Ledger.Turnover);
    }

    [Theory]
    [InlineData("vast-tank", 5520.32)]
    [InlineData("vast-link", 11180.96)]
    public void No_bound_lies_under_a_plan_that_is_known(string name, double known)
    {
        var result = TestCase.From(Repo.Field(name)).Solve();

        Assert.Equal(known, result.Profit, 0.01);
        Assert.Equal(known, result.Bound, 0.01);
    }

    [Theory]
    [InlineData("1e7")]
    [InlineData("1e12")]
    public void A_chp_with_no_limit_follows_the_demand(string limit)
    {
        var result = TestCase
            .Town()
            .With("series", "time,power_price|2026-01-01 00:00,1|2026-01-01 01:00,1")
            .With("chps", $"chp,node,min,max,fuel1,fuel_price,start_cost|engine,town,3,{limit},1,3.3,4")
            .With("modes", "chp,mode,power1,heat1|engine,on,1.1,1.1")
            .Solve();

        // Its heat costs 2 after power sales, and it starts once.
        Assert.Equal(-64, result.Profit, 0.001);
        Assert.InRange(result.Bound, -64, -63.99);
    }

    private static Scenario Small(int seed) =>
        (seed % 4) switch
        {
            0 => new RandomCases(seed, 24).Make(withPatterns: true),
            1 => Linear(new RandomCases(seed, 30).MakeReal(withPatterns: false)),
            _ => new RandomCases(seed, 8).MakeReal(withPatterns: false, isStraight: true),
        };

    private static Scenario Linear(Scenario scenario) =>
        scenario with
        {
            Chps = [],
            Limits = [],
            Boilers =
            [
                .. scenario.Boilers.Select(own => new Boiler(own.Name, own.Node, 0, own.Max) { Cost = own.Cost }),
            ],
        };

    private static VerifiedPlan Solve(Scenario scenario, double gap = Gap) =>
        Solving.Solve(scenario, new() { Gap = gap });

    private static void AssertSameOptimum(VerifiedPlan expected, VerifiedPlan actual, double money)
    {
        var noise = 1e-8 * expected.Ledger.Turnover;
        Assert.InRange(expected.Profit, double.MinValue, actual.Bound / money + noise);
        Assert.InRange(actual.Profit / money, expected.Profit - Gap * expected.Ledger.Turnover, expected.Bound + noise);
        Assert.InRange(actual.Gap, 0, Math.Max(expected.Gap, Gap) + 1e-7);
    }
}
