using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A boiler (2, 3). A flexible one has no column but its heat.</summary>
internal sealed class BoilerBlock : PlantBlock
{
    private readonly int[] _heat;
    private readonly int[] _on = [];

    // With ramps, an hour's heat may serve only to reach another's.
    private readonly double? _mostEver;

    public BoilerBlock(Frame frame, Unit unit)
        : base(frame, unit)
    {
        _mostEver = unit.Plant.HasRamps
            ? Math.Max(unit.Plant.InitialLoad ?? 0, Hours.Each().Max(MostUsefulHeat))
            : null;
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
            var move = Unit.IsFlexible ? PlanWriter.FlexibleMove(Unit, t) : (int)Math.Round(values[_on[t]]);
            writer.SetPlant(Unit, t, move, new(values[_heat[t]]));
        }
    }

    protected override Sum Presence(int condition, int hour) =>
        condition == Chp.Off ? new Sum(1).Add(_on[hour], -1) : new Sum().Add(_on[hour]);

    public override Sum Measure(int hour, Func<int, Gauge> gaugeOf)
    {
        var byHeat = gaugeOf(Plan.On).ByLoad;
        return new Sum().Add(_heat[hour], byHeat.C1).Add(Unit.IsFlexible ? new() : Presence(Running, hour), byHeat.C0);
    }

    protected override double MostLoad(int hour) => Frame.BigM(MostHeat(hour));

    private double MostHeat(int hour) => Math.Min(Unit.Plant.Max[hour], _mostEver ?? MostUsefulHeat(hour));

    /// <summary>
    /// Its maximum, or less where no optimum needs more: beyond all that its site can take, heat is surplus. That can
    /// pay only if the heat earns more than the penalty, or fills a limit, or its power matters to the grid.
    /// </summary>
    private double MostUsefulHeat(int hour)
    {
        var curve = Unit.Curve(1, hour);
        var mayPay = Unit.IsOnGrid || curve.Margin.C1 + MostReward(hour) > Frame.Scenario.ImbalancePenalty;
        return mayPay ? curve.Max : Math.Clamp(Frame.Outlets(Unit.Plant.Node, hour), curve.Min, curve.Max);
    }

    /// <summary>The most that the limits can pay for a unit of its heat in an hour.</summary>
    private double MostReward(int hour) =>
        Frame
            .Scenario.Limits.Where(limit => limit.Plants.Contains(Unit.Index))
            .Sum(limit =>
            {
                var (lowest, highest) = Levies.Range(Frame.Scenario, limit, limit.Periods[limit.PeriodAt(hour)]);
                var perHeat = Unit.Plant.GaugeOf(limit.What, Plan.On, hour).ByLoad.C1;
                return Math.Max(-lowest * perHeat, -highest * perHeat);
            });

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
        var curve = Unit.Curve(1, hour);
        var (min, max) = (curve.Min, MostLoad(hour));
        Frame.NoteSwitch(_heat[hour], MostHeat(hour));
        var on = Model.AddColumn(
            new(Role.On, Unit.Index, hour),
            0,
            Unit.Allows(1, hour) ? 1 : 0,
            Frame.Gain(curve.Margin.C0),
            isInteger: true
        );
        Model.AddRow(new(Role.Load, Unit.Index, hour, 0), -max, 0, new Sum().Add(_heat[hour]).Add(on, -max));
        if (min > 0 && Unit.Allows(1, hour))
        {
            Model.AddRow(new(Role.Load, Unit.Index, hour, 1), 0, max, new Sum().Add(_heat[hour]).Add(on, -min));
        }

        return on;
    }
}
