using System.Text;

namespace HeatSweep.Tests;

public class FaultTests
{
    private static readonly TestCase Town = TestCase.Town();

    private static readonly TestCase Cogeneration = Town.With(
            "series",
            "time,power_price|2026-01-01 00:00,5|2026-01-01 01:00,5"
        )
        .With("chps", "chp,node,min,max,min_up,min_down|plant,town,5,10,4,3")
        .With("modes", "chp,mode,power1,heat1,min_run|plant,I,1,1,2|plant,III,2,0,2");

    [Theory]
    [InlineData("boilers", "boiler,node,max,cots|unit,town,5,3", 1, "cots", "Did you mean 'cost'?")]
    [InlineData("boilers", "boiler,node,cost|unit,town,3", 1, "max", "needs this column")]
    [InlineData("boilers", "boiler,node,max,max|unit,town,3,4", 1, "max", "twice")]
    [InlineData("boilers", "boiler,node,max||unit,twon,5", 3, "node", "Did you mean 'town'?")]
    [InlineData("boilers", "boiler,node,max|unit,town,", 2, "max", "empty")]
    [InlineData("boilers", "boiler,node,max|unit,town,-5", 2, "max", "negative")]
    [InlineData("boilers", "boiler,node,max|unit,town,NaN", 2, "max", "neither a number nor")]
    [InlineData("boilers", "boiler,node,max|unit,town,Infinity", 2, "max", "neither a number nor")]
    [InlineData("boilers", "boiler,node,max|unit,town,1e99", 2, "max", "too large")]
    [InlineData("boilers", "boiler,node,max|unit,town,5%", 2, "max", "percentage")]
    [InlineData("boilers", "boiler,node,min,max|unit,town,6,5", 2, "min", "above max")]
    [InlineData("boilers", "boiler,node,max,min_up|unit,town,5,1.5", 2, "min_up", "whole number")]
    [InlineData("boilers", "boiler,node,max,efficiency|unit,town,5,0", 2, "efficiency", "above 0")]
    [InlineData("boilers", "boiler,node,max,cost|unit,town,5,gas", 2, "cost", "nor the name of a series")]
    [InlineData("boilers", "boiler,node,max|Town,town,5", 2, "boiler", "also the name in nodes.csv")]
    [InlineData("boilers", "boiler,node,max|unit,town,5,5", 2, "4", "under no header")]
    [InlineData("links", "link,from,to,capacity|loop,town,town,5", 2, "to", "to itself")]
    [InlineData("links", "link,from,to,capacity,loss|loop,town,town,0,5", 2, "loss", "not a share")]
    [InlineData("links", "link,from,to,capacity,transfer|loop,town,town,0,maybe", 2, "transfer", "neither yes nor no")]
    [InlineData("sources", "source,node,supply|waste,town,-1", 2, "supply", "0 or more")]
    [InlineData("tanks", "tank,node,max,initial|store,town,5,6", 2, "initial", "from 0 to 5")]
    [InlineData("tanks", "tank,node,max,max_charge,target|store,town,50,2,5", 2, "target", "reaches only 4")]
    [InlineData(
        "tanks",
        "tank,node,min,max,max_charge,loss|store,town,10,50,0.5,0.1",
        2,
        "max_charge",
        "cannot make up"
    )]
    [InlineData("outages", "asset,from,to|unti,2026-01-01,2026-01-02", 2, "asset", "Did you mean 'unit'?")]
    [InlineData("outages", "asset,from,to|unit,2026-01-02,2026-01-01", 2, "to", "not after")]
    [InlineData("outages", "asset,from,to|unit,2026-02-30,2026-03-01", 2, "from", "not a date")]
    [InlineData("settings", "setting,value|heat_prize,5", 2, "setting", "Did you mean 'heat_price'?")]
    [InlineData("settings", "setting,value|time_zone,Europe/Berln", 2, "time_zone", "Europe/Berlin")]
    [InlineData("settings", "setting,value|from,2025-01-01", 2, "from", "The demand runs from 2026-01-01")]
    [InlineData("demand", "time,twon|2026-01-01 00:00,1", 1, "twon", "Did you mean 'town'?")]
    [InlineData("demand", "time,town|2026-01-01 00:00,1|2026-01-01 01:00,-1", 3, "town", "negative")]
    [InlineData("demand", "time,town|2026-01-01 00:00,1|2026-01-01 1 o'clock,1", 3, "time", "not a time")]
    [InlineData(
        "demand",
        "time,town|2026-01-01 00:00,1|2026-01-01 02:00,1",
        null,
        "time",
        "2026-01-01 01:00 is missing"
    )]
    [InlineData("demand", "time,town|2026-01-01 00:00,1|2126-01-01 00:00,1", null, "time", "the limit is")]
    [InlineData(
        "demand",
        "time,town|2026-01-01 00:15,1|2026-01-01 00:30,1|2026-01-01 00:45,1|2026-01-01 01:00,1",
        null,
        "time",
        "not a whole hour"
    )]
    [InlineData(
        "series",
        "time,power_price|2026-01-01 00:00,Thu|2026-01-01 01:00,Thu",
        null,
        "power_price",
        "call it `note`"
    )]
    [InlineData("imports", "name,file|price,../prices.csv", 2, "file", "outside the case's folder")]
    [InlineData("imports", "name,file|price,/etc/hostname", 2, "file", "outside the case's folder")]
    [InlineData("tank", "tank,node,max|store,town,5", null, null, "Did you mean `tanks`?")]
    [InlineData("storage", "tank,node,max|store,town,5", null, null, "Did you mean `tanks`?")]
    [InlineData("tanks", "tank,node,max,note|a,town,5,\"open|b,town,5,", 2, null, "never closed")]
    public void A_fault_has_its_file_row_column_and_cure(
        string table,
        string text,
        int? row,
        string? column,
        string cure
    )
    {
        var fault = Assert.Single(Town.With(table, text).Faults());
        Assert.Equal(new Place($"{table}.csv", row, column), fault.Place);
        Assert.Contains(cure, fault.Message);
    }

    [Theory]
    [InlineData("boilers", "boiler,node,max,efficiency|unit,town,50,90", "boilers.csv", "If 90% is meant")]
    [InlineData("outages", "asset,from,to|unit,2025-01-01,2025-01-02", "outages.csv", "outside the horizon")]
    [InlineData("boilers", "boiler,node,max", "nodes.csv", "no plant and no link")]
    public void A_likely_slip_gets_a_warning(string table, string text, string file, string cure)
    {
        var warning = Assert.Single(
            SweepCheck
                .Run(
                    Town.With(table, text).Read(),
                    [
                        [],
                    ]
                )
                .Warnings
        );
        Assert.Equal((file, 2), (warning.Place.File, warning.Place.Row));
        Assert.Contains(cure, warning.Message);
    }

    [Fact]
    public void A_table_that_was_saved_empty_gets_a_warning()
    {
        using var scratch = new Scratch();
        var folder = scratch.Write("case", Town);
        File.WriteAllBytes(Path.Combine(folder, "tanks.csv"), []);
        Assert.Equal(
            new Place("tanks.csv"),
            Assert
                .Single(
                    SweepCheck
                        .Run(
                            Case.Open(folder),
                            [
                                [],
                            ]
                        )
                        .Warnings
                )
                .Place
        );
    }

    [Theory]
    [InlineData("plant,p,2,5,I,5", "under its min_up of 4")]
    [InlineData("plant,p,0,6,I,5|plant,p,8,24,I,5", "under its min_down of 3")]
    [InlineData("plant,p,0,6,I,5|plant,p,6,7,III,5|plant,p,7,24,I,5", "under its min_run of 2")]
    [InlineData("plant,p,0,6,I,5|plant,p,5,24,I,5", "overlaps the one in row 2")]
    [InlineData("plant,p,0,25,I,5", "not a block of a day")]
    [InlineData("plant,p,0,24,I,11", "outside the limits")]
    [InlineData("plant,p,0,24,II,5", "has no mode 'II'")]
    [InlineData("plnt,p,0,24,I,5", "Did you mean 'plant'?")]
    public void A_pattern_that_breaks_a_rule_within_its_day_is_refused(string rows, string cure) =>
        Assert.Contains(
            cure,
            Assert
                .Single(Cogeneration.With("patterns", $"chp,pattern,from_hour,to_hour,mode,load|{rows}").Faults())
                .Message
        );

    [Fact]
    public void A_carried_run_that_nothing_can_continue_is_refused()
    {
        string[] carried = ["chps.plant.initial_hours=1", "chps.plant.initial_mode=I"];
        Assert.Contains(
            "an outage",
            Assert
                .Single(Cogeneration.With("outages", "asset,from,to|plant,2026-01-01 01:00,2026-01-02").Faults(carried))
                .Message
        );
        Assert.Contains(
            "none of its patterns",
            Assert
                .Single(
                    Cogeneration
                        .With("patterns", "chp,pattern,from_hour,to_hour,mode,load|plant,p,0,24,III,5")
                        .Faults(carried)
                )
                .Message
        );
        Assert.Contains("needs the mode", Assert.Single(Cogeneration.Faults(carried[0])).Message);
    }

    [Fact]
    public void All_faults_are_listed_at_once()
    {
        var faults = Town.With("boilers", "boiler,node,mx,min|unit,twon,x,-1")
            .With("tanks", "tank,node,max,min|store,town,1,2")
            .With("demand", "time,town|2026-01-01 00:00,?")
            .Faults("links.pipe.size=x2");
        Assert.Equal(
            ["links.pipe.size", "max", "min", "min", "mx", "node", "town"],
            faults.Select(fault => fault.Place.Column ?? fault.Place.Key).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void Too_many_nodes_are_refused() =>
        Assert.Contains(
            "the limit is 5,000",
            Town.With("nodes", string.Join('|', Enumerable.Range(0, 5001).Select(n => $"n{n}").Prepend("node")))
                .Faults()[0]
                .Message
        );

    [Theory]
    [InlineData("../nodes.csv", "points outside")]
    [InlineData("/nodes.csv", "points outside")]
    [InlineData("C:\\nodes.csv", "points outside")]
    public void A_zip_entry_cannot_lead_out_of_the_case(string entry, string cause) =>
        Assert.Contains(cause, Assert.Single(Town.WithFile(entry, [65]).Faults()).Message);

    [Fact]
    public void A_zip_with_too_many_entries_or_too_much_in_them_is_refused_unpacked()
    {
        Assert.Contains(
            "more than 1,000 files",
            Enumerable.Range(0, 1000).Aggregate(Town, (files, n) => files.WithFile($"{n}.txt", [])).Faults()[0].Message
        );
        var zeros = new byte[64 << 20];
        Assert.Contains(
            "512 MB",
            Enumerable.Range(0, 9).Aggregate(Town, (files, n) => files.WithFile($"{n}.txt", zeros)).Faults()[0].Message
        );
    }

    [Fact]
    public void An_import_cannot_follow_a_link_out_of_the_folder()
    {
        using var scratch = new Scratch();
        var folder = scratch.Write("case", Town.With("imports", "name,file|price,raw/p.csv"));
        Directory.CreateSymbolicLink(
            Path.Combine(folder, "raw"),
            Path.GetDirectoryName(scratch.Write("private/p.csv", "t,v\n2026-01-01,5\n"))
        );
        Assert.Contains("outside the case's folder", Assert.Single(Case.Open(folder).Findings.Faults).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Damage_at_random_gives_a_verified_plan_or_faults_and_never_a_crash(int seed)
    {
        var random = new Random(seed);
        string[] junk =
        [
            "",
            "-1",
            "0",
            "1e9",
            "1e-9",
            "NaN",
            "x",
            "\"",
            ",",
            ";",
            "\n",
            "2026-13-01",
            "9999",
            "0.999999",
            "off",
            "*",
            "\0",
            "24:00",
            "1/2/3",
            "é",
        ];
        TestCase[] cases =
        [
            TestCase.From(Repo.Known("three-towns-2")),
            TestCase.From(Repo.At("tests/data/inputs/date-and-hours")),
            TestCase.From(Repo.At("tests/data/inputs/day-rows-xlsx")),
        ];
        var (solved, refused) = (0, 0);
        for (var round = 0; round < 120; round++)
        {
            var source = cases[Math.Max(0, random.Next(-2, 3))];
            var (name, bytes) = source
                .Files.OrderBy(file => file.Key, StringComparer.Ordinal)
                .ElementAt(random.Next(source.Files.Count));
            var (at, cells) = (random.Next(bytes.Length), Encoding.Latin1.GetString(bytes).Split(','));
            cells[random.Next(cells.Length)] = junk[random.Next(junk.Length)];
            byte[] damaged = random.Next(5) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                2 => [.. bytes[..at], .. bytes[random.Next(bytes.Length)..]],
                _ => Encoding.Latin1.GetBytes(string.Join(',', cells)),
            };
            try
            {
                source.WithFile(name, damaged).Solve("gap=100%");
                solved++;
            }
            catch (BadInputException bad)
            {
                Assert.NotEmpty(bad.Faults);
                refused++;
            }
        }

        Assert.True(solved > 5 && refused > 5, $"{solved} solved and {refused} refused: the damage tests too little.");
    }
}
