namespace HeatSweep.Model;

/// <summary>What the plants with one fuel label burn and emit over the horizon.</summary>
/// <param name="Fuel">Empty for the plants with no label.</param>
internal sealed record FuelUse(string Fuel, double FuelUsed, double Co2)
{
    public static IReadOnlyList<FuelUse> Of(Scenario scenario, Plan plan) =>
        [
            .. scenario
                .Plants.Select((plant, index) => OfPlant(scenario, plan, plant, index))
                .GroupBy(use => use.Fuel, StringComparer.OrdinalIgnoreCase)
                .Select(uses => new FuelUse(uses.Key, uses.Sum(use => use.FuelUsed), uses.Sum(use => use.Co2))),
        ];

    private static FuelUse OfPlant(Scenario scenario, Plan plan, Plant plant, int index)
    {
        var fuel = scenario.Horizon.All.Each().Sum(t => plan.Measure(Quantity.Fuel, plant, index, t));
        return new(plant.FuelLabel, fuel, plant.Co2 * fuel);
    }
}
