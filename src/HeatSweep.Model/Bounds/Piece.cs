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

    /// <summary>Each with the rest of its site. The plants that they lend may be among the scheduled.</summary>
    public (Annex Annex, Piece Piece)[] Annexes { get; init; } = [];

    /// <summary>The plants of its site that its home has.</summary>
    public Unit[] Lent { get; init; } = [];

    /// <summary>The meters and reserves that it, or any part of it, keeps whole.</summary>
    public GridScope WholeScope =>
        Satellites
            .Concat(Annexes.Select(annex => annex.Piece))
            .Aggregate(Scope, (all, satellite) => all.And(satellite.WholeScope));

    /// <summary>The most heat that a plant or link of a group may have.</summary>
    public static double LargestIn(SiteMap map) =>
        map.Scenario.HasGrid ? LargestInGroup * Sizes.OfNetwork(map.Scenario) : 0;

    /// <summary>
    /// Every site falls in exactly one piece, whatever the certificate says. Trees grow along its joined links from the
    /// sites that have scheduled plants, and a link that would close a ring or join two trees is priced like the rest.
    /// </summary>
    public static List<Piece> AllOf(SiteMap map, SiteDetail detail)
    {
        var (scheduled, joined) = (detail.Scheduled.ToHashSet(), detail.Joined.ToHashSet());
        var largest = LargestIn(map);
        var annexes = detail.JoinsAnnexes == true ? Annex.AllOf(map, largest) : [];
        var (isAnnex, own) = (new bool[map.Sites.Length], Array.ConvertAll(map.Sites, site => site.Units));
        foreach (var annex in annexes)
        {
            (isAnnex[annex.Site.Index], own[annex.Site.Index]) = (true, []);
            own[annex.Home.Index] = [.. own[annex.Home.Index], .. annex.Lent];
        }

        var plants = Array.ConvertAll(own, units => Array.FindAll(units, unit => scheduled.Contains(unit.Plant.Name)));
        bool[] isRoot =
        [
            .. map.Sites.Select(site =>
                plants[site.Index].Length > 0 || annexes.Exists(annex => annex.Home.Index == site.Index)
            ),
        ];
        bool[] isPlaced = [.. isRoot.Zip(isAnnex, (root, annexed) => root || annexed)];
        var pieces = new List<Piece>();
        foreach (var site in map.Sites.OrderBy(site => !isRoot[site.Index]))
        {
            if (isRoot[site.Index] || !isPlaced[site.Index])
            {
                isPlaced[site.Index] = true;
                pieces.Add(
                    new(site, plants[site.Index], Store.Of(site, map.Scenario), SatellitesOf(site, 1))
                    {
                        Scope = ScopeOf(site),
                        Annexes =
                        [
                            .. from annex in annexes
                            where annex.Home.Index == site.Index
                            select (
                                annex,
                                new Piece(annex.Site, [], Store.None, SatellitesOf(annex.Site, 1), annex.Link)
                                {
                                    Lent = annex.Lent,
                                }
                            ),
                        ],
                    }
                );
            }
        }

        return pieces;

        GridScope ScopeOf(Site site) =>
            GridScope.Within(
                map.Scenario,
                Array.FindAll(own[site.Index], unit =>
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
