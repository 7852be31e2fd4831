using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Makes a schedule that was chosen without a plant's ramps keep them. As a rule only its loads have to give. Where no
/// loads will do, the plant follows the schedule for as long as it can, and returns to it as soon as it can.
/// </summary>
internal sealed class RampKeeper(Problem problem, Window window, Unit unit)
{
    private readonly Unit _unit = problem.Units[unit.Index];
    private readonly double? _before = window.Start.Loads?[unit.Index];

    private Hours Hours => window.Hours;

    /// <summary>The plant, kept only to the loads that the window's edges pin.</summary>
    public Unit Free() =>
        _unit.Within(
            Course.Open(
                _unit.Plant,
                Hours,
                _before,
                window.End.Loads?[unit.Index] is { } load ? LoadRange.Only(load) : LoadRange.Any
            )
        );

    /// <summary>
    /// A legal schedule, and the plant in a tube for it. Null if nothing legal joins the window's edges.
    /// </summary>
    /// <param name="state">Before the first hour.</param>
    /// <param name="price">If given, the tube also lets the plant run where this schedule does not.</param>
    public (Hourly<int> Moves, Unit Unit)? Keep(
        int state,
        Hourly<int> moves,
        Hourly<double> wanted,
        Hourly<double>? price
    )
    {
        var end = window.End.States is { } states
            ? Leeway.Only(_unit, states[unit.Index], window.End.Loads![unit.Index])
            : problem.Outlook.Loads(unit, Hours.To);
        return Follow(state, moves, wanted, end, price)
            ?? (Reroute(state, moves, end) is var (start, legal) ? Follow(start, legal, wanted, end, price) : null);
    }

    private (Hourly<int>, Unit)? Follow(
        int state,
        Hourly<int> moves,
        Hourly<double> wanted,
        Leeway end,
        Hourly<double>? price
    )
    {
        var reach = FirstReach();
        for (var t = Hours.From; t < Hours.To && !reach.IsEmpty; t++)
        {
            var arc = _unit.Graph.Step(t, state, moves[t])!.Value;
            (state, reach) = (arc.To, Leeway.Next(_unit, t, arc, reach));
        }

        var (last, staysLow) = (
            wanted[Hours.To - 1],
            problem.Sites[problem.Map.SiteOf[unit.Plant.Node]].Tanks.Length == 0
        );
        foreach (var range in end.Within(state, reach).OrderBy(range => Math.Abs(range.Nearest(last) - last)))
        {
            var course = new Course(_unit, Hours, moves, _before, range);
            if (course.Fit(wanted, staysLow) is { } loads)
            {
                return (
                    moves,
                    _unit.Within(course.Tube(loads, price is { } known ? hour => IdleLoad(hour, known[hour]) : null))
                );
            }
        }

        return null;
    }

    private (int State, Hourly<int> Moves)? Reroute(int state, Hourly<int> moves, Leeway end)
    {
        var ahead = new Hourly<Leeway>(Hours with { To = Hours.To + 1 });
        ahead[Hours.To] = end;
        for (var t = Hours.To - 1; t >= Hours.From; t--)
        {
            ahead[t] = ahead[t + 1].Before(t);
        }

        var reach = FirstReach();
        var starts = window.Start.IsPinned ? [state] : ahead[Hours.From].States.Prepend(state);
        var start = starts.FirstOrDefault(first => ahead[Hours.From].Within(first, reach).Any(), -1);
        var legal = new Hourly<int>(Hours);
        state = start;
        for (var t = Hours.From; t < Hours.To; t++)
        {
            var open =
                from arc in _unit.Graph.ArcsOf(t)
                where arc.From == state && _unit.Allows(arc.Move, t)
                let loads = Leeway.Next(_unit, t, arc, reach)
                where ahead[t + 1].Within(arc.To, loads).Any()
                orderby Difference(arc.Move, moves[t])
                select (Arc: arc, Loads: loads);
            if (open.ToList() is not [var (taken, reached), ..])
            {
                return null;
            }

            (legal[t], state, reach) = (taken.Move, taken.To, reached);
        }

        return (start, legal);
    }

    private LoadRange FirstReach() => _before is { } load ? LoadRange.Only(load) : LoadRange.Any;

    private int Difference(int move, int wanted) =>
        move == wanted ? 0
        : _unit.Moves[move].Mode == _unit.Moves[wanted].Mode ? 1
        : _unit.Moves[move].IsOn == _unit.Moves[wanted].IsOn ? 2
        : 3;

    /// <summary>Where a new run would be likeliest. One that must start or stop low needs the tube low.</summary>
    private double IdleLoad(int hour, double price) =>
        _unit.WholeMoves < _unit.Moves.Length ? 0 : _unit.Curve(1, hour).Best(price).Load;
}
