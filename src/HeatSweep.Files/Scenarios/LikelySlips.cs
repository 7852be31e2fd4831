using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Warns of values that keep every rule of the format, but are seldom what was meant.</summary>
internal static class LikelySlips
{
    // No heat pump comes near it.
    private const double HighestEfficiency = 20;

    public static void Warn(Scenario scenario, CaseEdits edits, OutageBook outages, Findings findings)
    {
        foreach (
            var (boiler, row) in scenario
                .Boilers.Zip(edits[Schema.Boilers])
                .Where(entry => entry.First.Efficiency.Range().Lowest > HighestEfficiency)
        )
        {
            var efficiency = boiler.Efficiency.Range().Lowest;
            findings.Warn(
                row.At("efficiency"),
                $"It makes {efficiency} units of heat from one of fuel. If {efficiency}% is meant, write the % too."
            );
        }

        // A horizon that was narrowed leaves outages out on purpose.
        var isWhole = edits.Settings.Text("from") is null && edits.Settings.Text("to") is null;
        foreach (var row in edits[Schema.Outages].Where(row => isWhole && !outages.Has(row.Name)))
        {
            findings.Warn(
                row.At("from"),
                $"The outage lies outside the horizon, {scenario.Horizon.Stamp(0)} to {scenario.Horizon.Stamp(scenario.Horizon.Count - 1)}, and changes nothing."
            );
        }

        var served = scenario
            .Boilers.Concat<Plant>(scenario.Chps)
            .Select(plant => plant.Node)
            .Concat(scenario.Sources.Select(source => source.Node))
            .Concat(scenario.Tanks.Select(tank => tank.Node))
            .Concat(
                scenario.Links.SelectMany(link =>
                    new[] { link.Capacity.IsZero ? -1 : link.To, link.ReverseCapacity.IsZero ? -1 : link.From }
                )
            )
            .ToHashSet();
        foreach (
            var (index, node) in scenario
                .Nodes.Index()
                .Where(node => !served.Contains(node.Index) && node.Item.Demand.Range().Highest > 0)
        )
        {
            findings.Warn(
                edits[Schema.Nodes][index].At("node"),
                $"{Quote.Text(node.Name)} has demand, but no plant and no link that leads to it. Add one, or give a link a `reverse_capacity`."
            );
        }
    }
}
