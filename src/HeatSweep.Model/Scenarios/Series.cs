namespace HeatSweep.Model;

/// <summary>
/// A value for each hour of the horizon. Scaling shares the hourly array, so a sweep holds each one once.
/// </summary>
internal readonly struct Series
{
    private readonly double[]? _values;
    private readonly double _factor;

    public Series(double[] values)
        : this(values, 1) { }

    private Series(double[]? values, double factor) => (_values, _factor) = (values, factor);

    public bool IsZero => _factor == 0;
    public bool IsConstant => _values is null || IsZero;

    public double this[int hour] => _values is null ? _factor : _values[hour] * _factor;

    public static implicit operator Series(double constant) => new(null, constant);

    public Series Times(double factor) => new(_values, _factor * factor);

    public Series Plus(Series other, int hours) =>
        other.IsZero ? this
        : IsConstant && other.IsConstant ? _factor + other._factor
        : new Series([.. Over(hours).Zip(other.Over(hours), (a, b) => a + b)]);

    public IEnumerable<double> Over(int hours)
    {
        var self = this;
        return Enumerable.Range(0, hours).Select(hour => self[hour]);
    }

    public double[] ToArray(int hours)
    {
        var values = new double[hours];
        for (var hour = 0; hour < hours; hour++)
        {
            values[hour] = this[hour];
        }

        return values;
    }

    public (double Lowest, double Highest) Range()
    {
        if (_values is null)
        {
            return (_factor, _factor);
        }

        double a = _values.Min() * _factor,
            b = _values.Max() * _factor;
        return (Math.Min(a, b), Math.Max(a, b));
    }

    /// <summary>The two share their array and their factor. Others may still be equal hour by hour.</summary>
    public bool IsCopyOf(Series other) => _values == other._values && _factor == other._factor;
}
