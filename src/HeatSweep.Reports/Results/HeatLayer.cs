using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>A plant's heat by hour, or that of several small ones of a kind, as a chart stacks them.</summary>
internal sealed record HeatLayer(string Name, double[] Heat)
{
    // More cannot be told apart by colour.
    private const int MostPlants = 12;

    /// <summary>The plants that make most, each alone, and the rest by kind.</summary>
    public static List<HeatLayer> Of(Scenario scenario, Plan plan)
    {
        var hours = scenario.Horizon.All.Each();
        List<(string Name, string Kind, Func<int, double> Heat)> plants =
        [
            .. scenario.Sources.Select(
                (source, s) => (source.Name, "sources", (Func<int, double>)(hour => plan.Delivered(scenario, s, hour)))
            ),
            .. scenario.Chps.Select(
                (chp, c) => (chp.Name, "CHPs", (Func<int, double>)(hour => plan.ChpHeat(scenario, c, hour)))
            ),
            .. scenario.Boilers.Select(
                (boiler, b) => (boiler.Name, "boilers", (Func<int, double>)(hour => plan.BoilerHeat[b][hour]))
            ),
        ];
        var totals = plants.ToDictionary(plant => plant.Name, plant => hours.Sum(plant.Heat));
        var named = totals
            .OrderByDescending(plant => plant.Value)
            .Take(MostPlants)
            .Select(plant => plant.Key)
            .ToHashSet();
        return
        [
            .. from plant in plants
            where totals[plant.Name] != 0
            group plant by plant.Kind into kind
            from part in kind.OrderByDescending(plant => totals[plant.Name])
                .GroupBy(plant => named.Contains(plant.Name) ? plant.Name : null)
            select new HeatLayer(
                part.Count() == 1 ? part.First().Name : $"other {kind.Key}",
                [.. hours.Select(hour => part.Sum(plant => plant.Heat(hour)))]
            ),
        ];
    }
}
