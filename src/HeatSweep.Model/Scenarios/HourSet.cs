namespace HeatSweep.Model;

/// <summary>Some hours of the horizon, such as an asset's outages. The default is none.</summary>
internal readonly struct HourSet(bool[]? hours)
{
    private readonly bool[]? _hours = hours;

    public bool IsEmpty => _hours is null || !_hours.AsSpan().Contains(true);

    public bool Contains(int hour) => _hours is not null && _hours[hour];

    public bool IsWithin(HourSet other) =>
        _hours is null || _hours.Index().All(hour => !hour.Item || other.Contains(hour.Index));
}
