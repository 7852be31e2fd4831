using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

/// <summary>Limits and real plants in a scenario's folder, and in what the commands say.</summary>
public sealed class LimitResultTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_limit_that_cannot_be_kept_says_which_when_and_by_how_much()
    {
        var source = _scratch.Write(
            "case",
            TestCase
                .Town()
                .With("boilers", "boiler,node,max,cost,co2,fuel|unit,town,50,3,0.5,oil")
                .With("limits", "limit,what,max,per|permit,co2,120,day")
        );

        var printed = (await Tool.RunAsync("solve", source, "--out", _scratch["out"])).Expect(3).Out;

        const string Sentence =
            "The limit permit is missed in 2026-01-01: co2 comes to 15, which is 5 over its max of 10.";
        Assert.Contains(Sentence, printed);
        Assert.Contains(Sentence, File.ReadAllText(_scratch["out/report.html"]));
        Assert.Contains(Sentence, (await Tool.RunAsync("verify", source, _scratch["out"])).Expect(0).Out);
        var summary = JsonNode.Parse(File.ReadAllText(_scratch["out/summary.json"]));
        Assert.Equal(("imbalanced", -90 - 5 * 1000), ((string)summary["status"], (double)summary["profit"]));
        Assert.Equal(
            ("oil", 30, 15),
            (
                (string)summary["fuels"][0]["fuel"],
                (double)summary["fuels"][0]["fuel_used"],
                (double)summary["fuels"][0]["co2"]
            )
        );
    }

    [Fact]
    public async Task A_limits_price_is_what_a_unit_of_room_is_worth_at_the_end_that_binds()
    {
        Assert.Equal(("15", "0", "9", "max"), await TotalsAsync("co2-cap"));
        Assert.Equal(("20", "4", "25", "min"), await TotalsAsync("take-or-pay"));

        async Task<(string, string, string, string)> TotalsAsync(string name)
        {
            (await Tool.RunAsync("solve", Repo.Plants(name), "--set", "gap=0", "--out", _scratch[name])).Expect(0);
            var row = Assert.Single(Table.Read(_scratch[$"{name}/limit_totals.csv"]));
            return (Round("total"), Round("miss"), Round("price"), row["binds"]);

            string Round(string column) => $"{row.Number(column):0.###}";
        }
    }

    [Theory]
    [InlineData("limits", 0, "price", 1e9, "beyond its penalty")]
    [InlineData("limits", 0, "price", 123.0, "price_bound")]
    [InlineData("limits", 0, "total", 1.0, "the total of carbon")]
    [InlineData("fuels", 0, "co2", 1.0, "co2 of 'gas'")]
    public async Task Verify_works_the_limits_out_again(string list, int index, string field, double value, string says)
    {
        var source = Repo.Plants("two-towns-4");
        (await Tool.RunAsync("solve", source, "--set", "gap=50%", "--out", _scratch["out"])).Expect(0);
        (await Tool.RunAsync("verify", source, _scratch["out"])).Expect(0);
        Assert.Contains("c.extraction", Table.Read(_scratch["out/plan.csv"])[0].Keys);

        var summary = JsonNode.Parse(File.ReadAllText(_scratch["out/summary.json"]));
        (summary[list][index][field], summary["limits"][0]["binds"]) = (value, "max");
        _scratch.Write("out/summary.json", summary.ToJsonString());

        Assert.Contains(says, (await Tool.RunAsync("verify", source, _scratch["out"])).Expect(1).Out);
    }
}
