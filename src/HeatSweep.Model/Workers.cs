using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace HeatSweep.Model;

internal static class Workers
{
    /// <summary>
    /// Hands out jobs one at a time, since they are few and uneven, and throws a job's own exception.
    /// </summary>
    public static void For(int count, ParallelOptions options, Action<int> job)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
                options,
                job
            );
        }
        catch (AggregateException all)
        {
            ExceptionDispatchInfo.Throw(all.InnerExceptions[0]);
        }
    }
}
