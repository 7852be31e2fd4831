using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Warns of a value near 1 in place of a far larger one, which is likely a factor without its x.</summary>
internal static class MissingFactors
{
    // Factors mostly lie between these, and a true value is seldom this many times smaller than the case's.
    private const double Lowest = 0.1;
    private const double Highest = 3;
    private const double Suspect = 8;

    public static IEnumerable<Fault> Of(Case source, Horizon horizon, IEnumerable<Setting> settings)
    {
        var book = new SeriesBook(source, new(source, [], new()), horizon, new());
        foreach (
            var key in settings
                .Where(setting => setting.Key.Contains('.', StringComparison.Ordinal))
                .Distinct()
                .GroupBy(setting => setting.Key, Spelling.Names)
        )
        {
            var flat = key.Select(setting => NumberText.Of(setting.Value))
                .Where(number => number is { IsPercent: false, Value: > Lowest and < Highest })
                .Select(number => number.Value)
                .ToList();
            if (
                flat.Find(value => value != Math.Round(value)) is var value and > 0
                && SizeOf(source, key.First(), book, horizon) is var size
                && size > Suspect * value
            )
            {
                yield return new(
                    key.First().Place,
                    $"It sets a flat {value} where the case has about {size:G3}. If a factor is meant, write x{value}."
                );
            }
        }
    }

    /// <summary>The mean size of what a key names, as the case has it. A neutral factor marks those cells.</summary>
    private static double SizeOf(Case source, Setting setting, SeriesBook book, Horizon horizon)
    {
        var edits = new CaseEdits(source, [setting with { Value = "x1" }], new());
        IEnumerable<Series> named =
        [
            .. edits.Series.Keys.Select(name => book.Named(name, default)),
            .. edits.Demand.Keys.Select(book.Demand),
            .. Schema
                .Tables.SelectMany(table => edits[table])
                .SelectMany(row => row.Values)
                .OfType<Value>()
                .Where(cell => cell.SetBy == setting.Key)
                .Select(cell => book.Of(cell, default)),
        ];
        return named
            .Select(series => series.Over(horizon.Count).Average(Math.Abs))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average();
    }
}
