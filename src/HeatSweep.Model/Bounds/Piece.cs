namespace HeatSweep.Model;

/// <summary>
/// What the site bound takes as one: a site whose plants and store the programme follows, and a tree of satellites.
/// These keep their balances and the links between them, but everything in them that has a memory is relaxed.
/// </summary>
/// <param name="Link">For a satellite, the link that joins it to the piece.</param>
internal sealed record Piece(Site Site, Unit[] Scheduled, Store Store, Piece[] Satellites, int? Link = null)
{
    // Trees are walked by recursion, and a site this far from a plant hardly feels it.
    private const int MostDepth = 8;

    // In sizes of the network. A larger plant would swamp the others in a group's LP, and is priced instead.
    private const double LargestInGroup = 1e4;

    /// <summary>The meters and reserves that its own site keeps whole.</summary>
    public GridScope Scope { get; init; } = GridScope.None;

    /// <summary>The same with those of its satellites.</summary>
    public GridScope WholeScope => Satellites.Aggregate(Scope, (all, satellite) => all.And(satellite.WholeScope));

    /// <summary>
    /// Every site falls in exactly one piece, whatever the certificate says. Trees grow along its joined links from the
    /// sites that have scheduled plants, and a link that would close a ring or join two trees is priced like the rest.
    /// </summary>
    public static List<Piece> AllOf(SiteMap map, SiteDetail detail)
    {
        var (scheduled, joined) = (detail.Scheduled.ToHashSet(), detail.Joined.ToHashSet());
        var plants = Array.ConvertAll(map.Sites, site =>
            Array.FindAll(site.Units, unit => scheduled.Contains(unit.Plant.Name))
        );
        var isPlaced = Array.ConvertAll(plants, units => units.Length > 0);
        var pieces = new List<Piece>();
        var largest = map.Scenario.HasGrid ? LargestInGroup * Sizes.OfNetwork(map.Scenario) : 0;
        foreach (var site in map.Sites.OrderBy(site => plants[site.Index].Length == 0))
        {
            if (plants[site.Index].Length > 0 || !isPlaced[site.Index])
            {
                isPlaced[site.Index] = true;
                pieces.Add(
                    new(site, plants[site.Index], Store.Of(site, map.Scenario), SatellitesOf(site, 1))
                    {
                        Scope = ScopeOf(site),
                    }
                );
            }
        }

        return pieces;

        GridScope ScopeOf(Site site) =>
            GridScope.Within(
                map.Scenario,
                Array.FindAll(site.Units, unit =>
                    unit.MostHeat <= largest && (!unit.HasPatterns || plants[site.Index].Contains(unit))
                )
            );

        Piece[] SatellitesOf(Site site, int depth)
        {
            var satellites = new List<Piece>();
            foreach (
                var way in site
                    .Sending.Concat(site.Receiving)
                    .Where(way => depth <= MostDepth && joined.Contains(way.Link.Name))
            )
            {
                var other = map.Sites[way.OtherEnd(site)];
                if (!isPlaced[other.Index])
                {
                    isPlaced[other.Index] = true;
                    satellites.Add(
                        new(other, [], Store.None, SatellitesOf(other, depth + 1), way.LinkIndex)
                        {
                            Scope = ScopeOf(other),
                        }
                    );
                }
            }

            return [.. satellites];
        }
    }
}
