using System.Text;
using ClosedXML.Excel;

namespace HeatSweep.Tests;

/// <summary>The settings and the parts of a sweep file that studies need.</summary>
public class StudySettingTests
{
    private static readonly TestCase Two = TestCase
        .Town()
        .With("boilers", "boiler,node,max,cost|unit,town,50,3|spare,town,50,5");

    [Theory]
    [InlineData("{ from: x0.7, to: x1.3, steps: 3 }", "x1 x0.7 x1.3")]
    [InlineData("{ from: x1.1, to: x1.3, step: 0.1 }", "x1.1 x1.2 x1.3")]
    [InlineData("{ from: 0%, to: 40%, step: 20% }", "0% 20% 40%")]
    [InlineData("{ from: 5, to: -5, steps: 3 }", "5 0 -5")]
    [InlineData("{ from: 2026-02-22, to: 2026-03-08, step: 7 }", "2026-02-22 2026-03-01 2026-03-08")]
    [InlineData("[1, 2, 3] }\nreference: { k.a: 3.0", "3 1 2")]
    public void A_range_has_both_ends_and_the_reference_comes_first(string range, string values) =>
        Assert.Equal(
            values.Split(' '),
            Sweep($"vary: {{ k.a: {range} }}").Expand().Select(scenario => scenario.Values[0])
        );

    [Theory]
    [InlineData("vary: { k.a: { from: 1, to: 2 } }", "either `steps` or `step`")]
    [InlineData("vary: { k.a: { from: x1, to: 2, steps: 3 } }", "k.a")]
    [InlineData("vary: { k.a: { from: 1, to: 2, step: 0 } }", "k.a")]
    [InlineData("vary: { k.a: { from: 1, to: 2, steps: 99999999 } }", "k.a")]
    [InlineData("scenarios: { today: {} }\nreference: tuday", "Did you mean 'today'")]
    [InlineData("samples: { count: 0, draw: { k.a: [1] } }", "`count` above 0")]
    [InlineData("samples: { count: 2, draw: { k.a: { from: 1, likeliest: 5, to: 2 } } }", "k.a")]
    [InlineData("vary: { k.a: [1] }\nsamples: { count: 2, draw: { k.a: [1] } }", "both varied and drawn")]
    public void A_bad_range_reference_or_draw_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Sweep(text).Expand()).Message);

    [Fact]
    public void A_sweep_file_survives_the_way_to_a_server()
    {
        var sweep = Sweep(
            "scenarios: { a: {}, b: {} }\nreference: b\nvary: { k.a: { from: x0, to: x2, steps: 3 } }\nsamples: { count: 3, seed: 7, draw: { k.b: { from: 1, likeliest: 2, to: 5 }, k.c: [p, q] } }"
        );

        Assert.Equal("b, k.a=x1, draw 1", sweep.Expand()[0].Label);
        Assert.Equal(Json.Text(sweep.Expand()), Json.Text(SweepFileReader.Read("sent", sweep.ToJson()).Expand()));
    }

    [Fact]
    public void Triangular_draws_have_the_mean_of_their_three_points()
    {
        var draws = Sweep("samples: { count: 400, draw: { k.a: { from: 0, likeliest: 3, to: 12 } } }")
            .Expand()
            .Select(scenario => double.Parse(scenario.Values[0], null))
            .ToList();

        Assert.Equal(5, draws.Average(), 0.02);
        Assert.Equal(100, draws.Count(draw => draw < 3));
    }

    [Fact]
    public void An_asset_that_is_out_owes_nothing()
    {
        var source = TestCase
            .Town()
            .With(
                "boilers",
                "boiler,node,min,max,cost,must_run,min_up,initial_hours|unit,town,1,50,3,yes,9,1|spare,town,0,50,5,,,"
            );

        Assert.Equal(-150, source.Solve("out=unit").Profit, 6);
        Assert.Contains("Did you mean 'unit'", Assert.Single(source.Faults("out=unti")).Message);
    }

    [Fact]
    public void Outages_move_together()
    {
        var scenario = Two.With("demand", TestCase.Hourly("town", new(2026, 1, 1), Enumerable.Repeat(1.0, 48)))
            .With(
                "outages",
                "asset,from,to|unit,2026-01-01 05:00,2026-01-01 06:00|unit,2026-01-01 01:00,2026-01-01 03:00"
            )
            .Build("outages.unit.start=2026-01-02");

        Assert.Equal([24, 25, 28], Enumerable.Range(0, 48).Where(scenario.Boilers[0].IsOut));
    }

    [Fact]
    public void A_year_replaces_its_columns_and_may_have_its_own_dates()
    {
        var source = Two.With("demand@Cold", "time,town|2027-01-01 00:00,40");
        var priced = source
            .With("series", "time,gas|2026-01-01 00:00,3|2026-01-01 01:00,3")
            .With("boilers", "boiler,node,max,cost|unit,town,50,gas");

        Assert.Equal((-90, -120), (source.Solve().Profit, source.Solve("year=cold").Profit));
        Assert.Equal("series.csv", Assert.Single(priced.Faults("year=cold")).Place.File);
        Assert.Equal(-80, priced.With("series@cold", "time,gas|2027-01-01 00:00,2").Solve("year=cold").Profit);
        Assert.Single(
            source.With("outages", "asset,from,to|unit,2026-01-01 00:00,2026-01-01 01:00").Faults("year=cold")
        );
    }

    [Fact]
    public void One_chp_can_have_its_patterns_generated() =>
        Assert.Equal(
            [true, false],
            TestCase
                .From(Repo.Metro)
                .Build("to=2017-01-01", "chps.*.patterns=generated", "chps.C01.patterns=3")
                .Chps.Take(2)
                .Select(chp => chp.HasPatterns)
        );

    [Fact]
    public void An_option_changes_what_exists_and_a_group_allows_one()
    {
        var source = Two.With(
            "options",
            "option,investment,set,group|small,1,boilers.unit.cost=2,g|large,1,boilers.unit.cost=1 + boilers.unit.max=15,g"
        );

        Assert.Equal((-60, -50), (source.Solve("build=small").Profit, source.Solve("build=large").Profit));
        Assert.Contains("Build one of them", Assert.Single(source.Faults("build=small + large")).Message);
    }

    [Fact]
    public void The_template_has_help_and_lists_for_its_columns_and_reads_as_its_case()
    {
        var files = TestCase.From(Repo.Demo);
        var bytes = CaseWorkbook.FromCsv(files.Files);
        using var book = new XLWorkbook(new MemoryStream(bytes));
        var (scenario, warnings) = SweepCheck.Run(
            CaseReader.Read(CaseFolder.Of(bytes, "case.xlsx")),
            [
                [],
            ]
        );

        Assert.Empty(warnings);
        Assert.True(Nesting.Contains(scenario, files.Build()) && Nesting.Contains(files.Build(), scenario));
        Assert.Equal(Schema.Tables.Sum(table => table.Columns.Length), CaseWorkbook.Help.Count);
        Assert.All(Schema.Tables.Skip(1), table =>
            Assert.All(
                book.Worksheet(table.Name).Row(1).CellsUsed(cell => cell.GetString() is not ("" or "note")),
                header => Assert.NotEmpty(header.CellBelow().GetDataValidation().InputMessage)
            )
        );
        Assert.Contains("Unit: heat an hour", book.Worksheet("boilers").Cell("D2").GetDataValidation().InputMessage);
        Assert.Contains("nodes!$A$2", book.Worksheet("boilers").Cell("B9").GetDataValidation().Value);
    }

    private static SweepFile Sweep(string text) =>
        SweepFileReader.Read("test.yaml", Encoding.UTF8.GetBytes($"case: x\n{text}"));
}
