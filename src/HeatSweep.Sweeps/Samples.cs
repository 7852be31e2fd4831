using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>The sample cases, which are built in so that nothing depends on a checkout.</summary>
internal static class Samples
{
    public const string Demo = "demo";
    public const string Town = "town";
    public const string GridTown = "grid-town";

    /// <summary>By file name; empty if there is no such sample.</summary>
    public static Dictionary<string, byte[]> Files(string sample) =>
        typeof(Samples)
            .Assembly.GetManifestResourceNames()
            .Order(StringComparer.Ordinal)
            .Where(name => name.StartsWith($"samples/{sample}/", StringComparison.Ordinal))
            .ToDictionary(name => name.Split('/')[^1], typeof(Samples).Assembly.Bytes);
}
