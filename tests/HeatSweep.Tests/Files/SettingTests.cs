using System.Text;

namespace HeatSweep.Tests;

public class SettingTests
{
    private static readonly TestCase Demo = TestCase.From(Repo.Demo);

    [Fact]
    public void Values_and_factors_reach_cells_series_and_demands()
    {
        var (plain, changed) = (
            Demo.Build(),
            Demo.Build(
                "links.MAIN.size=x1.1",
                "links.hill-pipe.size=25",
                "boilers.*.max=x2",
                "boilers.centre-gas.max=7",
                "boilers.heat-pump.fuel_price=x3",
                "tanks.accumulator.target=x0.5",
                "modes.turbine.heat-led.min_run=2",
                "settings.heat_price=gas_price",
                "series.gas_price=x2",
                "demand.*=x0.5",
                "demand.Harbour=4"
            )
        );
        Assert.Equal([(52.8, 22), (25, 25)], changed.Links.Select(link => (link.Capacity, link.ReverseCapacity)));
        Assert.Equal([50, 7, 60, 12], changed.Boilers.Select(boiler => boiler.Max));
        Assert.Equal(
            (3 * plain.PowerPrice[9], 75, 67),
            (changed.Boilers[3].FuelPrice[9], changed.Tanks[0].Target, changed.HeatPrice[0])
        );
        Assert.Equal([2, 3], changed.Chps[0].Modes.Select(mode => mode.MinRun));
        Assert.Equal((4, plain.Nodes[1].Demand[9] / 2), (changed.Nodes[0].Demand[9], changed.Nodes[1].Demand[9]));
    }

    [Fact]
    public void From_and_to_include_both_dates_and_move_the_series_with_them()
    {
        var (plain, part) = (
            Demo.Build(),
            Demo.Build("from=2026-01-21", "to=22.01.2026", "patterns=2", "mode_set=restricted")
        );
        Assert.Equal(
            (48, "2026-01-21 00:00", plain.PowerPrice[48]),
            (part.Horizon.Count, part.Horizon.Stamp(0), part.PowerPrice[0])
        );
        Assert.Equal(Enumerable.Range(30, 12), part.Horizon.All.Each().Where(part.Sources[0].Outages.Contains));
        Assert.Equal(["full", "daytime"], part.Chps[0].Patterns.Select(pattern => pattern.Name));
        Assert.Equal([true, false], part.Chps[0].Modes.Select(mode => mode.Restricted.IsEmpty));
    }

    [Theory]
    [InlineData("cut_ration=1%", "Did you mean 'cut_ratio'?")]
    [InlineData("cut_ratio=20", "such as 0.2 or 20%")]
    [InlineData("mode_set=half", "full or restricted")]
    [InlineData("patterns=0", "given, generated")]
    [InlineData("time_limit=-1", "above 0")]
    [InlineData("transfer_cap=-1", "0 or more")]
    [InlineData("transfer_cap=gas_prize", "Did you mean 'gas_price'?")]
    [InlineData("link.main.size=x2", "Did you mean 'links'?")]
    [InlineData("links.mian.size=x2", "Did you mean 'main'?")]
    [InlineData("links.main.capasity=2", "Did you mean 'capacity'?")]
    [InlineData("links.main.capacity=x-1", "negative")]
    [InlineData("links.main.capacity=1,250", "could be 1.25 or 1250")]
    [InlineData("boilers.centre-gas.max=x0.01", "above max")]
    [InlineData("series.gas=x2", "Did you mean 'gas_price'?")]
    [InlineData("demand.Center=x2", "Did you mean 'Centre'?")]
    [InlineData("settings.heat_prize=2", "Did you mean 'heat_price'?")]
    [InlineData("heat_price=2", "Did you mean 'settings.heat_price'?")]
    [InlineData("gas_price=2", "series.gas_price")]
    [InlineData("links.main.capacity=+10", "a new value or a change")]
    [InlineData("links.main.size=+10", "a new value or a change")]
    [InlineData("series.gas_price=1.3x", "such as x1.1")]
    [InlineData("from=2026-02-01", "within the demand")]
    public void A_wrong_setting_is_named_with_its_cure(string setting, string cure)
    {
        var fault = Assert.Single(Demo.Faults(setting));
        Assert.Equal(setting.Split('=')[0], fault.Place.Key);
        Assert.Contains(cure, fault.Message);
    }

    [Fact]
    public void Spellings_of_one_scenario_share_a_key_and_other_scenarios_do_not()
    {
        static string Key(params string[] settings) =>
            Job.For("case", ScenarioSettings.Parse(settings.Select(Setting.Parse))).Key;
        Assert.Equal(Key("cut_ratio=7%", "mode_set=full"), Key("gap=1%", "CUT_RATIO=0.07"));
        Assert.Equal(Key(), Key("cut_ratio=0%", "cut_basis=peak"));
        string[] others =
        [
            "cut_ratio=7%",
            "gap=2%",
            "patterns=3",
            "decomposition=none",
            "transfer_cap=1",
            "time_limit=9",
            "mode_set=restricted",
            "to=2026-01-01",
            "a.b.c=1",
        ];
        Assert.Equal(others.Length + 1, others.Select(setting => Key(setting)).Append(Key()).Distinct().Count());
    }

    [Theory]
    [InlineData(
        "case: c\nset: { gap: 2% }\nvary:\n  a.a: [1, 2]\n  b.b: [x, y]\nscenarios:\n  today:\n  dear: { c.c: x1.3 }"
    )]
    [InlineData(
        "\uFEFF{\r\n\t\"case\": \"c\", \"set\": {\"gap\": \"2%\"},\r\n\t\"vary\": {\"a.a\": [1, 2], \"b.b\": [\"x\", \"y\"]}, \"Scenarios\": {\"today\": {}, \"dear\": {\"c.c\": \"x1.3\"}}}"
    )]
    public void A_sweep_crosses_its_values_with_its_scenarios_last_key_fastest(string text)
    {
        var file = Sweep(text);
        foreach (var scenarios in new[] { file.Expand(), SweepFileReader.Read("again.json", file.ToJson()).Expand() })
        {
            Assert.Equal(
                ["today, a.a=1, b.b=x", "today, a.a=1, b.b=y", "today, a.a=2, b.b=x"],
                scenarios.Take(3).Select(scenario => scenario.Label)
            );
            Assert.Equal(
                ("008-dear-a-a-2-b-b-y", "gap=2% a.a=2 b.b=y c.c=x1.3"),
                (scenarios[^1].Id, string.Join(' ', scenarios[^1].Settings))
            );
        }

        Assert.Equal(4, file.With([new("b.b", "z")]).Expand().Count);
        Assert.Equal("gap=2% c.c=7 a.a=2 b.b=y", string.Join(' ', file.With([new("c.c", "7")]).Expand()[^1].Settings));
    }

    [Fact]
    public void A_factor_that_replaces_a_value_of_set_gets_a_warning() =>
        Assert.Equal(
            "a.a",
            Assert
                .Single(
                    Sweep("case: c\nset: { a.a: 40, b.b: 1 }\nvary: { a.a: [x1, x2], b.b: [2, 3], c.c: [x2] }").Warnings
                )
                .Place.Key
        );

    [Theory]
    [InlineData("case: c\nvarry: {}", "Did you mean 'vary'?")]
    [InlineData("vary: {}", "names no case")]
    [InlineData("case: c\nvary: { gap: [] }", "no values")]
    [InlineData("case: c\nvary: { gap: [0.1, 0.1] }", "listed twice")]
    [InlineData("case: c\nset: { gap: [1, 2] }", "belong under `vary`")]
    [InlineData("case: c\nset:\n  gap: 1\n  gap: 2", "stands twice")]
    [InlineData("case: c\nset:\n\tgap: 1", "spaces, not tabs")]
    [InlineData("case: c\nset: { a.b: *1.2 }", "x1.2")]
    [InlineData("case: c\nvary: { gap: [1] }\nscenarios: { s: { gap: 2 } }", "both varied and set")]
    [InlineData("case: c\nset: [[[[[[[[[[[1]]]]]]]]]]]", "nested more than")]
    [InlineData("case: c\nvary:\n  gap: 1%, 2%", "Write [1%, 2%]")]
    [InlineData("case: c\nscenarios:\n  - name: a", "not a list")]
    [InlineData("- a\n- b", "not a sweep file")]
    [InlineData(
        "case: c\nvary: { a.a: &v [0,1,2,3,4,5,6,7,8,9,10], b.b: *v, c.c: *v, d.d: *v }",
        "14,641 scenarios; the limit is 10,000"
    )]
    public void A_wrong_sweep_file_is_refused_with_its_cure(string text, string cure) =>
        Assert.Contains(cure, Assert.Throws<BadInputException>(() => Sweep(text).Expand()).Message);

    [Fact]
    public void A_bomb_of_aliases_is_refused()
    {
        var levels = Enumerable
            .Range(1, 12)
            .Select(level => $"l{level}: &l{level} [{string.Join(", ", Enumerable.Repeat($"*l{level - 1}", 10))}]");
        Assert.Contains(
            "aliases",
            Assert.Throws<BadInputException>(() => Sweep($"l0: &l0 x\n{string.Join('\n', levels)}")).Message
        );
    }

    [Fact]
    public void Every_sample_sweep_fits_its_case()
    {
        var metro = Case.Open(Repo.Metro);
        Assert.All(Directory.GetFiles(Repo.At("samples/sweeps")).Select(SweepFileReader.Open), sweep =>
        {
            Assert.Equal("../metro", sweep.Case);
            Assert.Empty(SweepCheck.Run(metro, sweep.Expand().Select(scenario => scenario.Settings)).Warnings);
        });
    }

    private static SweepFile Sweep(string text) => SweepFileReader.Read("sweep.yaml", Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData("Dec-Feb", true)]
    [InlineData("11 - 1", true)]
    [InlineData("6 12–2", true)]
    [InlineData("2-12", false)]
    public void Restricted_months_may_be_a_range(string months, bool barsJanuary)
    {
        var source = TestCase
            .Town()
            .With("chps", "chp,node,max|plant,town,10")
            .With("modes", $"chp,mode,heat1,restricted_months|plant,I,1,{months}");
        Assert.Equal(barsJanuary, source.Build("mode_set=restricted").Chps[0].Modes[0].Restricted.Contains(0));
    }

    // Heat at 90 gives the case a penalty of 10,000. At 108 alone it would be 100,000, and swamp the difference.
    [Fact]
    public void Scenarios_share_their_cases_default_penalty_until_their_costs_near_it()
    {
        var source = TestCase.Town().With("boilers", "boiler,node,max,cost|unit,town,19,90");
        Assert.Equal(-29 * 90 - 10_000, source.Solve().Profit, 6);
        Assert.Equal(-29 * 108 - 10_000, source.Solve("boilers.unit.cost=x1.2").Profit, 6);
        Assert.Equal(1e6, source.Build("boilers.unit.cost=x100").ImbalancePenalty);
    }
}
