namespace HeatSweep.Tests;

/// <summary>With meters and reserves, the planner, both bounds and the MILP are held against each other.</summary>
public class GridPropertyTests
{
    public static TheoryData<int> SmallSeeds => [.. RandomCases.Seeds(500, 36)];

    public static TheoryData<int> LongSeeds => [.. RandomCases.Seeds(2_000, 6)];

    public static TheoryData<int> FewSeeds => [.. RandomCases.Seeds(3_000, 10)];

    [Theory]
    [MemberData(nameof(SmallSeeds))]
    public void The_first_plan_and_its_bounds_bracket_the_optimum(int seed)
    {
        var (withPatterns, isStraight) = (seed % 3 == 0, seed % 4 != 0);
        var scenario = new RandomCases(seed, withPatterns ? 30 : 8).MakeWithGrid(withPatterns, isStraight);

        var first = Solve(scenario, double.PositiveInfinity);
        var (plan, bound, isComplete) = WholeMilp.Solve(scenario, 100, CancellationToken.None);

        var slack = 1e-6 * first.Ledger.Turnover;
        Assert.InRange(first.Profit, double.MinValue, bound + slack);

        // On curves, the MILP's own plan may pass a ramp by a little.
        if (withPatterns || isStraight || PlanRules.Check(scenario, plan).Count == 0)
        {
            Assert.Empty(PlanRules.Check(scenario, plan));
            var optimum = new Ledger(scenario, plan, scenario.Horizon.All).Profit;
            Assert.InRange(
                optimum,
                isComplete && (withPatterns || isStraight) ? bound - slack : double.MinValue,
                first.Bound + slack
            );
        }
    }

    [Theory]
    [MemberData(nameof(LongSeeds))]
    public void Across_a_months_end_both_decompositions_keep_under_each_others_bound(int seed)
    {
        var scenario = new RandomCases(seed, 19 * 24 + seed % 7).MakeWithGrid(withPatterns: seed % 2 == 0);

        var (monthly, whole) = (
            Solve(scenario, double.PositiveInfinity),
            Solve(scenario, double.PositiveInfinity, isMonthly: false)
        );

        Assert.InRange(
            Math.Max(monthly.Profit, whole.Profit),
            double.MinValue,
            Math.Min(monthly.Bound, whole.Bound) + 1e-6 * whole.Ledger.Turnover
        );
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void In_other_units_the_optimum_only_scales(int seed)
    {
        var (heat, money) = (Math.Pow(1e3, seed % 4 - 1), Math.Pow(1e3, seed % 3 - 1));
        var scenario = new RandomCases(seed, 6).MakeWithGrid(withPatterns: false, isStraight: true);

        var (plain, other) = (Solve(scenario, 1e-5), Solve(Rescale.By(scenario, heat, money), 1e-5));

        Assert.Equal(plain.Profit, other.Profit / money, 2e-5 * plain.Ledger.Turnover);
        Assert.InRange(plain.Profit, double.MinValue, other.Bound / money + 1e-8 * plain.Ledger.Turnover);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void With_nothing_to_schedule_the_prices_alone_prove_the_optimum(int seed)
    {
        var drawn = new RandomCases(seed, 30).MakeWithGrid(withPatterns: false);
        var scenario = drawn with
        {
            Chps = [],
            Limits = [],
            Tanks = [],
            Links = [.. drawn.Links.Select(link => link with { Loss = 0 })],
            Boilers =
            [
                .. drawn.Boilers.Select(own => new Boiler(own.Name, own.Node, 0, own.Max)
                {
                    Meter = 0,
                    Efficiency = own.Efficiency,
                    ReserveMax = own.ReserveMax,
                }),
            ],
            Reserves =
            [
                .. drawn.Reserves.Select(reserve =>
                    reserve with
                    {
                        Plants = [.. Enumerable.Range(0, drawn.Boilers.Count)],
                        AllowsStandby = false,
                    }
                ),
            ],
        };

        var (plan, prices) = WholeLp.Solve(new(scenario), CancellationToken.None).Value;

        var result = VerifiedPlan.Of(scenario, new(plan, prices));
        Assert.Equal(result.Profit, result.PriceBound, 1e-6 * result.Ledger.Turnover);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void Any_prices_and_cuts_give_a_bound(int seed)
    {
        var (scenario, random) = (
            new RandomCases(seed, 8).MakeWithGrid(withPatterns: false, isStraight: true),
            new Random(seed)
        );
        var best = Solve(scenario, double.PositiveInfinity);
        var (prices, certificate) = (best.Solution.Prices, best.Solution.Certificate);
        foreach (var column in prices.Grid.Columns)
        {
            Array.ConvertAll(column, price => price + 30 * (random.NextDouble() - 0.5)).CopyTo(column, 0);
        }

        List<PeakCuts> cuts =
        [
            .. scenario.Meters.Select(meter => new PeakCuts(
                meter.Name,
                [.. meter.Peaks.Select(_ => new[] { random.NextDouble(), 1 + 9 * random.NextDouble() })]
            )),
        ];
        var other = certificate with { Detail = certificate.Detail with { Peaks = cuts } };

        var least = best.Profit - 1e-7 * best.Ledger.Turnover;
        Assert.InRange(PriceBound.Of(scenario, prices), least, double.MaxValue);
        Assert.InRange(SiteBound.Of(new(scenario), prices, other), least, double.MaxValue);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void The_budget_and_the_assets_each_add_up_to_the_profit(int seed)
    {
        var scenario = new RandomCases(seed, 30).MakeWithGrid(withPatterns: seed % 2 == 0);
        var (result, all) = (Solve(scenario, double.PositiveInfinity), scenario.Horizon.All);
        var ledger = result.Ledger;

        var ofAssets = AssetTotal.Of(scenario, result.Plan).Sum(asset => asset.Revenue - asset.Cost);
        Assert.Equal(
            ledger.OperatingProfit,
            new Budget(scenario, result.Plan, all).Lines().Sum(line => line.Amount ?? 0),
            1e-9 * ledger.Turnover
        );
        Assert.Equal(
            ledger.OperatingProfit,
            ledger.HeatRevenue + ofAssets - ledger.DumpCost - ledger.LimitCost,
            1e-9 * ledger.Turnover
        );
        Assert.Equal(ledger.OperatingProfit, Reports.Totals.Of(result).Money.Values.Sum(), 1e-9 * ledger.Turnover);
    }

    private static VerifiedPlan Solve(Scenario scenario, double gap, bool isMonthly = true) =>
        Solving.Solve(scenario, new() { Gap = gap, IsMonthly = isMonthly });
}
