using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Where the network stands at a midnight.</summary>
/// <param name="Levels">By tank.</param>
/// <param name="States">
/// By unit, if the edge is pinned. If not, plants may be in any state, and the levels are a guide.
/// </param>
internal sealed record Edge(double[] Levels, int[]? States)
{
    /// <summary>By unit, if the edge is pinned: the last load of a ramped plant that is on.</summary>
    public double?[]? Loads { get; init; }

    public bool IsPinned => States is not null;

    /// <summary>Pinned to a plan, which need not exist yet at the horizon's start.</summary>
    public static Edge Of(Problem problem, Plan plan, int midnight)
    {
        if (midnight == 0)
        {
            return First(problem);
        }

        var states = problem.Units.Select(unit =>
            unit.Graph.StateBefore(midnight, plan.ModesOf(unit.Index), plan.LoadsOf(unit.Index))
        );
        return Amounts(problem, plan, midnight) with { States = [.. states] };
    }

    /// <summary>A plan's levels and loads before any hour but the first, without its states.</summary>
    public static Edge Amounts(Problem problem, Plan plan, int hour)
    {
        var place = hour - plan.FirstHour;
        return new([.. plan.Level.Select(level => level[place - 1])], null)
        {
            Loads = [.. problem.Units.Select(LastLoad)],
        };

        double? LastLoad(Unit unit) =>
            unit.IsRamped && plan.WasOn(unit.Plant, unit.Index, place) ? plan.LoadsOf(unit.Index)[place - 1] : null;
    }

    /// <summary>Free, at the relaxation's levels. The horizon's start is pinned all the same.</summary>
    public static Edge Of(Problem problem, Iterate iterate, int midnight)
    {
        if (midnight == 0)
        {
            return First(problem);
        }

        var hour = midnight - 1;
        var levels = problem.Tanks.Select(
            (_, tank) => problem.Levels(tank, hour).Nearest(iterate[problem.Layout.Level + tank][hour])
        );
        return new([.. levels], null);
    }

    private static Edge First(Problem problem) =>
        new([.. problem.Tanks.Select(tank => tank.Initial)], [.. problem.Units.Select(_ => PlantGraph.Initial)])
        {
            Loads = [.. problem.Units.Select(unit => unit.Plant.StartsOn ? unit.Plant.InitialLoad : null)],
        };
}

/// <summary>Whole days to be planned, and how they join the days around them.</summary>
internal sealed record Window(Hours Hours, Edge Start, Edge End)
{
    public static Window Free(Problem problem, Iterate iterate, Hours hours) =>
        new(hours, Edge.Of(problem, iterate, hours.From), Edge.Of(problem, iterate, hours.To));

    /// <summary>Whatever is planned in it can take the place of the plan's own hours.</summary>
    public static Window Within(Problem problem, Plan plan, Hours hours)
    {
        var end =
            hours.To < problem.All.To
                ? Edge.Of(problem, plan, hours.To)
                : new([.. plan.Level.Select(level => level[^1])], null);
        return new(hours, Edge.Of(problem, plan, hours.From), end);
    }

    /// <summary>At a free start, a plant is taken to be off.</summary>
    public bool StartsOn(Unit unit) =>
        Start.States is { } states && unit.Graph.IsOnBefore(Hours.From, states[unit.Index]);

    /// <summary>By hour: the levels from which a tank can still end as it must.</summary>
    public Hourly<LevelRange> Levels(Problem problem, int tank) =>
        LevelRange.Toward(problem.Tanks[tank], Hours, Start.Levels[tank], EndLevels(problem, tank));

    /// <summary>
    /// Whether each tank can get from its first level to its last, and each plant's states are known.
    /// </summary>
    public bool IsPassable(Problem problem)
    {
        var states = (Start.States ?? []).Concat(End.States ?? []);
        var reaches = problem.Tanks.Zip(Start.Levels, (tank, level) => LevelRange.After(tank, level, Hours));
        return !states.Contains(-1) && reaches.Index().All(reach => reach.Item.Meets(EndLevels(problem, reach.Index)));
    }

    private LevelRange EndLevels(Problem problem, int tank) =>
        End.IsPinned ? new(End.Levels[tank], End.Levels[tank]) : problem.Levels(tank, Hours.To - 1);
}
