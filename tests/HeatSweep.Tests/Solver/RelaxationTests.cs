using System.Numerics;

namespace HeatSweep.Tests;

/// <summary>The first-order method against sorting and against the simplex method.</summary>
public class RelaxationTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_threshold_is_that_of_the_nearest_point_of_a_simplex(int seed)
    {
        var random = new Random(seed);
        var lanes = Enumerable
            .Range(0, Vector<float>.Count)
            .Select(lane =>
                Enumerable
                    .Range(0, 5 * seed)
                    .Select(option => option == 0 ? 0 : -random.NextSingle() * (1 + lane) / 4)
                    .ToArray()
            )
            .ToList();
        Vector<float>[] values =
        [
            .. lanes[0].Select((_, option) => new Vector<float>([.. lanes.Select(lane => lane[option])])),
        ];
        var threshold = MixPart.Threshold(values);
        Assert.All(lanes, (lane, index) =>
        {
            var bySorting = Enumerable
                .Range(1, lane.Length)
                .Max(count => (lane.OrderDescending().Take(count).Sum() - 1) / count);
            Assert.Equal(bySorting, threshold[index], 1e-4);
        });
    }

    // With straight curves and no minimum times, the relaxation is that of the whole MILP. 70 days span several blocks.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Its_prices_prove_the_optimum_of_the_LP_relaxation(int seed)
    {
        var drawn = new RandomCases(400 + seed, seed % 4 == 0 ? 70 * 24 : 100).Make(withPatterns: seed % 2 == 0);
        var scenario = drawn with
        {
            ImbalancePenalty = 300,

            // With room to dump, the MILP has no cause to narrow a boiler's maximum.
            Nodes = [.. drawn.Nodes.Select(node => node with { DumpMax = 50, DumpCost = 20 })],
            Links = [.. drawn.Links.Select(link => link with { Loss = link.ReverseCapacity.IsZero ? link.Loss : 0 })],
            Boilers = [.. drawn.Boilers.Select(Forgetful)],
            Chps =
            [
                .. drawn.Chps.Select(chp =>
                    Forgetful(chp) with
                    {
                        Fuel = chp.Fuel with { C3 = 0, C2 = 0 },
                        Modes =
                        [
                            .. chp.Modes.Select(mode =>
                                mode with
                                {
                                    MinRun = 1,
                                    Power = mode.Power with { C2 = 0 },
                                    Heat = mode.Heat with { C2 = 0 },
                                }
                            ),
                        ],
                    }
                ),
            ],
        };
        var problem = new Problem(scenario);
        var model = new MilpModel(problem, new(1)).Model;
        using var lp = new Simplex(model);
        Assert.True(lp.Solve(CancellationToken.None));
        var optimum = problem.MoneyUnit * (model.Offset + lp.Values.Zip(lp.Gain, (value, gain) => value * gain).Sum());

        var iterate = FirstIterate.Cold(problem);
        if (SeasonSurvey.IsNeeded(problem))
        {
            new SeasonSurvey(problem).Guide(iterate, CancellationToken.None);
        }

        Pricer.Run(problem, iterate, 150, Tuning.PriceMovement, new());
        var sales = scenario.Nodes.Sum(node => 60 * node.Demand.Over(scenario.Horizon.Count).Sum());
        Assert.InRange(
            PriceBound.Of(scenario, new PriceList(problem).Of(iterate)) - optimum,
            -1e-3 * sales,
            1e-3 * sales
        );

        static T Forgetful<T>(T plant)
            where T : Plant => plant with { MinUp = 1, MinDown = 1 };
    }
}
