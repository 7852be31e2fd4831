namespace HeatSweep.Tests;

public class LedgerBookingTests : LegalPlanFixture
{
    [Fact]
    public void The_ledger_books_every_kind_of_money()
    {
        var (scenario, plan) = Legal();
        var ledger = new Ledger(Balanced(scenario, plan), plan, scenario.Horizon.All);
        Assert.Equal(50 * 12 * 30, ledger.HeatRevenue);
        Assert.Equal(7 * (3 * 8 + 3 * 16), ledger.PowerRevenue);
        Assert.Equal(12 * 2 * 4, ledger.SourceCost);
        Assert.Equal(8 * 10 * (1 + (6 + 0.2 * 10) / 0.8), ledger.BoilerCost, 9);
        Assert.Equal(6 * (0.5 * 512 + 4) * (2 + 0.1 * 10), ledger.ChpFuelCost, 9);
        Assert.Equal(2 * 9 + 100, ledger.StartCost);
        Assert.Equal(5 * 0.5, ledger.LinkCost);
    }

    [Fact]
    public void The_ledger_books_the_costs_of_real_plants_and_the_misses_of_limits()
    {
        var (scenario, plan) = Legal();
        (plan.Extraction[0][3], plan.SourceHeat[1][3]) = (4, 3);
        scenario = Both(
            Boiler(boiler => boiler with { RunningCost = 2, StopCost = 5, IdleFuel = 1.5, InitialHours = 9 }),
            Both(
                Chp(chp => chp with { PowerCost = 3, HeatCost = -1, StopCost = 70 }),
                Tank(tank => tank with { ChargeEfficiency = 0.5, Cost = 2 })
            )
        )(scenario, plan) with
        {
            Limits =
            [
                new("wear", Quantity.Starts, [new("all", new(0, Length), double.NegativeInfinity, 1)])
                {
                    Plants = [0, 1],
                },
                new("due", Quantity.Heat, [new("a", new(0, 6), 50, 99), new("b", new(6, Length), 0, 99)])
                {
                    Plants = [1],
                    Sources = [0, 1],
                    Penalty = 6,
                },
            ],
        };
        var ledger = new Ledger(Balanced(scenario, plan), plan, scenario.Horizon.All);

        Assert.Equal(7 * (72 - 0.25 * 4), ledger.PowerRevenue);
        Assert.Equal(3 * (72 - 0.25 * 4) - (3 * 9 + 4), ledger.ChpOutputCost);
        Assert.Equal(12 * 2 * 4 + 3 * 5, ledger.SourceCost);
        Assert.Equal(8 * (10 * (1 + 8 / 0.8) + 1.5 * 8), ledger.BoilerCost, 9);
        Assert.Equal((8 * 2, 2 * 5 + 70), (ledger.RunningCost, ledger.StopCost));
        Assert.Equal(2 * (10 * 1 + 3.2) / 0.5, ledger.TankCost, 9);
        Assert.Equal((2, 6 * (50 - 30 - 12 - 3)), (ledger.Miss, ledger.LimitCost));
        Assert.Equal(1000 * (ledger.Shortfall + ledger.Surplus + 2), ledger.ImbalanceCost);
    }
}
