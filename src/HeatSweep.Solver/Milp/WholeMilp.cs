using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The pattern MILP in SCIP: the paper's method. It proves small optima.</summary>
internal static class WholeMilp
{
    // How far SCIP's answers may be off, as a share of the profit and in money.
    private const double RelativeNoise = 1e-9;
    private const double MoneyNoise = 1e-3;

    // Transfer that differs by less than this is the same.
    private const double TransferNoise = 1e-4;

    public static bool IsWithinReach(Problem problem) =>
        problem.Scales.AreCostsLegible
        && Decisions(problem) <= Tuning.MostMilpDecisions
        && (long)problem.All.Count * (problem.RowsPerHour + 2 * problem.Scenario.Chps.Count) <= Tuning.MostMilpRows;

    /// <summary>The better of a plan and the MILP's own, and the MILP's bound if it gave one.</summary>
    /// <param name="makeExact">Mends what the curves' enclosures leave wrong in a plan; null if it cannot.</param>
    public static (Plan Plan, double? Bound) Improve(
        Problem problem,
        Plan plan,
        double gap,
        Func<Plan, Plan?> makeExact,
        CancellationToken cancel
    )
    {
        var (scenario, knots) = (problem.Scenario, new Knots(Tuning.FirstMilpPieces));
        var (profit, bound) = (problem.Profit(plan), (double?)null);
        var (nodes, reach) = (Tuning.MilpNodes(Decisions(problem)), Reach.Of(problem, profit, cancel));
        for (var round = 0; round < Tuning.MostRefinements && nodes > 0 && !cancel.IsCancellationRequested; round++)
        {
            var (milp, scale) = (new MilpModel(problem, knots, reach.Heat), Math.Max(1, Math.Abs(profit)));
            var model = milp.WithoutVastLimits();
            var outcome = BranchAndBound.Solve(model, gap / 2 * scale / problem.MoneyUnit, nodes, cancel);
            if (outcome.Values is null)
            {
                break;
            }

            var found = ToPlan(milp, model, SendLeast(milp, model, outcome, nodes, cancel));
            if (
                makeExact(found) is { } exact
                && problem.Profit(exact) > profit + RelativeNoise * scale
                && PlanRules.Check(scenario, exact).Count == 0
            )
            {
                (plan, profit) = (exact, problem.Profit(exact));
            }

            var claimed = outcome.Bound * problem.MoneyUnit;
            var isTrusted = reach.IsProven && IsWellScaled(model, problem) && !IsRefuted(claimed, profit);
            bound = isTrusted ? Math.Min(claimed, bound ?? claimed) : bound;

            // The rounds share one budget, in which a root node counts for many.
            nodes -= outcome.Nodes + Tuning.NodesPerDecisionAtRoot * Decisions(problem);
            var isProven = claimed - profit <= Math.Max(gap * scale, Math.Min(MoneyNoise, Gap.Slack * scale));
            if (isProven || !outcome.IsComplete || !knots.Refine(scenario, found))
            {
                break;
            }
        }

        return (plan, bound);
    }

    /// <summary>SCIP's bound is only as good as its tolerances, so one that a known plan beats is not used.</summary>
    public static bool IsRefuted(double bound, double profit) =>
        bound < profit - RelativeNoise * Math.Abs(profit) - Math.Min(MoneyNoise, Gap.Slack * Math.Abs(profit));

    /// <summary>
    /// Gives SCIP the MILP until it is cancelled or out of nodes, with no help. The plan is null if it finds none.
    /// </summary>
    public static (Plan? Plan, double Bound, bool IsComplete) Solve(
        Scenario scenario,
        long nodes,
        CancellationToken cancel
    )
    {
        var problem = new Problem(scenario);
        var milp = new MilpModel(problem, new(Tuning.FirstMilpPieces));
        var outcome = BranchAndBound.Solve(milp.Model, 0, nodes, cancel);
        return (
            outcome.Values is null ? null : ToPlan(milp, milp.Model, outcome.Values),
            outcome.Bound * problem.MoneyUnit,
            outcome.IsComplete
        );
    }

    private static bool IsWellScaled(LinearModel model, Problem problem) =>
        model.Entries.TrueForAll(entry => Math.Abs(entry.Value) <= Tuning.LargestTrustedEntry * problem.PeakNeed);

    private static long Decisions(Problem problem) =>
        problem
            .Units.Where(unit => !unit.IsFlexible)
            .Sum(unit =>
                unit.HasPatterns
                    ? (unit.Graph.Days.Count - 1L) * problem.All.Days
                    : (long)unit.Plant.ModeCount * problem.All.Count
            );

    /// <summary>
    /// Among equally good solutions, one that sends least over free links, even if other plants must run for that.
    /// </summary>
    private static double[] SendLeast(
        MilpModel milp,
        LinearModel model,
        BranchAndBound.Outcome best,
        long nodes,
        CancellationToken cancel
    )
    {
        var free = milp.Network.FreeTransfer.ToHashSet();
        var sent = free.Sum(column => best.Values![column]);
        if (sent < TransferNoise || cancel.IsCancellationRequested)
        {
            return best.Values!;
        }

        var least = model.AmongThoseEarning(best.Objective - Gap.Slack, column => free.Contains(column) ? -1 : 0);
        var found = BranchAndBound.Solve(least, TransferNoise, (long)(nodes * Tuning.ShareOfNodesToSendLeast), cancel);
        return found.Values is { } values && -found.Objective < sent - TransferNoise ? values : best.Values!;
    }

    /// <summary>
    /// With the whole-number choices held, an LP gives the amounts without SCIP's tolerances in them.
    /// </summary>
    private static Plan ToPlan(MilpModel milp, LinearModel model, double[] values)
    {
        using var lp = new Simplex(model);
        foreach (var (index, _) in milp.Model.Columns.Index().Where(column => column.Item.IsInteger))
        {
            lp.Fix(index, Math.Round(values[index]));
        }

        milp.HoldTankSides(lp, values);
        milp.Network.Nudge(lp);
        return milp.ToPlan(lp.Solve(CancellationToken.None) ? lp.Values : values);
    }
}
