using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A solve under way. It holds all that later stages need, so another process can take it up.</summary>
internal sealed class Draft(Plan plan, Prices prices)
{
    public Draft(Scenario scenario)
        : this(new Plan(scenario), new Prices(scenario)) { }

    public Plan Plan { get; set; } = plan;
    public Prices Prices { get; } = prices;
    public Progress Progress { get; set; } = new();

    /// <summary>Imbalance whose node is not priced at the penalty is one that the relaxation can do without.</summary>
    public bool HasAvoidableImbalance(Problem problem, Hours hours) =>
        problem.PlanningPenalty > 3 * problem.TypicalPrice
        && problem.Network.Hubs.Any(node =>
            hours
                .Each()
                .Any(t =>
                    (Plan.Shortfall[node][t] > 0 && Prices.Heat[node][t] < 0.999 * problem.Scenario.ImbalancePenalty)
                    || (Plan.Surplus[node][t] > 0 && Prices.Heat[node][t] > -0.999 * problem.Scenario.ImbalancePenalty)
                )
        );

    public Solution ToSolution() =>
        new(Plan, Prices) { OtherBound = Progress.MilpBound is { } bound ? (bound, BoundSource.BranchAndBound) : null };
}

/// <summary>How far the improvement of a draft has got.</summary>
internal sealed class Progress
{
    /// <summary>Half-passes over every day that are owed before the gap is looked at.</summary>
    public int ReviewsLeft { get; set; }

    /// <summary>The review is all the effort that it gets, unless its optimum can be proven.</summary>
    public bool IsReview { get; set; }

    /// <summary>The days that the review covers; null for all.</summary>
    public SortedSet<int>? ReviewDays { get; set; }
    public int Rebalances { get; set; }
    public int Rung { get; set; }
    public SortedSet<int> TriedDays { get; init; } = [];
    public bool TriedMilp { get; set; }
    public bool IsProven { get; set; }
    public double? MilpBound { get; set; }

    public void NextRung()
    {
        Rung++;
        TriedDays.Clear();
    }
}
