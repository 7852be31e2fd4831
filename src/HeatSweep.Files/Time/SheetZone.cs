using NodaTime;

namespace HeatSweep.Files;

/// <summary>The zone of a sheet's bare stamps, as its import or the sheet itself states it.</summary>
/// <param name="Zone">Null for the case's.</param>
/// <param name="NamedIn">Null unless it is the sheet that names it.</param>
/// <param name="Unheeded">A zone's name that the sheet mentions, but that is too loose to act on.</param>
internal sealed record SheetZone(DateTimeZone? Zone, ZoneSource? NamedIn = null, string? Unheeded = null)
{
    /// <param name="needsOne">It has times of day with no offset.</param>
    /// <exception cref="BadInputException">The titles name several.</exception>
    public static SheetZone Of(
        TimeLayout layout,
        IReadOnlyList<SheetRow> rows,
        ClockColumns? clock,
        StampHints hints,
        bool needsOne
    )
    {
        if (hints.Zone is not null)
        {
            return new(hints.Zone);
        }

        var headers = (clock?.All ?? [])
            .Prepend(layout.Dates.First)
            .Select(column => layout.Header[column].Text)
            .ToList();
        if (headers.Select(Zones.NamedIn).OfType<DateTimeZone>().FirstOrDefault() is { } inHeader)
        {
            return Named(inHeader, ZoneSource.Header);
        }

        // In a table of the case's own, a remark is as likely to say what the times were converted from.
        var titles = needsOne ? Titles(layout, rows) : "";
        return hints.IsImport && Zones.NamedInTitles(titles, headers, layout.TimePlace) is { } inTitle
            ? Named(inTitle, ZoneSource.Title)
            : new(null, Unheeded: Zones.MentionedIn(titles));

        SheetZone Named(DateTimeZone zone, ZoneSource source) =>
            hints.CaseHasZone || zone == DateTimeZone.Utc ? new(zone, source) : new(Zone: null);
    }

    /// <summary>The text above the values, and any column that gives the same zone in every row.</summary>
    private static string Titles(TimeLayout layout, IReadOnlyList<SheetRow> rows)
    {
        var comments = layout.Sheet.Comments.Take(Sheet.HeaderDepth).Where(row => row.Number < rows[0].Number);
        var columns = rows[0]
            .Cells.Where((cell, column) => Zones.IsName(cell.Text) && rows.All(row => row[column] == cell))
            .Select(cell => cell.Text);
        return string.Join(
            '\n',
            layout
                .Above.Except([layout.Header])
                .Concat(comments)
                .Select(row => string.Join(' ', row.Cells.Select(cell => cell.Text)))
                .Concat(columns)
        );
    }
}
