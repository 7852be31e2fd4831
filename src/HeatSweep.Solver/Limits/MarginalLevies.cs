using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Many levies may prove one bound: under a cap of 0, any that is high enough. Results show the levy as what one more unit
/// of room is worth, which is the least of them.
/// </summary>
internal sealed class MarginalLevies(Problem problem, Prices prices)
{
    /// <summary>Null where there is nothing better to offer.</summary>
    public Prices? Find(CancellationToken cancel)
    {
        if (problem.IsLinear && problem.RowsPerHour * problem.All.Count <= Tuning.MostRowsInOneDispatch)
        {
            return WholeLp.MarginalPrices(problem.Unlevied(), cancel);
        }

        var shut = Enumerable.Range(0, problem.Limits.Count).Where(IsShut).ToList();
        return shut.Count == 0 ? null : shut.Aggregate(prices, Lower);
    }

    private bool IsShut(int limit) =>
        problem.Limits[limit].Periods.All(period => period.Max == 0) && prices.Limits[limit].Any(levy => levy > 0);

    /// <summary>Lowers a limit's levies together, as far as the price bound does not rise.</summary>
    private Prices Lower(Prices start, int limit)
    {
        var copy = new Prices(problem.Scenario);
        foreach (var (from, to) in start.Columns.Concat(start.Lists).Zip(copy.Columns.Concat(copy.Lists)))
        {
            from.CopyTo(to, 0);
        }

        var bound = PriceBound.Of(problem.StatedMap, start);
        var (low, high) = (0.0, 1.0);
        for (var round = 0; round < Tuning.HalvingsOfIdleLevy; round++)
        {
            var share = (low + high) / 2;
            Scale(share);
            var holds = PriceBound.Of(problem.StatedMap, copy) <= bound + Tuning.BoundRounding * Math.Abs(bound) / 2;
            (low, high) = holds ? (low, share) : (share, high);
        }

        Scale(high);
        return copy;

        void Scale(double share) => copy.Limits[limit] = Array.ConvertAll(start.Limits[limit], levy => share * levy);
    }
}
