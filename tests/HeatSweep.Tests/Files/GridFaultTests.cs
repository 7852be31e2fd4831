namespace HeatSweep.Tests;

public class GridFaultTests
{
    private static readonly TestCase Metered = TestCase
        .Town()
        .With("series", "time,power_price,called|2026-01-01 00:00,40,0.2|2026-01-01 01:00,50,0.9")
        .With("boilers", "boiler,node,max,cost,meter|unit,town,50,90,|pump,town,9,,works")
        .With("meters", "meter,buy_fee|works,5")
        .With("reserves", "reserve,direction,plants,price,activation|afrr,up,pump,10,called");

    [Theory]
    [InlineData(
        "boilers",
        "boiler,node,max,meter|pump,town,9,wroks",
        "boilers.csv, row 2, column meter: There is no meter 'wroks'. Did you mean 'works'?"
    )]
    [InlineData(
        "reserves",
        "reserve,direction,plants,price|afrr,up,pump + pumq,1",
        "reserves.csv, row 2, column plants: There is no CHP or boiler 'pumq'. Did you mean 'pump'?"
    )]
    [InlineData(
        "reserves",
        "reserve,direction,plants,price|afrr,up,unit,1",
        "column plants: The boiler 'unit' has no meter"
    )]
    [InlineData(
        "reserves",
        "reserve,direction,plants,price,activation|afrr,up,pump,1,20",
        "column activation: '20' is not a share"
    )]
    [InlineData(
        "reserves",
        "reserve,direction,plants,price,activation|afrr,up,pump,1,2 * called",
        "column activation: It is 1.8 at 2026-01-01 01:00. Make it a share"
    )]
    [InlineData(
        "reserves",
        "reserve,direction,plants,price|afrr,both,pump,1",
        "column direction: 'both' will not do. Write one of up, down"
    )]
    [InlineData(
        "reserves",
        "reserve,direction,plants,price|heat,up,pump,1",
        "column reserve: A plan has a column PLANT.heat already"
    )]
    [InlineData(
        "meters",
        "meter,buy_fee,sell_fee|works,5,-6",
        "column sell_fee: At 2026-01-01 00:00 the two fees add up to -1"
    )]
    [InlineData("meters", "meter,peak_per|works,week", "column peak_per: 'week' will not do")]
    [InlineData("meters", "meter|works|Works", "row 3, column meter: There is a meter 'Works' already")]
    [InlineData(
        "series",
        "time,called|2026-01-01 00:00,0|2026-01-01 01:00,0",
        "meters.csv, row 2, column meter: A meter buys power at the series `power_price`"
    )]
    [InlineData(
        "tanks",
        "tank,node,max,initial,max_discharge|t,town,20 - 15 * hour,20,2",
        "cannot bring the level under its max of 5 by 2026-01-01 01:00"
    )]
    [InlineData(
        "tanks",
        "tank,node,max,initial|t,town,20 - 15 * hour,20",
        "The tank must end at 20, but then holds at most 5"
    )]
    [InlineData(
        "formulas",
        "name,formula|called,1",
        "formulas.csv, row 2, column name: 'called' is given at series.csv"
    )]
    public void A_fault_names_its_cell_and_its_cure(string table, string text, string message) =>
        Assert.Contains(message, Assert.Single(Metered.With(table, text).Faults()).ToString());

    [Fact]
    public void A_boiler_that_pays_for_its_power_twice_is_warned_of()
    {
        Assert.Empty(Metered.Warnings());

        var source = Metered
            .With("formulas", "name,formula|bought,power_price + 3")
            .With("boilers", "boiler,node,max,fuel_price,meter|pump,town,9,bought,works");

        Assert.Contains("'pump' pays for its power twice", Assert.Single(source.Warnings()).Message);
    }

    [Theory]
    [InlineData("boilers", "boiler,node,max,cost,meter|pump,town,9,power_price,works", "in a cost that follows")]
    [InlineData("boilers", "boiler,node,max,meter|pump,town,1e9,works", "Write the plant's real size")]
    [InlineData("meters", "meter,buy_fee|works,power_price + 10", "paid for twice")]
    [InlineData("meters", "meter,buy_fee|works,\"if(month = 1 or 2, 9, 5)\"", "always true")]
    [InlineData("meters", "meter,buy_fee|works,\"if(hour >= 22 and hour < 6, 1, 5)\"", "never true")]
    public void A_likely_slip_is_warned_of(string table, string text, string message) =>
        Assert.Contains(message, Assert.Single(Metered.With(table, text).Warnings()).Message);

    [Fact]
    public void A_reserve_that_its_connection_could_not_deliver_is_warned_of()
    {
        var source = Metered.With("meters", "meter,buy_max|works,2");

        Assert.Empty(
            source
                .With("reserves", "reserve,direction,plants,price,max,activation|fall,down,pump,9,2,called")
                .Warnings()
        );
        Assert.Contains(
            "Up to 9 may be held",
            Assert
                .Single(
                    source
                        .With("reserves", "reserve,direction,plants,price,activation|fall,down,pump,9,called")
                        .Warnings()
                )
                .Message
        );
    }

    [Fact]
    public void A_peak_charge_in_a_setting_leaves_no_heat_unserved()
    {
        var source = Metered.With("boilers", "boiler,node,max,meter|pump,town,20,works").Without("reserves");

        // The two hours bear 2 / 744 of it, which is as much as the case's own penalty.
        Assert.Equal(-10 * 45 - 20 * 55 - 20 * 10_000, source.Solve("meters.works.peak_charge=3720000").Profit, 0.01);
    }

    [Fact]
    public void A_row_that_totals_the_fixed_costs_is_warned_of() =>
        Assert.Contains(
            "count twice",
            Assert
                .Single(TestCase.Town().With("fixed_costs", "item,amount|staff,70|rent,20|I alt,90").Warnings())
                .Message
        );

    [Fact]
    public void An_older_case_keeps_its_own_notes_under_the_new_names()
    {
        var source = TestCase
            .Town()
            .With("boilers", "boiler,node,max,cost,meter|unit,town,50,3,no. 4711")
            .With("reserves", "item,amount|oil in store,40")
            .With("formulas", "name,source|degree days,the handbook");

        Assert.Equal(-90, source.Solve().Profit);
        Assert.Contains(source.Warnings(), warning =>
            warning.Message.Contains("no table `meters`", StringComparison.Ordinal)
        );
        Assert.Equal(-90, TestCase.Town().With("meters", "meter,reading,load|4711,12,3|4711,15,4").Solve().Profit);
    }
}
