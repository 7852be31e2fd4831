namespace HeatSweep.Tests;

public class FormulaTests
{
    // The last two hours of Saturday 31 January, and the first two of February.
    private static readonly DateTime Start = new(2026, 1, 31, 22, 0, 0);

    private static readonly TestCase Town = TestCase
        .Town()
        .With("demand", TestCase.Hourly("town", Start, [10, 20, 30, 40]))
        .With("series", TestCase.Hourly("x", Start, [-4, 0, 2, 10]))
        .With("series-more", TestCase.Hourly("gas price (EUR)", Start.AddHours(-2), [1, 2, 3, 4, 5, 6]));

    [Theory]
    [InlineData("1 + 2 * 3 - 8 / 4 / 2", "6 6 6 6")]
    [InlineData("-2 ^ 2 + 2 ^ 3 ^ 2 + 2 ^ -1", "508.5 508.5 508.5 508.5")]
    [InlineData("=(X + 1) * 50%", "-1.5 0.5 1.5 5.5")]
    [InlineData("1.5e1 − x × .5", "17 15 14 10")]
    [InlineData("hour", "22 23 0 1")]
    [InlineData("10 * weekday + month", "61 61 72 72")]
    [InlineData("x < 0 or not x <> 2 and 1", "1 0 1 0")]
    [InlineData("(x >= 0) + (x <= 0) + (x = 10) + (x > 2)", "1 2 1 3")]
    [InlineData("min(x, 1, 5) + max(x, 3) + abs(x)", "3 3 6 21")]
    [InlineData("if(x <> 0, 20 / x, 7)", "-5 7 10 2")]
    [InlineData("curve(x, -2, 1, 2, 3, 6, 2)", "1 2 3 2")]
    [InlineData("max(x; 0,5) + 0,25", "0.75 0.75 2.25 10.25")]
    [InlineData("0,5 * max(x,1)", "0.5 0.5 1 5")]
    [InlineData("town / 10", "1 2 3 4")]
    [InlineData("lag(x, 1)", "-4 -4 0 2")]
    [InlineData("smooth(x, 2)", "-4 -2 1 6")]
    [InlineData("lag([gas price (EUR)], 3)", "1 1 2 3")]
    [InlineData("smooth([gas price (EUR)], 4)", "1.75 2.5 3.5 4.5")]
    public void A_formula_gives_its_arithmetic(string formula, string values)
    {
        Assert.Equal(values, Cost(Town.With("formulas", $"name,formula|f,\"{formula}\""), "boilers.unit.cost=f"));
        Assert.Equal(values, Cost(Town, $"boilers.unit.cost={formula}"));
        Assert.Equal(values, Cost(Town.With("boilers", $"boiler,node,max,cost|unit,town,50,\"{formula}\"")));
    }

    [Fact]
    public void A_narrowed_horizon_still_looks_back_on_the_data() =>
        Assert.Equal("1 6", Cost(Town, "boilers.unit.cost=smooth(x, 2)", "from=2026-02-01"));

    [Theory]
    [InlineData("series.x=x2", "-2 14 22 54")]
    [InlineData("series.fee=1", "-6 2 6 22")]
    [InlineData("series.bought=x2", "12 28 36 68")]
    [InlineData("series.bought=3", "6 6 6 6")]
    [InlineData("series.x=x + 1", "8 16 20 36")]
    [InlineData("series.*=x2", "-2 14 22 54")]
    [InlineData("formulas.bought.formula=x - fee", "-22 -14 -10 6")]
    public void A_setting_moves_all_that_is_made_of_its_input_once(string setting, string values) =>
        Assert.Equal(
            values,
            Cost(Town.With("formulas", "name,formula|fee,7|bought,x + fee"), "boilers.unit.cost=2 * bought", setting)
        );

    [Fact]
    public void A_case_whose_demand_is_all_formulas_takes_its_hours_from_their_input()
    {
        var source = Town.Without("demand")
            .With("nodes", "node|town|hill")
            .With("formulas", "name,formula|town,12 - x|hill,town / 2");

        var scenario = source.Build("demand.*=x2");

        Assert.Equal([32, 24, 20, 4], scenario.Nodes[0].Demand.Over(scenario.Horizon.Count));
        Assert.Equal([16, 12, 10, 2], scenario.Nodes[1].Demand.Over(scenario.Horizon.Count));
    }

    [Fact]
    public void A_file_with_semicolons_may_not_leave_a_point_in_doubt()
    {
        Assert.Equal("2.5 2.5 2.5 2.5", Cost(Town.With("formulas", "name,formula|f,2.500"), "boilers.unit.cost=f"));
        Assert.Equal("0.5 0.5 0.5 0.5", Cost(Town.With("formulas", "name;formula|f;0,5"), "boilers.unit.cost=f"));
        Assert.Contains(
            "Write 2500 or 2.5000",
            Assert.Single(Town.With("formulas", "name;formula|f;2.500").Faults("boilers.unit.cost=f")).Message
        );
    }

    [Fact]
    public void Another_years_table_replaces_a_formula()
    {
        var source = Town.Without("demand")
            .With("formulas", "name,formula|town,12 - x")
            .With("demand@cold", TestCase.Hourly("town", Start, [1, 2, 3, 4]));

        Assert.Equal([1, 2, 3, 4], source.Build("year=cold").Nodes[0].Demand.Over(4));
    }

    [Fact]
    public void Sensitivity_takes_the_inputs_and_not_the_results()
    {
        var source = Town.With("formulas", "name,formula|fee,7|bought,[gas price (EUR)] + fee|cop,3 + x / 10")
            .With("boilers", "boiler,node,max,fuel_price,efficiency|unit,town,50,bought,cop");

        Assert.Equal(
            ["demand.*", "series.gas price (EUR)", "series.fee", "series.x"],
            SensitivityStudy.DefaultKeys(source.Read(), [])
        );
    }

    [Theory]
    [InlineData("2 +", "at its end: a number, a name or a ( is missing")]
    [InlineData("(2 + x", "a ( is not closed")]
    [InlineData("2 x", "at letter 3: an operator such as + or * is missing before 'x'")]
    [InlineData("[gas + 1", "this [ is not closed")]
    [InlineData("1 < x < 3", "Join them with `and`")]
    [InlineData("1,500 * x", "could part thousands or decimals")]
    [InlineData("max(0; 1.500 - 0,5 * x)", "Write 1500 or 1.5000")]
    [InlineData("max(0, 0,98 * x)", "could be a decimal mark")]
    [InlineData("smoth(x, 3)", "Did you mean 'smooth'?")]
    [InlineData("if(x, 1)", "Write if(test, a, b)")]
    [InlineData("twon + 1", "'twon', which is no series, node or formula. Did you mean 'town'?")]
    [InlineData("System.IO.File.Delete(x)", "'.' means nothing here")]
    [InlineData("g + 1", "circle: f needs g needs f")]
    [InlineData("lag(g, 1)", "circle: f needs g needs f")]
    [InlineData("1 / x", "At 2026-01-31 23:00 the formula gives no number")]
    [InlineData("max(0, x ^ 0.5)", "At 2026-01-31 22:00 the formula gives no number")]
    [InlineData("lag(x, hour)", "must be one number from 0 to 8,784")]
    [InlineData("curve(x, 5, 1, 2, 3)", "2 follows 5")]
    public void A_fault_names_its_cell_and_its_cure(string formula, string message)
    {
        var fault = Assert.Single(
            Town.With("formulas", $"name,formula|f,\"{formula}\"|g,f").Faults("boilers.unit.cost=f")
        );

        Assert.Equal("formulas.csv, row 2, column formula", fault.Place.ToString());
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void What_is_too_long_or_too_deep_is_refused_and_what_is_just_within_is_worked_out()
    {
        Assert.Equal(
            "999 999 999 999",
            Cost(Town, $"boilers.unit.cost={string.Join('+', Enumerable.Repeat('1', 999))}")
        );
        Assert.Contains("longer than 2,000", Refusal(string.Join('+', Enumerable.Repeat('1', 1001))));
        Assert.Contains("more than 40 deep", Refusal(new string('(', 900) + "1" + new string(')', 900)));
        Assert.Contains("more than 40 deep", Refusal(new string('-', 900) + "x"));

        // Each uses the next twice, so without a memory this would take 2^48 steps.
        Assert.Equal("-4 0 2 10", Cost(Chain(48), "boilers.unit.cost=f0"));
        Assert.Contains("More than 50 formulas in a row", Chain(3000).Faults("boilers.unit.cost=f0")[0].Message);

        static string Refusal(string formula) => Assert.Single(Town.Faults($"boilers.unit.cost={formula}")).Message;

        static TestCase Chain(int length) =>
            Town.With(
                "formulas",
                $"name,formula|f{length},x"
                    + string.Concat(Enumerable.Range(0, length).Select(n => $"|f{n},(f{n + 1} + f{n + 1}) / 2"))
            );
    }

    [Fact]
    public void Any_text_gives_finite_numbers_or_a_fault()
    {
        string[] parts =
        [
            "x",
            "x",
            "town",
            "f",
            "g",
            "hour",
            "1",
            "2",
            "0",
            "0.5",
            "1e308",
            "9999",
            "1,5",
            "%",
            "+",
            "-",
            "*",
            "/",
            "^",
            "<",
            ">=",
            "=",
            " and ",
            " or ",
            " not ",
            "(",
            ")",
            ")",
            ",",
            ";",
            "[",
            "]",
            "[x]",
            "min(",
            "if(",
            "abs(",
            "curve(",
            "lag(",
            "smooth(",
            ".",
            "e",
            " ",
            "\u0000",
            "\ud800",
            "٣",
            "é",
        ];
        string[] sound = ["x", "if(x<1,hour,2)", "smooth(lag(x,1),2)", "curve(x,0,1,2,town)", "-(1+g)^2"];
        var (random, source, read) = (new Random(19), Town.With("formulas", "name,formula|f,1|g,x + 1").Read(), 0);
        foreach (var _ in RandomCases.Seeds(0, 4000))
        {
            var text = sound[random.Next(sound.Length)];
            for (var slips = random.Next(1, 5); slips > 0; slips--)
            {
                var at = random.Next(text.Length + 1);
                text =
                    text[..at] + parts[random.Next(parts.Length)] + text[Math.Min(text.Length, at + random.Next(2))..];
            }

            var settings = ScenarioSettings.Parse([new("formulas.f.formula", text), new("boilers.unit.cost", "f")]);
            var findings = new Findings();
            if (findings.Try(() => ScenarioBuilder.Build(source, settings)) is { } scenario)
            {
                Assert.All(scenario.Boilers[0].Cost.Over(4), value => Assert.InRange(value, -1e12, 1e12));
                read++;
            }

            Assert.All(findings.Faults, fault => Assert.Contains("formula", fault.Place.ToString()));
        }

        Assert.InRange(read, 100, int.MaxValue);
    }

    private static string Cost(TestCase source, params string[] settings) =>
        source.Build(settings) is var scenario
            ? string.Join(' ', scenario.Boilers[0].Cost.Over(scenario.Horizon.Count).Select(value => value + 0.0))
            : "";
}
