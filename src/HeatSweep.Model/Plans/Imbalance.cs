namespace HeatSweep.Model;

internal enum ImbalanceKind
{
    Shortfall,
    Surplus,
}

/// <summary>
/// A run of hours in which a node does not balance, and what stood at a limit there in its worst hour.
/// </summary>
internal sealed record Imbalance(
    string Node,
    ImbalanceKind Kind,
    string FirstHour,
    string LastHour,
    int Hours,
    double Amount,
    double Peak,
    IReadOnlyList<string> AtLimit
)
{
    /// <summary>The largest runs, at most <paramref name="most"/>, in the order of time.</summary>
    public static IReadOnlyList<Imbalance> Largest(Scenario scenario, Plan plan, int most)
    {
        var obstacles = new Obstacles(scenario, plan);
        var runs =
            from node in Enumerable.Range(0, scenario.Nodes.Count)
            from kind in Enum.GetValues<ImbalanceKind>()
            let amounts = kind == ImbalanceKind.Shortfall ? plan.Shortfall[node] : plan.Surplus[node]
            from run in Runs.Of(amounts.Length, hour => amounts[hour] > 0)
            where run.Value
            select (node, kind, amounts, run.Hours, Total: run.Hours.Each().Sum(hour => amounts[hour]));

        return
        [
            .. runs.OrderByDescending(run => run.Total)
                .Take(most)
                .OrderBy(run => run.Hours.From)
                .Select(run =>
                {
                    var worst = run.Hours.Each().MaxBy(hour => run.amounts[hour]);
                    return new Imbalance(
                        scenario.Nodes[run.node].Name,
                        run.kind,
                        scenario.Horizon.Stamp(run.Hours.From),
                        scenario.Horizon.Stamp(run.Hours.To - 1),
                        run.Hours.Count,
                        run.Total,
                        run.amounts[worst],
                        obstacles.At(run.node, worst, run.kind)
                    );
                }),
        ];
    }
}
