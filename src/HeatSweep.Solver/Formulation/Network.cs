using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The network with its passive leaves folded in. A node with no plant or tank, on one free feeder that cannot bind,
/// has no decision of its own but dumping, so it shares its neighbour's balance. The nodes that are left are hubs.
/// </summary>
internal sealed class Network
{
    private readonly Scenario _scenario;

    public Network(Scenario scenario, bool fold)
    {
        _scenario = scenario;
        var hours = scenario.Horizon.Count;
        NetSupply = [.. scenario.Nodes.Select(node => node.Demand.Times(-1).Over(hours).ToArray())];
        foreach (var source in scenario.Sources)
        {
            for (var t = 0; t < hours; t++)
            {
                NetSupply[source.Node][t] += source.Heat(t);
            }
        }

        // In order of their ends, so that the order of the table's rows does not change the plan.
        List<int> links =
        [
            .. scenario
                .Links.Index()
                .Where(link => link.Item.HasCapacity)
                .OrderBy(link => (link.Item.From, link.Item.To))
                .Select(link => link.Index),
        ];
        var linksAt = links
            .SelectMany(l => new[] { (Node: scenario.Links[l].From, Link: l), (Node: scenario.Links[l].To, Link: l) })
            .ToLookup(end => end.Node, end => end.Link);
        var active = scenario
            .Boilers.Concat<Plant>(scenario.Chps)
            .Select(plant => plant.Node)
            .Concat(scenario.Tanks.Select(tank => tank.Node))
            .ToHashSet();
        var leaves = new Dictionary<int, Leaf>();
        foreach (
            var node in Enumerable
                .Range(0, fold ? scenario.Nodes.Count : 0)
                .Where(node => !active.Contains(node) && linksAt[node].Count() == 1)
        )
        {
            if (AsLeaf(node, linksAt[node].Single()) is { } leaf && !leaves.ContainsKey(leaf.Parent))
            {
                leaves[node] = leaf;
            }
        }

        Leaves = [.. leaves.Values];
        Hubs = [.. Enumerable.Range(0, scenario.Nodes.Count).Where(node => !leaves.ContainsKey(node))];
        HubOf =
        [
            .. Enumerable
                .Range(0, scenario.Nodes.Count)
                .Select(node => Array.BinarySearch(Hubs, leaves.GetValueOrDefault(node)?.Parent ?? node)),
        ];
        Links = [.. links.Except(Leaves.Select(leaf => leaf.Link))];
        Dumps =
        [
            .. Enumerable
                .Range(0, scenario.Nodes.Count)
                .Where(node => scenario.Nodes[node].DumpMax > 0)
                .Select(node => (node, leaves.GetValueOrDefault(node))),
        ];
    }

    /// <summary>By node and hour: what its sources deliver, less its demand.</summary>
    public double[][] NetSupply { get; }

    /// <summary>The node of each hub.</summary>
    public int[] Hubs { get; }

    /// <summary>The hub of each node.</summary>
    public int[] HubOf { get; }

    public Leaf[] Leaves { get; }

    /// <summary>The links between hubs that have capacity.</summary>
    public int[] Links { get; }

    public (int Node, Leaf? Leaf)[] Dumps { get; }

    /// <summary>A leaf can dump only its own heat and what its feeder can bring.</summary>
    public double DumpLimit(int node, Leaf? leaf, int hour) =>
        Math.Min(
            _scenario.Nodes[node].DumpMax,
            leaf is null ? double.PositiveInfinity : Math.Max(0, NetSupply[node][hour] + leaf.Inflow)
        );

    /// <summary>The price that makes a leaf add no more to the bound than it did as part of its hub.</summary>
    public double LeafPrice(Leaf leaf, int hour, double hubPrice) =>
        _scenario.Nodes[leaf.Node] is var node && DumpLimit(leaf.Node, leaf, hour) < node.DumpMax
            ? Math.Max(hubPrice, -node.DumpCost)
            : hubPrice;

    private Leaf? AsLeaf(int node, int index)
    {
        var link = _scenario.Links[index];
        var (parent, outflow, inflow) =
            link.From == node
                ? (link.To, link.Capacity, link.ReverseCapacity)
                : (link.From, link.ReverseCapacity, link.Capacity);
        var isFree = link is { Loss: 0, Cost: 0, IsTransfer: false, Outages.IsEmpty: true };
        return isFree && Array.TrueForAll(NetSupply[node], net => net <= outflow && -net <= inflow)
            ? new(node, parent, index, inflow)
            : null;
    }

    /// <param name="Inflow">The most that its feeder can bring to it.</param>
    internal sealed record Leaf(int Node, int Parent, int Link, double Inflow);
}
