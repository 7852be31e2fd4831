using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>
/// Finds files whose clocks may differ without the case saying so. Their hours would be matched wrongly, and none would
/// be missing.
/// </summary>
internal static class ZoneCheck
{
    public static void Run(Case source, Row settings, Horizon horizon, Findings findings)
    {
        var files = source
            .Demand.Values.Concat(source.Series.Values)
            .Select(column => column.Stamps)
            .Distinct()
            .Where(stamps => stamps.Rows is [{ HasTime: true }, ..])
            .ToList();
        foreach (
            var stamps in files.Where(stamps =>
                stamps is { ZoneNamedIn: not null, Rows: [{ Offset: null }, ..] }
                && (stamps.OwnZone != DateTimeZone.Utc || stamps.ZoneNamedIn == ZoneSource.Title)
                && Differs(stamps.OwnZone!)
            )
        )
        {
            findings.Warn(
                stamps.Place,
                $"Its {Json.Word(stamps.ZoneNamedIn!.Value)} names a zone, so its times are read in {stamps.OwnZone!.Id}, not in the case's {horizon.Zone.Id}. The import's `time_zone` overrules that."
            );
        }

        foreach (
            var stamps in files.Where(stamps =>
                stamps.UnheededZone is { } name && (Zones.Meant(name) is not { } zone || Differs(zone))
            )
        )
        {
            findings.Warn(
                stamps.Place,
                $"It mentions {stamps.UnheededZone}, but its times are read in the case's {horizon.Zone.Id}. State their zone in an import's `time_zone`."
            );
        }

        if (settings.Text("time_zone") is not null || files.Find(IsBare) is not { } bare)
        {
            return;
        }

        var message = $"Its times have a zone, but those of {bare.Place.File} have none, and nor has the case";
        foreach (var stamps in files.Where(stamps => !IsBare(stamps)))
        {
            if (
                stamps.Rows[0].Offset is { } offset
                    ? offset != horizon.Zone.GetUtcOffset(horizon.Start)
                    : Differs(stamps.OwnZone!)
            )
            {
                findings.Fault(
                    stamps.Place,
                    $"{message}. Set `time_zone` in `settings`, so that their hours can be matched."
                );
            }
            else
            {
                findings.Warn(
                    stamps.Place,
                    $"{message}, so both are read in {horizon.Zone.Id}. If that is wrong, set `time_zone` in `settings`."
                );
            }
        }

        static bool IsBare(Stamps stamps) => stamps.OwnZone is null && stamps.Rows[0].Offset is null;

        bool Differs(DateTimeZone zone) =>
            horizon
                .All.Each()
                .Select(horizon.InstantAt)
                .Any(instant => zone.GetUtcOffset(instant) != horizon.Zone.GetUtcOffset(instant));
    }
}
