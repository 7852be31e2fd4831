using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace HeatSweep.Tests;

/// <summary>`sweep` and `bottlenecks` on the real engine.</summary>
public sealed class SweepTests(Emulator emulator) : IClassFixture<Emulator>, IDisposable
{
    private readonly Scratch _scratch = new();

    private string Out => _scratch["out"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_cut_sweep_gives_what_solve_gives_and_is_reused_the_second_time()
    {
        var sweep = _scratch.Sweep(Repo.Demo, "vary: { cut_ratio: [20%, 40%] }");
        var table = (await RunAsync("sweep", sweep)).Expect(0).Out;
        var first = Results();
        Assert.Matches(@"Transfer \(MWh\).*Profit \(EUR\)[\s\S]*cut_ratio=40% +\d,\d{3}", table);
        Assert.Equal(["001-cut_ratio-20", "002-cut_ratio-40"], first.Select(row => row["scenario"]));
        Assert.All(first, row => Assert.Equal(("solved", "no"), (row["status"], row["reused"])));

        var alone = JsonNode.Parse(
            (await Tool.RunAsync("solve", Repo.Demo, "--set", "cut_ratio=40%", "--out", _scratch["alone"], "--json"))
                .Expect(0)
                .Out
        );
        Assert.Equal((double)alone["profit"], first[1].Number("profit"));
        Assert.Equal(
            File.ReadAllText(_scratch["alone/plan.csv"]),
            File.ReadAllText(_scratch["out/scenarios/002-cut_ratio-40/plan.csv"])
        );
        (await Tool.RunAsync("verify", Repo.Demo, _scratch["out/scenarios/002-cut_ratio-40"])).Expect(0);
        Assert.Equal(first[0].Number("profit"), Table.Read(_scratch["out/monthly.csv"])[0].Number("profit"), 6);

        _scratch.Write("out/mine.txt", "kept");
        (await RunAsync("sweep", sweep, "--set", "cut_ratio=0.4", "--no-plans")).Expect(0);
        Assert.Equal(("yes", first[1]["profit"]), (Assert.Single(Results())["reused"], Results()[0]["profit"]));
        Assert.Equal(
            [_scratch["out/scenarios/001-cut_ratio-0-4/summary.json"]],
            Directory.GetFiles(_scratch["out/scenarios"], "*", SearchOption.AllDirectories)
        );
        Assert.True(File.Exists(_scratch["out/mine.txt"]));
    }

    [Theory]
    [InlineData("three-towns-1")]
    [InlineData("three-towns-2")]
    [InlineData("three-towns-3")]
    public async Task Every_interval_holds_the_true_difference(string name)
    {
        var optima = Table
            .Read(Repo.Known("expected.csv"))
            .Where(row => row["case"] == name)
            .Select(row => row.Number("profit"))
            .ToList();

        // A loose gap, so that the plans and bounds are the windows' own.
        (
            await RunAsync(
                "sweep",
                _scratch.Sweep(
                    Repo.Known(name),
                    "set: { gap: 50% }\nscenarios: { all: {}, fewer: { mode_set: restricted }, capped: { transfer_cap: 5 } }"
                )
            )
        ).Expect(0);
        foreach (var (row, optimum) in Results().Zip(optima))
        {
            Assert.InRange(optimum - optima[0], row.Number("delta_low") - 0.01, row.Number("delta_high") + 0.01);
            Assert.True(
                row.Number("delta") <= 0 && row.Number("delta_high") <= 0,
                "The reference contains the others."
            );
            (await Tool.RunAsync("verify", Repo.Known(name), _scratch[$"out/scenarios/{row["scenario"]}"])).Expect(0);
        }
    }

    [Theory]
    [InlineData("hidden-bottleneck", "pipe=200")]
    [InlineData("two-in-series", "first + second=60 first=0 second=0")]
    public async Task Bottlenecks_that_shadow_prices_miss_are_found(string name, string gains)
    {
        (await RunAsync("bottlenecks", Repo.Known(name))).Expect(0);
        var rows = Table.Read(_scratch["out/bottlenecks.csv"]);
        Assert.Equal(
            gains,
            string.Join(
                ' ',
                rows.Take(1)
                    .Concat(rows.Skip(1).OrderBy(row => row["links"]))
                    .Select(row => $"{row["links"]}={row.Number("gain"):0.##}")
            )
        );
        Assert.Equal(rows[0].Number("gain"), rows[0].Number("gain_low"), 0.01);
        Assert.Equal(rows[0].Number("gain"), rows[0].Number("gain_high"), 0.01);
    }

    [Fact]
    public async Task A_chain_of_three_is_found_with_its_gain_against_capacity()
    {
        var source = TestCase
            .From(Repo.Known("two-in-series"))
            .With("nodes", "node|town|mid|far|works")
            .With("links", "link,from,to,capacity,reverse_capacity|a,works,far,6,|b,mid,far,0,6|c,mid,town,6,");
        (await RunAsync("bottlenecks", _scratch.Write("case", source), "--increase", "50%", "--top", "2")).Expect(0);
        var best = Table.Read(_scratch["out/bottlenecks.csv"])[0];
        Assert.Equal(
            ("a + b + c", "1", "120", "9"),
            (best["links"], best["hours_full"], best["gain"], best["capacity_added"])
        );

        // The town needs only 4 more, at a saving of 40 each.
        Assert.Equal(
            [(4.5, 60), (9, 120), (18, 160)],
            Table
                .Read(_scratch["out/bottleneck_curves.csv"])
                .Select(row => (row.Number("capacity_added"), row.Number("gain")))
        );
    }

    [Fact]
    public async Task A_cap_over_months_that_are_solved_apart_is_kept_and_gives_what_solve_gives()
    {
        var (start, hours) = (new DateTime(2026, 1, 20), Enumerable.Range(0, 22 * 24).ToList());
        var source = _scratch.Write(
            "case",
            TestCase
                .Town()
                .With("demand", TestCase.Hourly("town", start, hours.Select(hour => 8.0 + hour % 5)))
                .With("series", TestCase.Hourly("clean", start, hours.Select(hour => 20 + hour / 20.0)))
                .With("boilers", "boiler,node,min,max,cost,co2,ramp_up|dirty,town,2,10,10,1,4|clean,town,0,20,clean,0,")
                .With("tanks", "tank,node,max,charge_efficiency,cyclic|store,town,30,0.9,yes")
                .With("limits", "limit,what,max|carbon,co2,2000")
        );

        (await RunAsync("sweep", _scratch.Sweep(source, "vary: { limits.carbon.max: [2000, no limit] }"))).Expect(0);
        (await Tool.RunAsync("solve", source, "--out", _scratch["alone"])).Expect(0);

        var capped = _scratch[$"out/scenarios/{Results()[0]["scenario"]}"];
        Assert.Equal(File.ReadAllText(_scratch["alone/plan.csv"]), File.ReadAllText($"{capped}/plan.csv"));
        Assert.InRange(Table.Read($"{capped}/plan.csv").Sum(hour => hour.Number("dirty.heat")), 1990, 2000 + 1e-5);
        Assert.Equal(["reference", "more"], Results().Select(row => row["verdict"]));
        (await Tool.RunAsync("verify", source, capped)).Expect(0);
    }

    [Fact]
    public async Task Names_stay_text_and_steer_no_path()
    {
        var source = _scratch.Write("case", Hostile.Case);
        (await RunAsync("sweep", _scratch.Sweep(source, Hostile.Sweep))).Expect(3);
        var rows = Results();
        Assert.Equal(["'=1+1", "../../<script>", "a,b/#?강남"], rows.Select(row => row["label"]));
        Assert.All(rows, row => Assert.Matches(@"^[\w-]+$", row["scenario"]));
        Assert.Equal(
            rows.Select(row => row["scenario"]),
            Directory.GetDirectories(_scratch["out/scenarios"]).Select(Path.GetFileName).Order()
        );

        var folder = _scratch[$"out/scenarios/{rows[0]["scenario"]}"];
        Assert.Superset(
            new HashSet<string> { "'=1+1.heat", "a,b.flow", "강남.shortfall" },
            Table.Read(Path.Combine(folder, "plan.csv"))[0].Keys.ToHashSet()
        );
        (await Tool.RunAsync("verify", source, folder)).Expect(0);

        using var book = new XLWorkbook(_scratch["out/results.xlsx"]);
        var sheet = book.Worksheet("results");
        Assert.Equal(("=1+1", 1), (sheet.Cell("B2").GetText(), sheet.SheetView.SplitRow));
        Assert.DoesNotContain(book.Worksheets.SelectMany(any => any.CellsUsed()), cell => cell.HasFormula);
        Assert.Equal(
            ("profit (<i>EUR)", rows[0].Number("profit")),
            (sheet.Cell("D1").GetText(), sheet.Cell("D2").GetDouble())
        );
        Assert.Equal(new DateTime(2026, 1, 1), book.Worksheet("monthly").Cell("C2").GetDateTime());
    }

    [Fact]
    public async Task A_scenario_out_of_time_fails_with_those_that_need_it_and_the_rest_go_on()
    {
        var sweep = _scratch.Sweep(
            Repo.Metro,
            "scenarios: { day: { to: 2017-01-01 }, year: { time_limit: 0.001 }, cut: { time_limit: 0.001, cut_ratio: 10% } }"
        );
        (await RunAsync("sweep", sweep, "--no-plans")).Expect(1);
        Assert.Equal(["solved", "failed", "failed"], Results().Select(row => row["status"]));
        Assert.Contains("no plan yet", Results()[1]["error"]);
        Assert.Contains("builds on failed", Results()[2]["error"]);
    }

    private Task<Ending> RunAsync(params string[] arguments) =>
        Tool.RunAsync([.. arguments, "--out", Out, "--storage", emulator.Connection]);

    private List<Dictionary<string, string>> Results() => Table.Read(_scratch["out/results.csv"]);
}
