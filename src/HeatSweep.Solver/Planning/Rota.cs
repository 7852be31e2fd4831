using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Plants of one site that are scheduled together.</summary>
internal sealed record Crew(Site Site, Unit[] Units)
{
    /// <summary>If given, turns the plants' graph into one that also counts toward a limit.</summary>
    public Func<JointGraph, JointGraph>? Counter { get; init; }

    public bool HasChp => Units is [{ Plant: Chp }, ..];
}

/// <summary>
/// The order in which plants get their schedules: the largest first, while the rest can still give way.
/// </summary>
internal static class Rota
{
    /// <summary>
    /// A site's plants in as few crews as the effort can follow, CHPs and cheap boilers first. A CHP is joined by
    /// others only if all their states can be kept, or a beam would fill up with variants of one schedule of it.
    /// </summary>
    public static IEnumerable<Crew> CrewsOf(Problem problem, Site site, IEnumerable<Unit> units, Effort effort)
    {
        var crew = new List<Unit>();
        foreach (var unit in problem.InOrderOfWeight(units.Where(unit => !unit.IsFlexible)))
        {
            var most = crew is [{ Plant: Chp }, ..] ? effort.ExactStates(site) : SiteBound.MostStates;
            if (crew.Count > 0 && (crew.Count == Tuning.MostInCrew || !SiteBound.IsWithinReach([.. crew, unit], most)))
            {
                yield return new(site, [.. crew]);
                crew.Clear();
            }

            crew.Add(unit);
        }

        if (crew.Count > 0)
        {
            yield return new(site, [.. crew]);
        }
    }

    /// <summary>A site with nothing to schedule gets a crew of none, for the sake of its store.</summary>
    public static IEnumerable<Crew> CrewsOf(Problem problem, IEnumerable<Site> sites, Effort effort) =>
        sites
            .SelectMany(site => CrewsOf(problem, site, problem.UnitsWith(site), effort).DefaultIfEmpty(new(site, [])))
            .Where(crew => crew.Units.Length + crew.Site.Tanks.Length > 0);

    /// <summary>
    /// Rounds of crews. The relaxation is run between rounds, and no two crews of a round are neighbours.
    /// </summary>
    public static List<Crew[]> Of(Problem problem, Effort effort)
    {
        var linked = Array.FindAll(problem.Sites, site => !site.IsIsolated);
        var crews = linked
            .SelectMany(site => CrewsOf(problem, site, problem.UnitsWith(site), effort))
            .ToLookup(crew => crew.HasChp);
        return
        [
            .. Rounds(problem, crews[true], effort.ChpRounds),
            .. Rounds(problem, crews[false], effort.BoilerRounds),
        ];
    }

    private static IEnumerable<Crew[]> Rounds(Problem problem, IEnumerable<Crew> crews, int wanted)
    {
        var waiting = crews
            .OrderByDescending(crew => crew.Units.Sum(unit => problem.HeatCapacity[unit.Index]))
            .ToList();
        var most = (waiting.Count + wanted - 1) / wanted;
        while (waiting.Count > 0)
        {
            var round = new List<Crew>();
            foreach (var crew in waiting)
            {
                if (round.Count < most && !round.Exists(other => AreNear(crew.Site, other.Site)))
                {
                    round.Add(crew);
                }
            }

            waiting.RemoveAll(round.Contains);
            yield return [.. round];
        }
    }

    private static bool AreNear(Site one, Site other) =>
        one.Index == other.Index
        || one.Sending.Concat(one.Receiving).Any(way => way.Sender == other.Index || way.Receiver == other.Index);
}
