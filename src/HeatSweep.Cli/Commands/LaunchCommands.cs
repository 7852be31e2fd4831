using HeatSweep.Files;
using HeatSweep.Reports;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>`sweep` and the studies. All input is checked before storage is touched.</summary>
/// <param name="output">Null for a dry run, which only says what it would take.</param>
internal sealed class LaunchCommands(Terminal terminal, Target target, SweepOutput? output)
{
    public Task<ExitCode> SweepAsync(string path, IReadOnlyList<Setting> settings, CancellationToken cancel)
    {
        var sweep = SweepFileReader.Open(path).With(settings);
        return RunAsync(new(sweep, Path.GetDirectoryName(path) ?? ""), sweep, cancel);
    }

    public Task<ExitCode> CompareAsync(
        string first,
        string second,
        IReadOnlyList<Setting> settings,
        CancellationToken cancel
    )
    {
        var sweep = SweepFile.Comparing(first, second).With(settings);
        return RunAsync(new(sweep), sweep, cancel);
    }

    /// <param name="study">With the path of its case.</param>
    public Task<ExitCode> StudyAsync(StudyRequest study, CancellationToken cancel) =>
        RunAsync(new(study), study, cancel);

    private Task<ExitCode> RunAsync(NamedCases cases, ILaunch request, CancellationToken cancel)
    {
        if (cases.AreAtHand)
        {
            SweepSpec.Of(name => cases[name], request).Warnings.ToList().ForEach(terminal.Warn);
        }

        return output is null ? EstimateAsync(cases, cancel) : LaunchAsync(cases, output, cancel);
    }

    private async Task<ExitCode> EstimateAsync(NamedCases cases, CancellationToken cancel)
    {
        var estimate = await target.WithAsync(
            Use.Reader,
            terminal,
            async (sweeps, _) => await sweeps.EstimateAsync(await cases.UploadAsync(sweeps)),
            cancel
        );
        terminal.Result(estimate, () =>
        {
            var later = estimate.MostLaterSolves > 0 ? $", and then up to {estimate.MostLaterSolves:N0} more" : "";
            terminal.Print(
                $"{Wording.Count(estimate.Scenarios, "scenario")}: {Wording.Count(estimate.Solves, "solve")}{later}; {estimate.Stored:N0} stored already."
            );
            terminal.Print(
                $"A rough estimate of the time, on one machine: {Wording.Duration(estimate.EstimatedSeconds)}. Nothing was launched."
            );
        });
        return ExitCode.Done;
    }

    private Task<ExitCode> LaunchAsync(NamedCases cases, SweepOutput output, CancellationToken cancel)
    {
        return target.WithAsync(
            Use.Launcher,
            terminal,
            async (sweeps, backend) =>
            {
                if (!cases.AreAtHand)
                {
                    (await sweeps.EstimateAsync(await cases.UploadAsync(sweeps)))
                        .Warnings.ToList()
                        .ForEach(terminal.Warn);
                }

                output.Folder.Prepare();
                while (true)
                {
                    var revival = backend?.Revival;
                    var sweep = await sweeps.LaunchAsync(await cases.UploadAsync(sweeps), $"{Guid.NewGuid():N}");
                    terminal.Say($"Sweep {sweep.Id} has started.");
                    if (await FollowAsync(sweeps, sweep, () => backend?.Revival != revival, cancel) is { } ended)
                    {
                        return await output.WriteAsync(terminal, sweeps, ended, cancel);
                    }

                    // Messages that the emulator had not saved would be waited for for ever.
                    terminal.Warn(
                        "The storage emulator died and was started again. So is the sweep, reusing what had finished."
                    );
                    await backend!.Revival!;
                    await sweeps.CancelAsync(sweep.Id);
                }
            },
            cancel
        );
    }

    /// <summary>In whole minutes, so that a log does not get a line for each look.</summary>
    private static string Left(SweepStatus sweep, TimeSpan waited) =>
        sweep.SecondsLeft is { } seconds && seconds + waited.TotalSeconds > 20
            ? $", about {Wording.Count(Math.Max(1, (int)Math.Ceiling(seconds / 60)), "minute")} left"
            : "";

    /// <summary>The sweep once it has ended; null if its storage was lost on the way.</summary>
    private async Task<SweepStatus?> FollowAsync(
        ISweeps sweeps,
        SweepStatus sweep,
        Func<bool> isLost,
        CancellationToken cancel
    )
    {
        try
        {
            return await terminal.WithProgressAsync(async report =>
            {
                for (var clock = System.Diagnostics.Stopwatch.StartNew(); sweep.State == SweepState.Running; )
                {
                    report(
                        sweep.Done == sweep.Total
                            ? $"{Wording.Count(sweep.Total, "scenario")} done; working on the answer"
                            : $"{sweep.Done:N0} of {Wording.Count(sweep.Total, "scenario")} done{(sweep.Failed > 0 ? $", {sweep.Failed:N0} failed" : "")}{Left(sweep, clock.Elapsed)}",
                        (double)(sweep.Done ?? 0) / sweep.Total
                    );

                    // Counting rows costs the store more the more there are.
                    await Task.Delay(TimeSpan.FromSeconds(Math.Min(2, 0.1 + clock.Elapsed.TotalSeconds / 30)), cancel);
                    var next = await sweeps.StatusAsync(sweep.Id).WaitAsync(cancel);
                    if (isLost())
                    {
                        return null;
                    }

                    sweep = next
                        ?? throw new CommandException(
                            "The sweep is gone from storage. Run it again: finished scenarios are reused."
                        );
                }

                return sweep;
            });
        }
        catch (Azure.RequestFailedException) when (isLost())
        {
            return null;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            if (target.Server is null)
            {
                await sweeps.CancelAsync(sweep.Id).WaitAsync(TimeSpan.FromSeconds(10), CancellationToken.None);
            }

            terminal.Say(
                target.Server is null
                    ? "The sweep is cancelled. What has finished is kept, and is reused when you run it again."
                    : $"The sweep goes on in the service. `heatsweep cancel {sweep.Id} --server …` stops it."
            );
            throw;
        }
    }
}
