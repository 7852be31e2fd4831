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
                        .Concat(NetworkLimits(scenario, plan, run.node, worst, run.kind, transfer[worst]))
                        .Concat(QuotaLimits(scenario, plan, run.node, worst, run.kind));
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
        var isShort = kind == ImbalanceKind.Shortfall;
        var plants = scenario.Plants.Index().Where(plant => plant.Item.Node == node);
        foreach (var (index, plant) in plants.OrderBy(plant => plant.Item is Chp))
        {
            var limit = isShort ? WhyNoMore(plant, index, plan, hour) : WhyNoLess(plant, index, plan, hour);
            if (limit is not null && !scenario.Unbuilt.Contains(plant.Name))
            {
                yield return $"{plant.Name} {limit}";
            }
        }

        foreach (
            var source in scenario.Sources.Where(source =>
                source.Node == node && !scenario.Unbuilt.Contains(source.Name)
            )
        )
        {
            if (isShort ? source.Outages.Contains(hour) : source.FixedHeat(hour) > 0)
            {
                yield return $"{source.Name} {(isShort ? "out of service" : "must deliver")}";
            }
        }
    }

    private static string? WhyNoMore(Plant plant, int index, Plan plan, int hour)
    {
        var (modes, loads) = (plan.ModesOf(index), plan.LoadsOf(index));
        if (modes[hour] == Chp.Off)
        {
            return plant.IsOut(hour) ? "out of service" : "off";
        }

        var load = loads[hour] + Tolerance;
        var (before, after) = (LoadIn(plant, index, plan, hour - 1), LoadIn(plant, index, plan, hour + 1));
        var stopsNext = hour + 1 < modes.Length && modes[hour + 1] == Chp.Off;
        return load >= plant.LoadsAt(modes[hour], hour).High ? "at its maximum"
            : plant is Chp { HasPatterns: true } ? "held to its pattern"
            : load >= plant.StartMax && !plan.WasOn(plant, index, hour) ? "at its start_max"
            : load >= plant.StopMax && stopsNext ? "at its stop_max"
            : load >= before + plant.RampUp ? "at its ramp_up"
            : load >= after + plant.RampDown ? "at its ramp_down"
            : null;
    }

    private static string? WhyNoLess(Plant plant, int index, Plan plan, int hour)
    {
        if (plan.ModesOf(index)[hour] is var mode && mode == Chp.Off)
        {
            return null;
        }

        var load = plan.LoadsOf(index)[hour] - Tolerance;
        var (before, after) = (LoadIn(plant, index, plan, hour - 1), LoadIn(plant, index, plan, hour + 1));
        var least = plant.IsForced(hour) ? "at its minimum, and must run" : "at its minimum";
        return load <= plant.LoadsAt(mode, hour).Low ? least
            : plant is Chp { HasPatterns: true } ? "held to its pattern"
            : load <= before - plant.RampDown ? "at its ramp_down"
            : load <= after - plant.RampUp ? "at its ramp_up"
            : null;
    }

    /// <summary>Null where the plant is off or its load is not known.</summary>
    private static double? LoadIn(Plant plant, int index, Plan plan, int hour) =>
        hour < 0 ? plant.InitialLoad
        : hour < plan.LoadsOf(index).Length && plan.ModesOf(index)[hour] != Chp.Off ? plan.LoadsOf(index)[hour]
        : null;

    /// <summary>The limits that count a node's plants, and leave no room for the heat to change as it should.</summary>
    private static IEnumerable<string> QuotaLimits(Scenario scenario, Plan plan, int node, int hour, ImbalanceKind kind)
    {
        var plants = scenario.Plants;
        return from limit in scenario.Limits
            where limit.Plants.Any(plant => plants[plant].Node == node)
            let period = limit.Periods[limit.PeriodAt(hour)]
            let total = LimitTotal.Sum(scenario, plan, limit, period.Hours)
            where kind == ImbalanceKind.Shortfall ? total >= period.Max - Tolerance : total <= period.Min + Tolerance
            select $"the limit {limit.Name} at its {(kind == ImbalanceKind.Shortfall ? "max" : "min")}";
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
            if (!capacity.IsZero && (link.Outages.Contains(hour) || sent >= capacity[hour] - Tolerance))
            {
                yield return $"{link.Name} {(link.Outages.Contains(hour) ? "out of service" : "at its capacity")}";
            }
        }

        foreach (
            var (k, tank) in scenario
                .Tanks.Index()
                .Where(tank => tank.Item.Node == node && !scenario.Unbuilt.Contains(tank.Item.Name))
        )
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
            && !scenario.Nodes[node].DumpMax.IsZero
            && plan.Dump[node][hour] >= scenario.Nodes[node].DumpMax[hour] - Tolerance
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
