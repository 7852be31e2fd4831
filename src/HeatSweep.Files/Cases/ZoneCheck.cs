using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>Finds files whose clocks may differ without the case saying so. Their hours would be matched wrongly, and none would be missing.</summary>
internal static class ZoneCheck
{
    public static void Run(Case source, Row settings, Horizon horizon, Findings findings)
    {
        var files = source.Demand.Values.Concat(source.Series.Values).Select(column => column.Stamps).Distinct().Where(stamps => stamps.Rows is [{ HasTime: true }, ..]).ToList();
        foreach (var stamps in files.Where(stamps => stamps is { IsZoneFromHeader: true, Rows: [{ Offset: null }, ..] } && stamps.OwnZone != DateTimeZone.Utc && Differs(stamps.OwnZone!)))
        {
            findings.Warn(stamps.Place, $"Its header names a zone, so its times are read in {stamps.OwnZone!.Id}, not in the case's {horizon.Zone.Id}. The import's `time_zone` overrules that.");
        }

        var bare = files.Find(stamps => stamps.OwnZone is null && stamps.Rows[0].Offset is null);
        foreach (var stamps in files.Where(_ => bare is not null && settings.Text("time_zone") is null))
        {
            var message = $"Its times have a zone, but those of {bare!.Place.File} have none, and nor has the case";
            if (stamps.Rows[0].Offset is { } offset ? offset != horizon.Zone.GetUtcOffset(horizon.Start) : stamps.OwnZone is { } own && Differs(own))
            {
                findings.Fault(stamps.Place, $"{message}. Set `time_zone` in `settings`, so that their hours can be matched.");
            }
            else if (stamps.OwnZone is not null || stamps.Rows[0].Offset is not null)
            {
                findings.Warn(stamps.Place, $"{message}, so both are read in {horizon.Zone.Id}. If that is wrong, set `time_zone` in `settings`.");
            }
        }

        bool Differs(DateTimeZone zone) => horizon.All.Each().Select(horizon.InstantAt).Any(instant => zone.GetUtcOffset(instant) != horizon.Zone.GetUtcOffset(instant));
    }
}
