using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A tank's levels (16–22), with what its level is worth before and after the window.</summary>
internal sealed class TankBlock
{
    private readonly Frame _frame;
    private readonly int _index;
    private readonly int[] _levels;
    private readonly int[] _charges;
    private readonly int[] _before;
    private readonly int[] _after;

    public TankBlock(Frame frame, int index, LevelValue before, LevelValue after)
    {
        (_frame, _index, Tank) = (frame, index, frame.Scenario.Tanks[index]);
        var (model, hours) = (frame.Model, frame.Hours);
        _before = Valued(Role.LevelBefore, hours.From, before);
        _levels = [.. hours.Each().Select(t => model.AddColumn(new(Role.Level, index, t), Tank.Min, Tank.Max))];
        _charges = new int[hours.Count];
        foreach (var (step, t) in hours.Each().Index())
        {
            var charge = _charges[step] = model.AddColumn(
                new(Role.Charge, index, t),
                -Tank.DischargeLimit,
                Tank.ChargeLimit
            );
            frame.Supply(Tank.Node, t, charge, -1);
            var row = model.AddRow(new(Role.Storage, index, t), 0, 0);
            model.Put(row, charge, 1);
            model.Put(row, _levels[step], -1);
            Array.ForEach(step == 0 ? _before : [_levels[step - 1]], column => model.Put(row, column, Tank.Retention));
        }

        _after = Valued(Role.LevelAfter, hours.To - 1, after);
        model.AddRow(new(Role.EndLevel, index, hours.To - 1), 0, 0, Sum.Of(_after).Add(_levels[^1], -1));
    }

    public Tank Tank { get; }

    public Room RoomAt(Simplex lp, int hour)
    {
        var (level, charge) = (_levels[hour - _frame.Hours.From], lp.Values[_charges[hour - _frame.Hours.From]]);
        var (low, high) =
            level == _levels[^1] ? (_after.Sum(lp.Lower), _after.Sum(lp.Upper)) : (lp.Lower(level), lp.Upper(level));
        return new(
            Math.Max(0, high - lp.Values[level]),
            Math.Max(0, lp.Values[level] - low),
            Tank.ChargeLimit - charge,
            Tank.DischargeLimit + charge
        );
    }

    public void PinStart(Simplex lp, double level) => Pin(lp, _before, level, level);

    /// <summary>Holds the last level in a range, and drops its value.</summary>
    public void PinEnd(Simplex lp, LevelValue range) => Pin(lp, _after, range.Lowest, range.Highest);

    public void Limit(Simplex lp, int hour, (double Low, double High) range) =>
        lp.Bound(_levels[hour - _frame.Hours.From], range.Low, range.High);

    public void Write(double[] values, Plan plan, int until)
    {
        for (var t = _frame.Hours.From; t < until; t++)
        {
            plan.Level[_index][t] = Math.Clamp(Frame.Tidy(values[_levels[t - _frame.Hours.From]]), Tank.Min, Tank.Max);
        }
    }

    private static void Pin(Simplex lp, int[] columns, double low, double high)
    {
        Array.ForEach(columns, column => lp.Fix(column, 0));
        lp.Bound(columns[0], low, high);
    }

    /// <summary>Columns that add up to a level: its lowest, then a column for each segment of its value.</summary>
    private int[] Valued(Role role, int hour, LevelValue value)
    {
        // No unit of heat is worth more than the shortfall that it saves, but losses can compound a slope far past that.
        var steepest = 2 * _frame.Scenario.ImbalancePenalty;
        return
        [
            _frame.Model.AddColumn(new(role, _index, hour), value.Lowest, value.Lowest),
            .. value.Segments.Select(
                (segment, part) =>
                    _frame.Model.AddColumn(
                        new(role, _index, hour, part + 1),
                        0,
                        segment.Length,
                        _frame.Gain(Math.Clamp(segment.Slope, -steepest, steepest))
                    )
            ),
        ];
    }

    /// <summary>How much further a solution's level could go up or down, and how much faster it could charge or discharge.</summary>
    internal readonly record struct Room(double Up, double Down, double Charge, double Discharge)
    {
        public static Room operator +(Room a, Room b) =>
            new(a.Up + b.Up, a.Down + b.Down, a.Charge + b.Charge, a.Discharge + b.Discharge);
    }
}
