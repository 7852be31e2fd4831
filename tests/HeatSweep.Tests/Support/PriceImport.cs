namespace HeatSweep.Tests;

/// <summary>A day's case whose boiler costs what one import reads.</summary>
internal static class PriceImport
{
    public static readonly DateTime Day = new(2026, 1, 13);

    public static double[] Prices(TestCase source) =>
        source.Build() is var scenario ? scenario.Boilers[0].Cost.ToArray(scenario.Horizon.Count) : [];

    /// <param name="import">Cells of the import's row, as COLUMN=VALUE with semicolons between.</param>
    public static TestCase With(string import, string file)
    {
        var cells = $"name=price;{import};file=prices.csv"
            .Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Select(cell => cell.Split('=', 2))
            .DistinctBy(cell => cell[0])
            .ToList();
        return TestCase
            .Town()
            .With("settings", "setting,value|time_zone,Europe/Berlin")
            .With("demand", TestCase.Hourly("town", Day, new double[24]))
            .With("boilers", "boiler,node,max,cost|unit,town,50,price")
            .With(
                "imports",
                $"{string.Join(',', cells.Select(cell => cell[0]))}|{string.Join(',', cells.Select(cell => cell[1]))}"
            )
            .With("prices", file);
    }
}
