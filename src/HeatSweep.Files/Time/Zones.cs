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

    /// <summary>
    /// The zone of the times, where the rows above the header name one. The time of a download is passed over.
    /// </summary>
    /// <exception cref="BadInputException">They name several, and do not say which is the time column's.</exception>
    public static DateTimeZone? NamedInTitles(string text, IReadOnlyList<string> timeHeaders, Place place)
    {
        var named = (
            from match in InTitle().Matches(text)
            let zone = Meant(match.Value)
            where zone is not null
            select (
                Zone: zone,
                IsOwn: timeHeaders.Any(header =>
                    header.Length > 0
                    && $" {text[..match.Index]}".EndsWith($" {header} in ", StringComparison.OrdinalIgnoreCase)
                )
            )
        ).ToList();
        var isLocal = timeHeaders.Any(header => header.Contains("local", StringComparison.OrdinalIgnoreCase));
        var zones = named
            .Where(name => named.Exists(other => other.IsOwn) ? name.IsOwn : !isLocal || name.Zone != DateTimeZone.Utc)
            .Select(name => name.Zone)
            .Distinct()
            .ToList();

        // A place's name beside its letters or its offset is one zone.
        return zones.Count <= 1 ? zones.FirstOrDefault()
            : zones.FindAll(zone => zone.Id.Contains('/', StringComparison.Ordinal)) is [var only]
            && !zones.Contains(DateTimeZone.Utc)
                ? only
            : throw new BadInputException(
                place,
                $"The rows above the header name the zones {string.Join(" and ", zones.Select(zone => zone.Id))}. State that of its times in the import's `time_zone`."
            );
    }

    /// <summary>Null for letters that do not settle a zone.</summary>
    public static DateTimeZone? Meant(string name) =>
        name.Contains('/', StringComparison.Ordinal) ? DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) : NamedIn(name);

    public static bool IsName(string text) => text.Length > 0 && MentionedIn(text) == text;

    /// <summary>The first name of a zone in a text, loose ones included.</summary>
    public static string? MentionedIn(string text) =>
        InTitle().Matches(text).Select(match => match.Value).FirstOrDefault(name => Meant(name) is not null)
        ?? Loose().Matches(text).FirstOrDefault()?.Value;

    // EST may or may not change in summer, and CST is in Chicago or in China.
    [GeneratedRegex(
        @"(?<![0-9]:[0-9]{2}\s*([AP]M)?\s*\(?)\b([ECMP][SDP]T|AEST|BST|IST|MSK)\b",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Loose();

    [GeneratedRegex(
        @"(?<![\p{L}_/]|[0-9]:[0-9]{2}\s*([AP]M)?\s*\(?)([A-Z][a-z]+(/[A-Z][A-Za-z_-]+){1,2}|(?i:UTC|GMT)(\s?[+\-−]\s?[0-9]{1,2}(:?[0-9]{2})?)?|CET|EET|WET|MEZ|KST|JST)(?![\p{L}_])",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex InTitle();

    [GeneratedRegex(
        @"(?i:UTC|GMT)(\s*[+\-−]\s*[0-9]{1,2}(:?[0-9]{2})?)?|(?<![A-Z])((?<region>CET|EET|WET|MEZ)|KST|JST)(?![A-Za-z])",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Name();
}
