using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Brings the limits that stand for none, such as 1e12, down to ones that are merely ample. Every plan within those is
/// legal, and the search is spared sums in which the real heat is lost to rounding. Bounds take the stated limits.
/// </summary>
internal sealed class AmpleLimits(Problem stated)
{
    private readonly double _ample = stated.Scales.Ample;

    /// <summary>The same object if it has no such limit.</summary>
    public Scenario Of(Scenario scenario)
    {
        var ample = scenario with
        {
            TransferCap = scenario.TransferCap is { } cap ? Within(cap) : (Series?)null,
            Nodes = [.. scenario.Nodes.Select(node => node with { DumpMax = Within(node.DumpMax) })],
            Links =
            [
                .. scenario.Links.Select(link =>
                    link with
                    {
                        Capacity = Within(link.Capacity),
                        ReverseCapacity = Within(link.ReverseCapacity),
                    }
                ),
            ],
            Sources =
            [
                .. scenario.Sources.Select(source =>
                    source.IsCurtailable ? source with { Supply = Within(source.Supply) } : source
                ),
            ],
            Boilers = [.. scenario.Boilers.Select(Within)],
            Chps = [.. scenario.Chps.Select(Within)],
            Tanks = [.. scenario.Tanks.Select(Within)],
        };
        var isSame =
            scenario.TransferCap.Equals(ample.TransferCap)
            && scenario.Nodes.SequenceEqual(ample.Nodes)
            && scenario.Links.SequenceEqual(ample.Links)
            && scenario.Sources.SequenceEqual(ample.Sources)
            && scenario.Boilers.SequenceEqual(ample.Boilers)
            && scenario.Chps.SequenceEqual(ample.Chps)
            && scenario.Tanks.SequenceEqual(ample.Tanks);
        return isSame ? scenario : ample;
    }

    private Series Within(Series limit, double forced = 0) => Under(limit, _ample + forced);

    private Series Under(Series limit, double most)
    {
        return limit.Range().Highest <= most ? limit
            : limit.IsConstant ? most
            : new Series([.. limit.Over(stated.All.Count).Select(value => Math.Min(value, most))]);
    }

    private Boiler Within(Boiler boiler) =>
        boiler with
        {
            Max = Within(boiler.Max, Math.Max(boiler.Min.Range().Highest, boiler.InitialLoad ?? 0)),
        };

    /// <summary>Its load has a unit of its own. Power may pay with no heat at all, so every mode's heat must grow with it.</summary>
    private Chp Within(Chp chp)
    {
        var heatByLoad = chp.Modes.Min(mode => mode.Heat.IsLinear ? mode.Heat.C1 : 0);
        var forced = Math.Max(chp.Modes.Max(mode => mode.Min), Math.Max(chp.Min.Range().Highest, chp.InitialLoad ?? 0));
        return chp.HasPatterns || heatByLoad <= 0
            ? chp
            : chp with
            {
                Max = Under(chp.Max, forced + _ample / heatByLoad),
            };
    }

    /// <summary>A seasonal store may hold the need of the whole horizon.</summary>
    private Tank Within(Tank tank)
    {
        var room = Math.Max(_ample, Tuning.UsualHeat * stated.PeakNeed * stated.All.Count);
        return tank with { Max = Math.Min(tank.Max, Math.Max(tank.Min, Math.Max(tank.Initial, tank.Target)) + room) };
    }
}
