using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Turns the sites' prices into the prices of every node and of the cap, which the price bound takes.
/// </summary>
internal sealed class PriceList(Problem problem)
{
    private readonly Scenario _scenario = problem.Scenario;

    // So many digits of a price are kept. Its files are shorter for it, and hold it exactly.
    private readonly int _decimals = Math.Clamp(Tuning.PriceDigits - (int)Math.Log10(problem.TypicalPrice), 0, 15);

    /// <summary>
    /// A cyclic tank's price lies half way between what its first level is worth and what its last costs.
    /// </summary>
    public Prices Of(Iterate iterate) =>
        Of(
            (site, hour) => Round(iterate[problem.Layout.Price + site][hour]),
            tank =>
            {
                var worth = iterate[problem.Layout.Worth + tank];
                return Round((problem.Tanks[tank].Retention * worth[0] + worth[problem.All.To - 1]) / 2);
            },
            GridTerms.Of(problem, iterate).Prices
        );

    /// <summary>The limits get the problem's levies.</summary>
    public Prices Of(Func<int, int, double> priceOfSite, Func<int, double> priceOfCycle, GridPrices grid)
    {
        var prices = new Prices(_scenario);
        var penalty = _scenario.ImbalancePenalty;
        foreach (var (levies, ofLimit) in problem.Terms.LimitPrices.Zip(prices.Limits))
        {
            levies.CopyTo(ofLimit, 0);
        }

        foreach (var (index, _) in problem.Tanks.Index().Where(tank => tank.Item.IsCyclic))
        {
            prices.Cycles[index] =
                Math.Clamp(priceOfCycle(index), -SiteBound.PriceLimit(_scenario), SiteBound.PriceLimit(_scenario))
                + 0.0;
        }

        foreach (var site in problem.Sites)
        {
            for (var t = 0; t < problem.All.To; t++)
            {
                prices.Heat[site.Node][t] = Math.Clamp(priceOfSite(site.Index, t), -penalty, penalty) + 0.0;
            }
        }

        new GridPriceList(problem).Write(grid, prices.Grid);
        new EndlessLimits(problem, prices).Respect();
        PriceLeaves(prices);
        PriceCap(prices);
        return prices;
    }

    public double Round(double price) => Math.Round(price, _decimals) + 0.0;

    /// <summary>The price that makes a leaf add no more to the bound than it did as part of its site.</summary>
    private void PriceLeaves(Prices prices)
    {
        foreach (var leaf in problem.Map.Leaves)
        {
            prices.Heat[leaf.Parent].CopyTo(prices.Heat[leaf.Node], 0);
        }

        foreach (var cooler in problem.Sites.SelectMany(site => site.Coolers).Where(cooler => cooler.Leaf is not null))
        {
            var price = prices.Heat[cooler.Node];
            for (var t = 0; t < price.Length; t++)
            {
                price[t] =
                    cooler.Limit(t) < cooler.Place.DumpMax[t] ? Math.Max(price[t], -cooler.Cost) + 0.0 : price[t];
            }
        }
    }

    /// <summary>
    /// The best price for the cap is the margin of the link that would fill it, taking the best links first.
    /// </summary>
    private void PriceCap(Prices prices)
    {
        if (_scenario.TransferCap is not { } cap)
        {
            return;
        }

        var links = _scenario.Links.Where(link => link is { IsTransfer: true, HasCapacity: true }).ToList();
        var (losses, limits) = (new double[2 * links.Count], new double[2 * links.Count]);
        for (var t = 0; t < problem.All.To; t++)
        {
            for (var index = 0; index < links.Count; index++)
            {
                var (forward, reverse) = PriceBound.LinkMargins(_scenario, prices, links[index], t);
                (losses[2 * index], limits[2 * index]) = (-forward, links[index].ForwardLimit(t));
                (losses[2 * index + 1], limits[2 * index + 1]) = (-reverse, links[index].ReverseLimit(t));
            }

            Array.Sort(losses, limits);
            var room = cap[t];
            for (var rank = 0; rank < losses.Length && losses[rank] < 0 && room >= 0; rank++)
            {
                room -= limits[rank];
                prices.Transfer[t] = room < 0 ? -losses[rank] : 0;
            }
        }
    }
}
