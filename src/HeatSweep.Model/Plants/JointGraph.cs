namespace HeatSweep.Model;

/// <summary>
/// Some plants as one: a state or a move of it is one of each, written as the digits of a number. Arcs are worked out
/// when first asked for, since a search meets few of the states. It is safe to share between threads.
/// </summary>
internal class JointGraph
{
    // A state costs about as much as this many arcs.
    private const int ArcsPerState = 5;

    private readonly int[] _digits;
    private readonly Arc[]?[][] _entering;

    public JointGraph(IReadOnlyList<Unit> units)
    {
        Units = [.. units];
        States = (int)StatesOf(units);
        Moves = (int)MovesOf(units);
        var period = units.Select(unit => unit.Graph.Period).DefaultIfEmpty(1).Max();
        _entering = [.. Enumerable.Range(0, period).Select(_ => new Arc[]?[States])];
        _digits = new int[States * Units.Length];
        for (var state = 0; state < States; state++)
        {
            var rest = state;
            for (var member = 0; member < Units.Length; member++)
            {
                (rest, _digits[state * Units.Length + member]) = Math.DivRem(rest, Units[member].Graph.Width);
            }
        }
    }

    /// <param name="copies">
    /// How many times over it has each state, for a graph that remembers more than the plants do.
    /// </param>
    protected JointGraph(JointGraph same, IReadOnlyList<Unit> units, int copies = 1)
    {
        (Units, States, Moves, _entering) = ([.. units], copies * same.States, same.Moves, same._entering);
        _digits =
            copies == 1 ? same._digits : [.. Enumerable.Repeat(same._digits, copies).SelectMany(digits => digits)];
    }

    public Unit[] Units { get; }
    public int States { get; }
    public int Moves { get; }

    // As doubles, since the product can pass any whole number.
    public static double StatesOf(IEnumerable<Unit> units) =>
        units.Aggregate(1.0, (all, unit) => all * unit.Graph.Width);

    public static double MovesOf(IEnumerable<Unit> units) =>
        units.Aggregate(1.0, (all, unit) => all * unit.Moves.Length);

    /// <summary>An hour's work, counted in states: their number, or more where each has many arcs or moves.</summary>
    public static double WorkOf(IReadOnlyList<Unit> units) =>
        Math.Max(
            Math.Max(StatesOf(units), MovesOf(units.Where(unit => !unit.HasPatterns))),
            units.Aggregate(1.0, (all, unit) => all * unit.Graph.MostArcs) / ArcsPerState
        );

    /// <summary>The same plants under other levies or in other tubes, with the arcs that are known.</summary>
    public JointGraph For(IReadOnlyList<Unit> units) => new(this, units);

    public virtual double CostOf(Arc arc, int hour)
    {
        var cost = arc.Cost;
        for (int member = 0, starts = arc.Starts; starts != 0; member++, starts >>= 1)
        {
            cost += (starts & 1) * Units[member].StartLevy[hour];
        }

        return cost;
    }

    /// <summary>If so, <see cref="CostOf"/> is each arc's own cost in every hour, and need not be asked.</summary>
    public virtual bool HasSteadyCosts => Array.TrueForAll(Units, unit => unit.StartLevy.IsZero);

    /// <summary>Each member's own state.</summary>
    public ReadOnlySpan<int> Split(int state) => _digits.AsSpan(state * Units.Length, Units.Length);

    public int Join(ReadOnlySpan<int> states)
    {
        var joint = 0;
        for (var member = Units.Length - 1; member >= 0; member--)
        {
            joint = joint * Units[member].Graph.Width + states[member];
        }

        return joint;
    }

    /// <summary>Writes each member's own move.</summary>
    public void SplitMove(int move, Span<int> moves)
    {
        for (var member = 0; member < Units.Length; member++)
        {
            (move, moves[member]) = Math.DivRem(move, Units[member].Moves.Length);
        }
    }

    /// <summary>The arcs of an hour that end in a state, in order of their move.</summary>
    public virtual Arc[] Entering(int hour, int state) =>
        _entering[hour % _entering.Length][state] ??= Combine(hour, state);

    private Arc[] Combine(int hour, int state)
    {
        List<Arc> joint = [new(0, state, 0, 0, 0)];
        for (var member = Units.Length - 1; member >= 0; member--)
        {
            var (graph, to) = (Units[member].Graph, Split(state)[member]);
            var own = Array.FindAll(graph.ArcsOf(hour), arc => arc.To == to);
            joint = [.. joint.SelectMany(_ => own, (others, arc) => With(others, arc, graph))];
        }

        return [.. joint.OrderBy(arc => arc.Move)];
    }

    private static Arc With(Arc others, Arc own, PlantGraph graph) =>
        new(
            others.From * graph.Width + own.From,
            others.To,
            others.Move * graph.Moves.Length + own.Move,
            2 * others.Starts + own.Starts,
            others.Cost + own.Cost
        );
}
