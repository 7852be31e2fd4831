using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

/// <summary>
/// Each row of tests/data/field/expected.csv, through the command line. The study among them is in
/// <see cref="StudyTests"/>.
/// </summary>
public class FieldCaseTests
{
    private static readonly Dictionary<string, Dictionary<string, string>> Expected = Table
        .Read(Repo.Field("expected.csv"))
        .ToDictionary(row => row["case"]);

    public static TheoryData<string> Cases => [.. Expected.Keys.Where(name => Expected[name]["set"] != "bottlenecks")];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task It_gives_its_profit_and_its_message(string name)
    {
        using var scratch = new Scratch();
        var row = Expected[name];
        var settings = row["set"]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(setting => new[] { "--set", setting });
        var ending =
            row["set"] == "sweep"
                ? await Tool.RunAsync("check", Repo.Field($"{name}/sweep.yaml"))
                : await Tool.RunAsync([
                    "solve",
                    Repo.Field(name),
                    "--set",
                    "gap=0",
                    .. settings,
                    "--out",
                    scratch["out"],
                    "--json",
                ]);

        ending.Expect(row["what is right"].Contains("refused", StringComparison.OrdinalIgnoreCase) ? 2 : 0);
        Assert.Contains(row["message holds"], ending.Errors);
        if (row["profit"].Length > 0)
        {
            Assert.Equal(row.Number("profit"), (double)JsonNode.Parse(ending.Out)["profit"], 0.01);
        }
    }

    [Theory]
    [InlineData("trading-days", "no value of its own in 48 of the hours")]
    [InlineData("column-prefix", "'Northland [EUR/MWh] as first published'")]
    [InlineData("shift-jis", "Shift-JIS")]
    [InlineData("hour-value-in-quarter-rows", "a step of an hour")]
    public async Task Check_says_what_it_made_of_a_file(string name, string text)
    {
        var ending = (await Tool.RunAsync("check", Repo.Field(name))).Expect(0);

        Assert.Contains(text, ending.Out + ending.Errors);
    }

    [Fact]
    public async Task A_broken_ramp_is_refused_in_large_units()
    {
        using var scratch = new Scratch();
        (await Tool.RunAsync("solve", Repo.Field("small-units/free"), "--out", scratch["out"])).Expect(0);

        (await Tool.RunAsync("verify", Repo.Field("small-units/free"), scratch["out"])).Expect(0);
        Assert.Contains(
            "over its ramp_up",
            (await Tool.RunAsync("verify", Repo.Field("small-units/ramped"), scratch["out"])).Expect(1).Out
        );
    }

    [Fact]
    public void Check_gives_the_series_as_the_settings_leave_them()
    {
        var source = TestCase
            .Town()
            .With("series", "time,gas|2026-01-01 00:00,4|2026-01-01 01:00,6")
            .With("boilers", "boiler,node,max,cost|unit,town,50,gas");

        var summary = CaseSummary.Of(source.Read(), [new("demand.*", "x2"), new("series.gas", "7")]);

        Assert.Equal([("gas", 7), ("town", 30)], summary.Series.Select(series => (series.Name, series.Mean)));
    }

    [Theory]
    [InlineData("huge-max")]
    [InlineData("source-note")]
    [InlineData("row-per-area")]
    public void A_right_case_gets_no_warning(string name) =>
        Assert.Empty(
            SweepCheck
                .Run(
                    Case.Open(Repo.Field(name)),
                    [
                        [],
                    ]
                )
                .Warnings
        );
}
