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
    private const double Tolerance = PlanRules.Tolerance;

    /// <summary>The largest runs, at most <paramref name="most"/>, in the order of time.</summary>
    public static IReadOnlyList<Imbalance> Largest(Scenario scenario, Plan plan, int most)
    {
        var transfer = plan.Transfer(scenario);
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
                    var limits = PlantLimits(scenario, plan, run.node, worst, run.kind)
                        .Concat(NetworkLimits(scenario, plan, run.node, worst, run.kind, transfer[worst]));
                    return new Imbalance(
                        scenario.Nodes[run.node].Name,
                        run.kind,
                        scenario.Horizon.Stamp(run.Hours.From),
                        scenario.Horizon.Stamp(run.Hours.To - 1),
                        run.Hours.Count,
                        run.Total,
                        run.amounts[worst],
                        [.. limits]
                    );
                }),
        ];
    }

    private static IEnumerable<string> PlantLimits(Scenario scenario, Plan plan, int node, int hour, ImbalanceKind kind)
    {
        var plants = scenario
            .Boilers.Select(
                (boiler, b) => (Plant: (Plant)boiler, Mode: plan.BoilerMode[b][hour], Load: plan.BoilerHeat[b][hour])
            )
            .Concat(
                scenario.Chps.Select(
                    (chp, c) => (Plant: (Plant)chp, Mode: plan.ChpMode[c][hour], Load: plan.ChpLoad[c][hour])
                )
            );
        foreach (var (plant, mode, load) in plants.Where(entry => entry.Plant.Node == node))
        {
            var limit = (kind, mode) switch
            {
                (ImbalanceKind.Shortfall, Chp.Off) => plant.Outages.Contains(hour) ? "out of service" : "off",
                (_, Chp.Off) => null,
                (ImbalanceKind.Shortfall, _) when load >= plant.Max - Tolerance => "at its maximum",
                (ImbalanceKind.Surplus, _) when load <= plant.Min + Tolerance => "at its minimum",
                _ => plant is Chp { HasPatterns: true } ? "held to its pattern" : null,
            };
            if (limit is not null)
            {
                yield return $"{plant.Name} {limit}";
            }
        }

        foreach (var source in scenario.Sources.Where(source => source.Node == node))
        {
            if (kind == ImbalanceKind.Shortfall ? source.Outages.Contains(hour) : source.Heat(hour) > 0)
            {
                yield return $"{source.Name} {(kind == ImbalanceKind.Shortfall ? "out of service" : "must deliver")}";
            }
        }
    }

    private static IEnumerable<string> NetworkLimits(
        Scenario scenario,
        Plan plan,
        int node,
        int hour,
        ImbalanceKind kind,
        double transfer
    )
    {
        var isShort = kind == ImbalanceKind.Shortfall;
        foreach (
            var (l, link) in scenario
                .Links.Index()
                .Where(link => link.Item.HasCapacity && (link.Item.From == node || link.Item.To == node))
        )
        {
            var forwardHelps = (link.To == node) == isShort;
            var (capacity, sent) = forwardHelps
                ? (link.Capacity, plan.Flow[l][hour])
                : (link.ReverseCapacity, -plan.Flow[l][hour]);
            if (capacity > 0 && (link.Outages.Contains(hour) || sent >= capacity - Tolerance))
            {
                yield return $"{link.Name} {(link.Outages.Contains(hour) ? "out of service" : "at its capacity")}";
            }
        }

        foreach (var (k, tank) in scenario.Tanks.Index().Where(tank => tank.Item.Node == node))
        {
            var (level, charge) = (plan.Level[k][hour], plan.Charge(scenario, k, hour));
            if (isShort ? level <= tank.Min + Tolerance : level >= tank.Max - Tolerance)
            {
                yield return $"{tank.Name} {(isShort ? "empty" : "full")}";
            }
            else if (isShort ? -charge >= tank.MaxDischarge - Tolerance : charge >= tank.MaxCharge - Tolerance)
            {
                yield return $"{tank.Name} at its {(isShort ? "discharge" : "charge")} rate";
            }
        }

        if (
            !isShort
            && scenario.Nodes[node].DumpMax > 0
            && plan.Dump[node][hour] >= scenario.Nodes[node].DumpMax - Tolerance
        )
        {
            yield return "dumping at its maximum";
        }

        if (transfer >= scenario.TransferCap?[hour] - Tolerance)
        {
            yield return "the transfer cap reached";
        }
    }
}
