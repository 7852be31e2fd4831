namespace HeatSweep.Model;

/// <summary>Some hours of the horizon, such as an asset's outages. The default is none.</summary>
internal readonly struct HourSet(bool[]? hours)
{
    private readonly bool[]? _hours = hours.AsSpan().Contains(true) ? hours : null;

    public bool IsEmpty => _hours is null;

    public static HourSet Where(int hours, Func<int, bool> holds) => new([.. Enumerable.Range(0, hours).Select(holds)]);

    public bool Contains(int hour) => _hours is not null && _hours[hour];

    public bool IsWithin(HourSet other) =>
        _hours is null || _hours.Index().All(hour => !hour.Item || other.Contains(hour.Index));
}
