using HeatSweep.Files;
using HeatSweep.Reports;
using HeatSweep.Solver;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Cli;

/// <summary>`check`, `verify` and `export`.</summary>
internal sealed class CaseCommands(Terminal terminal)
{
    private const int MostViolations = 50;

    public ExitCode Check(string path, IReadOnlyList<Setting> settings)
    {
        var sweep = SweepFileReader.HasItsEnding(path) ? SweepFileReader.Open(path).With(settings) : null;
        var cases = sweep is null ? null : new NamedCases(sweep, Path.GetDirectoryName(path) ?? "");
        var summary = cases is null
            ? CaseSummary.Of(Case.Open(path), settings)
            : CaseSummary.Of(name => cases[name], sweep!);
        terminal.Result(summary, () =>
        {
            terminal.Print($"{(summary.Name.Length > 0 ? summary.Name : "The case")} has no faults.");
            if (summary.Scenarios is { } scenarios)
            {
                terminal.Print($"Nor has the sweep, with {Count(scenarios, "scenario")}. This is the first of them.");
            }

            terminal.Print($"Horizon: {summary.FirstHour} to {summary.LastHour}, {Count(summary.Hours, "hour")}.");
            terminal.Print(
                $"Holds: {string.Join(", ", summary.Counts.Where(count => count.Value > 0).Select(count => Count(count.Value, count.Key == "chps" ? "CHP" : count.Key[..^1])))}."
            );
            if (summary.Names["years"] is [_, ..] years)
            {
                terminal.Print($"Other years: {string.Join(", ", years)}.");
            }

            terminal.Print(
                $"Imbalance penalty: {Amount(summary.ImbalancePenalty, summary.Currency)} per {(summary.HeatUnit.Length > 0 ? summary.HeatUnit : "unit of heat")}."
            );
            foreach (
                var file in summary.Series.GroupBy(series =>
                    (series.File, series.Encoding, series.Step, series.TimeZone, series.From, series.To)
                )
            )
            {
                terminal.Print();
                terminal.Print(
                    $"{file.Key.File}: {file.Key.Encoding}; a step of {file.Key.Step} from {file.Key.From} to {file.Key.To} ({file.Key.TimeZone})"
                );
                terminal.Table(
                    ["In the horizon", ">Lowest", ">Mean", ">Highest"],
                    file.Select(series =>
                        new[]
                        {
                            $"{series.Kind} {series.Name}",
                            Number(series.Lowest),
                            Number(series.Mean),
                            Number(series.Highest),
                        }
                    )
                );
            }
        });
        summary.Warnings.ToList().ForEach(terminal.Warn);
        return ExitCode.Done;
    }

    public ExitCode Verify(string path, string folder)
    {
        var summary = FolderVerifier.Verify(Case.Open(path), folder, out var violations);
        terminal.Result(
            new
            {
                Verified = summary is not null,
                summary?.Profit,
                summary?.Bound,
                summary?.PriceBound,
                summary?.SiteBound,
                Violations = violations,
            },
            () =>
            {
                if (summary is null)
                {
                    violations.Take(MostViolations).ToList().ForEach(violation => terminal.Print(violation.Message));
                    terminal.Print(
                        $"Not verified: {Count(violations.Count, "fault")}{(violations.Count > MostViolations ? " or more" : "")}."
                    );
                    return;
                }

                PrintVerified(summary);

                summary
                    .Limits.Where(period => period.IsBroken)
                    .Take(MostViolations)
                    .ToList()
                    .ForEach(period => terminal.Print(Of(period)));
                Troubles(summary.Grid).ToList().ForEach(terminal.Print);
                if (summary.Shortfall + summary.Surplus > 0)
                {
                    terminal.Print(
                        $"It has {Amount(summary.Shortfall, summary.HeatUnit)} of shortfall and {Amount(summary.Surplus, summary.HeatUnit)} of surplus, as its summary says."
                    );
                }
            }
        );
        return summary is null ? ExitCode.Failure : ExitCode.Done;
    }

    private void PrintVerified(Summary summary)
    {
        // Its profit and its bound hold the penalty, which is no money.
        if (summary.Status == Reports.Status.Imbalanced)
        {
            terminal.Print("Verified: the plan keeps every rule, and its figures and its bound follow from its files.");
            return;
        }

        var proven = summary.SiteBound ?? summary.PriceBound;
        var (noun, sign) = summary.Revenue.GetValueOrDefault("heat") == 0 ? ("operating cost", -1) : ("profit", 1);
        terminal.Print(
            $"Verified: the plan keeps every rule, its {noun} is {Amount(sign * summary.Profit, summary.Currency)}, and its prices prove a bound of {Amount(sign * proven, summary.Currency)}."
        );
        if (summary.Bound < proven)
        {
            terminal.Print(
                $"Its tighter bound, {Number(sign * summary.Bound)}, comes from {Json.Word(summary.BoundSource)}. These files show only that it lies between those two."
            );
        }
    }

    public async Task<ExitCode> ExportAsync(
        string path,
        IReadOnlyList<Setting> stated,
        string file,
        CancellationToken cancel
    )
    {
        var (uncut, _) = SweepCheck.Run(Case.Open(path), [stated]);
        if (file.Length == 0 || Directory.Exists(file))
        {
            throw new BadInputException(
                new Place(Key: "--mps"),
                $"{Quote.Text(file)} is not a file's name. Write one, such as model.mps."
            );
        }

        var (scenario, _, _) = await new SolveCommand(terminal).UnderCutAsync(
            uncut,
            ScenarioSettings.Parse(stated),
            cancel
        );
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
        var (mps, hasVastM) = await Task.Run(() => MpsExport.Of(scenario, cancel), cancel).WaitAsync(cancel);
        await File.WriteAllTextAsync(file, mps, cancel);
        if (hasVastM)
        {
            terminal.Warn(
                "A limit that stands for none is a big M in the file, so a solver's answer may be wrong. Write a limit nearer to what can really flow."
            );
        }

        if (scenario.Chps.Any(chp => !chp.HasPatterns))
        {
            terminal.Warn(
                "The curves of CHPs with generated patterns are enclosed by straight pieces, so the file's optimum can lie a little above the true one."
            );
        }

        terminal.Result(new { Mps = file }, () =>
            terminal.Print(
                $"Wrote {file}. It maximises the profit{(scenario.Currency.Length > 0 ? $" in {scenario.Currency}" : "")}."
            )
        );
        return ExitCode.Done;
    }
}
