using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>
/// Names the pattern that each CHP runs on each day of a plan. Generated ones are numbered as they first appear.
/// </summary>
internal sealed class PatternBook
{
    private readonly Scenario _scenario;

    // By CHP and day.
    private readonly Pattern[][] _days;

    public PatternBook(Scenario scenario, Plan plan)
    {
        _scenario = scenario;
        var tolerances = new Tolerances(scenario);
        _days =
        [
            .. scenario.Chps.Select(
                (chp, c) =>
                {
                    var (known, tolerance) = (new List<Pattern> { Pattern.Idle }, tolerances.OfLoad(chp));
                    return Enumerable
                        .Range(0, scenario.Horizon.All.Days)
                        .Select(day => day * Hours.PerDay)
                        .Select(hour =>
                            chp.HasPatterns
                                ? plan.PatternAt(scenario, c, hour, tolerance)!
                                : Generated(known, plan, c, hour)
                        )
                        .ToArray();
                }
            ),
        ];
    }

    /// <summary>Empty on a day that the plant is off.</summary>
    public string NameAt(int chp, int hour) =>
        _days[chp][hour / Hours.PerDay] is var pattern && ReferenceEquals(pattern, Pattern.Idle) ? "" : pattern.Name;

    /// <summary>patterns.csv, in the case format.</summary>
    public byte[] ToCsv() =>
        CsvWriter.Of(
            Schema.Patterns.ColumnNames,
            from chp in _scenario.Chps.Index()
            where !_scenario.Unbuilt.Contains(chp.Item.Name)
            let used = _days[chp.Index]
                .Where(pattern => !ReferenceEquals(pattern, Pattern.Idle))
                .Distinct()
                .DefaultIfEmpty(Pattern.Idle)
            from pattern in used
            from block in Runs.Of(Hours.PerDay, hour => (Mode: pattern.Modes[hour], Load: pattern.Loads[hour]))
            where block.Value.Mode != Chp.Off || block.Hours.Count == Hours.PerDay
            select new object?[]
            {
                chp.Item.Name,
                pattern.Name,
                block.Hours.From,
                block.Hours.To,
                block.Value.Mode == Chp.Off ? "off" : chp.Item.Modes[block.Value.Mode].Name,
                block.Value.Load,
            }
        );

    private static Pattern Generated(List<Pattern> known, Plan plan, int chp, int from)
    {
        // A day that the horizon cuts short goes on as it ended, which no minimum time can object to.
        var hours = Enumerable
            .Range(from, Hours.PerDay)
            .Select(hour => Math.Min(hour, plan.ChpMode[chp].Length - 1))
            .ToList();
        var day = new Pattern(
            $"G{known.Count:000}",
            [.. hours.Select(hour => plan.ChpMode[chp][hour])],
            [.. hours.Select(hour => plan.ChpLoad[chp][hour])]
        );
        if (known.Find(pattern => pattern.Matches(day.Modes, day.Loads, 0)) is { } same)
        {
            return same;
        }

        known.Add(day);
        return day;
    }
}
