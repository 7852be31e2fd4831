namespace HeatSweep.Sweeps;

/// <summary>
/// Tells activities that their sweep has ended. The engine cannot: terminating an orchestration leaves its activities
/// running.
/// </summary>
internal sealed class CancelWatch(SweepStore sweeps)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Cache<bool> _answers = new(64);

    /// <summary>Asks storage once a second, however many activities ask here.</summary>
    public Task<bool> HasEndedAsync(string id) =>
        _answers.GetAsync($"{id} {Environment.TickCount64 / (long)Interval.TotalMilliseconds}", async () =>
            await sweeps.FindAsync(id) is not { State: SweepState.Running }
        );

    /// <summary>
    /// Cancels <paramref name="stop"/> when the sweep ends, and returns once that is cancelled by anyone.
    /// </summary>
    public async Task WatchAsync(string id, CancellationTokenSource stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(Interval, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // Storage that does not answer is no reason to drop a solve.
            var asking = stop.IsCancellationRequested
                ? Task.FromResult(false)
                : HasEndedAsync(id).WaitAsync(stop.Token);
            await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (asking is { IsCompletedSuccessfully: true, Result: true })
            {
                await stop.CancelAsync();
            }
        }
    }
}
