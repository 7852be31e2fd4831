using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

public sealed class SolveAndVerifyTests : IDisposable
{
    private static readonly string Towns = Repo.Known("three-towns-2");

    private readonly Scratch _scratch = new();

    private string Out => _scratch["out"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("gap=0")]
    [InlineData("cut_ratio=30%")]
    [InlineData("transfer_cap=5")]
    [InlineData("patterns=generated")]
    public async Task What_solve_writes_verifies(string setting)
    {
        var solved = (await Tool.RunAsync("solve", Towns, "--set", setting, "--out", Out, "--json")).Expect(0);
        Assert.Equal(File.ReadAllText(Path.Combine(Out, "summary.json")), solved.Out.TrimEnd());
        Assert.Equal(
            [
                "assets.csv",
                "budget.csv",
                "limit_totals.csv",
                "marginal-costs.csv",
                "monthly.csv",
                "patterns.csv",
                "plan.csv",
                "prices.csv",
                "report.html",
                "results.xlsx",
                "site_prices.csv",
                "summary.json",
            ],
            Directory.GetFiles(Out).Select(Path.GetFileName).Order()
        );
        Assert.StartsWith("Verified", (await Tool.RunAsync("verify", Towns, Out)).Expect(0).Out);
    }

    [Theory]
    [InlineData("plan.csv", "bsouth.heat", "99", "outside 6 to 45|is off at 99")]
    [InlineData("plan.csv", "c1.power", "1234", "the plan makes it")]
    [InlineData("plan.csv", "c1.mode", "VII", "not a value of this column")]
    [InlineData("plan.csv", "c1.pattern", "p99", "not a value of this column")]
    [InlineData("plan.csv", "waste.heat", "0", "the plan makes it 6")]
    [InlineData("plan.csv", "nc.flow", "NaN", "not a value of this column")]
    [InlineData("plan.csv", "time", "2026-02-28 00:00", "the time is")]
    [InlineData("plan.csv", "transfer_cap", "500", "not the cap")]
    [InlineData("plan.csv", "transfer_cap", "-0.0009", "no cap is below 0")]
    [InlineData("prices.csv", "north", "5000", "price_bound is")]
    [InlineData("prices.csv", "north", "10001", "beyond the imbalance penalty")]
    [InlineData("site_prices.csv", "nc.forward", "1e30", "proves no site bound")]
    public async Task Verify_finds_a_changed_cell(string file, string column, string value, string finding)
    {
        (await Tool.RunAsync("solve", Towns, "--set", "cut_ratio=30%", "--set", "gap=50%", "--out", Out)).Expect(0);
        var rows = Table.Read(Path.Combine(Out, file));
        rows[20][column] = value;
        File.WriteAllLines(
            Path.Combine(Out, file),
            rows.Select(row => string.Join(',', row.Values)).Prepend(string.Join(',', rows[0].Keys))
        );
        Assert.Matches(finding, (await Tool.RunAsync("verify", Towns, Out)).Expect(1).Out);
    }

    [Fact]
    public async Task Verify_reads_a_plan_saved_with_semicolons_and_decimal_commas()
    {
        (await Tool.RunAsync("solve", Towns, "--set", "gap=50%", "--out", Out)).Expect(0);
        var lines = File.ReadAllLines(Path.Combine(Out, "plan.csv")).Select(line => line.Replace(',', ';')).ToList();
        File.WriteAllLines(
            Path.Combine(Out, "plan.csv"),
            lines.Skip(1).Select(line => line.Replace('.', ',')).Prepend(lines[0])
        );
        (await Tool.RunAsync("verify", Towns, Out)).Expect(0);
    }

    [Fact]
    public void A_table_too_wide_for_the_window_breaks_its_headers_and_then_drops_columns()
    {
        using var output = new StringWriter();
        new Terminal(output, TextWriter.Null, isLive: false) { Width = 24 }.Table(
            ["Name", ">Profit (EUR)", ">Difference", "Gap"],
            [
                ["a", "1,000", "+2", "1%"],
            ],
            expendable: [2, 3]
        );
        Assert.All(output.ToString().Split(Environment.NewLine), line => Assert.InRange(line.Length, 0, 24));
        Assert.Matches(@"\(EUR\)[^+]*a +1,000 +1%", output.ToString());
    }

    [Theory]
    [InlineData("profit", 1)]
    [InlineData("bound", 1)]
    [InlineData("bound", -1)]
    [InlineData("price_bound", -1)]
    [InlineData("site_bound", -1)]
    [InlineData("transfer", 1)]
    public async Task Verify_finds_a_changed_figure(string figure, double change)
    {
        (await Tool.RunAsync("solve", Towns, "--set", "gap=50%", "--out", Out)).Expect(0);
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "summary.json")));
        summary[figure] = (double)summary[figure] + change;
        File.WriteAllText(Path.Combine(Out, "summary.json"), summary.ToJsonString());
        Assert.Contains($"summary.json: {figure} is", (await Tool.RunAsync("verify", Towns, Out)).Expect(1).Out);
    }

    [Fact]
    public async Task Changed_link_prices_do_not_verify_the_bound()
    {
        (await Tool.RunAsync("solve", Towns, "--set", "gap=50%", "--out", Out)).Expect(0);
        var lines = File.ReadAllLines(Path.Combine(Out, "site_prices.csv"));
        var zeroed = lines
            .Skip(1)
            .Select(line => string.Join(',', line.Split(',').Select((cell, index) => index == 1 ? "0" : cell)));
        File.WriteAllLines(Path.Combine(Out, "site_prices.csv"), zeroed.Prepend(lines[0]));
        Assert.Contains("site_bound is", (await Tool.RunAsync("verify", Towns, Out)).Expect(1).Out);
    }

    [Theory]
    [InlineData("site_certificate", "null", "bound is")]
    [InlineData("scheduled", "[]", "bound is")]
    [InlineData("scheduled", "[null]", "no plant")]
    [InlineData("tolerance", "-50", "proves no site bound")]
    public async Task A_damaged_certificate_does_not_verify_the_bound(string key, string value, string finding)
    {
        (await Tool.RunAsync("solve", Towns, "--set", "gap=50%", "--out", Out)).Expect(0);
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "summary.json")));
        Assert.Equal("sites", (string)summary["bound_source"]);
        (key == "site_certificate" ? summary : summary["site_certificate"])[key] = JsonNode.Parse(value);
        File.WriteAllText(Path.Combine(Out, "summary.json"), summary.ToJsonString());
        Assert.Contains(finding, (await Tool.RunAsync("verify", Towns, Out)).Expect(1).Out);
    }

    [Theory]
    [InlineData("patterns=generated", "DOTNET_EnableAVX2")]
    [InlineData("transfer_cap=400", "DOTNET_EnableHWIntrinsic")]
    public async Task The_files_are_the_same_on_one_core_and_with_vector_instructions_limited_or_off(
        string setting,
        string off
    )
    {
        (string Name, string Value)[] machines =
        [
            ("DOTNET_MaxVectorTBitWidth", "512"),
            ("DOTNET_PROCESSOR_COUNT", "1"),
            (off, "0"),
        ];
        var files = new List<string>();
        foreach (var machine in machines)
        {
            string[] settings = [setting, "from=2017-04-03", "to=2017-04-04", "boilers.B01a.start_cost=9e4", "gap=5%"];
            using var tool = new Tool(
                Tool.Dotnet,
                [
                    Tool.Assembly,
                    "solve",
                    Repo.Metro,
                    "--out",
                    Out,
                    .. settings.SelectMany(one => new[] { "--set", one }),
                ],
                _scratch.Root,
                machine
            );
            (await tool.EndAsync()).Expect(0);
            files.Add(
                string.Concat(
                    ((string[])["plan.csv", "prices.csv", "site_prices.csv"]).Select(file =>
                        File.ReadAllText(Path.Combine(Out, file))
                    )
                )
            );
        }

        Assert.Single(files.Distinct());
    }

    // Heat from the works costs 1 against 3 in town, and the baseline sends 10 and then 20.
    [Theory]
    [InlineData("50%", "hourly", 30, -(15 + 15 * 3))]
    [InlineData("50%", "peak", 40, -(20 + 10 * 3))]
    [InlineData("100%", "hourly", 30, -90)]
    public async Task A_cut_caps_each_hour_at_a_share_of_the_baselines_transfer(
        string ratio,
        string basis,
        double target,
        double profit
    )
    {
        var source = _scratch.Write(
            "case",
            TestCase
                .Town()
                .With("nodes", "node|town|works")
                .With("links", "link,from,to,capacity|pipe,works,town,50")
                .With("boilers", "boiler,node,max,cost|unit,town,50,3|far,works,50,1")
        );
        var summary = JsonNode.Parse(
            (
                await Tool.RunAsync(
                    "solve",
                    source,
                    "--set",
                    $"cut_ratio={ratio}",
                    "--set",
                    $"cut_basis={basis}",
                    "--out",
                    Out,
                    "--json"
                )
            )
                .Expect(0)
                .Out
        );
        Assert.Equal((target, profit), ((double)summary["target_transfer"], (double)summary["profit"]));
        (await Tool.RunAsync("verify", source, Out)).Expect(0);
    }

    [Fact]
    public async Task Generated_patterns_fed_back_as_given_ones_allow_the_same_plan()
    {
        // The last day is cut short, and one plant never runs.
        var towns = TestCase
            .From(Towns)
            .Without("patterns")
            .With("demand", string.Join('|', File.ReadLines(Path.Combine(Towns, "demand.csv")).Take(1 + 41)));
        const string Idle = "chps.c2.fuel0=9000";
        var first = JsonNode.Parse(
            (await Tool.RunAsync("solve", _scratch.Write("free", towns), "--set", Idle, "--out", Out, "--json"))
                .Expect(0)
                .Out
        );
        Assert.Contains("c2,off,0,24,off,0", File.ReadAllLines(Path.Combine(Out, "patterns.csv")));

        var given = towns.WithFile("patterns.csv", File.ReadAllBytes(Path.Combine(Out, "patterns.csv")));
        Assert.True(given.Solve(Idle).Profit >= (double)first["profit"] - 0.01);

        // The same prices prove a lower bound where only these patterns are allowed. All else verifies.
        FolderVerifier.Verify(given.Read(), Out, out var violations);
        Assert.All(violations, violation =>
            Assert.Matches("^summary.json: (price_|site_)?bound is", violation.Message)
        );
    }

    [Fact]
    public async Task An_imbalance_ends_with_code_3_and_says_where_when_and_why()
    {
        var ending = (await Tool.RunAsync("solve", Repo.Known("shortfall"), "--out", Out)).Expect(3);
        Assert.Contains(
            "town is short of 2 at 2026-01-01 02:00: backup at its maximum, pipe at its capacity.",
            ending.Out
        );
        Assert.Equal([0, 0, 2], Table.Read(Path.Combine(Out, "plan.csv")).Select(row => row.Number("town.shortfall")));
        (await Tool.RunAsync("verify", Repo.Known("shortfall"), Out)).Expect(0);
    }

    [Fact]
    public async Task A_time_limit_gives_the_best_plan_so_far_or_says_that_there_is_none()
    {
        Assert.Contains(
            "no plan yet",
            (await Tool.RunAsync("solve", Repo.Metro, "--set", "time_limit=0.001", "--out", Out)).Expect(1).Errors
        );
        Assert.Empty(Directory.GetFiles(Out));

        // Wherever in a step the time runs out, what is left verifies.
        var scenario = TestCase.From(Repo.Metro).Build("to=2017-01-06");
        var solver = new ScenarioSolver(scenario, new(Gap: 0));
        var draft = solver.NewDraft();
        while (draft.Progress.Steps < 3)
        {
            solver.Advance(draft, 1, CancellationToken.None);
        }

        foreach (var milliseconds in (int[])[0, 5, 20, 60])
        {
            using var clock = new CancellationTokenSource(milliseconds);
            Assert.True(
                Record.Exception(() => solver.Advance(draft, 1, clock.Token)) is null or OperationCanceledException
            );
            Assert.InRange(VerifiedPlan.Of(scenario, draft.ToSolution()).Gap, 1e-6, 0.02);
        }
    }

    [Theory]
    [InlineData("solve CASE --set cut_ration=1% --out OUT", "cut_ratio")]
    [InlineData("solve CASE --set gap --out OUT", "KEY=VALUE")]
    [InlineData("solve nowhere --out OUT", "no such folder")]
    [InlineData("solve CASE", "--out")]
    [InlineData("slove CASE --out OUT", "Did you mean solve?")]
    [InlineData("solve CASE --out CASE", "holds a case")]
    [InlineData("sweep CASE --out OUT", "Name a sweep file")]
    [InlineData("bottlenecks CASE --increase 25 --out OUT", "such as 25%")]
    [InlineData("export CASE --set links.x.size=2 --mps OUT", "no row of `links`")]
    [InlineData("verify CASE OUT", "no such file")]
    [InlineData("init CASE", "overwrites nothing")]
    [InlineData("list --storage AccountKey=s3cret;nonsense", "not a connection string")]
    [InlineData("list AccountKey=s3cret", "AccountKey=***")]
    [InlineData("list --server http://127.0.0.1:1/?code=s3cret", "HEATSWEEP_KEY")]
    public async Task Bad_input_ends_with_code_2_and_writes_nothing(string command, string cure)
    {
        var source = _scratch.Write("case", TestCase.From(Towns));
        var ending = (
            await Tool.RunAsync([
                .. command
                    .Split(' ')
                    .Select(word =>
                        word switch
                        {
                            "CASE" => source,
                            "OUT" => Out,
                            _ => word,
                        }
                    ),
            ])
        ).Expect(2);
        Assert.Contains(cure, ending.Errors);
        Assert.DoesNotContain("s3cret", ending.Errors + ending.Out);
        Assert.False(Path.Exists(Out));
        Assert.Equal(Directory.GetFiles(Towns).Length, Directory.GetFiles(source).Length);
    }

    [Fact]
    public async Task Init_writes_the_same_case_as_files_and_as_a_workbook()
    {
        (await Tool.RunAsync("init", _scratch["csv"])).Expect(0);
        (await Tool.RunAsync("init", _scratch["book"], "--xlsx")).Expect(0);
        Assert.Equal("case.xlsx", SweepFileReader.Open(_scratch["book/sweep.yaml"]).Case);
        var (files, book) = (TestCase.From(_scratch["csv"]).Build(), TestCase.From(_scratch["book"]).Build());
        Assert.True(Nesting.Contains(files, book) && Nesting.Contains(book, files));
        Assert.Empty((await Tool.RunAsync("check", _scratch["book/case.xlsx"])).Expect(0).Errors);
    }

    [Fact]
    public async Task The_machines_culture_and_time_zone_change_nothing_and_solve_needs_no_node()
    {
        (await Tool.RunAsync("solve", Repo.Demo, "--out", Out)).Expect(0);
        (string, string)[] abroad =
        [
            ("LC_ALL", "de_DE.UTF-8"),
            ("LANG", "de_DE.UTF-8"),
            ("TZ", "America/Sao_Paulo"),
            ("PATH", _scratch.Root),
            ("HEATSWEEP_HOME", _scratch["home"]),
        ];
        using var solve = new Tool(
            Tool.Dotnet,
            [Tool.Assembly, "solve", Repo.Demo, "--out", "abroad"],
            _scratch.Root,
            abroad
        );
        (await solve.EndAsync()).Expect(0);
        Assert.Equal(File.ReadAllText(Path.Combine(Out, "plan.csv")), File.ReadAllText(_scratch["abroad/plan.csv"]));

        using var sweep = new Tool(
            Tool.Dotnet,
            [Tool.Assembly, "sweep", Path.Combine(Repo.Demo, "sweep.yaml"), "--out", "sweep"],
            _scratch.Root,
            abroad
        );
        Assert.Matches("Install Node.js.*`heatsweep solve` needs none", (await sweep.EndAsync()).Expect(1).Errors);
    }
}
