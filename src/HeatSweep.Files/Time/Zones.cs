using System.Text.RegularExpressions;
using NodaTime;

namespace HeatSweep.Files;

internal static partial class Zones
{
    /// <summary>From NodaTime's own copy of the zone database, so that the machine's settings change nothing.</summary>
    public static DateTimeZone Parse(string text, Place place)
    {
        var database = DateTimeZoneProviders.Tzdb;
        var id = database.Ids.FirstOrDefault(id => Spelling.Names.Equals(id, text));

        // A spreadsheet turns +9 into 9.
        return id is not null ? database[id]
            : StampText.ParseOffset(text is [>= '0' and <= '9', ..] ? $"+{text}" : text) is { } offset
                ? DateTimeZone.ForOffset(offset)
            : throw new BadInputException(
                place,
                $"{Quote.Text(text)} is not a time zone. Write an IANA name or an offset such as +01:00. {Spelling.Hint(text, database.Ids)}"
            );
    }

    /// <summary>
    /// The zone that a header such as "MTU (CET/CEST)" or "HourUTC" names. Exchanges write CET for summer time too.
    /// </summary>
    public static DateTimeZone? NamedIn(string header) =>
        Name().Match(header) switch
        {
            { Success: false } => null,
            var match when match.Groups["region"].Success => DateTimeZoneProviders.Tzdb[
                match.Value == "MEZ" ? "CET" : match.Value
            ],
            var match => StampText.ParseOffset(match.Value.Replace(" ", "", StringComparison.Ordinal)) is { } offset
                ? DateTimeZone.ForOffset(offset)
                : null,
        };

    [GeneratedRegex(
        @"(?i:UTC|GMT)(\s*[+\-−]\s*[0-9]{1,2}(:?[0-9]{2})?)?|(?<![A-Z])((?<region>CET|EET|WET|MEZ)|KST|JST)(?![A-Za-z])",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Name();
}
