using NodaTime;

namespace HeatSweep.Tests;

/// <summary>The dynamic programmes behind the bound, against plain enumeration.</summary>
public class PriceBoundTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_plants_best_is_the_best_of_all_schedules_that_the_verifier_accepts(int seed)
    {
        const int Length = 7;
        var random = new Random(seed);
        var drawn = new RandomCases(seed, Length).Make(withPatterns: false);
        var scenario = new Scenario(drawn.Horizon, [new("node")], 1e4)
        {
            PowerPrice = drawn.PowerPrice,
            Chps = [drawn.Chps[0] with { Node = 0 }],
        };
        var (chp, price) = (
            scenario.Chps[0],
            Enumerable.Range(0, Length).Select(_ => random.Next(-40, 90) * 1.0).ToArray()
        );

        // By hour and mode, from a fine grid of loads.
        var grid = Enumerable
            .Range(0, 2001)
            .Select(step => chp.Min[0] + (chp.Max[0] - chp.Min[0]) * step / 2000)
            .ToList();
        var loads = price
            .Select(
                (heatPrice, t) =>
                    chp
                        .Modes.Select(mode =>
                            grid.MaxBy(x =>
                                heatPrice * mode.Heat.At(x) + scenario.PowerPrice[t] * mode.Power.At(x) - chp.Fuel.At(x)
                            )
                        )
                        .ToArray()
            )
            .ToArray();
        var best = double.NegativeInfinity;
        for (var number = 0; number < Math.Pow(3, Length); number++)
        {
            var plan = new Plan(scenario);
            for (int t = 0, rest = number; t < Length; t++, rest /= 3)
            {
                (plan.ChpMode[0][t], plan.ChpLoad[0][t]) = (rest % 3 - 1, rest % 3 == 0 ? 0 : loads[t][rest % 3 - 1]);
                plan.Surplus[0][t] = plan.ChpHeat(scenario, 0, t);
            }

            var ledger = new Ledger(scenario, plan, scenario.Horizon.All);
            best =
                PlanRules.Check(scenario, plan).Count > 0
                    ? best
                    : Math.Max(
                        best,
                        ledger.Profit + ledger.ImbalanceCost + price.Zip(plan.Surplus[0], (a, b) => a * b).Sum()
                    );
        }

        Assert.InRange(Unit.Of(scenario, chp, 0).BestAt(new(price)), best - 1e-6, best + 1e-3);
    }

    // With whole numbers and no loss, some best plan has whole levels.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_tanks_best_is_the_best_over_whole_levels(int seed)
    {
        var random = new Random(seed);
        var tank = new Tank("tank", 0, 2, 12)
        {
            MaxCharge = random.Next(1, 6),
            MaxDischarge = random.Next(0, 6),
            Initial = random.Next(2, 13),
            Target = random.Next(0, 13),
        };
        double[] price = [.. Enumerable.Range(0, 30).Select(_ => random.Next(-10, 50))];
        var values = new Dictionary<int, double> { [(int)tank.Initial] = 0 };
        foreach (var hourly in price)
        {
            values = (
                from old in values
                from level in Enumerable.Range(2, 11)
                where level - old.Key <= tank.MaxCharge && old.Key - level <= tank.MaxDischarge
                group old.Value - hourly * (level - old.Key) by level
            ).ToDictionary(ways => ways.Key, ways => ways.Max());
        }

        var best = values.Where(level => level.Key >= tank.Target).Max(level => level.Value);
        Assert.Equal(best, LevelValue.BestAt(tank, new(0, 30), new(price)), 6);
    }

    [Fact]
    public void A_lossy_tank_sells_what_is_left()
    {
        var tank = new Tank("tank", 0, 0, 100) { Loss = 0.1 };
        Assert.Equal(-100 + 90 * 5, LevelValue.BestAt(tank, new(0, 2), new([1, 5])), 9);
    }

    [Fact]
    public void Heavy_losses_over_a_long_horizon_stay_finite()
    {
        var tank = new Tank("tank", 0, 0, 100)
        {
            Loss = 0.6,
            MaxCharge = 1,
            MaxDischarge = 0,
        };
        Assert.Equal(2 * 5000, LevelValue.BestAt(tank with { Initial = 50 }, new(0, 5000), -2), 6);
    }

    [Fact]
    public void A_link_earns_in_one_direction_and_pays_the_caps_price()
    {
        var scenario = new Scenario(
            new(Instant.FromUtc(2026, 1, 1, 0, 0), 1, DateTimeZone.Utc),
            [new("a"), new("b")],
            1000
        )
        {
            Links = [new("pipe", 0, 1, 10, 4) { Loss = 0.5 }],
            TransferCap = 3,
        };
        var prices = new Prices(scenario);
        (prices.Heat[0][0], prices.Heat[1][0], prices.Transfer[0]) = (-20, -20, 2);

        // Either way burns half a unit worth −20 and pays 2; only the wider way counts.
        Assert.Equal(10 * (10 - 2) + 3 * 2, PriceBound.Of(scenario, prices));
    }
}
