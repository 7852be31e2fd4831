namespace HeatSweep.Solver;

/// <summary>
/// Finds the levies of the relaxation, by running it on between the steps of a <see cref="LevySearch"/>.
/// </summary>
internal static class LevyPricer
{
    /// <summary>The problem under the last levies, which the iterate then fits.</summary>
    public static Problem Run(Problem problem, Iterate iterate, double gap, ParallelOptions parallel)
    {
        var search = new LevySearch(problem, Tuning.FirstLevyStep);
        var heatValue = problem.TypicalPrice * problem.Sites.Sum(site => site.Need.Sum(Math.Abs));
        var settled = Tuning.ShareOfGapForLevies * Math.Clamp(gap, Tuning.LeastGapForSlack, Tuning.EasyGap);
        for (var round = 0; round < Tuning.LevyRounds; round++)
        {
            var gain = search.Step(RelaxedTotals.Of(problem, iterate, parallel));
            if (gain == 0)
            {
                break;
            }

            problem = Reprice(problem, search.Prices, iterate, parallel);
            if (gain < settled * heatValue)
            {
                break;
            }
        }

        return problem;
    }

    /// <summary>Runs the relaxation under new levies, with steps as long as its prices have to go.</summary>
    public static Problem Reprice(Problem problem, double[][] levies, Iterate iterate, ParallelOptions parallel)
    {
        var moves = problem.Terms.LimitPrices.Select(
            (old, l) => old.Zip(levies[l], (a, b) => Math.Abs(a - b)).Max() / problem.Scales.LimitPrice[l]
        );
        var movement = Math.Clamp(
            moves.Max(),
            Tuning.PriceMovement,
            Math.Max(Tuning.PriceMovement, problem.Scenario.ImbalancePenalty / problem.TypicalPrice)
        );
        var levied = problem.Under(problem.Terms with { LimitPrices = levies });
        Pricer.Run(levied, iterate, Tuning.CyclesPerLevy, movement, parallel);
        return levied;
    }
}
