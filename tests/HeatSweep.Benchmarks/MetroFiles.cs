using System.Text;

namespace HeatSweep.Benchmarks;

/// <summary>Metro's tables by file name.</summary>
internal static class MetroFiles
{
    public static Dictionary<string, byte[]> Year() =>
        Directory.GetFiles("samples/metro", "*.csv").ToDictionary(file => Path.GetFileName(file), File.ReadAllBytes);

    /// <summary>The same year ten times over.</summary>
    public static Dictionary<string, byte[]> Decade() =>
        Year()
            .ToDictionary(
                file => file.Key,
                file => file.Key is "demand.csv" or "series.csv" ? TenTimes(file.Value) : file.Value
            );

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
