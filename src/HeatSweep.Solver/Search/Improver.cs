using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Closes a draft's gap in rounds, working on the days that lose most, until the target is met or work stops paying.</summary>
internal sealed class Improver(Problem problem, Draft draft, double targetGap, ParallelOptions parallel)
{
    private const int WindowsPerRound = 24;

    // A rung's first round is a small one, to see whether it pays.
    private const int WindowsPerProbe = 6;

    // A round that wins less than this share of what its windows lose is the last on its rung.
    private const double LeastPayoff = 0.06;

    // Imbalance that came from rounding is cured within a window of this length, or not at all.
    private const int ShortDays = 6;

    private Valuation? _valuation;

    private Scenario Scenario => problem.Scenario;
    private Progress Progress => draft.Progress;
    private Valuation Valuation => _valuation ??= new(problem, draft.Prices);

    /// <summary>Does one round. False if there was nothing left to do.</summary>
    public bool Step()
    {
        var ledger = new Ledger(Scenario, draft.Plan, problem.All);
        var bound = Math.Min(Valuation.Bound, Progress.MilpBound ?? double.PositiveInfinity);
        var isNearEnough = Gap.Reaches(Gap.Between(ledger.Profit, bound), targetGap);
        if (Progress.ReviewsLeft > 0)
        {
            Review();
            return true;
        }

        var isSmall = WholeMilp.IsWithinReach(problem);
        if (isSmall && !Progress.TriedMilp && (!isNearEnough || draft.HasAvoidableImbalance(problem, problem.All)))
        {
            WholeMilp.Improve(problem, draft, isNearEnough ? 0 : targetGap, parallel.CancellationToken);
            return true;
        }

        return !Progress.IsProven && (Rebalance() || (!isNearEnough && !Progress.IsReview && Climb(ledger, bound)));
    }

    /// <summary>Half of a pass over the days, the same whatever the gap, so that scenarios from one start get the same effort.</summary>
    private void Review()
    {
        var effort = Efforts.Review(problem);
        var length = Math.Max(effort.Days * Hours.PerDay, Reworker.Clearance(problem));
        List<Hours> tiles = [.. problem.All.Each().Chunk(length).Select(hours => new Hours(hours[0], hours[^1] + 1))];
        Work(
            [
                .. tiles.Where(
                    (tile, index) =>
                        index % 2 == Progress.ReviewsLeft % 2
                        && tile.Each().Any(t => Progress.ReviewDays?.Contains(t / Hours.PerDay) ?? true)
                ),
            ],
            effort
        );
        Progress.ReviewsLeft--;
    }

    /// <summary>Works on imbalance whatever the gap, in windows that reach ever further back, to fill a tank in time.</summary>
    private bool Rebalance()
    {
        var days = 3 << Progress.Rebalances;
        if (days / 2 > Math.Min(Efforts.MostDays(problem), Math.Max(ShortDays, problem.All.Days)))
        {
            return false;
        }

        // Where even the first pass's relaxation lacked heat, only a tank filled earlier can help, and the tank's prices show that.
        var losses = Valuation.Losses(draft.Plan, draft.Prices);
        var imbalance = Enumerable
            .Range(0, losses.Length)
            .Select(day => problem.Days(day * Hours.PerDay, 1))
            .Select(hours =>
                problem.Network.Hubs.Sum(node =>
                    hours.Each().Sum(t => draft.Plan.Shortfall[node][t] + draft.Plan.Surplus[node][t])
                )
            )
            .ToArray();
        var (windows, isShort) = (new List<Hours>(), days <= ShortDays);
        foreach (
            var day in Enumerable
                .Range(0, losses.Length)
                .Where(day => imbalance[day] > 0)
                .OrderByDescending(day => imbalance[day])
        )
        {
            var window = new Hours(
                Math.Max(0, day + 1 + days / 3 - days) * Hours.PerDay,
                problem.Days(day * Hours.PerDay, 1 + days / 3).To
            );
            var loss = losses.Skip(window.From / Hours.PerDay).Take(window.Days).Sum();
            var isWorthIt = draft.HasAvoidableImbalance(problem, problem.Days(day * Hours.PerDay, 1))
                ? isShort
                : loss
                    > 0.5
                        * Scenario.ImbalancePenalty
                        * imbalance.Skip(window.From / Hours.PerDay).Take(window.Days).Sum();
            if (isWorthIt && windows.Count < WindowsPerRound * 3 / days + 1 && IsClear(window, windows))
            {
                windows.Add(window);
            }
        }

        if (windows.Count == 0)
        {
            return false;
        }

        Work(
            windows,
            new(days, Efforts.Usual(problem).Detail, Progress.Rebalances == 0 || !isShort ? [1] : [0.2, 5], 12, 0)
            {
                SolvesNodes = isShort,
            }
        );
        var ledger = new Ledger(Scenario, draft.Plan, problem.All);
        Progress.Rebalances += ledger.Shortfall + ledger.Surplus < 0.8 * imbalance.Sum() ? 0 : 1;
        return true;
    }

    private bool Climb(Ledger ledger, double bound)
    {
        var ladder = Efforts.Ladder(problem);
        var losses = Valuation.Losses(draft.Plan, draft.Prices);
        var excess = bound - ledger.Profit - targetGap * Math.Max(1, Math.Abs(ledger.Profit));
        for (; Progress.Rung < ladder.Count; Progress.NextRung())
        {
            var (windows, loss) = Choose(losses, ladder[Progress.Rung].Days, wanted: 8 * excess);
            if (windows.Count == 0)
            {
                continue;
            }

            var before = Valuation.Bound - problem.Merit(ledger);
            Work(windows, ladder[Progress.Rung]);
            Progress.TriedDays.UnionWith(
                windows.SelectMany(window => Enumerable.Range(window.From / Hours.PerDay, window.Days))
            );
            if (before - (Valuation.Bound - problem.Merit(new(Scenario, draft.Plan, problem.All))) < LeastPayoff * loss)
            {
                Progress.NextRung();
            }

            return true;
        }

        return false;
    }

    /// <summary>The windows that lose most on days not yet tried, until they hold the loss that is wanted.</summary>
    private (List<Hours> Windows, double Loss) Choose(double[] losses, int days, double wanted)
    {
        // A window's first and last days are pinned to their neighbours, so a loss is best placed in its middle.
        var open = losses.Select((loss, day) => Progress.TriedDays.Contains(day) ? 0 : Math.Max(0, loss)).ToArray();
        var candidates = Enumerable
            .Range(0, Math.Max(1, losses.Length - days + 1))
            .Select(first =>
                (
                    Hours: problem.Days(first * Hours.PerDay, days),
                    Loss: open.Skip(first).Take(days).Sum(),
                    Inner: open.Skip(first + 1).Take(days - 2).Sum()
                )
            )
            .Where(candidate => candidate.Loss > 0.25 * losses.Sum() * Math.Min(days, losses.Length) / losses.Length)
            .OrderByDescending(candidate => candidate.Loss + candidate.Inner);

        var (windows, total) = (new List<Hours>(), 0.0);
        foreach (var (hours, loss, _) in candidates)
        {
            if (
                windows.Count < (Progress.TriedDays.Count == 0 ? WindowsPerProbe : WindowsPerRound)
                && (total < wanted || windows.Count % 2 == 1)
                && IsClear(hours, windows)
            )
            {
                windows.Add(hours);
                total += loss;
            }
        }

        return (windows, total);
    }

    private bool IsClear(Hours window, List<Hours> others) =>
        Reworker.Clearance(problem) is var clearance
        && !others.Any(new Hours(window.From - clearance, window.To + clearance).Overlaps);

    private void Work(List<Hours> windows, Effort effort)
    {
        // Each window's prices are judged alone, and together they can still do worse.
        var (old, oldPrices) = (Valuation, Excerpt.Of(draft.Prices.Columns, problem.All));
        _valuation = null;
        try
        {
            new Reworker(problem, draft, parallel).Improve(windows, effort, old);
        }
        finally
        {
            if (Valuation.Bound > old.Bound)
            {
                oldPrices.PutBack();
                _valuation = old;
            }
        }
    }
}
