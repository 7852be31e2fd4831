using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// One thing that a plant's patterns supply hour by hour, such as heat. A pattern is held as the few steps in it, each of which
/// earns the prices of the rest of the day, so it costs a few terms rather than 24. A vector's lanes are days.
/// </summary>
/// <param name="lack">What is supplied is taken off it.</param>
/// <param name="scale">By hour: a factor on what every pattern supplies.</param>
/// <param name="amounts">By option and hour of the day.</param>
internal sealed class DayChannel(Relaxation owner, Row price, Row lack, Row scale, double[][] amounts)
{
    private readonly Hours _hours = new(0, owner.Hours.Count);

    // By hour of the day, then by day: the sum of the prices from there on, and the step in the mixture's supply there.
    private readonly Row[] _restOfDay = RowsOf(owner);
    private readonly Row[] _steps = RowsOf(owner);

    public double StepOf(int option, int hour) => amounts[option][hour] - (hour > 0 ? amounts[option][hour - 1] : 0);

    public void SumRestsOfDays()
    {
        for (var day = 0; day < _hours.Days; day++)
        {
            var (first, sum) = (day * Hours.PerDay, 0f);
            for (var hour = Math.Min(Hours.PerDay, _hours.To - first) - 1; hour >= 0; hour--)
            {
                sum += scale.Cell(first + hour) * price.Cell(first + hour);
                _restOfDay[hour].Cell(day) = sum;
            }
        }
    }

    public void Read(int day, Span<Vector<float>> inputs)
    {
        for (var hour = 0; hour < Hours.PerDay; hour++)
        {
            inputs[hour] = _restOfDay[hour][day];
        }
    }

    public void Write(int day, ReadOnlySpan<Vector<float>> outputs)
    {
        for (var hour = 0; hour < Hours.PerDay; hour++)
        {
            _steps[hour][day] = outputs[hour];
        }
    }

    public void Supply()
    {
        for (var day = 0; day < _hours.Days; day++)
        {
            var (first, supplied) = (day * Hours.PerDay, 0f);
            for (var hour = 0; hour < Math.Min(Hours.PerDay, _hours.To - first); hour++)
            {
                supplied += _steps[hour].Cell(day);
                lack.Cell(first + hour) -= scale.Cell(first + hour) * supplied;
            }
        }
    }

    private static Row[] RowsOf(Relaxation owner) =>
        [.. Enumerable.Range(0, Hours.PerDay).Select(_ => owner.Rows.New(owner.Hours.Days))];
}
