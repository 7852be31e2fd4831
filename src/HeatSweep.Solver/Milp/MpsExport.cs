using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The pattern MILP for another solver.</summary>
internal static class MpsExport
{
    /// <summary>
    /// Free MPS, maximising the profit in the case's own money. Assets go by their row in their table, from 0.
    /// </summary>
    public static (string Text, bool HasVastM) Of(Scenario scenario, CancellationToken cancel)
    {
        var problem = new Problem(scenario, asStated: true);
        var milp = new MilpModel(problem, new(Tuning.ExportedPieces));
        var hasVastM = milp.Frame.VastColumns.Count > 0;
        if (hasVastM && ReachOf(problem, cancel) is { IsProven: true } reach)
        {
            (milp, hasVastM) = (new(problem, new(Tuning.ExportedPieces), reach.Heat), false);
        }

        return (BranchAndBound.ToMps(milp.Model, NameOf), hasVastM);
    }

    private static string NameOf(Tag tag) =>
        $"{tag.Role}_{tag.Asset}_h{tag.Hour}{(tag.Part == 0 ? "" : $"_{tag.Part}")}";

    /// <summary>It takes a plan and one LP of the whole horizon, which only a small case can afford.</summary>
    private static Reach? ReachOf(Problem problem, CancellationToken cancel)
    {
        if (!WholeMilp.IsWithinReach(problem))
        {
            return null;
        }

        var first = new ScenarioSolver(problem.Scenario, new(Gap: double.PositiveInfinity)).Solve(cancel: cancel)!;
        return Reach.Of(problem, problem.Profit(first.Plan), cancel);
    }
}
