namespace HeatSweep.Tests;

/// <summary>A folder that goes with its test.</summary>
public sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("heatsweep-test-").FullName;

    public string this[string path] => Path.Combine(Root, path);

    public string Write(string path, string text) => Write(path, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path]));
        File.WriteAllBytes(this[path], bytes);
        return this[path];
    }

    internal string Write(string folder, TestCase files)
    {
        files.Files.ToList().ForEach(file => Write($"{folder}/{file.Key}", file.Value));
        return this[folder];
    }

    /// <summary>A sweep file on a case.</summary>
    public string Sweep(string source, string rest) =>
        Write($"{Guid.NewGuid():N}.yaml", $"name: test\ncase: {Json.Compact(source)}\n{rest}\n");

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
