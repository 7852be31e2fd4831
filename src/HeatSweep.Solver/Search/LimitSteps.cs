using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The <see cref="Improver"/>'s steps that have to mind the limits, if there are any.</summary>
internal sealed class LimitSteps(Problem problem, Draft draft, double gap, ParallelOptions parallel)
{
    /// <summary>Brings the draft's totals to their limits.</summary>
    public void Keep()
    {
        if (problem.Limits.Count > 0)
        {
            KeeperOf(problem, draft.Plan).Run();
        }
    }

    /// <summary>
    /// Changes are made at the levies, so the plan must then be brought back to its limits. If it ends up worse, or
    /// time runs out, all is undone.
    /// </summary>
    public void Change(Action change)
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
            Keep();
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

    /// <summary>Dispatches the draft's schedules again in one LP.</summary>
    public void Redispatch()
    {
        var plan = Excerpt.Copy(problem.Scenario, draft.Plan);
        if (KeeperOf(problem, plan).DispatchWhole() && MeritOf(plan) > MeritOf(draft.Plan))
        {
            Excerpt.Of(plan, problem.All).PutInto(draft.Plan);
        }
    }

    /// <summary>
    /// The relaxation lets a plant be partly on, so its levies can be far off, above all for hours and starts. Here
    /// they answer to whole plans instead.
    /// </summary>
    public void LevyByPlans()
    {
        var (levied, plan) = (problem, Excerpt.Copy(problem.Scenario, draft.Plan));
        var search = new LevySearch(problem, Tuning.FirstLevyStepByPlans);
        PlanAt(levied, plan, shift: 0);
        for (var round = 1; round <= Tuning.LevyRoundsByPlans; round++)
        {
            if (search.Step(new LimitBook(levied, plan).Each(account => account.Total)) == 0)
            {
                break;
            }

            levied = LevyPricer.Reprice(levied, search.Prices, draft.Iterate, parallel);
            PlanAt(levied, plan, round);
        }

        KeeperOf(levied, plan).Run();
        draft.Progress = draft.Progress with { Terms = levied.Terms };
        draft.Plan = MeritOf(plan) > MeritOf(draft.Plan) ? plan : draft.Plan;
        new Prover(levied, draft, gap, parallel).PriceFurther();
    }

    /// <summary>
    /// The MILP's points lie off the curves, so the true loads for its heat can just miss a ramp, a limit or a meter's. Null if
    /// no loads put that right.
    /// </summary>
    public Plan? MakeExact(Plan found)
    {
        if (
            !Array.Exists(problem.Units, unit =>
                unit.IsCurved && (unit.Plant.HasRamps || unit.Counted.Count > 0 || unit.IsOnGrid)
            )
        )
        {
            return found;
        }

        var plan = Excerpt.Copy(problem.Scenario, found);
        var stated = problem.AtStatedPenalty().Under(problem.Terms.For(plan)).WithPeaksOf(plan);
        return KeeperOf(stated, plan).DispatchWhole() ? plan : null;
    }

    private void PlanAt(Problem levied, Plan plan, int shift) =>
        new Reworker(levied, draft.Iterate, plan, parallel).Dive(
            problem.ReworkTiles(shift),
            Effort.First(problem, gap: 0)
        );

    private double MeritOf(Plan plan) => problem.Merit(plan, problem.All) - new LimitBook(problem, plan).Penalties;

    /// <summary>The bound stands in for the profit, which a miss's penalty can swamp.</summary>
    private LimitKeeper KeeperOf(Problem levied, Plan plan)
    {
        var size = problem.Limits.Count > 0 ? Math.Abs(new Prover(problem, draft, gap, parallel).Bound()) : 0;
        return new(levied, draft.Iterate, plan, Math.Clamp(gap, Gap.Slack, Tuning.EasyGap) * size, parallel);
    }
}
