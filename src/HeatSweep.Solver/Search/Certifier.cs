using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Draws up a certificate for the site bound from the relaxation's prices.</summary>
internal sealed class Certifier(Problem problem)
{
    private readonly PriceList _list = new(problem);
    private readonly double _limit = SiteBound.PriceLimit(problem.Scenario);

    /// <summary>
    /// Each way trades half way between what heat costs its sender and what it is worth to its receiver.
    /// </summary>
    public SiteCertificate Of(Iterate iterate, Prices prices, SiteDetail detail)
    {
        var certificate = SiteCertificate.Blank(problem.Scenario, detail);
        foreach (var way in problem.Ways)
        {
            var (sender, receiver) = (
                prices.Heat[problem.Sites[way.Sender].Node],
                prices.Heat[problem.Sites[way.Receiver].Node]
            );
            Fill(certificate.PriceOf(way), t =>
                (sender[t] + receiver[t] * way.Delivery(t) - way.Toll(prices.Transfer[t])) / 2
            );
        }

        foreach (var (tank, price) in certificate.Tanks.Index())
        {
            Fill(price, t => iterate[problem.Layout.Worth + tank][t]);
        }

        return certificate;
    }

    /// <param name="slack">The money that the whole bound may lose to its tolerance.</param>
    public SiteDetail Detail(Rigour rigour, double slack, bool joinsSatellites)
    {
        var satellites = joinsSatellites ? Satellites() : [];
        var followed = problem
            .Sites.Where(site =>
                !satellites.ContainsKey(site.Index) && problem.Annexes.All(annex => annex.Site.Index != site.Index)
            )
            .ToList();
        var stores = Math.Max(1, followed.Count(site => site.Tanks.Length > 0));

        // A shorter horizon, or fewer sites, can afford more states.
        var affordable = rigour.StateHours / problem.All.Count;
        var withStore = Math.Min(rigour.MostStates, affordable / stores);
        var without = Tuning.StatesPerStoreState * Math.Min(rigour.MostStates, affordable / followed.Count);
        var scheduled = followed.SelectMany(site => Scheduled(site, site.Tanks.Length > 0 ? withStore : without));
        return new(
            [.. scheduled.Select(unit => unit.Plant.Name)],
            [.. satellites.Values.Select(way => way.Link.Name)],
            slack / stores / problem.All.Count,
            rigour.Coarsening,
            rigour.Pieces
        )
        {
            Peaks = problem.Terms.PeakCuts,
            JoinsAnnexes = problem.Annexes.Any() ? true : null,
        };
    }

    /// <summary>
    /// The largest CHP is always followed if it can be. The rest join it, by weight, while the states allow.
    /// </summary>
    private List<Unit> Scheduled(Site site, double affordable)
    {
        var chosen = new List<Unit>();
        foreach (var unit in problem.InOrderOfWeight(problem.UnitsWith(site).Where(unit => !unit.IsFlexible)))
        {
            var most =
                chosen.Count == 0 && unit.Plant is Chp ? Math.Max(affordable, Tuning.StatesOfAnyChp) : affordable;
            if (SiteBound.IsWithinReach([.. chosen, unit], (int)Math.Min(most, SiteBound.MostStates)))
            {
                chosen.Add(unit);
            }
        }

        return chosen;
    }

    /// <summary>
    /// By site with no CHP: the way that joins it to the neighbour whose CHPs send it the largest lumps of heat. Its
    /// balance then limits what those can get rid of, where a price alone would take any amount.
    /// </summary>
    private OrderedDictionary<int, Way> Satellites()
    {
        var chpHeat = Array.ConvertAll(problem.Sites, site =>
            site.Units.Where(unit => unit.Plant is Chp).Sum(unit => problem.HeatCapacity[unit.Index])
        );
        var outward = problem.Ways.Where(way => chpHeat[way.Sender] > 0 && chpHeat[way.Receiver] == 0);
        OrderedDictionary<int, Way> joined = new(
            outward.GroupBy(
                way => way.Receiver,
                (site, ways) => KeyValuePair.Create(site, ways.MaxBy(way => chpHeat[way.Sender] * way.Capacity)!)
            )
        );

        // In a small network a site two links away still takes a good part of a CHP's heat.
        for (var next = 0; problem.IsSmall && next < joined.Count; next++)
        {
            foreach (var way in problem.Sites[joined.GetAt(next).Key].Sending.Where(way => chpHeat[way.Receiver] == 0))
            {
                joined.TryAdd(way.Receiver, way);
            }
        }

        return joined;
    }

    private void Fill(double[] prices, Func<int, double> priceAt)
    {
        for (var t = 0; t < prices.Length; t++)
        {
            prices[t] = Math.Clamp(_list.Round(priceAt(t)), -_limit, _limit);
        }
    }
}
