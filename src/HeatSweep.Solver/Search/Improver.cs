using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Closes the gap of a whole plan. It has a fixed list of steps, those that gain most for their work first, and stops
/// at the gap that was asked for. Nothing in it looks at a clock, so the same input always takes the same steps.
/// </summary>
internal sealed class Improver(Problem problem, Draft draft, double gap, ParallelOptions parallel)
{
    private readonly Prover _prover = new(problem, draft, gap, parallel);
    private readonly Reworker _reworker = new(problem, draft.Iterate, draft.Plan, parallel);

    private Effort Usual => Effort.First(problem, gap: 0);

    /// <summary>Takes the next step, and marks the draft as finished if no other is needed or left.</summary>
    public void Step()
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        List<Action> owed = [.. OwedSteps()];
        List<Action> steps = [.. owed, .. FurtherSteps()];
        steps[draft.Progress.Steps]();
        var done = draft.Progress.Steps + 1;
        var isFinished = done == steps.Count || (done >= owed.Count && Reaches(draft.Plan));
        draft.Progress = draft.Progress with { Steps = done, IsFinished = isFinished };
    }

    /// <summary>What is done whatever the gap.</summary>
    private IEnumerable<Action> OwedSteps() =>
        draft.Progress.Review is { } review
            ? [_prover.PriceForReview, () => Change(() => Review(review)), () => Change(MendImbalance)]
            : [MendFirstPlan, () => _prover.ProveBySites(Rigour.Quick)];

    private IEnumerable<Action> FurtherSteps()
    {
        if (problem.IsLinear)
        {
            yield return SolveAsLp;
        }

        if (WholeMilp.IsWithinReach(problem))
        {
            yield return SolveAsMilp;
        }

        if (draft.Progress.Review is null)
        {
            var steps =
                problem.Limits.Count > 0 ? StepsWithLimits()
                : problem.Ways.Length == 0 ? StepsForSitesAlone()
                : problem.IsSmall ? StepsForSmallNetwork()
                : StepsForLargeNetwork();
            foreach (var step in steps)
            {
                yield return step;
            }
        }
    }

    /// <summary>
    /// With no links the programmes are the whole problem, so all that is left is to run them more exactly.
    /// </summary>
    private IEnumerable<Action> StepsForSitesAlone() =>
        [
            () => Polish(Usual.Finer, shift: 1),
            () => _prover.ProveBySites(Rigour.Fine),
            AcceptSlivers,
            Redispatch,
            () => Polish(Usual.Finer, shift: 2),
            () => _prover.ProveBySites(Rigour.Finest),
            AcceptSlivers,
        ];

    /// <summary>Each change of the plan must be brought back to the limits, which is dear, so there are fewer.</summary>
    private IEnumerable<Action> StepsWithLimits() =>
        problem.IsSmall
            ?
            [
                LevyByPlans,
                () => _prover.Haggle(Usual),
                Redispatch,
                () => Polish(Usual.Finer, shift: 1),
                () => _prover.ProveBySites(Rigour.Fine),
            ]
            :
            [
                _prover.PriceFurther,
                () => DiveAgain(attempt: 0),
                () => DiveAgain(attempt: 1),
                () => _prover.ProveBySites(Rigour.Fine),
            ];

    private IEnumerable<Action> StepsForSmallNetwork() =>
        [
            () => Polish(Usual, shift: 1),
            _prover.PriceFurther,
            () => _prover.Haggle(Usual),
            Redispatch,
            () => DiveAgain(attempt: 0),
            () => DiveAgain(attempt: 1),
            () => Polish(Usual.Finer, shift: 2),
            () => _prover.Haggle(Usual),
            () => _prover.ProveBySites(Rigour.Fine),
        ];

    private IEnumerable<Action> StepsForLargeNetwork() =>
        [
            _prover.PriceFurther,
            () => DiveAgain(attempt: 0),
            () => DiveAgain(attempt: 1),
            () => Polish(Usual, shift: 1),
            () => DiveAgain(attempt: 2),
            _prover.PriceFurther,
            () => _prover.ProveBySites(Rigour.Fine),
            () => DiveAgain(attempt: 3),
        ];

    private bool Reaches(Plan plan) => Gap.Reaches(Gap.Between(problem.Profit(plan), _prover.Bound()), gap);

    private List<Hours> Tiles(int shift) =>
        problem.Tiles(problem.IsSmall ? Tuning.SmallReworkDays : Tuning.ReworkDays, shift * Tuning.ReworkShiftDays);

    /// <summary>What whole plans are compared by.</summary>
    private double MeritOf(Plan plan) => problem.Merit(plan, problem.All) - new LimitBook(problem, plan).Penalties;

    private LimitKeeper KeeperOf(Problem levied, Plan plan) =>
        new(
            levied,
            draft.Iterate,
            plan,
            Math.Clamp(gap, Gap.Slack, Tuning.EasyGap) * Math.Abs(_prover.Bound()),
            parallel
        );

    /// <summary>
    /// Changes are made at the levies, so the plan must then be brought back to its limits, and may end up worse.
    /// </summary>
    private void Change(Action change)
    {
        if (problem.Limits.Count == 0)
        {
            change();
            return;
        }

        var (old, merit, isBetter) = (Excerpt.Of(draft.Plan, problem.All), MeritOf(draft.Plan), false);
        try
        {
            change();
            KeeperOf(problem, draft.Plan).Run();
            isBetter = MeritOf(draft.Plan) > merit;
        }
        finally
        {
            if (!isBetter)
            {
                old.PutInto(draft.Plan);
            }
        }
    }

    private void Polish(Effort effort, int shift) => Change(() => _reworker.Polish(Tiles(shift), effort));

    private void MendFirstPlan()
    {
        MendImbalance();
        if (problem.Limits.Count > 0)
        {
            KeeperOf(problem, draft.Plan).Run();
        }
    }

    /// <summary>
    /// The relaxation lets a plant be partly on, so it can be far off in hours and starts. Here the levies answer to
    /// whole plans instead.
    /// </summary>
    private void LevyByPlans()
    {
        var (levied, plan) = (problem, Excerpt.Copy(problem.Scenario, draft.Plan));
        var search = new LevySearch(problem, Tuning.FirstLevyStepByPlans);
        for (var round = 0; ; round++)
        {
            new Reworker(levied, draft.Iterate, plan, parallel).Dive(Tiles(shift: round), Usual);
            if (
                round == Tuning.LevyRoundsByPlans
                || search.Step(new LimitBook(levied, plan).Each(account => account.Total)) == 0
            )
            {
                break;
            }

            levied = LevyPricer.Reprice(levied, search.Prices, draft.Iterate, parallel);
        }

        draft.Progress = draft.Progress with { Terms = levied.Terms };
        KeeperOf(levied, plan).Run();
        draft.Plan = MeritOf(plan) > MeritOf(draft.Plan) ? plan : draft.Plan;
        new Prover(levied, draft, gap, parallel).PriceFurther();
    }

    /// <summary>
    /// One LP for the whole horizon, where that is not too large, can also move heat across the seasons.
    /// </summary>
    private void Redispatch()
    {
        if (problem.RowsPerHour * problem.All.Count <= Tuning.MostRowsInOneDispatch)
        {
            var plan = Excerpt.Copy(problem.Scenario, draft.Plan);
            if (KeeperOf(problem, plan).DispatchWhole() && MeritOf(plan) > MeritOf(draft.Plan))
            {
                Excerpt.Of(plan, problem.All).PutInto(draft.Plan);
            }
        }
    }

    private void MendImbalance()
    {
        _reworker.MendImbalance();

        // A slow store may have had to be filled long before the days that lack heat.
        if (_reworker.Imbalance(problem.All) > 0 && SeasonSurvey.IsNeeded(problem))
        {
            Redispatch();
        }
    }

    private void Review(Review review)
    {
        _reworker.Dive(review.Planned, Usual with { ChpStiffness = Tuning.ReviewStiffness });
        _reworker.Redispatch(review.Dispatched, Usual);
        if (problem.IsSmall)
        {
            Polish(Usual, shift: 1);
            Redispatch();
        }
    }

    /// <summary>Each attempt meets a market of another stiffness, and so finds other schedules.</summary>
    private void DiveAgain(int attempt)
    {
        var (days, share, stiffness) = Tuning.Attempts[attempt];
        var losses = Losses.ByDay(problem, draft.Plan, draft.Prices, draft.Iterate);
        var effort = Usual with { ChpStiffness = stiffness, Iterations = Tuning.IterationsWhenPinned };
        Change(() => _reworker.Dive(_reworker.WorstWindows(losses, days, share), effort));
    }

    /// <summary>
    /// Plans keep clear of imbalance even where a sliver of it would pay at the stated penalty. If only that stands
    /// between the plan and the gap that was asked for, the gap has the last word.
    /// </summary>
    private void AcceptSlivers()
    {
        var isBoundExact = draft.Certificate?.Detail.Scheduled.Count == problem.Units.Count(unit => !unit.IsFlexible);
        if (!problem.AvoidsImbalance || !problem.IsSmall || !isBoundExact)
        {
            return;
        }

        var plan = Excerpt.Copy(problem.Scenario, draft.Plan);
        var reworker = new Reworker(problem.AtStatedPenalty(), draft.Iterate, plan, parallel);
        reworker.Polish(Tiles(shift: 0), Usual.Finer);
        reworker.Polish(Tiles(shift: 3), Usual.Finer);
        draft.Plan = Reaches(plan) ? plan : draft.Plan;
    }

    private void SolveAsLp()
    {
        if (WholeLp.Solve(problem.Unlevied(), parallel.CancellationToken) is var (plan, prices))
        {
            draft.Plan = problem.Profit(plan) >= problem.Profit(draft.Plan) ? plan : draft.Plan;
            _prover.Offer(prices, null);
        }
    }

    private void SolveAsMilp()
    {
        var (plan, bound) = WholeMilp.Improve(problem.Unlevied(), draft.Plan, gap, Exact, parallel.CancellationToken);
        draft.Plan = plan;
        draft.Progress = draft.Progress with { MilpBound = bound };

        // The MILP's points lie off the curves, so the true loads for its heat can just miss a ramp or a limit.
        Plan? Exact(Plan found)
        {
            if (!Array.Exists(problem.Units, unit => unit.IsCurved && (unit.IsRamped || unit.Counted.Count > 0)))
            {
                return found;
            }

            var copy = Excerpt.Copy(problem.Scenario, found);
            return KeeperOf(problem.AtStatedPenalty().Under(problem.Terms.For(copy)), copy).DispatchWhole()
                ? copy
                : null;
        }
    }
}
