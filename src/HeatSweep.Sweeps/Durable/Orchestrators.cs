using Microsoft.DurableTask;

namespace HeatSweep.Sweeps;

/// <summary>Runs a sweep's stages in turn, each as batches side by side, and then has its results aggregated.</summary>
internal sealed class SweepOrchestrator : TaskOrchestrator<string, string>
{
    // Enough to keep several hundred workers busy, without flooding the queue that other sweeps share.
    private const int BatchesAtOnce = 25;

    public static TaskOptions Retried { get; } =
        TaskOptions.FromRetryPolicy(new(3, TimeSpan.FromSeconds(1), backoffCoefficient: 3));

    public override async Task<string> RunAsync(TaskOrchestrationContext context, string input)
    {
        string? error = null;
        try
        {
            for (
                var stage = new StageRef(input, 0);
                await context.CallActivityAsync<Batch[]>(TaskNames.PlanStage, stage, Retried)
                    is { Length: > 0 } batches;
                stage = new(input, stage.Stage + 1)
            )
            {
                await RunBatchesAsync(context, stage, batches);
            }
        }
        catch (TaskFailedException failure)
        {
            error = failure.FailureDetails.ErrorMessage;
        }

        try
        {
            while (!await context.CallActivityAsync<bool>(TaskNames.Conclude, new Conclusion(input, error), Retried))
            {
                // It has saved its work, and goes on in a new activity.
            }
        }
        catch (TaskFailedException failure) when (error is null)
        {
            await context.CallActivityAsync<bool>(
                TaskNames.Conclude,
                new Conclusion(input, failure.FailureDetails.ErrorMessage),
                Retried
            );
        }

        return input;
    }

    private static async Task RunBatchesAsync(TaskOrchestrationContext context, StageRef stage, Batch[] batches)
    {
        var running = new List<Task<bool>>();
        var (next, isCancelled) = (0, false);
        while (running.Count > 0 || (next < batches.Length && !isCancelled))
        {
            for (; running.Count < BatchesAtOnce && next < batches.Length && !isCancelled; next++)
            {
                running.Add(
                    context.CallSubOrchestratorAsync<bool>(
                        TaskNames.Batch,
                        new BatchRef(stage, batches[next]),
                        new SubOrchestrationOptions(instanceId: $"{context.InstanceId}-{stage.Stage}-{next}")
                    )
                );
            }

            var ended = await Task.WhenAny(running);
            running.Remove(ended);
            isCancelled |= await ended;
        }
    }
}

/// <summary>
/// Takes each job of a batch through its steps. A job waits only for its own baseline. True if the sweep was cancelled.
/// </summary>
internal sealed class BatchOrchestrator : TaskOrchestrator<BatchRef, bool>
{
    public override async Task<bool> RunAsync(TaskOrchestrationContext context, BatchRef input)
    {
        var jobs = new List<Task<(Next End, string? Reason)>>();
        foreach (var waitsFor in input.Batch.Waits)
        {
            jobs.Add(
                RunJobAsync(
                    context,
                    new(input.Stage, input.Batch.First + jobs.Count),
                    waitsFor < 0 ? null : jobs[waitsFor]
                )
            );
        }

        return (await Task.WhenAll(jobs)).Any(job => job.End == Next.Cancelled);
    }

    private static async Task<(Next End, string? Reason)> RunJobAsync(
        TaskOrchestrationContext context,
        JobRef job,
        Task<(Next End, string? Reason)>? baseline
    )
    {
        var (end, reason) = baseline is null ? (Next.Done, null) : await baseline;
        if (end == Next.Cancelled)
        {
            return (end, null);
        }

        try
        {
            if (end == Next.Done)
            {
                return await SolveAsync(context, job);
            }

            reason = $"The scenario that it builds on failed. {reason}".TrimEnd();
        }
        catch (TaskFailedException failure)
        {
            reason = failure.FailureDetails.ErrorMessage;
        }

        await context.CallActivityAsync<bool>(
            TaskNames.RecordFailure,
            new JobFailure(job, reason),
            SweepOrchestrator.Retried
        );
        return (Next.Failed, reason);
    }

    private static async Task<(Next End, string? Reason)> SolveAsync(TaskOrchestrationContext context, JobRef job)
    {
        for (; ; job = job with { Step = job.Step + 1 })
        {
            var step = await CallAsync(context, TaskNames.Advance, job);
            if (step.Next != Next.GoOn)
            {
                return (step.Next, step.Reason);
            }

            await Task.WhenAll(
                Enumerable
                    .Range(0, step.Months)
                    .Select(month => CallAsync(context, TaskNames.SolveMonth, new MonthRef(job, month)))
                    .ToList()
            );
        }
    }

    private static async Task<StepResult> CallAsync(TaskOrchestrationContext context, string activity, object input)
    {
        StepResult step;
        do
        {
            step = await context.CallActivityAsync<StepResult>(activity, input, SweepOrchestrator.Retried);
        } while (step.Next == Next.Repeat);
        return step;
    }
}
