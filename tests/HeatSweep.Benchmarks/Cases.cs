using System.Globalization;
using System.Text.RegularExpressions;

namespace HeatSweep.Benchmarks;

/// <summary>The benchmark's cases, and variants of them. Their tables are plain CSV, with no quotes.</summary>
internal static partial class Cases
{
    public const string Metro = "samples/metro";
    public const string Town = "tests/data/towns/town";
    public const string GridTown = "samples/grid-town";
    public const string Villages = "tests/data/towns/villages";

    /// <summary>A town without some tables, or without its second engine.</summary>
    public static string Reduced(string source, int engines, string[] without, string scratch) =>
        Copy(source, scratch, (table, rows) =>
            without.Contains(table)
                ? []
                : rows.Where(row => engines > 1 || !row.Contains("engine2", StringComparison.Ordinal))
        );

    public static string WithNarrowLinks(string source, double share, string scratch)
    {
        return Copy(source, scratch, (table, rows) =>
            table == "links" ? rows.Select(row => Narrow(rows[0].Split(','), row.Split(','))) : rows
        );

        string Narrow(string[] header, string[] cells)
        {
            var isTransfer = cells[Array.IndexOf(header, "transfer")] == "yes";
            var narrowed = header.Zip(cells, (name, cell) =>
                isTransfer && name.EndsWith("capacity", StringComparison.Ordinal)
                    ? $"{share * double.Parse(cell, CultureInfo.InvariantCulture):0.###}"
                    : cell
            );
            return string.Join(',', narrowed);
        }
    }

    /// <summary>
    /// With ramps of 30% of each plant's maximum, stop costs, carbon in all fuel, and cyclic tanks that charge at 98%.
    /// A CHP's stop costs half its start, and a boiler's 1,000 for each unit of its size.
    /// </summary>
    /// <param name="cap">On the CO₂ of the whole horizon.</param>
    public static string WithRealPlants(string source, double? cap, string scratch)
    {
        var folder = Copy(source, scratch, (table, rows) => table switch
            {
                "boilers" => Extend(rows, "ramp_up,ramp_down,stop_cost,co2", cell =>
                    $"{Ramps(cell)},{1000 * cell("max")},0.2"
                ),
                "chps" => Extend(rows, "ramp_up,ramp_down,stop_cost,co2", cell =>
                    $"{Ramps(cell)},{cell("start_cost") / 2},0.2"
                ),
                "tanks" => Extend(Without(rows, "initial", "target"), "cyclic,charge_efficiency", _ => "yes,0.98"),
                "patterns" => [],
                _ => rows,
            });
        File.WriteAllText(
            Path.Combine(folder, "limits.csv"),
            cap is null ? "limit,what\n" : $"limit,what,max\ncarbon,co2,{cap:0}\n"
        );
        return folder;

        static string Ramps(Func<string, double> cell) => $"{0.3 * cell("max"):0.###},{0.3 * cell("max"):0.###}";
    }

    /// <summary>
    /// With a meter at each CHP's node, which has fees and a load of a twentieth of the CHP's size, and two reserves over all CHPs.
    /// Those are priced at about a tenth of the power price, and are smaller than the room that the plants have.
    /// </summary>
    public static string WithGrid(string source, string scratch)
    {
        var folder = Copy(source, scratch, (table, rows) =>
            table == "chps"
                ? [$"{rows[0]},meter", .. rows.Skip(1).Select(row => $"{row},at-{row.Split(',')[1]}")]
                : rows
        );
        var chps = File.ReadLines(Path.Combine(source, "chps.csv")).Skip(1).Select(row => row.Split(',')).ToList();
        var all = string.Join(" + ", chps.Select(chp => chp[0]));
        File.WriteAllLines(
            Path.Combine(folder, "meters.csv"),
            [
                "meter,buy_fee,sell_fee,load",
                .. chps.DistinctBy(chp => chp[1]).Select(chp => $"at-{chp[1]},20000,1500,{chp[3]} / 20"),
            ]
        );
        File.WriteAllLines(
            Path.Combine(folder, "reserves.csv"),
            [
                "reserve,direction,plants,price,max,activation,activation_premium",
                $"rise,up,{all},0.12 * power_price,120,0.1,20000",
                $"fall,down,{all},6000,150,0.05,10000",
            ]
        );
        return folder;
    }

    /// <summary>With twelve options: six wider pipes, three larger tanks and three cheaper boilers.</summary>
    public static string WithOptions(string source, string scratch)
    {
        var folder = Copy(source, scratch, (_, rows) => rows);
        string[] options =
        [
            .. Names("links", row => row.EndsWith(",yes", StringComparison.Ordinal))
                .Take(6)
                .Select(link => $"wider-{link},2e9,40,links.{link}.size=x1.5"),
            .. Names("tanks", _ => true).Take(3).Select(tank => $"larger-{tank},1e9,30,tanks.{tank}.max=x2"),
            .. Names("boilers", _ => true)
                .Take(3)
                .Select(boiler => $"better-{boiler},3e9,20,boilers.{boiler}.cost=x0.7"),
        ];
        File.WriteAllLines(Path.Combine(folder, "options.csv"), ["option,investment,lifetime,set", .. options]);
        return folder;

        IEnumerable<string> Names(string table, Func<string, bool> isWanted) =>
            File.ReadLines(Path.Combine(source, $"{table}.csv"))
                .Skip(1)
                .Where(isWanted)
                .Select(row => row.Split(',')[0]);
    }

    /// <summary>Some days of several copies of metro, each linked to the next.</summary>
    public static string Repeated(string source, int copies, int days, string scratch)
    {
        var all = Enumerable.Range(0, copies).ToList();
        var ring = all.Select(copy => $"ring{copy},S23_{copy},S10_{(copy + 1) % copies},100,100,0,500,yes");
        return Copy(source, scratch, (table, rows) => table switch
            {
                "settings" => rows,
                "series" => rows.Take(1 + 24 * days),
                "demand" => rows.Take(1 + 24 * days)
                    .Select(row =>
                        row[..row.IndexOf(',')]
                        + string.Concat(all.Select(copy => Renamed(row[row.IndexOf(',')..], copy)))
                    ),
                _ =>
                [
                    rows[0],
                    .. all.SelectMany(copy => rows.Skip(1).Select(row => Renamed(row, copy))),
                    .. table == "links" ? ring : [],
                ],
            });

        static string Renamed(string row, int copy) => AssetName().Replace(row, $"${{0}}_{copy}");
    }

    /// <param name="cells">The new cells of a row, from its numbers by column.</param>
    private static IEnumerable<string> Extend(string[] rows, string header, Func<Func<string, double>, string> cells) =>
        rows.Skip(1)
            .Select(row =>
                $"{row},{cells(column => double.Parse(row.Split(',')[Array.IndexOf(rows[0].Split(','), column)], CultureInfo.InvariantCulture))}"
            )
            .Prepend($"{rows[0]},{header}");

    private static string[] Without(string[] rows, params string[] columns) =>
        [
            .. rows.Select(row =>
                string.Join(',', row.Split(',').Where((_, index) => !columns.Contains(rows[0].Split(',')[index])))
            ),
        ];

    private static string Copy(string source, string scratch, Func<string, string[], IEnumerable<string>> change)
    {
        var folder = Directory.CreateDirectory(Path.Combine(scratch, Guid.NewGuid().ToString("N"))).FullName;
        foreach (var file in Directory.GetFiles(source, "*.csv"))
        {
            if (change(Path.GetFileNameWithoutExtension(file), File.ReadAllLines(file)).ToList() is [_, ..] rows)
            {
                File.WriteAllLines(Path.Combine(folder, Path.GetFileName(file)), rows);
            }
        }

        return folder;
    }

    [GeneratedRegex(@"\b[ABCDSTX]\d\d[a-z]?\b")]
    private static partial Regex AssetName();
}
