using System.Text;
using HeatSweep.Files;
using HeatSweep.Reports;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>`init`: a sample case and its sweeps, to edit.</summary>
internal static class InitCommand
{
    private const string WorkbookFile = "case.xlsx";

    public static ExitCode Run(Terminal terminal, string folder, string sample, bool asWorkbook)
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

        var files = Samples.Files(sample);
        var sweeps = files.Keys.Where(name => name.EndsWith(".yaml", StringComparison.Ordinal)).ToList();
        if (asWorkbook)
        {
            var book = CaseWorkbook.FromCsv(files);
            files = sweeps.ToDictionary(
                name => name,
                name =>
                    Encoding.UTF8.GetBytes(
                        Encoding
                            .UTF8.GetString(files[name])
                            .Replace("case: .", $"case: {WorkbookFile}", StringComparison.Ordinal)
                    )
            );
            files[WorkbookFile] = book;
        }

        Directory.CreateDirectory(folder);
        files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value));
        terminal.Result(new { Folder = folder, Files = files.Keys }, () =>
        {
            terminal.Print($"Wrote an invented case and a sweep to {folder}. Next:");
            terminal.Print($"  heatsweep check {(asWorkbook ? Path.Combine(folder, WorkbookFile) : folder)}");
            terminal.Print(
                $"  heatsweep sweep {Path.Combine(folder, sweeps[0])} --out out/{Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))}"
            );
        });
        return ExitCode.Done;
    }
}
