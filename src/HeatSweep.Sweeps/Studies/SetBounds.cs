using HeatSweep.Model;

namespace HeatSweep.Sweeps;

/// <summary>
/// A bound for every set of options, with no solve. Any prices bound any scenario, and that bound is a sum over the
/// assets. So options that touch different assets add their own parts, and only those that touch the same are built
/// together.
/// </summary>
internal sealed class SetBounds
{
    // A year of a city takes about a tenth of a second for each scenario and prices.
    private const double MostAssetHours = 1e9;

    private readonly List<long> _clusters;

    // By the part of a set that lies in one cluster, and then by prices.
    private readonly Dictionary<long, double[]> _bounds = [];

    private SetBounds(List<long> clusters) => _clusters = clusters;

    /// <summary>Null if it would take too long.</summary>
    public static async Task<SetBounds?> OfAsync(
        Portfolio portfolio,
        Func<long, Task<Scenario>> scenarioOf,
        IReadOnlyList<Prices> prices
    )
    {
        var bounds = new SetBounds(Clusters(portfolio));
        var parts = portfolio
            .Sets.SelectMany(set => bounds._clusters.Select(cluster => set & cluster))
            .Distinct()
            .ToList();
        var plain = await scenarioOf(0);
        if (
            (double)parts.Count * prices.Count * plain.Horizon.Count * (plain.Plants.Count + plain.Nodes.Count)
            > MostAssetHours
        )
        {
            return null;
        }

        foreach (var part in parts)
        {
            var map = new SiteMap(await scenarioOf(part));
            bounds._bounds[part] =
            [
                .. prices
                    .AsParallel()
                    .AsOrdered()
                    .Select(own =>
                        Fit(map.Scenario, own) && map.Scenario.ImbalancePenalty == plain.ImbalancePenalty
                            ? PriceBound.Of(map, own) - map.Scenario.FixedCosts.Over(map.Scenario.Horizon.All)
                            : double.NaN
                    ),
            ];
        }

        return bounds;
    }

    /// <summary>On the set's profit less its fixed costs; infinite if none of the prices suit it.</summary>
    public double Of(long set) =>
        _bounds[0]
            .Select((plain, prices) => plain + _clusters.Sum(cluster => _bounds[set & cluster][prices] - plain))
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    /// <summary>An option may change the horizon or the limits, and the prices then prove nothing.</summary>
    private static bool Fit(Scenario scenario, Prices prices) =>
        prices.Transfer.Length == scenario.Horizon.Count
        && prices
            .Limits.Select(periods => periods.Length)
            .SequenceEqual(scenario.Limits.Select(limit => limit.Periods.Count))
        && !PriceBound.Check(scenario, prices).Any();

    /// <summary>Sets of options, such that no two of them touch one asset.</summary>
    private static List<long> Clusters(Portfolio portfolio)
    {
        var touched = portfolio.Options.Select(portfolio.Book.AssetsOf).ToList();
        var clusters = new List<long>();
        foreach (var (index, assets) in touched.Index())
        {
            var near = clusters.FindAll(cluster =>
                touched
                    .Where((_, other) => (cluster >> other & 1) == 1)
                    .Any(others => assets is null || others is null || assets.Overlaps(others))
            );
            clusters = [.. clusters.Except(near), near.Aggregate(1L << index, (all, cluster) => all | cluster)];
        }

        return clusters;
    }
}
