using HeatSweep.Sweeps;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;

namespace HeatSweep.Functions;

internal sealed class DurableFunctions(Activities activities)
{
    [Function(TaskNames.Sweep)]
    public static Task<string> Sweep([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new SweepOrchestrator().RunAsync(context, context.GetInput<string>()!);

    [Function(TaskNames.Batch)]
    public static Task<bool> Batch([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new BatchOrchestrator().RunAsync(context, context.GetInput<BatchRef>()!);

    [Function(TaskNames.PlanStage)]
    public Task<Batch[]> PlanStage([ActivityTrigger] StageRef stage) => activities.PlanStageAsync(stage);

    [Function(TaskNames.Advance)]
    public Task<StepResult> Advance([ActivityTrigger] JobRef job) => activities.AdvanceAsync(job);

    [Function(TaskNames.SolveMonth)]
    public Task<StepResult> SolveMonth([ActivityTrigger] MonthRef month) => activities.SolveMonthAsync(month);

    [Function(TaskNames.RecordFailure)]
    public Task<bool> RecordFailure([ActivityTrigger] JobFailure failure) => activities.RecordFailureAsync(failure);

    [Function(TaskNames.Conclude)]
    public Task<bool> Conclude([ActivityTrigger] Conclusion conclusion) => activities.ConcludeAsync(conclusion);
}
