using System.Diagnostics;
using System.Text;
using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Benchmarks;

/// <summary>
/// Reading and checking metro's year, and the same year ten times over. The first read includes compiling the reader.
/// </summary>
internal static class InputTimes
{
    public static Task RunAsync(string scratch)
    {
        var year = Directory
            .GetFiles("samples/metro", "*.csv")
            .ToDictionary(file => Path.GetFileName(file), File.ReadAllBytes);
        var decade = year.ToDictionary(
            file => file.Key,
            file => file.Key is "demand.csv" or "series.csv" ? TenTimes(file.Value) : file.Value
        );
        Child.Header("Input", "First read, s", "Second read, s");
        foreach (var (name, files) in new[] { ("A year", year), ("Ten years", decade) })
        {
            var folder = Directory.CreateDirectory(Path.Combine(scratch, name)).FullName;
            files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value));
            Child.Row($"{name}, CSV", Read(folder), Read(folder));
            File.WriteAllBytes($"{folder}.xlsx", CaseWorkbook.FromCsv(files));
            Child.Row($"{name}, workbook", Read($"{folder}.xlsx"), Read($"{folder}.xlsx"));
        }

        return Task.CompletedTask;
    }

    private static string Read(string path)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        ScenarioBuilder.Build(Case.Open(path), new());
        return $"{clock.Elapsed.TotalSeconds:0.00}";
    }

    private static byte[] TenTimes(byte[] table)
    {
        var lines = Encoding.UTF8.GetString(table).TrimEnd().Split('\n');
        var (start, hours) = (DateTime.Parse(lines[1][..16], null), lines.Length - 1);
        return Encoding.UTF8.GetBytes(
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 10 * hours)
                    .Select(hour => $"{start.AddHours(hour):yyyy-MM-dd HH:mm}{lines[1 + hour % hours][16..]}")
                    .Prepend(lines[0])
            )
        );
    }
}
