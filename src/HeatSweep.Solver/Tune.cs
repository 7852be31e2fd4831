using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace HeatSweep.Solver;

internal static class Tune
{
    private static readonly ConcurrentDictionary<string, string?> Env = new();
    private static readonly ConcurrentDictionary<string, (int N, double Ms, long Its)> Stats = new();
    public static string S(string k, string d) => Env.GetOrAdd(k, k => Environment.GetEnvironmentVariable("T_" + k)) ?? d;
    public static double D(string k, double d) => S(k, "") is { Length: > 0 } s ? double.Parse(s, CultureInfo.InvariantCulture) : d;
    public static int I(string k, int d) => (int)D(k, d);
    public static void Log(string s) { if (I("LOG", 0) > 0) { Console.Error.WriteLine($"[{(DateTime.Now - Process.GetCurrentProcess().StartTime).TotalSeconds:0.0}] {s}"); } }
    public static void Count(string k, long t0, int its = 0) { var ms = Stopwatch.GetElapsedTime(t0).TotalMilliseconds; Stats.AddOrUpdate(k, (1, ms, its), (_, o) => (o.N + 1, o.Ms + ms, o.Its + its)); }
    public static string Report() => string.Join(" | ", Stats.OrderBy(s => s.Key).Select(s => $"{s.Key} {s.Value.N}x {s.Value.Ms / 1000:0.0}s {s.Value.Its / 1000}k"));
}
