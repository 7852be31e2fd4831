namespace HeatSweep.Sweeps;

/// <summary>
/// The last few values used. Callers who ask at once share one load, and a load that fails is not kept.
/// </summary>
internal sealed class Cache<T>(int capacity)
{
    private readonly OrderedDictionary<string, Lazy<Task<T>>> _entries = [];

    public async Task<T> GetAsync(string key, Func<Task<T>> load)
    {
        Lazy<Task<T>> entry;
        lock (_entries)
        {
            _entries[key] = entry = _entries.Remove(key, out var known) ? known : new(() => Task.Run(load));
            if (_entries.Count > capacity)
            {
                _entries.RemoveAt(0);
            }
        }

        try
        {
            return await entry.Value;
        }
        catch
        {
            lock (_entries)
            {
                _entries.Remove(key);
            }

            throw;
        }
    }
}
