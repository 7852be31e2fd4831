namespace HeatSweep.Tests;

public class InputLayoutTests
{
    private static readonly TestCase Priced = TestCase
        .Town()
        .With("boilers", "boiler,node,max,cost|unit,town,50,price");

    public static IEnumerable<object[]> Published =>
        Table
            .Read(Repo.At("tests/data/inputs/expected.csv"))
            .Select(row => new object[] { row["case"], row["profit"], row["refusal names"] });

    [Theory]
    [MemberData(nameof(Published))]
    public void A_publishers_layout_gives_its_profit_or_a_refusal(string name, string profit, string named)
    {
        var source = TestCase.From(Repo.At($"tests/data/inputs/{name}"));
        if (profit.Length > 0)
        {
            Assert.Equal(
                double.Parse(profit, System.Globalization.CultureInfo.InvariantCulture),
                source.Solve().Profit,
                0.01
            );
        }
        else
        {
            Assert.Contains(named, source.Faults()[0].ToString());
        }
    }

    // Each gives 5 and then 7 for the first two hours of 13 January.
    [Theory]
    [InlineData("t,v|2026-01-13T00:00:00Z,5|2026-01-13T01:00:00Z,7", "")]
    [InlineData("t,v|2026-01-13T09:00+09:00,5|2026-01-13 10:00 +0900,7", "")]
    [InlineData("t,v|1/13/2026 12:00 AM,5|1/13/2026 1:00 AM,7", "")]
    [InlineData("t,v|12/01/26 23:00,1|13/01/26 0:00,5|13/01/26 1:00,7", "")]
    [InlineData("t,v|13-Jan-2026 01:00,7|13-Jan-2026,5", "")]
    [InlineData("t,v|2026011300,5|2026011301,7", "")]
    [InlineData("t,v|2026년 1월 13일 오전 12:00,5|2026년 1월 13일 오전 1:00,7", "")]
    [InlineData("t,v|46035,5|46035.0416667,7", "")]
    [InlineData("t,v|2026-01-13 00:00,4|2026-01-13 00:30,6|2026-01-13 01:00,7|2026-01-13 01:30,7", "")]
    [InlineData("t,v|2026-01-12 23:00,1|2026-01-13 00:00,5|2026-01-13 01:00,6|2026-01-13 01:30,8", "")]
    [InlineData("t,v|2026-01-13 00:30,4|2026-01-13 01:00,6|2026-01-13 01:30,7|2026-01-13 02:00,7", "end")]
    [InlineData("t,v|2026-01-13 00:00-01:00,5|2026-01-13 01:00-02:00,7|2026-01-13 02:00-03:00,9", "")]
    [InlineData("t,v|2026-01-12 23:00-01:00,5|2026-01-13 00:00-01:00,7", "")]
    [InlineData("t,v|2026-01-13 00:00 - 01:00,5|2026-01-13 01:00 - 02:00,7", "")]
    [InlineData("day,hour,v|20260113,1,5|20260113,2,7|20260113,3,9", "")]
    [InlineData("day,from,to,v|13.01.2026,00:00,01:00,5|13.01.2026,01:00,02:00,7|13.01.2026,02:00,03:00,9", "")]
    [InlineData("day,hour,v|2026-01-13,0,1|2026-01-13,1,5|2026-01-13,2,7", "end")]
    [InlineData(
        "Prices, day-ahead|Source: an exchange, 2026|t;v|13.01.2026 00:00;5,0|13.01.2026 01:00;7,0|13.01.2026 02:00;9,5",
        ""
    )]
    [InlineData(
        "t,v|2026-01-13 00:00 - 00:30,4|2026-01-13 00:30 - 01:00,6|2026-01-13 01:00 - 02:00,7|2026-01-13 02:00 - 03:00,9",
        ""
    )]
    [InlineData("t,v|2026-01-13 00:00 - 00:59,5|2026-01-13 01:00 - 01:59,7", "")]
    [InlineData(
        "Prices|t,v|unit,EUR|2026-01-13 00:00,5|2026-01-13 01:00,7|2026-01-13 01:00,7|2026-01-14 00:00,n/a|Mean,6",
        ""
    )]
    public void Stamps_and_steps_of_many_kinds_are_read(string file, string stamps)
    {
        var source = Priced
            .With("settings", "setting,value|time_zone,UTC")
            .With("demand", TestCase.Hourly("town", new(2026, 1, 13), [1, 1]))
            .With("imports", $"name,file,column,stamps|price,p.csv,v,{stamps}")
            .With("p", file);
        Assert.Equal([5, 7], source.Build().Boilers[0].Cost.Over(2));
    }

    [Theory]
    [InlineData("t,v|01/02/2026,5|02/02/2026,7", "day or its month first")]
    [InlineData("t,v|2026-01-01 00:00,5|2026-01-01 01:00,7|2026-01-01 01:00,8", "given twice")]
    [InlineData(
        "t,v|2026-01-01 00:00,5|2026-01-01 00:15,5|2026-01-01 00:45,5|2026-01-01 01:00,5",
        "2026-01-01 00:00 is only partly covered"
    )]
    [InlineData("t,v|2026-01-01 00:00,5|2026-01-01 01:00,|2026-01-01 02:00,5", "The cell is empty")]
    [InlineData("t,v|2026-01-01 00:00,5|2026-01-01 01:00,7|2026-01-01 24:00,5", "`stamps` set to end")]
    [InlineData("t,v|2026-01-01 00:00,5,5|2026-01-01 01:00,7", "under no header")]
    [InlineData("t;v|2026-01-01 00:00;1.234|2026-01-01 01:00;7", "could be 1.234 or 1234")]
    [InlineData("t,v|2026-01-01 00:00 - 00:15,5|2026-01-01 01:00 - 01:15,7", "only partly covered")]
    [InlineData("t,v|'2025-12-31 23:00,1|2026-01-01 00:00,5|2026-01-01 01:00,7", "is not a time")]
    [InlineData("t,v|2026-01-01,5|2026-12-01,6|13/01/2026,7|14/01/2026,8|15/01/2026,9", "swapped day and month")]
    [InlineData("t,v|2026-01-01 22:00,5|2026-01-01 23:00,6|2026-01-01 00:00,7", "`stamps` set to end")]
    [InlineData(
        "day,hour,v|2026-01-01,23 - 00,5|2026-01-01,00 - 01,6|2026-01-01,01 - 02,7|2026-01-01,02 - 03,8",
        "past midnight"
    )]
    [InlineData("t,v|2026-01-01T09:00+09:00,5|2026-01-01T10:00+09:00,7", "Set `time_zone`")]
    [InlineData("t,w|2026-01-01 00:00,5|2026-01-01 01:00,7", "no column 'v'")]
    public void What_could_be_misread_is_refused_with_its_cause(string file, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(Priced.With("imports", "name,file,column|price,p.csv,v").With("p", file).Faults()).Message
        );

    // Each gives 5 and then 7 from midnight in Helsinki, which is 22:00 in UTC and 23:00 in Berlin.
    [Theory]
    [InlineData("MTU (CET/CEST),v|12.01.2026 23:00,5|13.01.2026 00:00,7|13.01.2026 01:00,9", 1)]
    [InlineData("Time (UTC+3),v|2026-01-13 00:00,1|2026-01-13 01:00,5|2026-01-13 02:00,7", 1)]
    [InlineData("MTU (EET/EEST),v|2026-01-13 00:00,5|2026-01-13 01:00,7", 0)]
    [InlineData("day,Time (UTC),v|2026-01-12,21:00,1|2026-01-12,22:00,5|2026-01-12,23:00,7", 0)]
    [InlineData("day,hour,v|2026-01-12,21:00Z,1|2026-01-12,22:00Z,5|2026-01-12,23:00Z,7", 0)]
    public void A_zone_in_a_header_or_an_hour_column_is_kept(string file, int warnings)
    {
        var source = Priced
            .With("settings", "setting,value|time_zone,Europe/Helsinki")
            .With("demand", TestCase.Hourly("town", new(2026, 1, 13), [1, 1]))
            .With("imports", "name,file,column|price,p.csv,v")
            .With("p", file);
        Assert.Equal([5, 7], source.Build().Boilers[0].Cost.Over(2));
        Assert.Equal(warnings, source.Warnings().Count);
    }

    [Fact]
    public void Prices_in_UTC_beside_a_demand_with_no_zone_get_a_warning()
    {
        var source = Priced
            .With("imports", "name,file|price,p.csv")
            .With("p", "HourUTC,v|2026-01-01 00:00,5|2026-01-01 01:00,7");
        Assert.Contains("set `time_zone`", Assert.Single(source.Warnings()).Message);
    }

    [Fact]
    public void A_midnight_that_closes_its_date_ends_that_day()
    {
        var hours = Enumerable.Range(1, 24).ToList();
        var rows = hours.Select(hour => $"2026-01-13,{hour % 24:00}:00,{hour}").ToList();
        (string File, string Stamps)[] layouts =
        [
            (
                $"day,{string.Join(',', hours.Select(hour => $"{hour % 24:00}:00"))}|2026-01-13,{string.Join(',', hours)}",
                ""
            ),
            (string.Join('|', rows.Prepend("day,hour,v")), "end"),
            (string.Join('|', Enumerable.Reverse(rows).Prepend("day,hour,v")), "end"),
        ];
        foreach (var (file, stamps) in layouts)
        {
            var scenario = TestCase
                .Town()
                .Without("demand")
                .With("imports", $"name,file,stamps|town,p.csv,{stamps}")
                .With("p", file)
                .Build();
            Assert.Equal("2026-01-13 00:00", scenario.Horizon.Stamp(0));
            Assert.Equal(hours.Select(hour => (double)hour), scenario.Nodes[0].Demand.Over(scenario.Horizon.Count));
        }
    }

    [Theory]
    [InlineData("2026-03-29", 23)]
    [InlineData("2026-10-25", 25)]
    public void Numbered_hours_count_straight_through_a_clock_change(string day, int hours)
    {
        var numbers = Enumerable.Range(1, hours).ToList();
        string[] layouts =
        [
            string.Join('|', numbers.Select(hour => $"{day},{hour},{hour}").Prepend("day,hour,v")),
            $"day,{string.Join(',', Enumerable.Range(1, 25).Select(hour => $"Hour {hour}"))},mean|{day},{string.Join(',', numbers)}{new string(',', 25 - hours)},99",
        ];
        foreach (var layout in layouts)
        {
            var scenario = TestCase
                .Town()
                .Without("demand")
                .With("settings", "setting,value|time_zone,Europe/Madrid")
                .With("imports", "name,file|town,p.csv")
                .With("p", layout)
                .Build();
            Assert.Equal(numbers.Select(hour => (double)hour), scenario.Nodes[0].Demand.Over(scenario.Horizon.Count));
        }
    }

    [Theory]
    [InlineData("01:00,1|02:00,2|02:00,3|03:00,4", "")]
    [InlineData("03:00,4|02:00,3|02:00,2|01:00,1", "")]
    [InlineData("02:00,1|02:00,2|03:00,3|04:00,4", "end")]
    [InlineData("02:00,1|03:00,2|03:00,3|04:00,4", "end")]
    public void The_hour_that_autumn_repeats_is_summer_time_first(string rows, string stamps)
    {
        var scenario = TestCase
            .Town()
            .Without("demand")
            .With("settings", "setting,value|time_zone,Europe/Berlin")
            .With("imports", $"name,file,stamps|town,p.csv,{stamps}")
            .With("p", $"t,v|{rows}".Replace("|", "|2026-10-25 ", StringComparison.Ordinal))
            .Build();
        Assert.Equal([1, 2, 3, 4], scenario.Nodes[0].Demand.Over(scenario.Horizon.Count));
        Assert.Equal(
            ["2026-10-25 01:00", "2026-10-25 02:00+02:00", "2026-10-25 02:00+01:00", "2026-10-25 03:00"],
            scenario.Horizon.All.Each().Select(scenario.Horizon.Stamp)
        );
    }

    [Fact]
    public void A_leap_year_has_8784_hours_and_a_series_of_8760_is_refused_at_its_first_gap()
    {
        var year = Priced.With("demand", TestCase.Hourly("town", new(2024, 1, 1), new double[8784]));
        var full = TestCase.Hourly("price", new(2024, 1, 1), new double[8784]);
        Assert.Equal(8784, year.With("series", full).Build().Horizon.Count);
        var fault = Assert.Single(
            year.With(
                    "series",
                    string.Join(
                        '|',
                        full.Split('|').Where(row => !row.StartsWith("2024-02-29", StringComparison.Ordinal))
                    )
                )
                .Faults()
        );
        Assert.StartsWith("2024-02-29 00:00 is missing, the first of 24", fault.Message);
    }

    [Fact]
    public void Check_tells_what_it_understood_and_warns_of_a_wrong_scale()
    {
        var source = TestCase
            .From(Repo.At("tests/data/inputs/day-rows-cp949"))
            .With("settings", "setting,value|time_zone,Asia/Seoul|heat_price,70000");
        var right = CaseSummary.Of(source.Read(), []);
        var series = right.Series[0];
        Assert.Equal(
            ("CP949, commas", "an hour", "2024-01-30 00:00", "2024-02-02 00:00", -2180.0, 139950.0),
            (series.Encoding, series.Step, series.From, series.To, series.Lowest, series.Highest)
        );
        Assert.Empty(right.Warnings);
        Assert.Contains(
            "`scale` 1000",
            Assert.Single(CaseSummary.Of(source.With("imports", "name,file|price,smp.csv").Read(), []).Warnings)
        );
    }
}
