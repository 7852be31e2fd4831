using System.Diagnostics;
using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Benchmarks;

/// <summary>
/// Reading and checking metro's year, and the same year ten times over. The first read includes compiling the reader.
/// </summary>
internal static class InputTimes
{
    public static async Task RunAsync(string scratch)
    {
        Child.Header("Input", "First read, s", "Second read, s");
        foreach (var (name, files) in new[] { ("A year", MetroFiles.Year()), ("Ten years", MetroFiles.Decade()) })
        {
            var folder = Directory.CreateDirectory(Path.Combine(scratch, name)).FullName;
            files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value));
            Child.Row($"{name}, CSV", Read(folder), Read(folder));
            File.WriteAllBytes($"{folder}.xlsx", CaseWorkbook.FromCsv(files));
            Child.Row($"{name}, workbook", Read($"{folder}.xlsx"), Read($"{folder}.xlsx"));
        }

        Console.WriteLine();
        Child.Header("`check` with one area of ten", "MB", "Seconds", "Peak MB");
        foreach (var rows in (int[])[500_000, 2_000_000])
        {
            var folder = WithAreas(rows, scratch);
            using var check = Child.Tool(scratch, "check", folder, "--json");
            await check.EndAsync();
            Child.Row(
                $"{rows:N0} rows",
                new FileInfo(Path.Combine(folder, "areas.csv")).Length >> 20,
                $"{check.Seconds:0.0}",
                check.PeakMegabytes
            );
        }
    }

    /// <summary>The demo, with its power price in a file of five columns whose values never repeat.</summary>
    private static string WithAreas(int rows, string scratch)
    {
        var folder = Directory.CreateDirectory(Path.Combine(scratch, $"areas-{rows}")).FullName;
        Array.ForEach(Directory.GetFiles("samples/demo", "*.csv"), file =>
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)))
        );
        var (last, random) = (new DateTime(2026, 12, 31), new Random(1));
        var lines =
            from row in Enumerable.Range(0, rows)
            let time = last.AddHours(-row / 10)
            let price = 200 * random.NextDouble()
            select $"{time:yyyy-MM-dd HH:mm};{time.AddHours(1):yyyy-MM-dd HH:mm};A{row % 10};{7.46 * price:0.000000};{price:0.000000}";
        File.WriteAllLines(
            Path.Combine(folder, "areas.csv"),
            lines.Prepend("HourUTC;HourLocal;Area;PriceDKK;PriceEUR")
        );
        File.WriteAllText(
            Path.Combine(folder, "imports.csv"),
            "name,file,column,where\nspot,areas.csv,PriceEUR,Area=A3\n"
        );
        return folder;
    }

    private static string Read(string path)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        ScenarioBuilder.Build(Case.Open(path), new());
        return $"{clock.Elapsed.TotalSeconds:0.00}";
    }
}
