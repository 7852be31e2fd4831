using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A tank's levels (16–22).</summary>
internal sealed class TankBlock
{
    private readonly Tank _tank;
    private readonly int _index;
    private readonly List<int> _levels = [];

    public TankBlock(Frame frame, int index)
    {
        (_tank, _index) = (frame.Scenario.Tanks[index], index);
        var model = frame.Model;
        foreach (var t in frame.Hours.Each())
        {
            var before = t == 0 ? new Sum(_tank.Initial) : new Sum().Add(_levels[^1]);
            var least = t == frame.Hours.To - 1 ? Math.Max(_tank.Min, _tank.Target) : _tank.Min;
            _levels.Add(model.AddColumn(new(Role.Level, index, t), least, _tank.Max));
            var charge = model.AddColumn(new(Role.Charge, index, t), -_tank.DischargeLimit, _tank.ChargeLimit);
            frame.Supply(_tank.Node, t, charge, -1);
            model.AddRow(
                new(Role.Storage, index, t),
                0,
                0,
                new Sum().Add(before, _tank.Retention).Add(charge).Add(_levels[^1], -1)
            );
        }
    }

    public void Write(double[] values, Plan plan)
    {
        foreach (var (t, level) in _levels.Index())
        {
            plan.Level[_index][t] = Math.Clamp(PlanWriter.Tidy(values[level]), _tank.Min, _tank.Max);
        }
    }
}
