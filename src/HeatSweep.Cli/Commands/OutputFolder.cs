using System.Text.Json;
using HeatSweep.Files;
using HeatSweep.Reports;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>The folder that --out names.</summary>
internal sealed class OutputFolder(string path)
{
    public string Path => path;

    /// <summary>Fails now, not after the solve, if results cannot go there.</summary>
    public void Prepare()
    {
        var place = new Place(Key: "--out");
        if (path.Length == 0 || File.Exists(path))
        {
            throw new BadInputException(place, $"{Quote.Text(path)} is not a folder. Name one; it is made if need be.");
        }

        if (
            Directory.Exists(path)
            && Directory
                .EnumerateFiles(path, "nodes.*", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
                .Any()
        )
        {
            throw new BadInputException(
                place,
                $"{Quote.Text(path)} holds a case, whose patterns.csv the results could overwrite. Name another folder."
            );
        }

        try
        {
            Directory.CreateDirectory(path);
            File.Create(System.IO.Path.Combine(path, $".{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                place,
                $"Nothing can be written to {Quote.Text(path)}. Name another folder. ({error.Message})"
            );
        }
    }

    /// <summary>The file appears whole or not at all.</summary>
    public void Write(string file, byte[] content)
    {
        var target = Resolve(file);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target)!);
        File.WriteAllBytes($"{target}.part", content);
        File.Move($"{target}.part", target, overwrite: true);
    }

    /// <summary>
    /// Takes away what an earlier sweep wrote here, so that it cannot pass for this one's. Other files stay.
    /// </summary>
    public void RemoveEarlierSweep()
    {
        SweepResults earlier;
        try
        {
            earlier = Json.Read<SweepResults>(File.ReadAllBytes(Resolve(SweepFiles.ResultsJson)));
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException)
        {
            return;
        }

        foreach (
            var file in earlier is { Scenarios: not null, Varied: not null }
                ? SweepFiles.PathsOf(earlier, withPlans: true).Select(Resolve).Where(File.Exists)
                : []
        )
        {
            File.Delete(file);
            if (
                new FileInfo(file).Directory is { Parent.Name: "scenarios" } folder
                && !folder.EnumerateFileSystemInfos().Any()
            )
            {
                folder.Delete();
            }
        }
    }

    // Paths come from a results file or a server, and must not lead out of the folder.
    private string Resolve(string file) =>
        System.IO.Path.Combine(
            path,
            RelativePath.Clean(file)
                ?? throw new InvalidDataException($"{Quote.Text(file)} is not a path within the results.")
        );
}
