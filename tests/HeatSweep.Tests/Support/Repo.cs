namespace HeatSweep.Tests;

internal static class Repo
{
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    /// <summary>Debug or Release, as the tests were built.</summary>
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;

    public static string Demo => At("samples/demo");

    public static string Metro => At("samples/metro");

    public static string At(string path) => Path.Combine(Root, path);

    public static string Known(string name) => At($"tests/data/known/{name}");

    public static string Field(string name) => At($"tests/data/field/{name}");

    public static string Plants(string name) => At($"tests/data/plants/{name}");

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "HeatSweep.sln")) ? folder.FullName : Find(folder.Parent);
}
