using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A CHP whose patterns are generated: it has a column an hour for being on, or for each mode (7, 8, 11, 12).</summary>
internal abstract class HourlyChpBlock(Frame frame, int plant) : PlantBlock(frame, plant)
{
    protected Chp Chp => (Chp)Graph.Plant;

    /// <summary>By step: one column for all modes, or one for each.</summary>
    protected List<int[]> On { get; } = [];

    /// <summary>By step: the columns that give heat, and how much.</summary>
    protected List<List<(int Column, double Heat)>> HeatColumns { get; } = [];

    public override double Heat(double[] values, int hour)
    {
        var heat = 0.0;
        foreach (var (column, amount) in HeatColumns[hour - Hours.From])
        {
            heat += values[column] * amount;
        }

        return heat;
    }

    public override void Write(double[] values, Plan plan, int step, int move)
    {
        var hour = HourOf(step);
        plan.ChpMode[Index][hour] = move - 1;
        plan.ChpLoad[Index][hour] =
            move == 0 ? 0 : Math.Clamp(Frame.Tidy(Curve(move - 1, hour).LoadFor(Heat(values, hour))), Chp.Min, Chp.Max);
    }

    protected ModeCurve Curve(int mode, int hour) => ModeCurve.Of(Frame.Scenario, Chp, mode, hour);

    protected void AddOn(int hour, bool byMode)
    {
        HeatColumns.Add([]);
        On.Add(
            byMode
                ?
                [
                    .. Chp.Modes.Select(
                        (_, mode) =>
                            Model.AddColumn(
                                new(Role.On, Index, hour, mode),
                                0,
                                Chp.MayRun(mode, hour) ? 1 : 0,
                                isInteger: true
                            )
                    ),
                ]
                :
                [
                    Model.AddColumn(
                        new(Role.On, Index, hour),
                        0,
                        Chp.Modes.Where((_, mode) => Chp.MayRun(mode, hour)).Any() ? 1 : 0
                    ),
                ]
        );
        if (On[^1].Length > 1)
        {
            Model.AddRow(new(Role.OneOf, Index, hour), 0, 1, Sum.Of(On[^1]));
        }
    }

    /// <summary>A column for running at one point for a share of the hour.</summary>
    protected int AddPoint(int hour, int part, Output point) =>
        AddHeat(new(Role.Point, Index, hour, part), 1, Frame.Gain(point.Margin), point.Heat);

    protected int AddHeat(Tag tag, double most, double gain, double heat)
    {
        var column = Model.AddColumn(tag, 0, most, gain);
        Frame.Supply(Chp.Node, tag.Hour, column, heat);
        HeatColumns[^1].Add((column, heat));
        return column;
    }

    protected override Sum Presence(int condition, int hour) =>
        condition switch
        {
            Running => Sum.Of(On[hour - Hours.From]),
            Chp.Off => new Sum(1).Add(Sum.Of(On[hour - Hours.From]), -1),
            _ => new Sum().Add(On[hour - Hours.From][condition]),
        };
}
