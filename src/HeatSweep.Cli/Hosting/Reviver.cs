using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>
/// Finds sweeps that nothing will ever finish. An emulator that is killed loses its last messages, and a launch may die
/// before it sends one. Such a sweep is started again, and finds its finished scenarios in storage.
/// </summary>
internal sealed class Reviver(Stores stores, LocalEngine engine)
{
    private const string Step = "revival";

    // A launch sends its first message within moments of writing its row, and the queues' counts are only approximate.
    private const int IdleLooks = 3;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(4);

    public async Task WatchAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Interval);
        var idle = new Dictionary<string, int>();
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                var stalled = await engine.IsIdleAsync() ? await stores.Sweeps.RunningAsync() : [];
                idle = stalled.ToDictionary(
                    sweep => sweep.Id,
                    sweep => idle.GetValueOrDefault(sweep.Id) % IdleLooks + 1
                );
                await Task.WhenAll(
                    idle.Where(sweep => sweep.Value == IdleLooks).Select(sweep => ReviveAsync(sweep.Key))
                );
            }
            catch (Exception error) when (error is Azure.RequestFailedException or AggregateException)
            {
                // Storage is away for now, so nothing can be told.
                idle.Clear();
            }
        }
    }

    private async Task ReviveAsync(string id)
    {
        if (await stores.Steps.StartAgainAsync(id, Step) <= StepGuard.MostUnfinished)
        {
            await engine.RestartSweepAsync(id);
        }
        else
        {
            await stores.Sweeps.EndAsync(
                id,
                SweepState.Failed,
                "Its messages were lost again and again. Check the storage, and launch it again: finished scenarios are reused."
            );
        }
    }
}
