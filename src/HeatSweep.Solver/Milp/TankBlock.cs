using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A tank's levels (16–22).</summary>
internal sealed class TankBlock
{
    private readonly Frame _frame;
    private readonly Tank _tank;
    private readonly int _index;
    private readonly int[] _levels;
    private readonly int[] _storage;

    // By the column of a rise: the column that allows it.
    private readonly Dictionary<int, int> _choices = [];

    public TankBlock(Frame frame, int index)
    {
        (_frame, _tank, _index) = (frame, frame.Scenario.Tanks[index], index);
        _levels = [.. frame.Hours.Each().Select(AddLevel)];
        _storage = [.. frame.Hours.Each().Select(AddStorage)];
    }

    /// <summary>By hour, for a tank with friction: the columns of its rise and its fall.</summary>
    public List<(int Rise, int Fall)> TwoWay { get; } = [];

    private LinearModel Model => _frame.Model;

    public double FirstLevelPrice(Simplex lp) => -lp.Duals[_storage[0]] * _tank.Retention * _frame.Problem.MoneyUnit;

    /// <summary>By the amounts, since with a vast tank a choice that is all but 0 lets a real amount through.</summary>
    public void HoldSides(Simplex lp, double[] values)
    {
        foreach (var (rise, fall) in TwoWay.Where(hour => values[hour.Rise] != values[hour.Fall]))
        {
            lp.Fix(_choices[rise], values[rise] > values[fall] ? 1 : 0);
        }
    }

    public void Write(double[] values, Plan plan)
    {
        foreach (var (t, level) in _levels.Index())
        {
            plan.Level[_index][t] = Math.Clamp(PlanWriter.Tidy(values[level]), _tank.Min, _tank.MaxAt(t));
        }
    }

    private int AddLevel(int hour)
    {
        var hasTarget = hour == _frame.Hours.To - 1 && !_tank.IsCyclic;
        return Model.AddColumn(
            new(Role.Level, _index, hour),
            Math.Max(_tank.Min, hasTarget ? _tank.Target : 0),
            _tank.MaxAt(hour)
        );
    }

    private int AddStorage(int hour)
    {
        var before =
            hour > 0 ? new Sum().Add(_levels[hour - 1])
            : _tank.IsCyclic ? new Sum().Add(_levels[^1])
            : new(_tank.Initial);
        var change = _tank.HasFriction ? AddRiseAndFall(hour) : AddCharge(hour);
        return Model.AddRow(
            new(Role.Storage, _index, hour),
            0,
            0,
            change.Add(before, _tank.Retention).Add(_levels[hour], -1)
        );
    }

    private Sum AddCharge(int hour)
    {
        var charge = Model.AddColumn(new(Role.Charge, _index, hour), -_tank.DischargeLimit, _tank.ChargeLimit);
        _frame.Supply(_tank.Node, hour, charge, -1);
        return new Sum().Add(charge);
    }

    /// <summary>Both at once would burn heat, so it chooses one.</summary>
    private Sum AddRiseAndFall(int hour)
    {
        var (mostRise, mostFall) = (_frame.BigM(_tank.MostRise), _frame.BigM(_tank.MostFall));
        var rise = Model.AddColumn(
            new(Role.Charge, _index, hour),
            0,
            mostRise,
            -_frame.Gain(_tank.Cost / _tank.ChargeEfficiency)
        );
        var fall = Model.AddColumn(new(Role.Discharge, _index, hour), 0, mostFall);
        var isRising = Model.AddColumn(new(Role.Charging, _index, hour), 0, 1, isInteger: true);
        Model.AddRow(new(Role.OneSide, _index, hour), -mostRise, 0, new Sum().Add(rise).Add(isRising, -mostRise));
        Model.AddRow(new(Role.OneSide, _index, hour, 1), 0, mostFall, new Sum().Add(fall).Add(isRising, mostFall));
        _frame.Supply(_tank.Node, hour, rise, -1 / _tank.ChargeEfficiency);
        _frame.Supply(_tank.Node, hour, fall, _tank.DischargeEfficiency);
        _frame.NoteSwitch(rise, _tank.MostRise);
        _frame.NoteSwitch(fall, _tank.MostFall);
        TwoWay.Add((rise, fall));
        _choices[rise] = isRising;
        return new Sum().Add(rise).Add(fall, -1);
    }
}
