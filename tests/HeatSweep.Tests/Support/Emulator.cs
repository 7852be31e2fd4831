using Microsoft.Extensions.Logging.Abstractions;

namespace HeatSweep.Tests;

/// <summary>An Azurite of a test class's own.</summary>
public sealed class Emulator : IAsyncLifetime
{
    private readonly string _folder = Directory.CreateTempSubdirectory("heatsweep-azurite-").FullName;
    private Azurite _azurite;

    public string Connection => _azurite.Connection();

    public async Task InitializeAsync() =>
        _azurite = await Azurite.StartAsync(_folder, _azurite, _ => { }, null, CancellationToken.None);

    public Task StopAsync() => _azurite.StopAsync();

    public async Task DisposeAsync()
    {
        await StopAsync();
        Directory.Delete(_folder, recursive: true);
    }
}

/// <summary>A worker in this process, whose activities a test can wrap to make them misbehave.</summary>
internal sealed class TestWorker : IAsyncDisposable
{
    private readonly LocalEngine _engine;

    public TestWorker(Emulator emulator, TimeSpan? budget = null)
    {
        (_engine, Stores) = (new(emulator.Connection), new(StorageAccount.Connect(emulator.Connection)));
        Activities = new(Stores, new(budget ?? WorkerOptions.DefaultBudget), NullLogger<Activities>.Instance);
        Sweeps = new(Stores, _engine.StartSweepAsync);
    }

    public Stores Stores { get; }
    public Activities Activities { get; }
    public SweepService Sweeps { get; }

    public async Task<TestWorker> StartAsync(params KeyValuePair<string, DurableTask.Core.TaskActivity>[] replacements)
    {
        var activities = LocalEngine.Register(Activities);
        Array.ForEach(replacements, replacement => activities[replacement.Key] = replacement.Value);
        await Stores.Account.PrepareAsync();
        await _engine.StartWorkerAsync(activities);
        return this;
    }

    /// <summary>
    /// Starts it with one job that keeps handing its work back, which holds no core, until it is released.
    /// </summary>
    public Task<TestWorker> StartHoldingAsync(int held, Task released) =>
        StartAsync(
            LocalEngine.Shim<JobRef, StepResult>(TaskNames.Advance, job =>
                job.Job == held && !released.IsCompleted
                    ? Task.Delay(200).ContinueWith(_ => new StepResult(Next.Repeat))
                    : Activities.AdvanceAsync(job)
            )
        );

    public async Task<string> LaunchAsync(TestCase source, string sweep) =>
        (
            await Sweeps.LaunchAsync(
                SweepFileReader.Read(
                    "test.yaml",
                    System.Text.Encoding.UTF8.GetBytes($"case: '{await Sweeps.UploadAsync(source.Read())}'\n{sweep}")
                )
            )
        ).Id;

    public async Task<SweepResults> EndAsync(string id)
    {
        await Wait.UntilAsync(async () => (await Sweeps.StatusAsync(id)).State != SweepState.Running);
        Assert.Null((await Sweeps.StatusAsync(id)).Error);
        return Json.Read<SweepResults>(await Sweeps.FileAsync(id, SweepFiles.ResultsJson));
    }

    public async Task<SweepResults> RunAsync(TestCase source, string sweep) =>
        await EndAsync(await LaunchAsync(source, sweep));

    public async ValueTask DisposeAsync()
    {
        await _engine.StopWorkerAsync();
        _engine.Dispose();
    }
}
