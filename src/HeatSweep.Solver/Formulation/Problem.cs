using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A scenario with what every window of it needs worked out once. It is safe to share between threads.</summary>
internal sealed class Problem
{
    private readonly Lazy<double[][]>[] _viable;

    /// <param name="asStated">Keeps every node, and money in its own unit, for a model that others will read.</param>
    public Problem(Scenario scenario, bool asStated = false)
    {
        (Scenario, Network, Graphs) = (scenario, new(scenario, fold: !asStated), PlantGraph.AllOf(scenario));
        HeatCapacity =
        [
            .. Graphs.Select(graph =>
                graph.Plant is Chp chp
                    ? chp.Modes.Max(mode => Math.Max(mode.Heat.Max(chp.Min, chp.Max), -mode.Heat.Min(chp.Min, chp.Max)))
                    : graph.Plant.Max
            ),
        ];
        _viable = [.. Graphs.Select(graph => new Lazy<double[][]>(() => FindViable(graph)))];

        var days = Enumerable
            .Range(0, scenario.Horizon.All.Days)
            .Select(day => Math.Min(scenario.Horizon.Count - 1, day * Hours.PerDay + day % Hours.PerDay))
            .ToList();
        double[] costs =
        [
            .. scenario.Boilers.Select(boiler => days.Average(t => Math.Abs(scenario.HeatCost(boiler, t)))),
            .. scenario.Chps.Select(
                (chp, c) =>
                    HeatCapacity[c] > 0
                        ? days.Average(t => Math.Abs(scenario.FuelCost(chp, t) * chp.Fuel.At(chp.Max)))
                            / HeatCapacity[c]
                            / 2
                        : 0
            ),
        ];
        costs = [.. costs.Where(cost => cost > 0).Order()];
        TypicalPrice = Math.Clamp(
            costs.Length > 0 ? costs[costs.Length / 2] : scenario.ImbalancePenalty / 100,
            scenario.ImbalancePenalty / 1e6,
            scenario.ImbalancePenalty
        );
        MoneyUnit = asStated ? 1 : Math.Pow(2, Math.Round(Math.Log2(TypicalPrice)));

        // A penalty well above all costs means "never". Plans are sought under a higher one still, or a sliver of
        // shortfall would often beat starting a boiler. A penalty near the costs is a real price, and is left alone.
        var isDeterrent = scenario.ImbalancePenalty > 3 * costs.LastOrDefault();
        PlanningPenalty = Math.Max(scenario.ImbalancePenalty, isDeterrent ? 1e5 * TypicalPrice : 0);

        Throughput = new double[Network.Hubs.Length];
        foreach (
            var (node, amount) in Network
                .NetSupply.Select((net, node) => (node, net.Max(Math.Abs)))
                .Concat(Graphs.Select((graph, plant) => (graph.Plant.Node, HeatCapacity[plant])))
                .Concat(scenario.Tanks.Select(tank => (tank.Node, Math.Max(tank.ChargeLimit, tank.DischargeLimit))))
                .Concat(scenario.Nodes.Select((node, index) => (index, node.DumpMax)))
                .Concat(
                    Network
                        .Links.Select(l => scenario.Links[l])
                        .SelectMany(link =>
                            new[] { link.From, link.To }.Select(end =>
                                (end, Math.Max(link.Capacity, link.ReverseCapacity))
                            )
                        )
                )
        )
        {
            Throughput[Network.HubOf[node]] += amount;
        }

        Storage = new double[scenario.Nodes.Count];
        foreach (var tank in scenario.Tanks)
        {
            Storage[tank.Node] += Math.Min(tank.Max - tank.Min, 8 * Math.Min(tank.ChargeLimit, tank.DischargeLimit));
        }
    }

    public Scenario Scenario { get; }
    public Network Network { get; }

    /// <summary>By plant: CHPs, then boilers.</summary>
    public PlantGraph[] Graphs { get; }

    /// <summary>By plant: the most heat that it can make in an hour.</summary>
    public double[] HeatCapacity { get; }

    /// <summary>By hub: all that can enter or leave it in an hour, which no imbalance can exceed.</summary>
    public double[] Throughput { get; }

    /// <summary>By node: the heat that its tanks can shift within a day.</summary>
    public double[] Storage { get; }

    /// <summary>About what a unit of heat costs here.</summary>
    public double TypicalPrice { get; }

    /// <summary>Models count money in this unit, so that gains are near 1. A power of two divides without rounding.</summary>
    public double MoneyUnit { get; }

    public double PlanningPenalty { get; }

    public Hours All => Scenario.Horizon.All;

    /// <summary>The longest minimum time of any plant.</summary>
    public int Memory => Graphs.Select(graph => graph.Commitment.Memory).DefaultIfEmpty(1).Max();

    /// <summary>About how many rows an hour adds to a window's LP.</summary>
    public int RowsPerHour => Network.Hubs.Length + Scenario.Tanks.Count + 2 * Scenario.Chps.Count;

    public int[] ModesOf(Plan plan, int plant) =>
        plant < Scenario.Chps.Count ? plan.ChpMode[plant] : plan.BoilerMode[plant - Scenario.Chps.Count];

    /// <summary>Heat sales less the sources' cost, which no decision changes.</summary>
    public double FixedProfit(int hour) =>
        Scenario.HeatPrice[hour] * Scenario.Nodes.Sum(node => node.Demand[hour])
        - Scenario.Sources.Sum(source => source.Cost[hour] * source.Heat(hour));

    /// <summary>What plans are compared by: profit, with imbalance at the planning penalty.</summary>
    public double Merit(Ledger ledger) =>
        ledger.Profit - (PlanningPenalty - Scenario.ImbalancePenalty) * (ledger.Shortfall + ledger.Surplus);

    /// <summary>By state at a day's start: 0 if a legal schedule leads on to the horizon's end, else −∞.</summary>
    public double[] Viable(int plant, int hour) => _viable[plant].Value[new Hours(0, hour).Days];

    public Hours Days(int from, int count) => new(from, (int)Math.Min(All.To, from + (long)count * Hours.PerDay));

    private double[][] FindViable(PlantGraph graph)
    {
        var viable = new double[All.Days + 1][];
        Array.Fill(viable, new double[graph.States]);
        for (var day = All.Days - 1; day >= 0 && (graph.Plant is Chp || !graph.Plant.Outages.IsEmpty); day--)
        {
            viable[day] =
            [
                .. graph
                    .Backward(viable[day + 1], Days(day * Hours.PerDay, 1), 0)
                    .Select(value => double.IsFinite(value) ? 0 : value),
            ];
        }

        return viable;
    }
}
