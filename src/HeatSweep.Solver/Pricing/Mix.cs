using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// One thing that a plant can do for a step: an hour at a load, or a day's pattern. Option 0 is to be off.
/// </summary>
/// <param name="Moves">By hour of the step, as are the loads and the heats.</param>
internal sealed record Option(int[] Moves, double[] Loads, double[] Heats);

/// <summary>
/// A rule between a step and the one before: the share of options that need something may pass the share that left it
/// only at a price, of at most <paramref name="Limit"/>. Starting is one, as is each clash of patterns at midnight.
/// </summary>
/// <param name="Needs">By option, as is <paramref name="Leaves"/>.</param>
internal sealed record Tie(bool[] Needs, bool[] Leaves, double Limit);

/// <summary>A plant as the relaxation has it: in each step, shares of its options that add up to 1.</summary>
/// <param name="Ties">The first is for starts.</param>
internal sealed record Mix(Unit Unit, Option[] Options, Tie[] Ties)
{
    public int StepHours => Unit.Graph.Period;

    /// <summary>
    /// Null for a plant whose hours are not tied together. Its costs join its site's merit order instead.
    /// </summary>
    public static Mix? Of(Problem problem, Unit unit)
    {
        if (!unit.HasPatterns && unit.Plant.StartCost == 0)
        {
            return null;
        }

        Option[] options = unit.HasPatterns
            ? [.. unit.Graph.Days.Select(day => DayOf(unit, day))]
            : [.. HoursOf(problem, unit)];
        var starts = new Tie(
            [.. options.Select(option => option.Moves[0] != Move.Off)],
            [.. options.Select(option => option.Moves[^1] != Move.Off)],
            unit.Plant.StartCost
        );
        var dayOfHeat = Hours.PerDay * problem.TypicalPrice * problem.HeatCapacity[unit.Index];
        return new(unit, options, [starts, .. unit.HasPatterns ? Clashes(unit.Graph, dayOfHeat) : []]);
    }

    /// <summary>What an option earns in the step from an hour, before its heat is sold; null if it is barred.</summary>
    public double? Gain(Option option, int from, int until)
    {
        var gain = 0.0;
        for (var hour = 0; hour < Math.Min(StepHours, until - from); hour++)
        {
            var move = option.Moves[hour];
            if (!Unit.Allows(move, from + hour))
            {
                return null;
            }

            var isStart = hour > 0 && move != Move.Off && option.Moves[hour - 1] == Move.Off;
            gain += Unit.Curve(move, from + hour).Margin.At(option.Loads[hour]) - (isStart ? Unit.Plant.StartCost : 0);
        }

        return gain;
    }

    private static Option DayOf(Unit unit, int[] moves) =>
        OptionOf(unit, moves, [.. moves.Select(move => unit.Moves[move].MinLoad)]);

    private static Option OptionOf(Unit unit, int[] moves, double[] loads) =>
        new(moves, loads, [.. moves.Zip(loads, (move, load) => unit.Curve(move, 0).Heat.At(load))]);

    /// <summary>
    /// Each mode's least and greatest load, and some between where it is curved and the modes are few.
    /// </summary>
    private static IEnumerable<Option> HoursOf(Problem problem, Unit unit)
    {
        for (var move = 0; move < unit.Moves.Length; move++)
        {
            var curve = unit.Curve(move, 0);
            var most =
                unit.Plant is Boiler
                    ? Math.Clamp(Tuning.UsualHeat * problem.PeakNeed, curve.Min, curve.Max)
                    : curve.Max;
            var pieces = curve.IsStraight ? 1 : Math.Max(1, Tuning.LoadsInRelaxation / (unit.Moves.Length - 1) - 1);
            var loads = Enumerable
                .Range(0, pieces + 1)
                .Select(piece => curve.Min + (most - curve.Min) * piece / pieces);
            foreach (var load in loads.Distinct())
            {
                yield return OptionOf(unit, [move], [load]);
            }
        }
    }

    /// <summary>
    /// For each set of patterns that some pattern bars from the next day: they need a day that does not bar them.
    /// </summary>
    private static IEnumerable<Tie> Clashes(PlantGraph graph, double limit)
    {
        var states = Enumerable.Range(0, graph.StatesBefore(0));
        int[][] ends = [.. graph.Days.Select(day => states.Select(state => EndOf(graph, state, day)).ToArray())];
        bool[][] barred =
        [
            .. ends.Select(first => ends.Select(second => first.All(end => end < 0 || second[end] < 0)).ToArray()),
        ];
        var sets = barred
            .Where(set => set.Contains(true))
            .GroupBy(set => string.Concat(set))
            .OrderByDescending(same => same.Count());
        foreach (var set in sets.Take(Tuning.MostClashes).Select(same => same.First()))
        {
            yield return new(
                set,
                [.. barred.Select(own => set.Zip(own).Any(pair => pair.First && !pair.Second))],
                limit
            );
        }
    }

    /// <summary>The state in which a day ends, or −1 if it may not follow the one that it starts in.</summary>
    private static int EndOf(PlantGraph graph, int state, int[] day)
    {
        for (var hour = 0; hour < day.Length && state >= 0; hour++)
        {
            state = graph.Step(hour, state, day[hour])?.To ?? -1;
        }

        return state;
    }
}
