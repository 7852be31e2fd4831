using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Where another scenario's plan is worked on again, to fit it to one with more link capacity.</summary>
/// <param name="Planned">The windows that are planned afresh.</param>
/// <param name="Dispatched">
/// Those that keep their schedules, since less is at stake there than a new dive's luck.
/// </param>
internal sealed record Review(IReadOnlyList<Hours> Planned, IReadOnlyList<Hours> Dispatched)
{
    /// <summary>The work goes where the added capacity is worth most at the start's prices.</summary>
    public static Review Of(Problem problem, Scenario smaller, Solution start)
    {
        var tiles = problem.Tiles(Tuning.ReviewDays);
        if (problem.IsSmall || tiles.Count <= Tuning.ReviewedOneIn)
        {
            return new(tiles, tiles);
        }

        // With no capacity added, as for a study's control, any windows will do.
        if (!HasMoreCapacity(problem.Scenario, smaller))
        {
            return new([.. tiles.Where((_, index) => index % Tuning.ReviewedOneIn == 0)], []);
        }

        var best = tiles
            .Select(hours => (Hours: hours, Worth: WorthIn(hours)))
            .Where(tile => tile.Worth > 0)
            .OrderByDescending(tile => tile.Worth)
            .Take(tiles.Count / Tuning.ReviewedOneIn);
        var luck = Tuning.LuckOfDive * Math.Abs(new Ledger(smaller, start.Plan, problem.All).Profit) / tiles.Count;
        var byStake = best.ToLookup(tile => tile.Worth > luck, tile => tile.Hours);
        return new([.. byStake[true]], [.. byStake[false]]);

        double WorthIn(Hours hours) =>
            PriceBound.Network(problem.Scenario, start.Prices, hours)
            - PriceBound.Network(smaller, start.Prices, hours);
    }

    public static bool HasMoreCapacity(Scenario scenario, Scenario smaller) =>
        scenario
            .Links.Zip(smaller.Links)
            .Any(pair =>
                pair.First.Capacity.Range() != pair.Second.Capacity.Range()
                || pair.First.ReverseCapacity.Range() != pair.Second.ReverseCapacity.Range()
            );
}
