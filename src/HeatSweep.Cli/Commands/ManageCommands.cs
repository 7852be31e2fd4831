using HeatSweep.Files;
using HeatSweep.Reports;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>`list`, `status`, `results`, `cancel`, `delete` and `prune`.</summary>
internal sealed class ManageCommands(Terminal terminal, Target target)
{
    public Task<ExitCode> ListAsync(CancellationToken cancel) =>
        RunAsync(
            async sweeps =>
            {
                var all = await sweeps.ListAsync();
                terminal.Result(all, () =>
                    terminal.Table(
                        ["Id", "Name", "Case", "Started (UTC)", ">Scenarios", "State"],
                        all.Select(sweep =>
                            new[]
                            {
                                sweep.Id,
                                sweep.Name,
                                sweep.Case,
                                $"{sweep.Created.UtcDateTime:yyyy-MM-dd HH:mm}",
                                $"{sweep.Total:N0}",
                                Json.Word(sweep.State),
                            }
                        )
                    )
                );
                return ExitCode.Done;
            },
            cancel
        );

    public Task<ExitCode> StatusAsync(string id, CancellationToken cancel) =>
        target.WithAsync(
            Use.Reader,
            terminal,
            async (sweeps, backend) =>
            {
                var sweep = await sweeps.StatusAsync(id).WaitAsync(cancel)
                    ?? await MissingAsync<SweepStatus>(sweeps, id);
                var isPaused = sweep.State == SweepState.Running && backend is { IsAlone: true };
                if (isPaused)
                {
                    terminal.Warn(
                        "No worker is running, so the sweep waits. `heatsweep worker` or `serve` takes it up, and `cancel` ends it."
                    );
                }

                return Show(isPaused ? sweep with { SecondsLeft = null } : sweep);
            },
            cancel
        );

    public Task<ExitCode> DeleteAsync(string id, CancellationToken cancel) =>
        RunAsync(async sweeps => Show(await sweeps.DeleteAsync(id) ?? await MissingAsync<Freed>(sweeps, id)), cancel);

    public Task<ExitCode> PruneAsync(TimeSpan age, CancellationToken cancel) =>
        RunAsync(async sweeps => Show(await sweeps.PruneAsync(age)), cancel);

    public Task<ExitCode> CancelAsync(string id, CancellationToken cancel) =>
        RunAsync(
            async sweeps => Show(await sweeps.CancelAsync(id) ?? await MissingAsync<SweepStatus>(sweeps, id)),
            cancel
        );

    public Task<ExitCode> ResultsAsync(string id, SweepOutput output, CancellationToken cancel) =>
        RunAsync(
            async sweeps =>
            {
                var sweep = await sweeps.StatusAsync(id) ?? await MissingAsync<SweepStatus>(sweeps, id);
                output.Folder.Prepare();
                return await output.WriteAsync(terminal, sweeps, sweep, cancel);
            },
            cancel
        );

    private static async Task<T> MissingAsync<T>(ISweeps sweeps, string id) =>
        throw new BadInputException(
            new Place(Key: id),
            $"There is no sweep with this id. {Spelling.Hint(id, (await sweeps.ListAsync()).Select(sweep => sweep.Id))}"
        );

    private Task<ExitCode> RunAsync(Func<ISweeps, Task<ExitCode>> work, CancellationToken cancel) =>
        target.WithAsync(Use.Reader, terminal, (sweeps, _) => work(sweeps).WaitAsync(cancel), cancel);

    private ExitCode Show(Freed freed)
    {
        terminal.Result(freed, () =>
            terminal.Print(
                $"Deleted {Wording.Count(freed.Sweeps, "sweep")}, {Wording.Count(freed.Results, "stored result")} and {Wording.Count(freed.Cases, "case")}."
            )
        );
        return ExitCode.Done;
    }

    private ExitCode Show(SweepStatus sweep)
    {
        terminal.Result(sweep, () =>
            terminal.Print(
                $"{sweep.Name} ({sweep.Id}) is {Json.Word(sweep.State)}: {sweep.Done:N0} of {Wording.Count(sweep.Total, "scenario")} done, {sweep.Failed:N0} failed, {sweep.Reused:N0} reused. {(sweep.SecondsLeft is { } left ? $"An estimated {Wording.Duration(left)} left." : sweep.Error)}".TrimEnd()
            )
        );
        return ExitCode.Done;
    }
}
