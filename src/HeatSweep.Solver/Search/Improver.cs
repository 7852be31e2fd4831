using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Closes the gap of a whole plan. It has a fixed list of steps, those that gain most for their work first, and stops
/// at the gap that was asked for. Nothing in it looks at a clock, so the same input always takes the same steps.
/// </summary>
internal sealed class Improver(Problem problem, Draft draft, double gap, ParallelOptions parallel)
{
    private readonly Prover _prover = new(problem, draft, gap, parallel);
    private readonly LimitSteps _limits = new(problem, draft, gap, parallel);
    private readonly Reworker _reworker = new(problem, draft.Iterate, draft.Plan, parallel);

    private Effort Usual => Effort.First(problem, gap: 0);

    /// <summary>Takes the next step, and marks the draft as finished if no other is needed or left.</summary>
    public void Step()
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        List<Action> owed = [.. OwedSteps()];
        List<Action> steps = [.. owed, .. FurtherSteps()];
        steps[draft.Progress.Steps]();
        if (draft.Progress.MilpBound is { } bound && WholeMilp.IsRefuted(bound, problem.Profit(draft.Plan)))
        {
            draft.Progress = draft.Progress with { MilpBound = null };
        }

        var done = draft.Progress.Steps + 1;
        var isFinished = done == steps.Count || (done >= owed.Count && Reaches(draft.Plan));
        if (isFinished)
        {
            _prover.SettleLevies();
        }

        draft.Progress = draft.Progress with { Steps = done, IsFinished = isFinished };
    }

    /// <summary>What is done whatever the gap.</summary>
    private IEnumerable<Action> OwedSteps() =>
        draft.Progress.Review is { } review
            ? [_prover.PriceForReview, () => _limits.Change(() => Review(review)), () => _limits.Change(MendImbalance)]
            : [MendFirstPlan, () => _prover.ProveBySites(Rigour.Quick)];

    private List<Action> FurtherSteps()
    {
        List<Action> steps =
        [
            .. draft.Progress.Review is not null ? []
            : problem.Limits.Count > 0 ? StepsWithLimits()
            : problem.Ways.Length == 0 ? StepsForSitesAlone()
            : problem.IsSmall ? StepsForSmallNetwork()
            : StepsForLargeNetwork(),
        ];
        if (WholeMilp.IsWithinReach(problem))
        {
            steps.Insert(gap >= Tuning.LeastGapForMilpLast ? steps.Count : 0, SolveAsMilp);
        }

        return problem.IsLinear ? [SolveAsLp, .. steps] : steps;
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

    /// <summary>
    /// Each change of the plan must be brought back to the limits, which is dear, so there are fewer.
    /// </summary>
    private IEnumerable<Action> StepsWithLimits() =>
        problem.IsSmall
            ?
            [
                _limits.LevyByPlans,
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
            _prover.ProveWithSatellites,
            () => _prover.Haggle(Usual),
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

    private void Polish(Effort effort, int shift) =>
        _limits.Change(() => _reworker.Polish(problem.ReworkTiles(shift), effort));

    /// <summary>
    /// One LP for the whole horizon, where that is not too large, can also move heat across the seasons.
    /// </summary>
    private void Redispatch()
    {
        if (problem.RowsPerHour * problem.All.Count <= Tuning.MostRowsInOneDispatch)
        {
            _limits.Redispatch();
        }
    }

    private void MendFirstPlan()
    {
        MendImbalance();
        _limits.Keep();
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
        _limits.Change(() => _reworker.Dive(_reworker.WorstWindows(losses, days, share), effort));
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
        reworker.Polish(problem.ReworkTiles(shift: 0), Usual.Finer);
        reworker.Polish(problem.ReworkTiles(shift: 3), Usual.Finer);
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
        var (plan, bound) = WholeMilp.Improve(
            problem.WithStatedLimits().Unlevied(),
            draft.Plan,
            gap,
            _limits.MakeExact,
            parallel.CancellationToken
        );
        draft.Plan = plan;
        draft.Progress = draft.Progress with { MilpBound = bound };
    }
}
