using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>An outage that is moved over the horizon's edge looks cheap only because part of it is not planned.</summary>
internal static class MovedOutages
{
    /// <summary>Where any scenario moves an outage, gives each the hours that it loses, against the one that loses fewest. The case's own date may lose some too.</summary>
    public static List<ScenarioResult> Mark(List<ScenarioResult> rows)
    {
        var fewest = rows.Select(row => row.Figures?.Totals)
            .OfType<Totals>()
            .GroupBy(totals => totals.Dates)
            .ToDictionary(same => same.Key, same => same.Min(totals => totals.OutageHoursOutside));
        var isMoved = rows.Exists(row => row.Spec.Settings.Any(Moves));
        return rows.ConvertAll(row =>
            row.Figures?.Totals is { } totals && isMoved
                ? row with
                {
                    LostOutageHours = totals.OutageHoursOutside - fewest[totals.Dates],
                }
                : row
        );
    }

    private static bool Moves(Setting setting) =>
        setting.Key.Split('.') is [var table, .., var column]
        && Spelling.Keyword(table) == Schema.Outages.Name
        && Spelling.Keyword(column) is "start" or "from" or "to";
}
