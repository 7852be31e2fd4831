using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A CHP with given patterns: a column for each pattern and day, of which one is chosen (24–26).</summary>
internal sealed class PatternBlock : PlantBlock
{
    // By day: the patterns that are open on it, as their moves by hour.
    private readonly List<List<(int Column, int[] Moves)>> _days = [];

    public PatternBlock(Frame frame, Unit unit)
        : base(frame, unit)
    {
        foreach (var hours in Hours.Each().Chunk(Hours.PerDay))
        {
            var open = unit
                .Graph.Days.Index()
                .Where(day => hours.Zip(day.Item).All(hour => unit.Allows(hour.Second, hour.First)));
            _days.Add([.. open.Select(day => (AddPattern(hours, day.Index, day.Item), day.Item))]);
            Model.AddRow(new(Role.OneOf, unit.Index, hours[0]), 1, 1, Patterns(hours[0], _ => true));
            AddHeat(hours);
        }

        AddCommitment();
    }

    public override void Write(double[] values, PlanWriter writer)
    {
        foreach (var t in Hours.Each())
        {
            var chosen = _days[t / Hours.PerDay].MaxBy(pattern => values[pattern.Column]);
            writer.SetPlant(Unit, t, chosen.Moves[t % Hours.PerDay], heat: 0);
        }
    }

    protected override Sum Presence(int condition, int hour) => Patterns(hour, moves => IsIn(condition, moves, hour));

    protected override Sum EntryWithinDay(int condition, int hour) =>
        Patterns(hour, moves => IsIn(condition, moves, hour) && !IsIn(condition, moves, hour - 1));

    private bool IsIn(int condition, int[] moves, int hour) =>
        Meets(Unit.Moves[moves[hour % Hours.PerDay]].Mode, condition);

    private Output OutputOf(int[] moves, int hour)
    {
        var curve = Unit.Curve(moves[hour % Hours.PerDay], hour);
        return curve.At(curve.Min);
    }

    private int AddPattern(int[] hours, int number, int[] moves)
    {
        var gain = Frame.Gain(hours.Sum(t => OutputOf(moves, t).Margin));
        return Model.AddColumn(new(Role.Pattern, Unit.Index, hours[0], number), 0, 1, gain, isInteger: true);
    }

    /// <summary>
    /// Patterns enter by the steps in their heat, not by their 24 hours: a few entries a column keep the simplex fast.
    /// </summary>
    private void AddHeat(int[] hours)
    {
        int? heat = null;
        foreach (var t in hours)
        {
            var steps = new Sum();
            foreach (var (column, moves) in _days[^1])
            {
                steps.Add(column, OutputOf(moves, t).Heat - (t == hours[0] ? 0 : OutputOf(moves, t - 1).Heat));
            }

            if (steps.Terms.Count > 0)
            {
                var before = heat is { } column ? steps.Add(column) : steps;
                heat = Model.AddColumn(
                    new(Role.PatternHeat, Unit.Index, t),
                    double.NegativeInfinity,
                    double.PositiveInfinity
                );
                Model.AddRow(new(Role.Load, Unit.Index, t), 0, 0, before.Add(heat.Value, -1));
            }

            if (heat is not null)
            {
                Frame.Supply(Unit.Plant.Node, t, heat.Value, 1);
            }
        }
    }

    private Sum Patterns(int hour, Func<int[], bool> where) =>
        Sum.Of(_days[hour / Hours.PerDay].Where(pattern => where(pattern.Moves)).Select(pattern => pattern.Column));
}
