namespace HeatSweep.Reports;

/// <summary>Gives each plant a colour of its own, which it keeps in every chart and scenario of a report.</summary>
internal sealed class Palette(IEnumerable<string> plants)
{
    // Neighbours differ in hue and in lightness, so that they can be told apart in a stack and on paper. Red is kept
    // for heat that is not served.
    private static readonly string[] Distinct =
    [
        "#1f6fb2",
        "#e8a33d",
        "#2e8b57",
        "#b07cc6",
        "#7a4a21",
        "#6fd0e0",
        "#d9d43a",
        "#26356b",
        "#f29bb5",
        "#8f9aa5",
        "#a6d96a",
        "#7b2d6e",
        "#e2622b",
        "#b9c8f2",
        "#0b5c5c",
        "#d8c3a0",
        "#5d6b14",
        "#3b3f45",
    ];

    public IReadOnlyDictionary<string, string> ByPlant { get; } =
        plants.Distinct().Index().ToDictionary(plant => plant.Item, plant => At(plant.Index));

    public static string At(int place) => Distinct[place % Distinct.Length];
}
