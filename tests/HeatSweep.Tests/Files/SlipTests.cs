using System.Text;

namespace HeatSweep.Tests;

/// <summary>Slips that keep the format's rules, ordinary extras, and the advice that each gets.</summary>
public class SlipTests
{
    private static readonly TestCase Town = TestCase
        .Town()
        .With("series", "time,gas|2026-01-01 00:00,30|2026-01-01 01:00,38")
        .With("boilers", "boiler,node,max,cost,fuel_price|unit,town,50,20,gas|spare,town,50,90,");

    [Theory]
    [InlineData("vary: { boilers.unit.cost: [30,5, 40,2] }", "Write 30.5")]
    [InlineData("vary: { series.gas: [x0,7,x1,3] }", "Write x0.7")]
    [InlineData("vary: { cut_ratio: [0%, 12,5%] }", "Write 12.5%")]
    [InlineData("vary: { boilers.unit.cost: [1, 2], boilers.*.cost: [3, 4] }", "overwrites it")]
    [InlineData("vary: { demand.town: [x1, x2] }\nscenarios: { a: { demand.*: 5 } }", "overwrites it")]
    [InlineData("vary: { modes.C.I.min_run: [1, 2], modes.C.*.min_run: [3, 4] }", "overwrites it")]
    [InlineData("vary: { modes.C.I.min_run: [1, 2], modes.I.min_run: [3, 4] }", "overwrites it")]
    [InlineData("vary: { series.gas: [-30%] }", "x0.7")]
    [InlineData("vary: { boilers.unit.efficiency: [+10%] }", "x1.1")]
    public void A_slip_in_a_sweep_is_refused(string sweep, string message) =>
        Assert.Contains(
            message,
            Assert.Single(Assert.Throws<BadInputException>(() => Warnings(Town, sweep)).Faults).Message
        );

    [Theory]
    [InlineData("vary: { boilers.unit.cost: [0.9, 1.1] }", "write x0.9")]
    [InlineData("vary: { demand.*: [1.2] }", "write x1.2")]
    [InlineData("vary: { boilers.*.start_cost: [x1, x2] }", "changes nothing")]
    [InlineData("vary: { mode_set: [full, restricted] }", "restricted_months")]
    [InlineData("vary: { cut_ratio: [0%, 20%] }", "no link counts as transfer")]
    [InlineData("set: { cut_basis: peak }", "no `cut_ratio`")]
    [InlineData("scenarios: { a: {}, b: { boilers.unit.start_cost: 9 } }", "idles for free")]
    [InlineData("vary: { boilers.unit.cost: [10,20,30] }", null)]
    [InlineData("vary: { boilers.unit.cost: [20, 25] }\nscenarios: { a: { boilers.*.cost: x2 } }", null)]
    [InlineData("vary: { boilers.*.cost: [10, 25] }\nscenarios: { a: { boilers.unit.cost: 7 } }", null)]
    [InlineData("vary: { boilers.unit.efficiency: [0.9, 0.95] }", null)]
    [InlineData("vary: { boilers.unit.fuel_price: [50, gas] }", null)]
    public void A_doubtful_sweep_gets_one_warning_and_a_sound_one_none(string sweep, string? message) =>
        Assert.Collection(
            Warnings(Town, sweep),
            message is null ? [] : [warning => Assert.Contains(message, warning.Message)]
        );

    [Fact]
    public void A_series_that_only_the_sweep_uses_is_not_unused()
    {
        var source = Town.With("series-more", "time,dear|2026-01-01 00:00,50|2026-01-01 01:00,50");

        Assert.Single(Warnings(source, ""));
        Assert.Empty(Warnings(source, "scenarios: { a: {}, b: { series.gas: dear } }"));
    }

    [Fact]
    public void Each_doubtful_row_of_a_case_gets_its_warning()
    {
        var source = Town.With("nodes", "node|town|junction|end|blind")
            .With("links", "link,from,to,capacity,length_km|a,town,junction,5,1|b,junction,end,5,2|c,town,blind,5,3")
            .With("tanks", "tank,node,max|store,end,5|#2,end,5")
            .With("chps", "chp,node,max,fuel1|engine,town,5,2")
            .With("modes", "chp,mode,heat1|engine,on,1")
            .With("demand", "time,town,Remarks|2026-01-01 00:00,10,cold|2026-01-01 01:00,20,")
            .With(
                "outages",
                "asset,from,to|unit,2026-01-01 00:00,2026-01-01 01:00|unit,2025-01-01,2025-01-02|unit,2027-01-01,2027-01-02"
            )
            .With("options", "option,investment,set|idle,1,|small,1,links.a.size=6|large,1,links.a.size=9")
            .WithFile("sources.txt", "Planning's own figures, 2026.\n"u8.ToArray());

        Assert.Equal(
            [
                "chps.csv, row 2, column fuel_price",
                "demand.csv, row 1, column Remarks",
                "links.csv, row 1, column length_km",
                "nodes.csv, row 5, column node",
                "options.csv, row 2, column option",
                "options.csv, row 4, column set",
                "outages.csv, row 3, column from",
                "outages.csv, row 4, column from",
                "tanks.csv, row 3",
            ],
            Warnings(source, "set: { to: 2026-01-01 }")
                .Select(warning => $"{warning.Place}")
                .Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("min (MW)", "min")]
    [InlineData("minimum", "min")]
    [InlineData("StartupCost", "start_cost")]
    [InlineData("eff", "efficiency")]
    [InlineData("efficency", "efficiency")]
    [InlineData("loss", null)]
    public void A_near_miss_stays_a_fault(string header, string? meant)
    {
        var message = Assert
            .Single(TestCase.Town().With("boilers", $"boiler,node,max,cost,{header}|unit,town,50,3,1").Faults())
            .Message;

        Assert.Contains(meant is null ? "The choices are" : $"Did you mean '{meant}'?", message);
    }

    [Theory]
    [InlineData("Remarks")]
    [InlineData("cost_source")]
    [InlineData("Built")]
    [InlineData("Code")]
    [InlineData("id")]
    public void An_extra_column_is_left_out_with_no_guess(string header)
    {
        var source = TestCase.Town().With("boilers", $"boiler,node,max,cost,{header}|unit,town,50,3,x");

        Assert.DoesNotContain("Did you mean", Assert.Single(Warnings(source, "")).Message);
        Assert.Equal(-90, source.Solve().Profit, 6);
    }

    [Fact]
    public void A_file_that_is_no_zip_is_not_blamed_on_a_password()
    {
        var zip = Zip.Pack(Town.Files);

        Assert.All([("a,b\n"u8.ToArray(), "neither a zip nor"), (zip[..40], "cut short")], file =>
            Assert.Matches(
                $"^mine.zip: (?!.*password).*{file.Item2}",
                Assert.Throws<BadInputException>(() => CaseFolder.Of(file.Item1, "mine.zip")).Message
            )
        );
    }

    [Fact]
    public void A_scenarios_folder_keeps_letters_of_any_script() =>
        Assert.Equal(
            ["001-fjernvarme-på-ærø", "002-강남-20", "003-тэц"],
            ((string[])["Fjernvarme på Ærø", "강남 +20%", "../ТЭЦ"]).Select(
                (label, index) => ScenarioSpec.IdOf(index, label)
            )
        );

    private static IReadOnlyList<Fault> Warnings(TestCase source, string sweep) =>
        SweepCheck
            .Run(
                source.Read(),
                SweepFileReader
                    .Read("test.yaml", Encoding.UTF8.GetBytes($"case: x\n{sweep}"))
                    .Expand()
                    .Select(scenario => scenario.Settings)
            )
            .Warnings;
}
