namespace HeatSweep.Tests;

public class PropertyTests
{
    public static IEnumerable<object[]> SmallCases =>
        RandomCases.Seeds(9, 28).Select(seed => new object[] { seed, seed % 3 != 0, seed > 22 });

    public static IEnumerable<object[]> LongCases =>
        RandomCases.Seeds(101, 10).Select(seed => new object[] { seed, seed % 2 == 0, seed > 104 });

    [Theory]
    [MemberData(nameof(SmallCases))]
    public void The_windowed_plan_verifies_and_with_its_bound_brackets_the_optimum(
        int seed,
        bool withPatterns,
        bool isReal
    )
    {
        var cases = new RandomCases(seed, withPatterns ? 30 + seed % 5 * 6 : 10);
        var scenario = isReal ? cases.MakeReal(withPatterns, isStraight: true) : cases.Make(withPatterns);
        var windowed = FirstPass(scenario, monthly: true);

        // A tank that can lose surplus by turns makes a few of these too hard to finish. Plan and bound still hold.
        var (plan, bound, isComplete) = WholeMilp.Solve(scenario, isReal ? 100 : long.MaxValue, CancellationToken.None);
        Assert.Empty(PlanRules.Check(scenario, plan));

        // With given patterns or straight curves the MILP's plan and bound meet. With curves, the optimum lies between
        // them.
        var (optimum, slack) = (
            new Ledger(scenario, plan, scenario.Horizon.All).Profit,
            1e-6 * windowed.Ledger.Turnover
        );
        Assert.True(windowed.Profit <= bound + slack, $"The plan, {windowed.Profit}, beats the MILP's bound, {bound}.");
        Assert.True(
            optimum <= windowed.SiteBound + slack,
            $"The MILP's plan, {optimum}, beats the site bound, {windowed.SiteBound}."
        );
        Assert.True(windowed.SiteBound <= windowed.PriceBound);
        Assert.InRange(
            bound - optimum,
            -slack,
            !isComplete ? double.MaxValue
                : withPatterns || isReal ? slack
                : 0.01 * windowed.Ledger.Turnover
        );
    }

    [Theory]
    [MemberData(nameof(LongCases))]
    public void Across_a_months_end_both_decompositions_verify_and_keep_under_each_others_bound(
        int seed,
        bool withPatterns,
        bool isReal
    )
    {
        var cases = new RandomCases(seed, 20 * 24 + seed % 7);
        var scenario = isReal ? cases.MakeReal(withPatterns) : cases.Make(withPatterns);
        var (monthly, whole) = (FirstPass(scenario, monthly: true), FirstPass(scenario, monthly: false));
        Assert.True(
            Math.Max(monthly.Profit, whole.Profit)
                <= Math.Min(monthly.Bound, whole.Bound) + 1e-6 * whole.Ledger.Turnover
        );
    }

    /// <summary>No gap is too wide for it, so it has no further dives and no branch and bound.</summary>
    private static VerifiedPlan FirstPass(Scenario scenario, bool monthly) =>
        VerifiedPlan.Of(scenario, new ScenarioSolver(scenario, new(double.PositiveInfinity, monthly)).Solve());
}
