namespace HeatSweep.Model;

/// <summary>
/// The network as sites and the ways between them. A node with no plant or tank, on one free feeder that cannot bind,
/// has no decision of its own but dumping, so it is a leaf of its neighbour's site and shares that balance.
/// </summary>
internal sealed class SiteMap
{
    /// <param name="foldsLeaves">If not, every node is a site.</param>
    public SiteMap(Scenario scenario, bool foldsLeaves = true)
    {
        Scenario = scenario;
        Units = Unit.AllOf(scenario);

        // In order of their ends, so that the order of the table's rows does not change the plan.
        var open = scenario.Links.Index().Where(link => link.Item.HasCapacity);
        List<int> links = [.. open.OrderBy(link => (link.Item.From, link.Item.To)).Select(link => link.Index)];
        var supplies = NetSupplies(scenario);
        Leaves = foldsLeaves ? FindLeaves(links, supplies) : [];

        var parentOf = Leaves.ToDictionary(leaf => leaf.Node, leaf => leaf.Parent);
        var nodes = Enumerable.Range(0, scenario.Nodes.Count).ToList();
        var hubs = nodes.FindAll(node => !parentOf.ContainsKey(node));
        SiteOf = [.. nodes.Select(node => hubs.BinarySearch(parentOf.GetValueOrDefault(node, node)))];
        Ways = WaysOf(links.Except(Leaves.Select(leaf => leaf.Link)));
        Sites = [.. hubs.Select((node, index) => SiteAt(index, node, supplies))];
        Array.ForEach(Sites, site => site.MeasureIntake(scenario));
    }

    private SiteMap(SiteMap same, Unit[] units)
    {
        (Scenario, Ways, Leaves, SiteOf, Units) = (same.Scenario, same.Ways, same.Leaves, same.SiteOf, units);
        Sites = [.. same.Sites.Select(site => site with { Units = [.. site.Units.Select(unit => units[unit.Index])] })];
    }

    public Scenario Scenario { get; }
    public Unit[] Units { get; }
    public Site[] Sites { get; }
    public Way[] Ways { get; }
    public Leaf[] Leaves { get; }

    /// <summary>By node.</summary>
    public int[] SiteOf { get; }

    /// <summary>The same network, whose plants pay these prices for what the limits count, and no others.</summary>
    /// <param name="limitPrices">By limit and period.</param>
    public SiteMap Under(double[][] limitPrices) =>
        limitPrices.Length == 0 ? this : new(this, Levies.Charge(Scenario, Units, limitPrices));

    /// <summary>The same network, whose plants trade their power, and hold reserves, at these prices.</summary>
    public SiteMap Under(GridPrices prices) =>
        !Scenario.HasGrid ? this : new(this, Array.ConvertAll(Units, unit => unit.Priced(prices)));

    /// <summary>Heat sales less the sources' cost, which no decision changes.</summary>
    public double FixedProfit(Hours hours)
    {
        var sum = 0.0;
        for (var t = hours.From; t < hours.To; t++)
        {
            for (var node = 0; node < Scenario.Nodes.Count; node++)
            {
                sum += Scenario.HeatPrice[t] * Scenario.Nodes[node].Demand[t];
            }

            for (var source = 0; source < Scenario.Sources.Count; source++)
            {
                sum -= Scenario.Sources[source].Cost[t] * Scenario.Sources[source].FixedHeat(t);
            }
        }

        return sum;
    }

    /// <summary>By node and hour: what its sources deliver, less its demand.</summary>
    private static double[][] NetSupplies(Scenario scenario)
    {
        var hours = scenario.Horizon.Count;
        double[][] supplies = [.. scenario.Nodes.Select(node => node.Demand.Times(-1).ToArray(hours))];
        foreach (var source in scenario.Sources)
        {
            for (var t = 0; t < hours; t++)
            {
                supplies[source.Node][t] += source.FixedHeat(t);
            }
        }

        return supplies;
    }

    private Leaf[] FindLeaves(List<int> links, double[][] supplies)
    {
        var ends = links.SelectMany(
            link => new[] { Scenario.Links[link].From, Scenario.Links[link].To },
            (link, node) => (link, node)
        );
        var active = Units.Select(unit => unit.Plant.Node).Concat(Scenario.Tanks.Select(tank => tank.Node)).ToHashSet();
        var leaves = new OrderedDictionary<int, Leaf>();
        foreach (var atNode in ends.GroupBy(end => end.node, end => end.link).OrderBy(atNode => atNode.Key))
        {
            var isPassive = !active.Contains(atNode.Key) && atNode.Count() == 1;
            var leaf = isPassive ? AsLeaf(atNode.Key, atNode.Single(), supplies[atNode.Key]) : null;
            if (leaf is not null && !leaves.ContainsKey(leaf.Parent))
            {
                leaves[leaf.Node] = leaf;
            }
        }

        return [.. leaves.Values];
    }

    private Leaf? AsLeaf(int node, int index, double[] supply)
    {
        var link = Scenario.Links[index];
        var (parent, outflow, inflow) =
            link.From == node
                ? (link.To, link.Capacity[0], link.ReverseCapacity[0])
                : (link.From, link.ReverseCapacity[0], link.Capacity[0]);
        var isFree = link is { Loss.IsZero: true, Cost: 0, IsTransfer: false, Outages.IsEmpty: true };
        var isSteady = link.Capacity.IsConstant && link.ReverseCapacity.IsConstant;
        var cannotBind = isSteady && supply.Max() <= outflow && -supply.Min() <= inflow;

        // If dumping paid more than the penalty, the leaf would dump heat that it does not have.
        var dumpsOwnHeat = Scenario.Nodes[node].DumpCost >= -Scenario.ImbalancePenalty;
        return isFree && cannotBind && dumpsOwnHeat ? new(node, parent, index, inflow, supply) : null;
    }

    private Way[] WaysOf(IEnumerable<int> links)
    {
        var ways = new List<Way>();
        foreach (var index in links)
        {
            var link = Scenario.Links[index];
            var (from, to) = (SiteOf[link.From], SiteOf[link.To]);
            var cap = link.IsTransfer ? Scenario.TransferCap : null;
            foreach (var isReverse in (bool[])[false, true])
            {
                var way = new Way(
                    ways.Count,
                    index,
                    link,
                    isReverse,
                    isReverse ? to : from,
                    isReverse ? from : to,
                    cap
                );
                if (Scenario.Horizon.All.Each().Any(hour => way.Limit(hour) > 0))
                {
                    ways.Add(way);
                }
            }
        }

        return [.. ways];
    }

    private Site SiteAt(int index, int hub, double[][] supplies)
    {
        var members = Enumerable.Range(0, SiteOf.Length).Where(node => SiteOf[node] == index).ToList();
        var need = new double[Scenario.Horizon.Count];
        foreach (var node in members)
        {
            for (var t = 0; t < need.Length; t++)
            {
                need[t] -= supplies[node][t];
            }
        }

        var coolers = members.Where(node => !Scenario.Nodes[node].DumpMax.IsZero);
        return new(index, hub, need)
        {
            Coolers =
            [
                .. coolers.Select(node => new Cooler(
                    node,
                    Scenario.Nodes[node],
                    Array.Find(Leaves, leaf => leaf.Node == node)
                )),
            ],
            Units = Array.FindAll(Units, unit => unit.Plant.Node == hub),
            Tanks = [.. Enumerable.Range(0, Scenario.Tanks.Count).Where(tank => Scenario.Tanks[tank].Node == hub)],
            Sending = Array.FindAll(Ways, way => way.Sender == index),
            Receiving = Array.FindAll(Ways, way => way.Receiver == index),
        };
    }
}
