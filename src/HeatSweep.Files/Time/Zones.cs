using NodaTime;

namespace HeatSweep.Files;

internal static class Zones
{
    /// <summary>From NodaTime's own copy of the zone database, so that the machine's settings change nothing.</summary>
    public static DateTimeZone Parse(string text, Place place)
    {
        var database = DateTimeZoneProviders.Tzdb;
        var id = database.Ids.FirstOrDefault(id => Spelling.Names.Equals(id, text));

        // A spreadsheet turns +9 into 9.
        return id is not null ? database[id]
            : StampText.ParseOffset(text is [>= '0' and <= '9', ..] ? $"+{text}" : text) is { } offset ? DateTimeZone.ForOffset(offset)
            : throw new BadInputException(place, $"{Quote.Text(text)} is not a time zone. Write an IANA name or an offset such as +01:00. {Spelling.Hint(text, database.Ids)}");
    }
}
