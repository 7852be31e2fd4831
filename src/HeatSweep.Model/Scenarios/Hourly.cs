namespace HeatSweep.Model;

/// <summary>A value for each of some hours, looked up by the hour of the horizon.</summary>
internal readonly struct Hourly<T>(T[] values, int from = 0)
{
    public Hourly(Hours hours)
        : this(new T[hours.Count], hours.From) { }

    public T[] Values { get; } = values;

    public ref T this[int hour] => ref Values[hour - from];

    public Span<T> Over(Hours hours) => Values.AsSpan(hours.From - from, hours.Count);
}
