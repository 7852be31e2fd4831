using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A CHP with given patterns: a column for each pattern and day, of which one is chosen (24–26).</summary>
internal sealed class PatternBlock : PlantBlock
{
    // By day: the patterns that are open on it, as their moves by hour.
    private readonly List<List<(int Column, int[] Moves)>> _days = [];

    // By hour: a column for each mode that has extraction.
    private readonly List<List<(int Column, int Mode)>> _extractions = [];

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
            _extractions.AddRange(hours.Select(AddExtraction));
        }

        AddCommitment();
    }

    public override void Write(double[] values, PlanWriter writer)
    {
        foreach (var t in Hours.Each())
        {
            var chosen = _days[t / Hours.PerDay].MaxBy(pattern => values[pattern.Column]);
            var move = chosen.Moves[t % Hours.PerDay];
            writer.SetPlant(
                Unit,
                t,
                move,
                new(Unit.Moves[move].MinLoad, _extractions[t].Sum(own => values[own.Column]))
            );
        }
    }

    protected override Sum Presence(int condition, int hour) => Patterns(hour, moves => IsIn(condition, moves, hour));

    protected override Sum EntryWithinDay(int condition, int hour) =>
        Patterns(hour, moves => IsIn(condition, moves, hour) && !IsIn(condition, moves, hour - 1));

    public override Sum Measure(int hour, Func<int, Gauge> gaugeOf)
    {
        var sum = OverPatterns(hour, move => gaugeOf(move.Mode).At(new(move.MinLoad)));
        _extractions[hour].ForEach(own => sum.Add(own.Column, gaugeOf(own.Mode).PerExtraction));
        return sum;
    }

    /// <summary>A figure of the move that the chosen pattern makes in an hour, or 0 if it is off.</summary>
    private Sum OverPatterns(int hour, Func<Move, double> figure) =>
        _days[hour / Hours.PerDay]
            .Aggregate(new Sum(), (sum, pattern) =>
                Unit.Moves[pattern.Moves[hour % Hours.PerDay]] is { IsOn: true } move
                    ? sum.Add(pattern.Column, figure(move))
                    : sum
            );

    private List<(int Column, int Mode)> AddExtraction(int hour)
    {
        var (chp, columns) = ((Chp)Unit.Plant, new List<(int, int)>());
        for (var mode = 0; mode < chp.ModeCount; mode++)
        {
            if (chp.Modes[mode].Extraction is { } extraction)
            {
                var cost = Scenario.ExtractionCost(chp, extraction, hour, Unit.PowerPrice[hour]);
                var column = Model.AddColumn(
                    new(Role.Extraction, Unit.Index, hour, mode),
                    0,
                    double.PositiveInfinity,
                    -Frame.Gain(cost)
                );
                var most = OverPatterns(hour, move => move.Mode == mode ? extraction.MostAt(move.MinLoad) : 0);
                Model.AddRow(
                    new(Role.Extracts, Unit.Index, hour, mode),
                    0,
                    double.PositiveInfinity,
                    most.Add(column, -1)
                );
                Frame.Supply(chp.Node, hour, column, 1);
                columns.Add((column, mode));
            }
        }

        return columns;
    }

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
