using System.Diagnostics;
using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;
using HeatSweep.Solver;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>`solve`: one scenario in this process, on all cores.</summary>
internal sealed class SolveCommand(Terminal terminal)
{
    public async Task<ExitCode> RunAsync(
        string path,
        IReadOnlyList<Setting> stated,
        string output,
        CancellationToken cancel
    )
    {
        var (source, folder) = (Case.Open(path), new OutputFolder(output));
        var (uncut, warnings) = SweepCheck.Run(source, [stated]);
        folder.Prepare();
        warnings.ToList().ForEach(warning => terminal.Warn(warning.ToString()));

        var settings = ScenarioSettings.Parse(stated);
        var (scenario, target, baseline) = await UnderCutAsync(uncut, settings, cancel);
        var clock = Stopwatch.StartNew();
        var result = await SolveAsync(scenario, settings, baseline, "", cancel);
        var (summary, figures) = (
            Summary.Of(result, stated, target, clock.Elapsed.TotalSeconds).Against(new(0, 0, 0)) with
            {
                Warnings = [.. warnings.Select(warning => warning.ToString())],
            },
            Figures.Of(result, target, clock.Elapsed.TotalSeconds)
        );

        var spec = new ScenarioSpec("plan", stated.Count > 0 ? string.Join(", ", stated) : "base", [], stated);
        var name =
            scenario.Name.Length > 0
                ? scenario.Name
                : Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        var results = new SweepResults(
            "",
            name,
            CaseInfo.Of(source.Id, scenario),
            [],
            [new(spec, summary.Status, figures)]
        )
        {
            Warnings = summary.Warnings,
            Budget = BudgetSummary.Of(result),
        };
        var monthly = ResultTables.Monthly(results);
        await Task.WhenAll([
            Task.Run(() => folder.Write(SweepFiles.Report, ReportOf(results, result)), CancellationToken.None),
            Task.Run(() => folder.Write(SweepFiles.Workbook, ResultsWorkbook.Render(results)), CancellationToken.None),
            Task.Run(() => folder.Write(monthly.File, monthly.ToCsv()), CancellationToken.None),
            .. ScenarioFolder.Files.Select(file =>
                Task.Run(() => folder.Write(file, ScenarioFolder.Render(file, result, summary)), CancellationToken.None)
            ),
        ]);

        var display = new ResultDisplay(terminal);
        terminal.Result(summary, () => display.Show(results));
        display.WarnOf(results);
        terminal.Say($"The report is {Path.Combine(output, SweepFiles.Report)}");
        return ExitCodes.For([summary.Status]);
    }

    /// <summary>Under a cut, solves the baseline for its TARGET.</summary>
    public async Task<(Scenario Scenario, double? TargetTransfer, Solution? Baseline)> UnderCutAsync(
        Scenario uncut,
        ScenarioSettings settings,
        CancellationToken cancel
    )
    {
        if (settings.CutRatio == 0)
        {
            return (uncut, null, null);
        }

        var baseline = await SolveAsync(uncut, settings, null, "Baseline: ", cancel);
        var (scenario, target) = Cut.Apply(uncut, settings, baseline.Plan.Transfer(uncut));
        return (scenario, target, baseline.Solution);
    }

    private static byte[] ReportOf(SweepResults results, VerifiedPlan result)
    {
        var report = new Report(results);
        report.Add(PlanView.Of(results.Scenarios[0].Spec.Id, result));
        return report.Render();
    }

    private Task<VerifiedPlan> SolveAsync(
        Scenario scenario,
        ScenarioSettings settings,
        Solution? baseline,
        string prefix,
        CancellationToken cancel
    ) =>
        terminal.WithProgressAsync(report =>
            Task.Run(
                () =>
                {
                    var solver = new ScenarioSolver(
                        scenario,
                        new(settings.Gap, settings.IsMonthly, Environment.ProcessorCount, (line, share) =>
                            report(prefix + line, share)
                        )
                    );
                    return VerifiedPlan.Of(
                        scenario,
                        solver.Solve(settings.TimeLimit, baseline, cancel)
                            ?? throw new CommandException(prefix + ScenarioSolver.NoPlanYet)
                    );
                },
                cancel
            )
        );
}
