namespace HeatSweep.Tests;

public class OptionSizeTests
{
    private const string Header = "option,investment,size_of,sizes,investment_per_size";

    private static readonly TestCase Town = TestCase
        .Town()
        .With("boilers", "boiler,node,min,max,cost,option|unit,town,,50,3,|pump,town,2,8,1,pump")
        .With("tanks", "tank,node,max,max_charge,initial|store,town,40,10,30");

    [Fact]
    public void A_min_and_a_tanks_rates_keep_their_share()
    {
        var source = Town.With(
            "options",
            $"{Header}|pump,,boilers.pump.max,\"2,5; 12\",100|store,7,tanks.store.max,20 100,"
        );

        var (large, small) = (source.Build("build=pump@12 + store@100"), source.Build("build=pump@2.5 + store@20"));

        Assert.Equal(
            (3, 12, 25, 100, 30),
            (
                large.Boilers[1].Min[0],
                large.Boilers[1].Max[0],
                large.Tanks[0].MaxCharge,
                large.Tanks[0].Max,
                large.Tanks[0].Initial
            )
        );
        Assert.Equal((0.625, 5, 15), (small.Boilers[1].Min[0], small.Tanks[0].MaxCharge, small.Tanks[0].Initial));
        Assert.Equal(["pump"], source.Build("build=store@20").Unbuilt);
        Assert.Contains("are of one group", Assert.Single(source.Faults("build=pump@12 + pump@2.5")).Message);
        Assert.Contains("pump@2.5, pump@12", Assert.Single(source.Faults("build=pump")).Message);
    }

    [Theory]
    [InlineData("pump,1,,5 10,", "size_of", "Name the key")]
    [InlineData("pump,1,boilers.pump.max,,", "sizes", "as a list")]
    [InlineData("pump,1,boilers.pump.max,\"5,10\",", "sizes", "as a list")]
    [InlineData("pump,1,boilers.pump.max,5 to 2 step 1,", "sizes", "as a list")]
    [InlineData("pump,1,boilers.pump.max,0 5,", "sizes", "above 0")]
    [InlineData("pump,1,boilers.pump.max,1 to 1e9 step 1,", "sizes", "more than 50")]
    [InlineData("pump,1,boilers.pmup.max,5 10,", "size_of", "Did you mean 'pump'?")]
    [InlineData("pump,1,max,5 10,", "size_of", "is no key")]
    [InlineData("pump,,boilers.pump.max,5 10,", "investment", "The cell is empty")]
    public void A_fault_names_the_cell_and_the_cure(string row, string column, string cure)
    {
        var fault = Assert.Single(Town.With("options", $"{Header}|{row}").Faults());

        Assert.Equal(new Place("options.csv", 2, column), fault.Place);
        Assert.Contains(cure, fault.Message);
    }

    [Theory]
    [InlineData("options", "option,investment,Size (MW)|pump,5,8", "Did you mean 'sizes'?")]
    [InlineData("fixed_costs", "item,EUR|staff,5", "It is not read")]
    [InlineData("shopping", "item,amount|pipes,5", "It is not read")]
    public void What_an_older_case_had_under_a_new_name_is_only_warned_of(string table, string text, string warning)
    {
        var source = Town.With("options", "option,investment|pump,5").With(table, text);

        Assert.Contains(warning, Assert.Single(source.Warnings()).Message);
        Assert.Empty(source.Build().FixedCosts);
    }
}
