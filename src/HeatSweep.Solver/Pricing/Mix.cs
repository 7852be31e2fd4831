using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// One thing that a plant can do for a step: an hour at a load, or a day's pattern. Option 0 is to be off.
/// </summary>
/// <param name="Moves">By hour of the step.</param>
/// <param name="Along">
/// How far it lies from the move's least load to its greatest, which can change by the hour.
/// </param>
/// <param name="Extracts">It takes all the extraction that there is, rather than none.</param>
internal sealed record Option(int[] Moves, double Along, bool Extracts)
{
    /// <summary>By hour of the step, with the widest range of loads that any hour has.</summary>
    public double[] Heats { get; init; } = [];
}

/// <summary>
/// A rule between a step and the one before: the share of options that need something may pass the share that left it
/// only at a price. Starting is one, as is each clash of patterns at midnight.
/// </summary>
/// <param name="Needs">By option, as is <paramref name="Leaves"/>.</param>
/// <param name="Limit">The highest price, for a clash. A start's is what it costs in its hour.</param>
internal sealed record Tie(bool[] Needs, bool[] Leaves, double Limit = 0);

/// <summary>A plant as the relaxation has it: in each step, shares of its options that add up to 1.</summary>
/// <param name="Ties">The first is for starts.</param>
/// <param name="MostLoad">No option lies higher. Floats could not hold the small with the endless.</param>
internal sealed record Mix(Unit Unit, Option[] Options, Tie[] Ties, double MostLoad)
{
    public int StepHours => Unit.Graph.Period;

    /// <summary>
    /// Null for a plant whose hours are not tied together, and whose heat tells all that the limits count of it. Its
    /// costs join its site's merit order instead.
    /// </summary>
    public static Mix? Of(Problem problem, Unit unit)
    {
        var isGauged = unit.Plant is Chp && unit.Counted.Count > 0 && !unit.IsFlexible;
        if (!unit.HasPatterns && !unit.PaysForSwitching && !isGauged && !unit.IsOnGrid)
        {
            return null;
        }

        var mix = new Mix(
            unit,
            [],
            [],
            unit.Plant is Boiler ? Tuning.UsualHeat * problem.PeakNeed : double.PositiveInfinity
        );
        bool[] extractions = unit.Plant is Chp { HasExtraction: true } ? [false, true] : [false];
        var plain = unit.HasPatterns
            ? [.. unit.Graph.Days.Select(day => (Moves: day, Along: 0.0))]
            : HoursOf(unit).ToList();
        var all = extractions.SelectMany(_ => plain, (extracts, own) => new Option(own.Moves, own.Along, extracts));
        Option[] options =
        [
            .. all.Where(option =>
                    unit.HasPatterns || !option.Extracts || unit.WidestCurve(option.Moves[0]).Extraction is not null
                )
                .Select(mix.WithHeats),
        ];
        var starts = new Tie(
            [.. options.Select(option => option.Moves[0] != Move.Off)],
            [.. options.Select(option => option.Moves[^1] != Move.Off)]
        );
        var dayOfHeat = Hours.PerDay * problem.TypicalPrice * problem.HeatCapacity[unit.Index];
        var clashes = (unit.HasPatterns ? Clashes(unit.Graph, dayOfHeat) : []).Select(tie =>
            tie with
            {
                Needs = [.. extractions.SelectMany(_ => tie.Needs)],
                Leaves = [.. extractions.SelectMany(_ => tie.Leaves)],
            }
        );
        return mix with { Options = options, Ties = [starts, .. clashes] };
    }

    public Duty DutyOf(Option option, ModeCurve curve)
    {
        var load = curve.Min + (Math.Clamp(MostLoad, curve.Min, curve.Max) - curve.Min) * option.Along;
        return new(load, option.Extracts ? curve.MostExtraction(load) : 0);
    }

    /// <summary>What an option gives and earns in an hour of the horizon.</summary>
    public Output OutputOf(Option option, int hour)
    {
        var curve = Unit.Curve(option.Moves[hour % StepHours], hour);
        return curve.At(DutyOf(option, curve));
    }

    /// <summary>What an option's hour means to the grid, with the limits and curves of an hour of the horizon.</summary>
    public GridUse UseOf(Option option, int hourOfStep, int hour)
    {
        var move = option.Moves[hourOfStep];
        var duty = DutyOf(option, Unit.Curve(move, hour));
        return GridUse.Of(Unit.Plant, Unit.Moves[move].Mode, hour, new(duty.Load, 0, duty.Extraction));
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

            var isSwitch = hour > 0 && move == Move.Off != (option.Moves[hour - 1] == Move.Off);
            var switching =
                !isSwitch ? 0
                : move == Move.Off ? Unit.Plant.StopCost
                : Unit.StartCost(from + hour);
            gain += (move == Move.Off ? 0 : OutputOf(option, from + hour).Margin) - switching;
        }

        return gain;
    }

    /// <summary>
    /// Each mode's least and greatest load, and some between where it is curved and the modes are few.
    /// </summary>
    private static IEnumerable<(int[] Moves, double Along)> HoursOf(Unit unit)
    {
        for (var move = 0; move < unit.WholeMoves; move++)
        {
            var curve = unit.WidestCurve(move);
            var pieces = unit.IsCurved
                ? Math.Max(
                    unit.Reserves.Length > 0 ? Tuning.PiecesWithReserves : 1,
                    Tuning.LoadsInRelaxation / unit.Plant.ModeCount - 1
                )
                : 1;
            var even = Enumerable.Range(0, pieces + 1).Select(piece => (double)piece / pieces);
            foreach (
                var along in curve.Min == curve.Max
                    ? [0]
                    : even.Union([(curve.Kink() - curve.Min) / (curve.Max - curve.Min)])
            )
            {
                yield return ([move], along);
            }
        }
    }

    private Option WithHeats(Option option) =>
        option with
        {
            Heats = [.. option.Moves.Select(Unit.WidestCurve).Select(curve => curve.At(DutyOf(option, curve)).Heat)],
        };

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
