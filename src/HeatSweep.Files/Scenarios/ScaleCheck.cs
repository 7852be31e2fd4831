using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Warns of series that look a thousand times too large or too small, as when kWh are taken for MWh.</summary>
internal static class ScaleCheck
{
    // Well beyond how far real prices in one case differ, and well short of 1,000.
    private const double Suspect = 150;

    // A plant this many times the peak demand is past any slip of units: its max stands for no limit.
    private const double NoLimit = 1e5;
    private const double NoLimitInAnyUnit = 1e9;

    public static IEnumerable<Fault> Of(Case asFiled, Scenario scenario, ScenarioSettings settings)
    {
        var source = ScenarioBuilder.InYear(asFiled, settings.Year, new());
        var edits = new CaseEdits(source, settings.Overrides, new());
        var book = new SeriesBook(source, edits, scenario.Horizon, new());
        var hours = scenario.Horizon.Count;

        var cells = new (TableSpec Table, string Column)[]
        {
            (Schema.Settings, "heat_price"),
            (Schema.Sources, "cost"),
            (Schema.Boilers, "cost"),
            (Schema.Boilers, "fuel_price"),
            (Schema.Chps, "fuel_price"),
        }
            .SelectMany(price => edits[price.Table].Select(row => row[price.Column]))
            .OfType<Value>()
            .Where(cell => cell.Text is null || source.Series.ContainsKey(cell.Text))
            .Concat(
                scenario.Chps.Count + scenario.Meters.Count > 0 && source.Series.ContainsKey(Schema.PowerPrice)
                    ? [new(1, Schema.PowerPrice)]
                    : []
            )
            .DistinctBy(cell => (cell.Number, cell.Text?.ToUpperInvariant()))
            .Select(cell => (cell.Text, Size: book.Of(cell, default).Over(hours).Average(Math.Abs)))
            .Where(cell => cell.Size > 0)
            .ToList();
        foreach (var (name, size) in cells.Where(cell => cell.Text is not null))
        {
            var column = source.Series[name!];
            var others = cells
                .Where(cell => !Spelling.Names.Equals(cell.Text, name))
                .Select(cell => cell.Size)
                .Order()
                .ToList();
            if (
                others.Count > 0
                && others[others.Count * 2 / 3] is var usual
                && (size > Suspect * usual || size * Suspect < usual)
            )
            {
                yield return new(
                    column.NamedAt,
                    $"{Quote.Text(name!)} averages {size:G4}, where the case's other prices are near {usual:G4}. {Cure(size < usual)}"
                );
            }
            else if (
                column.Place.Column?.Contains("kWh", StringComparison.OrdinalIgnoreCase) == true
                && edits[Schema.Imports].Any(row => row.Name == column.Name && row["scale"] is null)
            )
            {
                yield return new(
                    column.NamedAt,
                    $"The column {Quote.Text(column.Place.Column)} is per kWh, and has no scale. {Cure(tooSmall: true)}"
                );
            }
        }

        List<double> capacities =
        [
            .. scenario.Plants.Select(plant => plant.MostHeat()),
            .. scenario.Sources.Select(own => own.Supply.Range().Highest),
        ];
        var capacity = capacities.Sum();
        var peaks = scenario
            .Nodes.Where(node => source.Demand.ContainsKey(node.Name))
            .Select(node => (node.Name, Peak: node.Demand.Range().Highest))
            .ToList();
        var need = peaks.Sum(node => node.Peak);
        var allTooSmall =
            need * Suspect * 2 < capacities.Where(heat => heat <= NoLimit * need && heat < NoLimitInAnyUnit).Sum();
        foreach (
            var (name, peak) in peaks
                .Where(node => capacity > 0 && node.Peak > 0 && (allTooSmall || node.Peak * 10 > Suspect * capacity))
                .Take(5)
        )
        {
            yield return new(
                source.Demand[name].NamedAt,
                $"The demand of {Quote.Text(name)} peaks at {peak:G4}, where all plants together make {capacity:G4}. {Cure(allTooSmall)}"
            );
        }
    }

    private static string Cure(bool tooSmall) =>
        $"If its unit is off by a factor of 1,000, import it with `scale` {(tooSmall ? "1000" : "0.001")}.";
}
