using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The pattern MILP of the whole horizon: the paper's method. It proves small optima, and can be written out.</summary>
internal static class WholeMilp
{
    private const int MostDecisions = 1_500;
    private const long NodesTimesDecisions = 3_000_000;
    private const int MostRefinements = 12;
    private const int FirstPieces = 4;

    public static bool IsWithinReach(Problem problem) =>
        Decisions(problem) <= MostDecisions && (long)problem.All.Count * problem.RowsPerHour <= 10 * MostDecisions;

    /// <summary>Gives the draft the MILP's plan if that is better, and its bound.</summary>
    public static void Improve(Problem problem, Draft draft, double gap, CancellationToken cancel)
    {
        var (scenario, knots) = (problem.Scenario, new Knots(FirstPieces));
        var profit = new Ledger(scenario, draft.Plan, problem.All).Profit;
        var nodes = NodesTimesDecisions / Math.Max(100, Decisions(problem));
        for (var round = 0; round < MostRefinements && nodes > 0; round++)
        {
            var model = WindowModel.Whole(problem, knots);
            var outcome = BranchAndBound.Solve(
                model.Frame.Model,
                0.5 * gap * Math.Max(1, Math.Abs(profit)) / problem.MoneyUnit,
                nodes,
                cancel
            );
            if (outcome.Values is null)
            {
                break;
            }

            var plan = ToPlan(model, SendLeast(model, outcome, nodes, cancel));
            var found = new Ledger(scenario, plan, problem.All).Profit;
            if (found > profit + 1e-9 * Math.Abs(profit) && PlanRules.Check(scenario, plan).Count == 0)
            {
                (draft.Plan, profit) = (plan, found);
            }

            // SCIP's bound is only as good as its tolerances: one that a known plan beats is not used.
            var bound = outcome.Bound * problem.MoneyUnit;
            if (bound >= profit - 1e-9 * Math.Abs(profit) - 1e-3)
            {
                draft.Progress.MilpBound = Math.Min(bound, draft.Progress.MilpBound ?? bound);
            }

            // The rounds share one budget, in which a root node counts for many.
            nodes -= outcome.Nodes + Decisions(problem) * 3;
            draft.Progress.IsProven =
                bound - profit
                <= Math.Max(gap * Math.Max(1, Math.Abs(profit)), Math.Min(1e-3, 1e-7 * Math.Max(1, Math.Abs(profit))));
            if (draft.Progress.IsProven || !outcome.IsComplete || !knots.Refine(scenario, plan))
            {
                break;
            }
        }

        draft.Progress.TriedMilp = true;
    }

    /// <summary>Gives SCIP the MILP until it is cancelled, with no help. The plan is null if it finds none.</summary>
    public static (Plan? Plan, double Bound) Solve(Scenario scenario, CancellationToken cancel)
    {
        var problem = new Problem(scenario);
        var model = WindowModel.Whole(problem, new(FirstPieces));
        var outcome = BranchAndBound.Solve(model.Frame.Model, 0, long.MaxValue, cancel);
        return (outcome.Values is null ? null : ToPlan(model, outcome.Values), outcome.Bound * problem.MoneyUnit);
    }

    /// <summary>Free MPS, maximising the profit in the case's own money. Assets go by their row in their table, from 0.</summary>
    public static string ToMps(Scenario scenario) =>
        BranchAndBound.ToMps(WindowModel.Whole(new(scenario, asStated: true), new(2 * FirstPieces)).Frame.Model, tag =>
            $"{tag.Role}_{tag.Asset}_h{tag.Hour}{(tag.Part == 0 ? "" : $"_{tag.Part}")}"
        );

    private static long Decisions(Problem problem) =>
        problem.Graphs.Sum(graph =>
            (long)(graph.Moves - 1) * (graph.StepHours == 1 ? problem.All.Count : problem.All.Days)
        );

    /// <summary>Among equally good solutions, one that sends least over free links, even if other plants must run for that.</summary>
    private static double[] SendLeast(
        WindowModel window,
        BranchAndBound.Outcome best,
        long nodes,
        CancellationToken cancel
    )
    {
        var free = window.Network.FreeTransfer.ToHashSet();
        if (!free.Any(column => best.Values![column] > 1e-6) || cancel.IsCancellationRequested)
        {
            return best.Values!;
        }

        var (model, least) = (window.Frame.Model, new LinearModel());
        least.Columns.AddRange(
            model.Columns.Select((column, index) => column with { Gain = free.Contains(index) ? -1 : 0 })
        );
        least.Rows.AddRange(model.Rows);
        least.Entries.AddRange(model.Entries);
        var profit = least.AddRow(
            new(Role.Profit, 0, 0),
            best.Objective - model.Offset - 1e-7,
            double.PositiveInfinity
        );
        foreach (var (index, column) in model.Columns.Index())
        {
            least.Put(profit, index, column.Gain);
        }

        return
            BranchAndBound.Solve(least, 1e-4, nodes / 10, cancel) is { Values: { } values } found
            && -found.Objective < free.Sum(column => best.Values![column]) - 1e-4
            ? values
            : best.Values!;
    }

    /// <summary>With the whole-number choices held, an LP gives the amounts without SCIP's tolerances in them.</summary>
    private static Plan ToPlan(WindowModel model, double[] values)
    {
        using var lp = new Simplex(model.Frame.Model, CancellationToken.None);
        foreach (var (index, _) in model.Frame.Model.Columns.Index().Where(column => column.Item.IsInteger))
        {
            lp.Fix(index, Math.Round(values[index]));
        }

        model.Network.PrepareForPlanning(lp, model.Frame.Scenario.ImbalancePenalty);
        var clean = lp.Solve() ? lp.Values : values;
        var plan = new Plan(model.Frame.Scenario);
        model.Write(clean, (plant, step) => plant.MoveIn(clean, step) ?? 0, plan, model.Frame.Hours.To);
        return plan;
    }
}
