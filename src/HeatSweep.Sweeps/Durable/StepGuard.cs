using System.Threading.RateLimiting;

namespace HeatSweep.Sweeps;

/// <summary>
/// Keeps a step from being tried for ever. One that times out or kills its worker bypasses the engine's retry policy, and is
/// queued again without end. So each start is counted in storage, and the count goes when the step ends in any way that we see.
/// </summary>
internal sealed class StepGuard(StepStore steps) : IDisposable
{
    // One start may be lost to a neighbour's crash, and one to a host that was cut off.
    public const int MostUnfinished = 3;

    // A step takes one seat, or all of them to run alone.
    private const int Seats = 1_000;

    private readonly ConcurrencyLimiter _seats = new(
        new()
        {
            PermitLimit = Seats,
            QueueLimit = int.MaxValue,
            QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
        }
    );

    /// <param name="isHeavy">It needs the worker's memory to itself.</param>
    /// <exception cref="InvalidDataException">It has not come back too many times.</exception>
    public async Task<T> RunAsync<T>(string sweepId, string step, bool isHeavy, Func<Task<T>> work)
    {
        using (await _seats.AcquireAsync(isHeavy ? Seats : 1))
        {
            if (await steps.TryStartFirstAsync(sweepId, step))
            {
                return await CountedAsync();
            }
        }

        // A suspect runs alone, so that its next crash is not counted against another.
        using (await _seats.AcquireAsync(Seats))
        {
            return await steps.StartAgainAsync(sweepId, step) <= MostUnfinished
                ? await CountedAsync()
                : throw new InvalidDataException(
                    $"Its worker died or timed out on it {MostUnfinished} times, most likely for lack of memory. Narrow the horizon with `from` and `to`, or ask for a wider `gap` or a `time_limit`. {Files.Memory.Cure}"
                );
        }

        async Task<T> CountedAsync()
        {
            try
            {
                if (isHeavy)
                {
                    Files.Memory.Release();
                }

                return await work();
            }
            catch (Exception error) when (Trouble.Advice(error) is { } advice)
            {
                throw new InvalidDataException(advice);
            }
            finally
            {
                await steps.EndAsync(sweepId, step);
            }
        }
    }

    public void Dispose() => _seats.Dispose();
}
