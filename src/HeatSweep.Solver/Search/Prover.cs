using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Lowers a draft's bound. It only proposes prices and certificates: the bounds themselves are the model's.
/// </summary>
internal sealed class Prover(Problem problem, Draft draft, double gap, ParallelOptions parallel)
{
    /// <summary>The best bound so far.</summary>
    public double Bound() =>
        Math.Min(
            draft.Progress.Bound ?? PriceBoundOf(draft.Prices),
            draft.Progress.MilpBound ?? double.PositiveInfinity
        );

    /// <summary>Gives the draft some prices and their certificate, if they prove a lower bound than it has.</summary>
    /// <param name="slack">By how much it may be higher instead.</param>
    public void Offer(Prices prices, SiteCertificate? certificate, double slack = 0)
    {
        var proof = certificate is null ? null : SiteProof.Of(problem.StatedMap, prices, certificate, parallel);
        var bound = Math.Min(PriceBoundOf(prices), proof?.Bound ?? double.PositiveInfinity);
        if (bound - slack <= (draft.Progress.Bound ?? double.PositiveInfinity))
        {
            (draft.Prices, draft.Certificate, draft.Proof) = (prices, certificate, proof);
            draft.Progress = draft.Progress with { Bound = bound };
        }
    }

    /// <summary>
    /// Fits a review's prices to its added capacity. The certificate that it started with stands if it is still better.
    /// </summary>
    public void PriceForReview()
    {
        if (draft.Certificate is { } certificate)
        {
            Offer(draft.Prices, certificate);
        }

        Pricer.Run(
            problem,
            draft.Iterate,
            problem.IsSmall ? Tuning.FurtherPricingCycles : Tuning.ReviewPricingCycles,
            Tuning.PriceMovement,
            parallel
        );
        Offer(new PriceList(problem).Of(draft.Iterate), null);
        if (problem.IsSmall)
        {
            ProveBySites(Rigour.Quick);
        }
    }

    /// <summary>Of the levies that prove the draft's bound, takes those that one more unit of room is worth.</summary>
    public void SettleLevies()
    {
        if (
            problem.Limits.Count > 0
            && new MarginalLevies(problem, draft.Prices).Find(parallel.CancellationToken) is { } prices
        )
        {
            Offer(prices, problem.IsLinear ? null : draft.Certificate, Tuning.BoundRounding * Math.Abs(Bound()));
        }
    }

    /// <summary>The site bound at the prices that the draft has.</summary>
    public void ProveBySites(Rigour rigour)
    {
        var certifier = new Certifier(problem);
        var joinsSatellites = draft.Certificate is { } known ? known.Detail.Joined.Count > 0 : !problem.IsSmall;
        var detail = certifier.Detail(rigour, Slack(rigour), joinsSatellites);
        Offer(
            draft.Prices,
            draft.Certificate is { } old
                ? old with
                {
                    Detail = detail,
                }
                : certifier.Of(draft.Iterate, draft.Prices, detail)
        );
    }

    /// <summary>
    /// The site bound with each CHP's neighbours joined to it, which a small network does not try at first.
    /// </summary>
    public void ProveWithSatellites()
    {
        var certifier = new Certifier(problem);
        var detail = certifier.Detail(Rigour.Quick, Slack(Rigour.Quick), joinsSatellites: true);
        if (detail.Joined.Count > 0)
        {
            Offer(draft.Prices, certifier.Of(draft.Iterate, draft.Prices, detail));
        }
    }

    /// <summary>Runs the relaxation on, and proves the site bound from its better prices.</summary>
    public void PriceFurther()
    {
        if (problem.Sites.Any(site => Planner.Imbalance(problem, draft.Plan, site, problem.All) > 0))
        {
            // Where heat is really lacking, prices have all the way to the penalty to go.
            var toPenalty = problem.Scenario.ImbalancePenalty / problem.TypicalPrice;
            Pricer.Run(problem, draft.Iterate, Tuning.CyclesToPenalty, toPenalty, parallel);
            Pricer.Run(
                problem,
                draft.Iterate,
                Tuning.CyclesToPenalty,
                Math.Sqrt(toPenalty * Tuning.PriceMovement),
                parallel
            );
        }

        Pricer.Run(problem, draft.Iterate, Tuning.FurtherPricingCycles, Tuning.PriceMovement, parallel);
        var (certifier, prices) = (new Certifier(problem), new PriceList(problem).Of(draft.Iterate));
        Offer(
            prices,
            certifier.Of(draft.Iterate, prices, certifier.Detail(Rigour.Quick, Slack(Rigour.Quick), !problem.IsSmall))
        );
    }

    /// <summary>Moves the links' prices away from the relaxation's, toward where the sites agree.</summary>
    public void Haggle(Effort effort)
    {
        if (draft.Certificate is not { } old || problem.Ways.Length == 0)
        {
            return;
        }

        var certificate = old with { Forward = [.. old.Forward.Select(Copy)], Reverse = [.. old.Reverse.Select(Copy)] };
        var tiles = problem.Tiles(Tuning.ReworkDays);

        // A window reads the prices of a day on each side, so neighbours take turns.
        foreach (
            var turn in tiles.Index().GroupBy(tile => tile.Index % 2, tile => tile.Item).Select(turn => turn.ToList())
        )
        {
            Workers.For(turn.Count, parallel, tile =>
            {
                var window = Window.Free(problem, draft.Iterate, problem.Widen(turn[tile], 1, 1));
                new Haggler(problem, window, draft.Iterate, draft.Prices, certificate, effort).Run(
                    turn[tile],
                    parallel.CancellationToken
                );
            });
        }

        Offer(draft.Prices, certificate);

        static double[] Copy(double[] prices) => [.. prices];
    }

    private double PriceBoundOf(Prices prices) => PriceBound.Of(problem.StatedMap, prices);

    /// <summary>The money that a site bound may lose to its tolerance: a share of the gap, within limits.</summary>
    private double Slack(Rigour rigour) =>
        rigour.SlackShare
        * Math.Clamp(gap, Tuning.LeastGapForSlack, Tuning.MostGapForSlack)
        * Math.Abs(problem.Profit(draft.Plan));
}
