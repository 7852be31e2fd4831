using System.Text;
using static HeatSweep.Tests.PriceImport;

namespace HeatSweep.Tests;

/// <summary>
/// Invented files in the layouts of real downloads. Tuesday 13 January 2026 is the day, unless a test names another.
/// </summary>
public class DownloadTests
{
    private static IEnumerable<int> Hours => Enumerable.Range(0, 24);

    private static IEnumerable<(int Hour, int Quarter)> Quarters =>
        Hours.SelectMany(hour => Enumerable.Range(0, 4), (hour, quarter) => (hour, quarter));

    /// <summary>In each, the price of hour h is 100 + h.</summary>
    public static TheoryData<string, string> Layouts =>
        new()
        {
            {
                "column=Price;where=Area=B + Kind=spot",
                "Time,Area,Kind,Price"
                    + Rows(Hours, h =>
                        $"2026-01-13 {h}:00,A,spot,1|2026-01-13 {h}:00,B,late,2|2026-01-13 {h}:00,B,spot,{100 + h}"
                    )
            },
            {
                "where=#2=B",
                $"Day,Area,{string.Join(',', Hours.Select(h => $"{h + 1}h"))}|2026-01-13,A,{Across(h => 1)}|2026-01-13,B,{Across(h => 100 + h)}"
            },
            { "column=#3", "Time,Price,Price" + Rows(Hours, h => $"2026-01-13 {h}:00,1,{100 + h}") },
            {
                "column=Close GAS",
                "Price,Close,Close|Ticker,OIL,GAS|Date,," + Rows(Hours, h => $"2026-01-13 {h}:00,1,{100 + h}")
            },
            {
                "column=South EUR",
                "Prices||,North,,South,|Time,DKK,EUR,DKK,EUR" + Rows(Hours, h => $"2026-01-13 {h}:00,1,2,3,{100 + h}")
            },
            { "column=Zone 1", "Time,Zone 10 [EUR],Zone 1 [EUR]" + Rows(Hours, h => $"2026-01-13 {h}:00,1,{100 + h}") },
            {
                "column=T2M",
                "-BEGIN HEADER-|Dates: 01/13/2026 through 01/13/2026|-END HEADER-|YEAR,MO,DY,HR,T2M"
                    + Rows(Hours, h => $"2026,1,13,{h},{100 + h}")
            },
            {
                "column=Value",
                "Station,Day,Month,Year,Hour,Minute,Value"
                    + Rows(Quarters, q => $"Hill,13,Jan,2026,{q.Hour},{15 * q.Quarter},{98.5 + q.Hour + q.Quarter}")
            },
            { "column=#5", "PRICES;" + Rows(Hours, h => $"2026;01;13;{h + 1};{100 + h};7;") + "|*" },
            {
                "column=Price",
                "Date,Hour,Interval,Price"
                    + Rows(Quarters, q => $"01/13/2026,{q.Hour + 1},{q.Quarter + 1},{98.5 + q.Hour + q.Quarter}")
            },
            {
                "column=Price;stamps=end",
                "Date,Hour ending,Quarter,Price"
                    + Rows(Quarters, q => $"2026-01-13,{q.Hour + 1}:00,Q{q.Quarter + 1},{98.5 + q.Hour + q.Quarter}")
            },
            {
                "column=Price B",
                $"Market,Issued 12/01/2026 - 13:20,,13/01/2026||,{string.Join(',', Quarters.Select(q => $"H{q.Hour + 1}Q{q.Quarter + 1}"))}|Price B (EUR/MWh),{string.Join(',', Quarters.Select(q => 100 + q.Hour))}"
            },
            {
                "",
                $"Prices for 12 January 2026|Hour,{Across(h => h + 1)}|Price,{Across(h => 5)}|Prices for 13 January 2026|Hour,{Across(h => h + 1)}|Price,{Across(h => 100 + h)}"
            },
            {
                "column=v",
                "# time in Asia/Tokyo and utc_time in UTC|time,v"
                    + Rows(Hours, h => $"{Day.AddHours(h + 8):yyyy-MM-dd HH:mm},{100 + h}")
            },
            {
                "column=v",
                "lat,utc_offset_seconds,timezone,letters|1,7200,Europe/Athens,EET||time,v"
                    + Rows(Hours, h => $"{Day.AddHours(h + 1):yyyy-MM-dd HH:mm},{100 + h}")
            },
            {
                "column=air",
                "lat,lon,height,zone,letters|52.5,13.4,38,GMT,GMT||time,air (°C)"
                    + Rows(Hours, h => $"{Day.AddHours(h - 1):yyyy-MM-dd HH:mm},{100 + h}")
            },
            {
                "column=T",
                "Year,m,d,Time,Time zone,T" + Rows(Hours, h => $"{Day.AddHours(h - 1):yyyy,M,d,HH:mm},UTC,{100 + h}")
            },
            { "", "Area,Time,Price" + Rows(Hours, h => $"A,2026-01-13 {h}:00,{100 + h}") },
            {
                "column=v",
                "Date,Weekday,Hour,v"
                    + Rows(Enumerable.Range(0, 7 * 24), h =>
                        $"2026-01-{12 + h / 24},{1 + h / 24},{1 + h % 24},{76 + h}"
                    )
            },
            {
                "column=v;stamps=end",
                "Date,Hour,Minute,v"
                    + Rows(Enumerable.Range(-96, 3 * 96), q =>
                        $"{Day.AddMinutes(15 * q + 15):yyyy-MM-dd,H,m},{100 + Math.Floor(q / 4.0)}"
                    )
            },
            {
                "column=A EUR",
                $"Prices,13/01/2026|Area,Unit,{Across(h => h + 1)}|A,DKK,{Across(h => 750)}|A,EUR,{Across(h => 100 + h)}"
            },
            {
                "time_column=Date",
                $"Downloaded 2026-01-14|Area,Date,{Across(h => h + 1)}|A,2026-01-13,{Across(h => 100 + h)}|A,2026-01-14,{Across(h => 7)}"
            },
            {
                "",
                $"Downloaded 2026-01-14|Year,Month,Day,{Across(h => h + 1)}|2026,1,13,{Across(h => 100 + h)}|2026,1,14,{Across(h => 7)}"
            },
            { "column=v", "Downloaded 2026-02-01 09:30 UTC|time,v" + Rows(Hours, h => $"2026-01-13 {h}:00,{100 + h}") },
            {
                "column=v;stamps=end",
                "time,v"
                    + Rows(Quarters, q =>
                        $"{Day.AddMinutes(60 * q.Hour + 15 * q.Quarter + 15):yyyy-MM-dd HH:mm},{(q.Quarter == 3 ? 100 + q.Hour : null)}"
                    )
            },
            {
                "gaps=interpolate",
                "time,v"
                    + Rows(Hours.Where(h => h is not (5 or 6)), h => $"2026-01-13 {h}:00,{(h == 9 ? "n/e" : 100 + h)}")
            },
        };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_gives_its_hours(string import, string file) =>
        Assert.Equal(Hours.Select(hour => 100.0 + hour), Prices(With(import, file)), (a, b) => Math.Abs(a - b) < 1e-9);

    [Theory]
    [InlineData("", "2026-04-02,30|2026-04-07,40", "30 30 30 30 30 40")]
    [InlineData("", "2026-04-02,30|2026-04-03,.|2026-04-06,|2026-04-07,40", "30 30 30 30 30 40")]
    [InlineData("", "2026-04-01,20|2026-04-02,30|2026-04-03,35", "30 35 35 35 35 35")]
    [InlineData(
        "",
        "2026-04-01 12:00,20|2026-04-02 12:00,30|2026-04-03 12:00,35|2026-04-07 12:00,40",
        "30 35 35 35 35 40"
    )]
    [InlineData("gaps=interpolate", "2026-04-02,30|2026-04-07,40", "30 32 34 36 38 40")]
    [InlineData("gaps=hold", "2026-03-01,30|2026-04-05,40", "30 30 30 40 40 40")]
    [InlineData("gaps=refuse", "2026-04-02,30|2026-04-07,40", null)]
    [InlineData("", "2026-03-31,30|2026-04-07,40", null)]
    [InlineData("", "2026-04-02,30|2026-04-04,31|2026-04-07,40", null)]
    [InlineData("", "2026-04-03,30|2026-04-07,40", null)]
    [InlineData("gaps=hold", "2026-04-02,30|2026-04-06,30 EUR|2026-04-07,40", null)]
    public void A_daily_price_holds_over_Easter_but_no_longer(string import, string rows, string? days)
    {
        var source = With(import, $"Date,Close|{rows}")
            .With("demand", TestCase.Hourly("town", new(2026, 4, 2), new double[6 * 24]));

        if (days is null)
        {
            Assert.DoesNotMatch("time_zone|0 if", Assert.Single(source.Faults()).Message);
        }
        else
        {
            Assert.Equal(days, string.Join(' ', Prices(source).Where((_, hour) => hour % 24 == 12)));
        }
    }

    [Fact]
    public void A_large_file_gives_the_same_rows_though_it_is_not_held_whole()
    {
        var filler = new string('x', 2_000);
        var file =
            "Time,Area,Price,Remark"
            + Rows(Enumerable.Range(0, 24 * 200), row => $"2026-01-13 {row % 24}:00,A{row / 24},{row},{filler}");

        Assert.Equal(Hours.Select(hour => 24.0 * 150 + hour), Prices(With("column=Price;where=Area=a150", file)));
    }

    [Fact]
    public void Demand_is_filled_only_when_asked()
    {
        var source = TestCase.Town().Without("demand").With("meter", "Day,Heat|2026-01-16,1|2026-01-19,2");

        Assert.Contains(
            "is missing",
            Assert.Single(source.With("imports", "name,file|town,meter.csv").Faults()).Message
        );
        Assert.Equal(-3 * (72 + 48), source.With("imports", "name,file,gaps|town,meter.csv,hold").Solve().Profit, 6);
    }

    [Theory]
    [InlineData("Month,v|2025-12-31T23:00:00Z,1|2026-01-31T23:00:00Z,2", 1, 2)]
    [InlineData("MonthUTC,v|2026-01-31 23:00,2|2025-12-31 23:00,1", 1, 2)]
    [InlineData("MonthUTC,v|2026-01-01 00:00,1|2026-02-01 00:00,1", 1, 1)]
    [InlineData("Year,Month,v|2026,1,1|2026,2,2", 1, 2)]
    [InlineData("Month,v|2025.09,7|2025.1,8|2025.11,9|2025.12,6|2026.01,1|2026.02,2", 1, 2)]
    [InlineData("Month,v|2025.12,6|2026.1,1|2026.2,2|2026.9,3|2026.1,4", 1, 2)]
    [InlineData("Month,v|2025-12-31 23:59,0|2026-01-31 23:59,1|2026-02-28 23:59,2", 1, 2)]
    [InlineData("Month,v|2025-12-31T23:00Z,0|2026-01-31T23:00Z,1|2026-02-28T23:00Z,2", 1, 2, "stamps=end")]
    public void Months_cover_the_cases_own(string file, double january, double february, string import = "")
    {
        var prices = Prices(
            With(import, file).With("demand", TestCase.Hourly("town", new(2026, 1, 1), new double[59 * 24]))
        );

        Assert.Equal([.. Enumerable.Repeat(january, 31 * 24), .. Enumerable.Repeat(february, 28 * 24)], prices);
    }

    [Theory]
    [InlineData(
        "column=Price",
        "Time,Local,Area,Price|2026-01-13 00:00,x,DK1,1|2026-01-13 00:00,x,DK2,2",
        "'Area' tells them apart, with the values DK1, DK2"
    )]
    [InlineData(
        "column=Price",
        "Date,Hour,Zone,Price|2026-01-13,1,1,1|2026-01-13,1,2,2|2026-01-13,2,1,1|2026-01-13,2,2,2",
        "'Zone' tells them apart"
    )]
    [InlineData("where=Area=DK3", "Time,Area,Price|2026-01-13 00:00,DK1,1", "No row of prices.csv has 'Area=DK3'")]
    [InlineData("where=DK1", "Time,Area,Price|2026-01-13 00:00,DK1,1", "Write COLUMN=VALUE")]
    [InlineData("column=Price", "Time,Price A,Price B|2026-01-13 00:00,1,2", "'Price A' (#2), 'Price B' (#3)")]
    [InlineData("column=DK1", "Time,DK10,SE3|2026-01-13 00:00,1,2", "has no column 'DK1'")]
    [InlineData("", "Month,v|2026.1,5", "could be January, or October")]
    [InlineData("", "Times in UTC or CET|Time,v|2026-01-13 01:00,1", "name the zones UTC and CET")]
    [InlineData("", "Month,v|2025-12-31 16:00,1|2026-01-31 16:00,2", "is missing")]
    [InlineData("", "Time,v", "no rows of values")]
    [InlineData("gaps=fill", "Time,v|2026-01-13,1", "refuse, hold or interpolate")]
    [InlineData("encoding=klingon", "Time,v|2026-01-13,1", "There is no encoding")]
    public void What_cannot_be_settled_is_one_fault(string import, string file, string message) =>
        Assert.Contains(message, Assert.Single(With(import, file).Faults()).Message);

    [Fact]
    public void Rows_of_a_days_page_that_share_a_name_are_not_guessed_between() =>
        Assert.Contains(
            "fits 2 columns",
            Assert
                .Single(
                    With(
                            "column=A",
                            $"Prices,13/01/2026|Area,{Across(h => h + 1)}|A,{Across(h => 750)}|A,{Across(h => 100)}"
                        )
                        .Faults()
                )
                .Message
        );

    [Fact]
    public void A_web_pages_caption_names_its_zone()
    {
        var rows = string.Concat(Hours.Select(h => $"<tr><td>{Day.AddHours(h - 1):yyyy-MM-dd HH:mm}<td>{h}"));
        var page = Encoding.UTF8.GetBytes(
            $"<table><caption>All times are in utc</caption><tr><th>Time<th>v{rows}</table>"
        );

        Assert.Equal(
            Hours.Select(h => (double)h),
            Prices(With("file=prices.xls", "").Without("prices").WithFile("prices.xls", page))
        );
    }

    [Theory]
    [InlineData("prices", "Hours are Eastern Standard Time (EST)", "EST")]
    [InlineData("series", "# converted from UTC to CET", "UTC")]
    public void A_zone_that_is_only_mentioned_moves_no_hour_and_is_warned_of(string table, string title, string zone)
    {
        var file = $"{title}|time,price" + Rows(Hours, h => $"2026-01-13 {h}:00,{h}");
        var source =
            table == "prices" ? With("", file) : With("", "").Without("prices").Without("imports").With(table, file);

        Assert.Equal(Hours.Select(h => (double)h), Prices(source));
        Assert.Contains($"mentions {zone}", Assert.Single(source.Warnings()).Message);
    }

    [Fact]
    public void One_cause_is_one_fault_however_many_rows_have_it()
    {
        Assert.Contains(
            "22 more rows",
            Assert
                .Single(
                    With("", "time,v|2026-01-13 00:00,1" + Rows(Hours.Skip(1), h => $"2026-01-13 {h}:00,{h} EUR"))
                        .Faults()
                )
                .Message
        );
        Assert.Single(With("", "time,v" + Rows(Hours, h => $"2026-01-13 {h}:00,1|2026-01-13 {h}:00,{h + 2}")).Faults());
    }

    private static string Rows<T>(IEnumerable<T> items, Func<T, string> row) =>
        string.Concat(items.Select(item => $"|{row(item)}"));

    private static string Across(Func<int, int> cell) => string.Join(',', Hours.Select(cell));
}
