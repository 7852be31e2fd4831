using DurableTask.AzureStorage;
using HeatSweep.Sweeps;
using Microsoft.DurableTask.Converters;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.Logging.Abstractions;
using Core = DurableTask.Core;

namespace HeatSweep.Cli;

/// <summary>
/// The Durable Task engine that Azure Functions runs on, hosted in this process for the same orchestrators and
/// activities.
/// </summary>
internal sealed class LocalEngine(string connection) : IDisposable
{
    // The name and the count are host.json's too, so that a worker here can join a deployed app's sweeps.
    public const string Hub = "HeatSweepHub";
    public const int Partitions = 1;

    // How long a dead worker's messages stay hidden. Much less, and a busy machine loses its own.
    private static readonly TimeSpan Visibility = TimeSpan.FromSeconds(
        int.TryParse(Environment.GetEnvironmentVariable("HEATSWEEP_LEASE_SECONDS"), out var seconds) ? seconds : 30
    );

    private readonly AzureStorageOrchestrationService _service = new(
        new()
        {
            StorageAccountClientProvider = new(connection),
            TaskHubName = Hub,
            PartitionCount = Partitions,
            WorkerId = $"{Environment.MachineName}-{Environment.ProcessId}-{Guid.NewGuid().ToString()[..4]}",
            MaxConcurrentTaskActivityWorkItems = Environment.ProcessorCount,
            MaxQueuePollingInterval = TimeSpan.FromSeconds(0.2),
            WorkItemQueueVisibilityTimeout = Visibility,
            ControlQueueVisibilityTimeout = Visibility,
            UseAppLease = false,
            UseTablePartitionManagement = true,
            LeaseAcquireInterval = TimeSpan.FromSeconds(1),
            LeaseRenewInterval = Visibility / 10,
            LeaseInterval = Visibility / 2,
            LoggerFactory = NullLoggerFactory.Instance,
        }
    );

    private Core.TaskHubWorker? _worker;

    /// <summary>The activities by the names that the orchestrators call.</summary>
    public static Dictionary<string, Core.TaskActivity> Register(Activities activities)
    {
        return new([
            Shim<StageRef, Batch[]>(TaskNames.PlanStage, activities.PlanStageAsync),
            Shim<JobRef, StepResult>(TaskNames.Advance, activities.AdvanceAsync),
            Shim<MonthRef, StepResult>(TaskNames.SolveMonth, activities.SolveMonthAsync),
            Shim<JobFailure, bool>(TaskNames.RecordFailure, activities.RecordFailureAsync),
            Shim<Conclusion, bool>(TaskNames.Conclude, activities.ConcludeAsync),
        ]);
    }

    public static KeyValuePair<string, Core.TaskActivity> Shim<TInput, TOutput>(
        string name,
        Func<TInput, Task<TOutput>> run
    ) =>
        new(
            name,
            DurableTaskShimFactory.Default.CreateActivity<TInput, TOutput>(name, async (_, input) => await run(input!))
        );

    /// <summary>Forgets every orchestration. Results are kept apart from them, and stay.</summary>
    public Task ResetAsync() => _service.DeleteAsync();

    public Task CreateAsync() => _service.CreateIfNotExistsAsync();

    public async Task StartWorkerAsync(IReadOnlyDictionary<string, Core.TaskActivity> activities)
    {
        await CreateAsync();
        var worker = new Core.TaskHubWorker(_service, NullLoggerFactory.Instance)
        {
            ErrorPropagationMode = Core.ErrorPropagationMode.UseFailureDetails,
        };
        worker.AddTaskOrchestrations(
            new Creator<Core.TaskOrchestration>(TaskNames.Sweep, () =>
                DurableTaskShimFactory.Default.CreateOrchestration(TaskNames.Sweep, new SweepOrchestrator())
            ),
            new Creator<Core.TaskOrchestration>(TaskNames.Batch, () =>
                DurableTaskShimFactory.Default.CreateOrchestration(TaskNames.Batch, new BatchOrchestrator())
            )
        );
        worker.AddTaskActivities([
            .. activities.Select(activity => new Creator<Core.TaskActivity>(activity.Key, () => activity.Value)),
        ]);
        _worker = await worker.StartAsync();
    }

    public Task StartSweepAsync(string id) => StartAsync(id, id);

    /// <summary>Under a new instance, since the engine takes the old one to be running still.</summary>
    public Task RestartSweepAsync(string id) => StartAsync(id, $"{id}~{Guid.NewGuid():N}");

    /// <summary>No message waits, none is being worked on, and no retry is due.</summary>
    public async Task<bool> IsIdleAsync()
    {
        var queues = new Azure.Storage.Queues.QueueServiceClient(connection);
        var names = Enumerable.Range(0, Partitions).Select(partition => $"control-{partition:00}").Append("workitems");
        var counts = await Task.WhenAll(
            names.Select(name => queues.GetQueueClient($"{Hub}-{name}".ToLowerInvariant()).GetPropertiesAsync())
        );
        return counts.All(queue => queue.Value.ApproximateMessagesCount == 0);
    }

    private Task StartAsync(string id, string instanceId)
    {
        var instance = new Core.OrchestrationInstance
        {
            InstanceId = instanceId,
            ExecutionId = Guid.NewGuid().ToString("N"),
        };
        var started = new Core.History.ExecutionStartedEvent(-1, JsonDataConverter.Default.Serialize(id))
        {
            Name = TaskNames.Sweep,
            Version = "",
            OrchestrationInstance = instance,
        };
        return _service.CreateTaskOrchestrationAsync(new() { OrchestrationInstance = instance, Event = started });
    }

    /// <summary>
    /// Takes no more work, and gives up its lease so that another worker need not wait for that to lapse. It does not
    /// wait for activities: the engine's own way of doing that also sits out its idle polls.
    /// </summary>
    public Task StopWorkerAsync() => _worker?.StopAsync(isForced: true) ?? Task.CompletedTask;

    public void Dispose()
    {
        _worker?.Dispose();
        _service.Dispose();
    }

    private sealed class Creator<T> : Core.ObjectCreator<T>
    {
        private readonly Func<T> _create;

        public Creator(string name, Func<T> create) => (Name, Version, _create) = (name, "", create);

        public override T Create() => _create();
    }
}
