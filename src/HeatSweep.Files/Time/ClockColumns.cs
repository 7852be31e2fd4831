using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>
/// Where dates repeat and carry no time: the column of the hour, and any column of its quarters or minutes.
/// </summary>
/// <param name="Parts">By the text of that column: where in its hour a part starts, in seconds.</param>
internal sealed partial record ClockColumns(int Hour, int? Part = null, IReadOnlyDictionary<string, int>? Parts = null)
{
    private const int SecondsPerHour = 3600;

    // Enough rows to show a day's hours, however many areas share them.
    private const int RowsLookedAt = 20_000;

    public int[] All => Part is { } part ? [Hour, part] : [Hour];

    /// <param name="wanted">The column of values, which may be small whole numbers too.</param>
    public static ClockColumns? Find(TimeLayout layout, IEnumerable<SheetRow> body, IReadOnlyCollection<int> wanted)
    {
        var dated = body.Take(RowsLookedAt)
            .Select(row => (Row: row, Stamp: layout.Dates.StampOf(row)))
            .Where(row => row.Stamp is not null)
            .ToList();
        if (
            dated.Exists(row => row.Stamp is { Seconds: > 0 } or { IsMonth: true })
            || dated.DistinctBy(row => row.Stamp).Count() * 2 >= dated.Count
        )
        {
            return null;
        }

        var rows = dated.ConvertAll(row => row.Row);
        var others = Enumerable
            .Range(0, layout.Width)
            .Where(column => !layout.Dates.Holds(column) && !wanted.Contains(column))
            .Select(column => (Column: column, Texts: rows.CountBy(row => row[column].Text).ToDictionary()))
            .Where(column => column.Texts.Count > 1)
            .ToList();
        var hours = others.FindAll(column =>
            column.Texts.Where(text => HourLabel.Parse(text.Key) is not null).Sum(text => text.Value) > 0.9 * rows.Count
        );
        if (hours.Count == 0)
        {
            return null;
        }

        // A weekday does not change within its day. A column of a few numbers may be a quarter, or an area.
        var days = rows.DistinctBy(layout.Dates.TextOf).Count();
        var hour = hours
            .OrderBy(column => TimesBy(column.Column) == days)
            .ThenBy(column => column.Texts.Count <= 4 || IsPartHeader(layout.Header[column.Column].Text))
            .First()
            .Column;
        var doHoursRepeat = TimesBy(hour) * 2 <= rows.Count;
        var parts =
            from column in others
            where doHoursRepeat && column.Column != hour
            let starts = StartsOf(column.Texts.Keys, layout.Header[column.Column].Text)
            where starts is not null
            select new ClockColumns(hour, column.Column, starts);
        return parts.FirstOrDefault() ?? new(hour);

        int TimesBy(int column) => rows.DistinctBy(row => (layout.Dates.TextOf(row), row[column].Text)).Count();
    }

    /// <summary>The hour and its part are then one reading of the clock.</summary>
    public bool ArePartsMinutes() =>
        Parts?.All(part => int.TryParse(part.Key.TrimStart(':'), out var minutes) && 60 * minutes == part.Value)
        == true;

    /// <summary>Null if it is not like the others.</summary>
    public HourLabel? LabelOf(SheetRow row) =>
        HourLabel.Parse(row[Hour].Text) is not { } label ? null
        : Part is not { } part ? label
        : Parts!.TryGetValue(row[part].Text, out var start)
            ? label with
            {
                Within = start,
                Length = SecondsPerHour / Parts.Count,
            }
        : null;

    private static bool IsPartHeader(string header) => PartHeader().IsMatch(header);

    /// <summary>
    /// Minutes show what they are. Parts that count from 1 could be areas, so their header has to say it.
    /// </summary>
    private static Dictionary<string, int>? StartsOf(IEnumerable<string> texts, string header)
    {
        var numbers = texts.ToDictionary(
            text => text,
            text => int.TryParse(text.TrimStart('Q', 'q', ':'), out var number) ? number : -1
        );
        var (sorted, count) = (numbers.Values.Order().ToList(), numbers.Count);
        var areCounted = IsPartHeader(header) || texts.All(text => text is ['Q' or 'q', _]);
        return count is 2 or 4 or 6 or 12 && (RisesBy(60 / count) || (areCounted && RisesBy(1)))
            ? numbers.ToDictionary(part => part.Key, part => sorted.IndexOf(part.Value) * SecondsPerHour / count)
            : null;

        bool RisesBy(int step) =>
            (sorted[0] == 0 || sorted[0] == step)
            && sorted.SequenceEqual(Enumerable.Range(0, count).Select(index => sorted[0] + index * step));
    }

    [GeneratedRegex(@"quart|viertel|kvart|kwart|cuarto|interval|15|^(qh?|min\w*|분|分)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PartHeader();
}
