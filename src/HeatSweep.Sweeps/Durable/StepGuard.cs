using System.Threading.RateLimiting;
using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>
/// Keeps a step from being tried for ever. One that times out or kills its worker bypasses the engine's retry policy,
/// and is queued again without end. So each start is counted in storage, and the count goes when the step ends in any
/// way that we see.
/// </summary>
/// <param name="stopping">A host that stops in order is no fault of the steps that it cuts short.</param>
internal sealed class StepGuard(StepStore steps, CancellationToken stopping) : IDisposable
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

    private int _running;

    public bool IsBusy => Volatile.Read(ref _running) > 0;

    /// <param name="isHeavy">
    /// Whether it needs the worker's memory to itself. Finding that out may kill the worker too.
    /// </param>
    /// <exception cref="InvalidDataException">
    /// It has not come back too many times, or the machine cannot do it.
    /// </exception>
    public async Task<T> RunAsync<T>(string sweepId, string step, Func<Task<T>> work, Func<Task<bool>>? isHeavy = null)
    {
        Interlocked.Increment(ref _running);
        await using var forgiving = stopping.Register(() => _ = steps.EndAsync(sweepId, step));
        var starts = 1;
        try
        {
            bool isFirst;
            using (await _seats.AcquireAsync(1))
            {
                isFirst = await steps.TryStartFirstAsync(sweepId, step);
                try
                {
                    if (isFirst && (isHeavy is null || !await isHeavy()))
                    {
                        return await work();
                    }
                }
                catch (Exception error) when (Memory.IsLack(error))
                {
                    // Its neighbours may be what fills the memory.
                }
            }

            // A suspect runs alone as well, so that its next crash is not counted against another.
            using (await _seats.AcquireAsync(Seats))
            {
                starts = isFirst ? starts : await steps.StartAgainAsync(sweepId, step);
                Memory.Release();
                return starts <= MostUnfinished
                    ? await work()
                    : throw new InvalidDataException(
                        $"Its worker died or timed out on it {MostUnfinished} times, most likely for lack of memory. Narrow the horizon with `from` and `to`, or ask for a wider `gap` or a `time_limit`. {Memory.Cure}"
                    );
            }
        }
        catch (Exception error) when (Trouble.Advice(error) is { } advice)
        {
            throw new InvalidDataException(advice);
        }
        finally
        {
            // The count of one that is given up stays, for the retry policy's further tries.
            await EndAsync(sweepId, step, forgetStarts: starts <= MostUnfinished);
        }
    }

    public void Dispose() => _seats.Dispose();

    private async Task EndAsync(string sweepId, string step, bool forgetStarts)
    {
        try
        {
            await (forgetStarts ? steps.EndAsync(sweepId, step) : Task.CompletedTask);
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }
}
