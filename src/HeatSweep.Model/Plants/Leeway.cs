namespace HeatSweep.Model;

/// <summary>
/// Where a plant can be between two hours: for each state of its graph, the loads that the earlier hour may have had.
/// It keeps the ramps that the graph leaves out. Where the load does not matter, a state has all loads or none.
/// </summary>
internal sealed class Leeway
{
    private readonly Unit _unit;

    // By state, in order and apart from each other; null for none.
    private readonly List<LoadRange>?[] _loads;

    private Leeway(Unit unit) => (_unit, _loads) = (unit, new List<LoadRange>?[unit.Graph.Width]);

    public IEnumerable<int> States => Enumerable.Range(0, _loads.Length).Where(Has);

    public static Leeway Anywhere(Unit unit)
    {
        var leeway = new Leeway(unit);
        Array.Fill(leeway._loads, [LoadRange.Any]);
        return leeway;
    }

    /// <param name="load">Null if any will do.</param>
    public static Leeway Only(Unit unit, int state, double? load)
    {
        var leeway = new Leeway(unit);
        leeway.Add(state, load is { } known ? LoadRange.Only(known) : LoadRange.Any);
        return leeway;
    }

    /// <summary>The loads that an arc's hour can have, after an hour with some loads.</summary>
    public static LoadRange Next(Unit unit, int hour, Arc arc, LoadRange before) =>
        !IsTied(unit, arc)
            ? Own(unit, hour, arc)
            : Own(unit, hour, arc).Within(before.Widened(unit.Plant.RampDown, unit.Plant.RampUp), Plant.LoadNoise);

    /// <summary>The hour that no legal schedule gets through, if there is one.</summary>
    public static int? FirstImpossibleHour(Unit unit, Hours all)
    {
        var (plant, graph) = (unit.Plant, unit.Graph);
        var lastForced = plant.MustRun.IsEmpty ? -1 : all.Each().LastOrDefault(plant.IsForced, -1);
        var leeway = Only(unit, PlantGraph.Initial, plant.InitialLoad);
        for (var hour = 0; hour < all.To; hour++)
        {
            leeway = leeway.After(hour);
            if (!leeway.States.Any())
            {
                return hour;
            }

            // Off at a day's end, with no duty left, it can stay off for good.
            if (
                hour >= lastForced
                && (hour + 1) % graph.Period == 0
                && leeway.States.Any(state => !graph.IsOnBefore(hour + 1, state))
            )
            {
                return null;
            }
        }

        return null;
    }

    public bool Has(int state) => _loads[state] is not null;

    /// <summary>The parts of a range that a state allows.</summary>
    public IEnumerable<LoadRange> Within(int state, LoadRange range) =>
        (_loads[state] ?? []).Select(loads => range.Within(loads, Plant.LoadNoise)).Where(part => !part.IsEmpty);

    /// <summary>From where the plant can have got to before an hour, the same after it.</summary>
    public Leeway After(int hour)
    {
        var after = new Leeway(_unit);
        foreach (var arc in _unit.Graph.ArcsOf(hour))
        {
            if (_loads[arc.From] is { } before && _unit.Allows(arc.Move, hour))
            {
                before.ForEach(loads => after.Add(arc.To, Next(_unit, hour, arc, loads)));
            }
        }

        return after;
    }

    /// <summary>From where the plant can go on from after an hour, the same before it.</summary>
    public Leeway Before(int hour)
    {
        var before = new Leeway(_unit);
        foreach (var arc in _unit.Graph.ArcsOf(hour))
        {
            if (!Has(arc.To) || !_unit.Allows(arc.Move, hour))
            {
                continue;
            }

            foreach (var loads in Within(arc.To, Own(_unit, hour, arc)))
            {
                before.Add(
                    arc.From,
                    IsTied(_unit, arc) ? loads.Widened(_unit.Plant.RampUp, _unit.Plant.RampDown) : LoadRange.Any
                );
            }
        }

        return before;
    }

    private static bool IsTied(Unit unit, Arc arc) => unit.IsRamped && arc.Move != Move.Off && arc.Starts == 0;

    private static LoadRange Own(Unit unit, int hour, Arc arc) =>
        unit.IsRamped && arc.Move != Move.Off ? unit.Loads(arc.Move, hour) : LoadRange.Any;

    private void Add(int state, LoadRange added)
    {
        if (added.IsEmpty)
        {
            return;
        }

        var loads = _loads[state] ??= [];
        var at = 0;
        while (at < loads.Count && loads[at].High < added.Low)
        {
            at++;
        }

        while (at < loads.Count && loads[at].Low <= added.High)
        {
            added = new(Math.Min(added.Low, loads[at].Low), Math.Max(added.High, loads[at].High));
            loads.RemoveAt(at);
        }

        loads.Insert(at, added);
    }
}
