using System.Text;
using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>`init`: the demo case and its sweep, to edit.</summary>
internal static class InitCommand
{
    private const string SweepFile = "sweep.yaml";
    private const string WorkbookFile = "case.xlsx";

    public static ExitCode Run(Terminal terminal, string folder, bool asWorkbook)
    {
        if (
            folder.Length == 0
            || File.Exists(folder)
            || (
                Directory.Exists(folder)
                && Directory.EnumerateFileSystemEntries(folder).Any(entry => !Path.GetFileName(entry).StartsWith('.'))
            )
        )
        {
            throw new BadInputException(
                new Place(folder),
                "There is something here already, and `init` overwrites nothing. Name a new or empty folder."
            );
        }

        var files = Samples.Files(Samples.Demo);
        if (asWorkbook)
        {
            var sweep = Encoding
                .UTF8.GetString(files[SweepFile])
                .Replace("case: .", $"case: {WorkbookFile}", StringComparison.Ordinal);
            files = new() { [WorkbookFile] = CaseWorkbook.FromCsv(files), [SweepFile] = Encoding.UTF8.GetBytes(sweep) };
        }

        Directory.CreateDirectory(folder);
        files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value));
        terminal.Result(new { Folder = folder, Files = files.Keys }, () =>
        {
            terminal.Print($"Wrote an invented case and a sweep to {folder}. Next:");
            terminal.Print($"  heatsweep check {(asWorkbook ? Path.Combine(folder, WorkbookFile) : folder)}");
            terminal.Print(
                $"  heatsweep sweep {Path.Combine(folder, SweepFile)} --out out/{Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))}"
            );
        });
        return ExitCode.Done;
    }
}
