namespace HeatSweep.Model;

/// <summary>What stands at a limit where a plan does not balance, in words.</summary>
internal sealed class Obstacles(Scenario scenario, Plan plan)
{
    private readonly Tolerances _tolerances = new(scenario);
    private readonly double[] _transfer = plan.Transfer(scenario);

    private double Tolerance => _tolerances.Heat;

    public IReadOnlyList<string> At(int node, int hour, ImbalanceKind kind) =>
        [
            .. PlantLimits(node, hour, kind),
            .. NetworkLimits(node, hour, kind),
            .. QuotaLimits(node, hour, kind),
            .. MeterLimits(node, hour),
        ];

    private IEnumerable<string> PlantLimits(int node, int hour, ImbalanceKind kind)
    {
        var isShort = kind == ImbalanceKind.Shortfall;
        var plants = scenario.Plants.Index().Where(plant => plant.Item.Node == node);
        foreach (var (index, plant) in plants.OrderBy(plant => plant.Item is Chp))
        {
            var limit = isShort ? WhyNoMore(plant, index, hour) : WhyNoLess(plant, index, hour);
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

    private string? WhyNoMore(Plant plant, int index, int hour)
    {
        var (modes, loads) = (plan.ModesOf(index), plan.LoadsOf(index));
        if (modes[hour] == Chp.Off)
        {
            return plant.IsOut(hour) ? "out of service" : "off";
        }

        var load = loads[hour] + _tolerances.OfLoad(plant);
        var (before, after) = (LoadIn(plant, index, hour - 1), LoadIn(plant, index, hour + 1));
        var stopsNext = hour + 1 < modes.Length && modes[hour + 1] == Chp.Off;
        return load >= plant.LoadsAt(modes[hour], hour).High ? "at its maximum"
            : plant is Chp { HasPatterns: true } ? "held to its pattern"
            : load >= plant.StartMax && !plan.WasOn(plant, index, hour) ? "at its start_max"
            : load >= plant.StopMax && stopsNext ? "at its stop_max"
            : load >= before + plant.RampUp ? "at its ramp_up"
            : load >= after + plant.RampDown ? "at its ramp_down"
            : null;
    }

    private string? WhyNoLess(Plant plant, int index, int hour)
    {
        if (plan.ModesOf(index)[hour] is var mode && mode == Chp.Off)
        {
            return null;
        }

        var load = plan.LoadsOf(index)[hour] - _tolerances.OfLoad(plant);
        var (before, after) = (LoadIn(plant, index, hour - 1), LoadIn(plant, index, hour + 1));
        var least = plant.IsForced(hour) ? "at its minimum, and must run" : "at its minimum";
        return load <= plant.LoadsAt(mode, hour).Low ? least
            : plant is Chp { HasPatterns: true } ? "held to its pattern"
            : load <= before - plant.RampDown ? "at its ramp_down"
            : load <= after - plant.RampUp ? "at its ramp_up"
            : null;
    }

    /// <summary>Null where the plant is off or its load is not known.</summary>
    private double? LoadIn(Plant plant, int index, int hour) =>
        hour < 0 ? plant.InitialLoad
        : hour < plan.LoadsOf(index).Length && plan.ModesOf(index)[hour] != Chp.Off ? plan.LoadsOf(index)[hour]
        : null;

    /// <summary>The limits that count a node's plants, and leave no room for the heat to change as it should.</summary>
    private IEnumerable<string> QuotaLimits(int node, int hour, ImbalanceKind kind)
    {
        var plants = scenario.Plants;
        return from limit in scenario.Limits
            where limit.Plants.Any(plant => plants[plant].Node == node)
            let period = limit.Periods[limit.PeriodAt(hour)]
            let total = LimitTotal.Sum(scenario, plan, limit, period.Hours)
            let tolerance = Tolerances.For(Math.Abs(total))
            where kind == ImbalanceKind.Shortfall ? total >= period.Max - tolerance : total <= period.Min + tolerance
            select $"the limit {limit.Name} at its {(kind == ImbalanceKind.Shortfall ? "max" : "min")}";
    }

    private IEnumerable<string> MeterLimits(int node, int hour) =>
        from reading in MeterReading.AllOf(scenario, plan)
        where reading.Plants.Any(own => own.Plant.Node == node)
        let tolerance = Tolerances.For(Math.Abs(reading.Net(hour)))
        let isAtBuyMax = reading.Net(hour) <= tolerance - reading.Meter.BuyMax[hour]
        where isAtBuyMax || reading.Net(hour) >= reading.Meter.SellMax[hour] - tolerance
        select $"the meter {reading.Meter.Name} at its {(isAtBuyMax ? "buy_max" : "sell_max")}";

    private IEnumerable<string> NetworkLimits(int node, int hour, ImbalanceKind kind)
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
            if (isShort ? level <= tank.Min + Tolerance : level >= tank.MaxAt(hour) - Tolerance)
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

        if (_transfer[hour] >= scenario.TransferCap?[hour] - Tolerance)
        {
            yield return "the transfer cap reached";
        }
    }
}
