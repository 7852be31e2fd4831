namespace HeatSweep.Model;

/// <summary>Where the site bound cuts the range of a meter's peak.</summary>
/// <param name="Cuts">By period, rising.</param>
internal sealed record PeakCuts(string Meter, double[][] Cuts)
{
    /// <summary>It limits a check's work.</summary>
    public const int Most = 40;

    public bool Fits(Scenario scenario) =>
        scenario.Meters.Any(meter => meter.Name == Meter && meter.Peaks.Count == Cuts?.Length)
        && Array.TrueForAll(Cuts, cuts =>
            cuts is { Length: <= Most }
            && cuts.Prepend(0).Zip(cuts).All(pair => pair.First <= pair.Second && double.IsFinite(pair.Second))
        );

    /// <summary>One of the ranges that between them hold every peak.</summary>
    public LoadRange Range(int period, int branch) =>
        new(
            branch == 0 ? 0 : Cuts[period][branch - 1],
            branch < Cuts[period].Length ? Cuts[period][branch] : double.PositiveInfinity
        );
}

/// <summary>
/// A site's programme that branches on a meter's peak. Shares of the charge alone let a lumpy plant pass the peak in some hours
/// and make up for it in others. So each period is gone through once for each range of its peak, from the same values, and
/// the best of them stands for each state and level.
/// </summary>
internal sealed class PeakBranching(Scenario scenario, int meter, PeakCuts cuts)
{
    private readonly IReadOnlyList<PeakPeriod> _periods = scenario.Meters[meter].Peaks;

    /// <param name="supplyOf">The site's supply under some prices.</param>
    public double Bound(
        SiteProblem problem,
        BoundPrices prices,
        Func<BoundPrices, ISiteSupply> supplyOf,
        ParallelOptions parallel
    )
    {
        int[] periodOf = [.. _periods.SelectMany((period, index) => Enumerable.Repeat(index, period.Hours.Count))];
        var plain = new SiteProgramme(problem);
        SiteProgramme[] branches =
        [
            .. Enumerable
                .Range(0, 1 + cuts.Cuts.Max(own => own.Length))
                .Select(branch =>
                    plain.With(
                        supplyOf(prices with { PeakRange = (meter, hour => cuts.Range(periodOf[hour], branch)) })
                    )
                ),
        ];
        var values = plain.LastValues();
        foreach (var (index, period) in _periods.Index().Reverse())
        {
            var (after, found) = (values, new SiteValues[cuts.Cuts[index].Length + 1]);
            Workers.For(found.Length, parallel, branch =>
                found[branch] = branches[branch]
                    .Through(after, period.Hours, parallel.CancellationToken)
                    .Less(period.Charge * cuts.Range(index, branch).Low)
            );
            values = SiteValues.Best(found);
        }

        return plain.BestOf(values) + branches.Max(branch => branch.RoundingAllowance);
    }
}
