namespace HeatSweep.Sweeps;

/// <summary>
/// The names under which the engine knows the orchestrators and activities. An orchestrator's history must replay, so a
/// change to the calls that one makes needs a new version beside the old.
/// </summary>
internal static class TaskNames
{
    public const string Sweep = "SweepV1";
    public const string Batch = "BatchV1";
    public const string PlanStage = "PlanStageV1";
    public const string Advance = "AdvanceV1";
    public const string SolveMonth = "SolveMonthV1";
    public const string RecordFailure = "RecordFailureV1";
    public const string Conclude = "ConcludeV1";
}

// Messages hold references only. Cases, plans and settings stay in storage.
internal sealed record StageRef(string SweepId, int Stage);

internal sealed record BatchRef(StageRef Stage, Batch Batch);

/// <param name="Step">How many times the job has saved its work to go on later.</param>
internal sealed record JobRef(StageRef Stage, int Job, int Step = 0);

internal sealed record MonthRef(JobRef Job, int Month);

internal sealed record JobFailure(JobRef Job, string Reason);

/// <param name="Error">Why the sweep as a whole failed, if it did.</param>
internal sealed record Conclusion(string SweepId, string? Error);

internal enum Next
{
    Done,
    Failed,
    Cancelled,

    /// <summary>Its work is saved: call again with the next step.</summary>
    GoOn,

    /// <summary>The worker is shutting down: call again, for another to take up.</summary>
    Repeat,
}

/// <param name="Months">How many months to solve side by side before going on.</param>
/// <param name="Reason">Why it failed, for the jobs that wait for it.</param>
internal sealed record StepResult(Next Next, int Months = 0, string? Reason = null);
