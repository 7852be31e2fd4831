using HeatSweep.Files;
using Microsoft.Extensions.Logging;

namespace HeatSweep.Sweeps;

/// <param name="Budget">
/// How long an activity works before it saves and hands on, well inside the host's time-out.
/// </param>
/// <param name="Stopping">Signalled when the host shuts down.</param>
internal sealed record WorkerOptions(TimeSpan Budget, CancellationToken Stopping = default)
{
    public static TimeSpan DefaultBudget { get; } = TimeSpan.FromMinutes(4);
}

/// <summary>The activities, which both hosts call. Each may run more than once, to the same effect.</summary>
internal sealed partial class Activities(Stores stores, WorkerOptions options, ILogger<Activities> log) : IDisposable
{
    private readonly StepGuard _guard = new(stores.Steps, options.Stopping);
    private readonly CancelWatch _cancellations = new(stores.Sweeps);

    public bool IsBusy => _guard.IsBusy;

    public async Task<Batch[]> PlanStageAsync(StageRef stage) =>
        await _cancellations.HasEndedAsync(stage.SweepId)
            ? []
            :
            [
                .. (
                    await _guard.RunAsync(stage.SweepId, $"stage {stage.Stage}", () =>
                        new StagePlanner(stores).PlanAsync(stage.SweepId, stage.Stage)
                    )
                )?.Batches
                    ?? [],
            ];

    public Task<StepResult> AdvanceAsync(JobRef job) =>
        RunAsync(job, $"step {job.Step}", holdsPlan: true, (run, cancel) => run.AdvanceAsync(job.Step, cancel));

    public Task<StepResult> SolveMonthAsync(MonthRef month) =>
        RunAsync(month.Job, $"month {month.Month + 1}", holdsPlan: false, (run, cancel) =>
            run.SolveMonthAsync(month.Month, cancel)
        );

    public async Task<bool> RecordFailureAsync(JobFailure failure)
    {
        if (await stores.Sweeps.FindAsync(failure.Job.Stage.SweepId) is null)
        {
            return true;
        }

        var run = await OpenAsync(failure.Job);
        LogFailed(failure.Job.Stage.SweepId, run.Name, failure.Reason);
        await run.FailAsync(failure.Reason);
        return true;
    }

    /// <summary>False if it has saved its work, and is to be called again.</summary>
    public async Task<bool> ConcludeAsync(Conclusion conclusion)
    {
        var (id, clock) = (conclusion.SweepId, System.Diagnostics.Stopwatch.StartNew());
        if (await stores.Sweeps.FindAsync(id) is null)
        {
            return true;
        }

        if (conclusion.Error is not null)
        {
            // First, since what failed may fail again. Its results are then kept as they were solved.
            await stores.Sweeps.EndAsync(id, SweepState.Failed, conclusion.Error);
            await _guard.RunAsync(id, "failure", () => stores.Files.SaveAsync(id, null));
        }
        else if (
            !await _guard.RunAsync(
                id,
                "conclusion",
                () => stores.Files.SaveAsync(id, IsOutOfTime),
                () => stores.IsHeavyAsync(id)
            )
        )
        {
            return false;
        }

        await stores.Sweeps.EndAsync(id, SweepState.Completed);
        await stores.Account.DeleteAsync(SavedWork.FolderOf(id));
        LogConcluded(id, conclusion.Error ?? "no error");
        return true;

        bool IsOutOfTime() => clock.Elapsed >= options.Budget || options.Stopping.IsCancellationRequested;
    }

    public void Dispose() => _guard.Dispose();

    private async Task<JobRun> OpenAsync(JobRef job)
    {
        var jobs = (await stores.Sweeps.StageAsync(job.Stage.SweepId, job.Stage.Stage)).Jobs;
        return new(stores, await stores.Sweeps.SpecAsync(job.Stage.SweepId), jobs[job.Job], jobs.Count, options.Budget);
    }

    private async Task<StepResult> RunAsync(
        JobRef job,
        string part,
        bool holdsPlan,
        Func<JobRun, CancellationToken, Task<StepResult>> work
    )
    {
        var id = job.Stage.SweepId;
        if (await _cancellations.HasEndedAsync(id))
        {
            return new(Next.Cancelled);
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Stopping);
        var watch = _cancellations.WatchAsync(id, stop);
        try
        {
            var (run, started) = (await OpenAsync(job), TimeProvider.System.GetTimestamp());
            StepResult result;
            try
            {
                var step = $"stage {job.Stage.Stage} job {job.Job} {part}";
                result = await _guard.RunAsync(
                    id,
                    step,
                    () =>
                    {
                        stop.Token.ThrowIfCancellationRequested();
                        LogStarted(id, run.Name, part);
                        return work(run, stop.Token);
                    },
                    holdsPlan ? run.IsHeavyAsync : null
                );
            }
            catch (BadInputException bad)
            {
                // The launch did not reach this scenario, and another try would find the same.
                result = await run.FailAsync(bad.Message);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                result = new(options.Stopping.IsCancellationRequested ? Next.Repeat : Next.Cancelled);
            }

            var seconds = TimeProvider.System.GetElapsedTime(started).TotalSeconds;
            LogWorked(id, run.Name, part, result.Next, seconds);
            return result;
        }
        finally
        {
            await stop.CancelAsync();
            await watch;
        }
    }

    [LoggerMessage(
        1,
        LogLevel.Information,
        "Sweep {SweepId}, scenario {ScenarioId}, {Part}: {Next} after {Seconds:0.00} s"
    )]
    private partial void LogWorked(string sweepId, string scenarioId, string part, Next next, double seconds);

    [LoggerMessage(4, LogLevel.Information, "Sweep {SweepId}, scenario {ScenarioId}, {Part}: started")]
    private partial void LogStarted(string sweepId, string scenarioId, string part);

    [LoggerMessage(2, LogLevel.Warning, "Sweep {SweepId}, scenario {ScenarioId} failed: {Reason}")]
    private partial void LogFailed(string sweepId, string scenarioId, string reason);

    [LoggerMessage(3, LogLevel.Information, "Sweep {SweepId} has ended: {Error}")]
    private partial void LogConcluded(string sweepId, string error);
}
