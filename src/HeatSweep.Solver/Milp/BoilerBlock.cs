using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A boiler (2, 3). A flexible one has no column but its heat.</summary>
internal sealed class BoilerBlock : PlantBlock
{
    private readonly int[] _heat;
    private readonly int[] _on = [];

    public BoilerBlock(Frame frame, Unit unit)
        : base(frame, unit)
    {
        _heat = [.. Hours.Each().Select(AddHeat)];
        if (!unit.IsFlexible)
        {
            _on = [.. Hours.Each().Select(AddSwitch)];
            AddCommitment();
        }
    }

    public override void Write(double[] values, PlanWriter writer)
    {
        foreach (var t in Hours.Each())
        {
            var heat = values[_heat[t]];
            writer.SetPlant(
                Unit,
                t,
                Unit.IsFlexible ? PlanWriter.FlexibleMove(Unit, t, heat) : (int)Math.Round(values[_on[t]]),
                heat
            );
        }
    }

    protected override Sum Presence(int condition, int hour) =>
        condition == Chp.Off ? new Sum(1).Add(_on[hour], -1) : new Sum().Add(_on[hour]);

    private int AddHeat(int hour)
    {
        var curve = Unit.Curve(1, hour);
        var column = Model.AddColumn(
            new(Role.Heat, Unit.Index, hour),
            0,
            Unit.Allows(1, hour) ? curve.Max : 0,
            Frame.Gain(curve.Margin.C1)
        );
        Frame.Supply(Unit.Plant.Node, hour, column, 1);
        return column;
    }

    private int AddSwitch(int hour)
    {
        var (min, max) = (Unit.Curve(1, hour).Min, Frame.Problem.MostUsefulHeat(Unit, hour));
        var on = Model.AddColumn(new(Role.On, Unit.Index, hour), 0, Unit.Allows(1, hour) ? 1 : 0, isInteger: true);
        Model.AddRow(new(Role.Load, Unit.Index, hour, 0), -max, 0, new Sum().Add(_heat[hour]).Add(on, -max));
        if (min > 0)
        {
            Model.AddRow(new(Role.Load, Unit.Index, hour, 1), 0, max, new Sum().Add(_heat[hour]).Add(on, -min));
        }

        return on;
    }
}
