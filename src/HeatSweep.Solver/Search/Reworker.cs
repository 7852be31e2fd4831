using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Solves windows of a whole draft again, each joined to the plan and the prices on both sides.</summary>
internal sealed class Reworker(Problem problem, Draft draft, ParallelOptions parallel)
{
    /// <summary>Whole days that must lie between two windows for neither to depend on the other.</summary>
    public static int Clearance(Problem problem) => new Hours(0, problem.Memory + 1).Days * Hours.PerDay;

    /// <summary>Keeps what is better. The draft stays whole, even if this is cancelled.</summary>
    public void Improve(IReadOnlyList<Hours> windows, Effort effort, Valuation valuation) =>
        Run(windows, effort, valuation, isSeam: false);

    /// <summary>Replaces the plan where two stretches meet. Returns the windows that could not be joined.</summary>
    public IReadOnlyList<Hours> Mend(IReadOnlyList<Hours> seams, Effort effort) =>
        Run(seams, effort, new(problem, draft.Prices), isSeam: true);

    private List<Hours> Run(IReadOnlyList<Hours> windows, Effort effort, Valuation valuation, bool isSeam)
    {
        _ = valuation.After(0);
        var joined = new bool[windows.Count];
        Workers.For(windows.Count, parallel, index =>
            joined[index] = Rework(windows[index], effort, valuation, isSeam)
        );
        return [.. windows.Where((_, index) => !joined[index])];
    }

    private bool Rework(Hours hours, Effort effort, Valuation valuation, bool isSeam)
    {
        var (plan, prices) = (draft.Plan, draft.Prices);
        var start = Position.Of(problem, plan, hours.From);
        using var window = new Window(
            problem,
            hours,
            effort,
            valuation.Before(hours.From),
            start,
            valuation.After(hours.To),
            Guess(hours),
            parallel.CancellationToken
        );

        var (oldPrices, oldBound) = (Excerpt.Of(prices.Columns, hours), valuation.BoundAcross(hours, prices));
        if (window.Price(prices, hours.To) && !(valuation.BoundAcross(hours, prices) < oldBound))
        {
            oldPrices.PutBack();
        }

        // One hour more, whose start costs depend on how the window ends.
        var judged = hours with { To = Math.Min(hours.To + 1, problem.All.To) };
        var (modes, amounts, oldMerit) = (
            Excerpt.Of(plan.Modes, hours),
            Excerpt.Of(plan.Amounts, hours),
            problem.Merit(new(problem.Scenario, plan, judged))
        );
        var incumbent = isSeam ? null : Schedules(hours);
        if (incumbent is not null && effort.SolvesNodes && draft.HasAvoidableImbalance(problem, hours))
        {
            NodeMilp.Reschedule(problem, plan, hours, incumbent, parallel.CancellationToken);
        }

        var isJoined = window.Plan(plan, hours.To, Boundary.Into(problem, plan, hours.To), pinLevels: true, incumbent);
        if (!isSeam && problem.Merit(new(problem.Scenario, plan, judged)) <= oldMerit)
        {
            modes.PutBack();
            amounts.PutBack();
        }

        return isJoined;
    }

    /// <summary>No basis but the slack one, with the draft's prices as its duals.</summary>
    private Basis Guess(Hours hours) =>
        new(
            hours,
            from row in problem
                .Network.Hubs.Select(node => (Role: Role.Balance, Asset: node, Node: node))
                .Concat(problem.Scenario.Tanks.Select((tank, k) => (Role: Role.Storage, Asset: k, tank.Node)))
            from hour in hours.Each()
            select (
                new Tag(row.Role, row.Asset, hour),
                Highs.Basic,
                -draft.Prices.Heat[row.Node][hour] / problem.MoneyUnit
            )
        );

    private int[][] Schedules(Hours hours) =>
        [
            .. problem.Graphs.Select(
                (graph, plant) =>
                    graph.StepHours == 1
                        ? problem.ModesOf(draft.Plan, plant)[hours.From..hours.To].Select(mode => mode + 1).ToArray()
                        :
                        [
                            .. hours
                                .Each()
                                .Where(t => t % Hours.PerDay == 0)
                                .Select(t =>
                                    Array.IndexOf(graph.Patterns, draft.Plan.PatternAt(problem.Scenario, plant, t, 0))
                                ),
                        ]
            ),
        ];
}
