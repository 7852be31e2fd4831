using HeatSweep.Files;
using HeatSweep.Reports;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>Writes a sweep's folder and shows its closing table.</summary>
internal sealed record SweepOutput(OutputFolder Folder, bool WithPlans)
{
    public async Task<ExitCode> WriteAsync(
        Terminal terminal,
        ISweeps sweeps,
        SweepStatus sweep,
        CancellationToken cancel
    )
    {
        var results = Json.Read<SweepResults>(await FetchAsync(SweepFiles.ResultsJson));
        Folder.RemoveEarlierSweep();
        await terminal.WithProgressAsync(async report =>
        {
            // A scenario's files go together, since they are made from one plan.
            report("Writing the results", null);
            var groups = SweepFiles
                .PathsOf(results, WithPlans)
                .GroupBy(path => path.Contains('/', StringComparison.Ordinal) ? path[..path.LastIndexOf('/')] : path);
            await Parallel.ForEachAsync(groups, cancel, async (paths, _) =>
            {
                foreach (var path in paths)
                {
                    Folder.Write(path, await FetchAsync(path));
                }
            });
            return true;
        });

        var display = new ResultDisplay(terminal);
        terminal.Result(SweepJson.Of(sweep, results), () => display.Show(results));
        display.WarnOf(results);
        if (sweep.State != SweepState.Completed)
        {
            terminal.Warn(
                $"The sweep is {Json.Word(sweep.State)}, and these are the results of what has finished. {sweep.Error}"
            );
        }

        terminal.Say($"The report is {Path.Combine(Folder.Path, SweepFiles.Report)}");
        return sweep.State == SweepState.Failed
            ? ExitCode.Failure
            : ExitCodes.For([.. results.Scenarios.Select(row => row.Status)]);

        async Task<byte[]> FetchAsync(string path) =>
            await sweeps.FileAsync(sweep.Id, path)
            ?? throw new CommandException($"The sweep {sweep.Id} has no {path}.");
    }
}

/// <summary>What --json prints for a sweep: the rows of results.csv, and of its study's table if it has one.</summary>
internal static class SweepJson
{
    public static object Of(SweepStatus sweep, SweepResults results)
    {
        var tables = ResultTables
            .Of(results)
            .ToDictionary(
                table => table.Name,
                table =>
                    table.Rows.Select(row =>
                        table
                            .Columns.Zip(row)
                            .DistinctBy(cell => cell.First.Header)
                            .ToDictionary(cell => cell.First.Header, cell => cell.Second)
                    )
            );
        return new
        {
            sweep.Id,
            sweep.Name,
            sweep.State,
            results.Case,
            Scenarios = tables["results"],
            Bottlenecks = tables.GetValueOrDefault("bottlenecks"),
            Sensitivity = tables.GetValueOrDefault("sensitivity"),
            Failures = tables.GetValueOrDefault("failures"),
            Investments = tables.GetValueOrDefault("investments"),
            Risk = tables.GetValueOrDefault("risk"),
            Breakevens = tables.GetValueOrDefault("breakevens"),
            Changes = tables.GetValueOrDefault("changes"),
        };
    }
}
