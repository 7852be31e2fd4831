namespace HeatSweep.Tests;

/// <summary>A step that never returns stands for one whose worker died.</summary>
public sealed class StepGuardTests(Emulator emulator) : IClassFixture<Emulator>
{
    private readonly StorageAccount _account = StorageAccount.Connect(emulator.Connection);

    [Fact]
    public async Task A_death_while_the_case_is_read_counts_too()
    {
        using var guard = new StepGuard(new(_account), default);
        var reading = new TaskCompletionSource();
        _ = guard.RunAsync(
            "read",
            "step",
            () => Task.FromResult(1),
            () =>
            {
                reading.SetResult();
                return new TaskCompletionSource<bool>().Task;
            }
        );
        await reading.Task;

        Assert.False(await new StepStore(_account).TryStartFirstAsync("read", "step"));
    }

    [Fact]
    public async Task Any_number_of_orderly_stops_fail_no_step()
    {
        for (var stop = 0; stop <= StepGuard.MostUnfinished; stop++)
        {
            using var stopping = new CancellationTokenSource();
            using var guard = new StepGuard(new(_account), stopping.Token);
            var started = new TaskCompletionSource();
            var step = guard.RunAsync("stopped", "step", () =>
            {
                started.SetResult();
                return new TaskCompletionSource<int>().Task;
            });

            Assert.Same(started.Task, await Task.WhenAny(started.Task, step));
            await stopping.CancelAsync();
            await Wait.UntilAsync(async () => await _account.Steps.FindAsync("stopped", "step") is null);
        }
    }

    [Fact]
    public async Task A_step_that_lacks_memory_is_tried_again_once_its_neighbours_have_ended()
    {
        using var guard = new StepGuard(new(_account), default);
        TaskCompletionSource filled = new(),
            refused = new(),
            freed = new();
        var neighbour = guard.RunAsync("memory", "large", async () =>
        {
            filled.SetResult();
            await freed.Task;
            return "large";
        });
        await filled.Task;
        var small = guard.RunAsync("memory", "small", () =>
        {
            refused.TrySetResult();
            return freed.Task.IsCompleted ? Task.FromResult("small") : throw new InsufficientMemoryException();
        });
        await refused.Task;
        await Task.Delay(100);
        freed.SetResult();

        Assert.Equal(["large", "small"], await Task.WhenAll(neighbour, small));
    }
}
