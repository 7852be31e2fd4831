using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Where each plant may stand at a midnight, if a legal schedule is to lead on to the horizon's end.</summary>
internal sealed class Outlook
{
    private readonly Hours _all;

    // By unit, and then by day.
    private readonly Lazy<bool[][]>[] _states;
    private readonly Lazy<Leeway[]>[] _loads;

    public Outlook(Unit[] units, Hours all)
    {
        _all = all;
        _states = Array.ConvertAll(units, unit => new Lazy<bool[][]>(() => FindStates(unit)));
        _loads = Array.ConvertAll(units, unit => new Lazy<Leeway[]>(() => FindLoads(unit)));
    }

    /// <summary>By state, whatever the ramps that its graph leaves out.</summary>
    public bool[] States(Unit unit, int midnight) => _states[unit.Index].Value[new Hours(0, midnight).Days];

    /// <summary>For a ramped plant.</summary>
    public Leeway Loads(Unit unit, int midnight) => _loads[unit.Index].Value[new Hours(0, midnight).Days];

    private bool[][] FindStates(Unit unit)
    {
        var viable = new bool[_all.Days + 1][];
        bool[] later = [.. Enumerable.Repeat(true, unit.Graph.Width)],
            earlier = [.. later];
        Array.Fill(viable, [.. later]);
        var canBeTrapped = unit.Plant is Chp || unit.MeetsObstacles;
        for (var t = _all.To - 1; t >= 0 && canBeTrapped; t--)
        {
            Array.Clear(earlier);
            foreach (var arc in unit.Graph.ArcsOf(t))
            {
                earlier[arc.From] = earlier[arc.From] || (later[arc.To] && unit.Allows(arc.Move, t));
            }

            (later, earlier) = (earlier, later);
            if (t % Hours.PerDay == 0)
            {
                viable[t / Hours.PerDay] = [.. later];
            }
        }

        return viable;
    }

    /// <summary>With no obstacle ahead, a plant can always stay as it is.</summary>
    private Leeway[] FindLoads(Unit unit)
    {
        var (viable, leeway) = (new Leeway[_all.Days + 1], Leeway.Anywhere(unit));
        Array.Fill(viable, leeway);
        var canBeTrapped = unit.MeetsObstacles;
        for (var t = _all.To - 1; t >= 0 && canBeTrapped; t--)
        {
            leeway = leeway.Before(t);
            if (t % Hours.PerDay == 0)
            {
                viable[t / Hours.PerDay] = leeway;
            }
        }

        return viable;
    }
}
