using System.Text.RegularExpressions;

namespace HeatSweep.Files;

/// <summary>
/// A market's page for a day: the date in a title, the hours across, and a row for each series. A file may hold many.
/// </summary>
internal static partial class DayPages
{
    // The day on which the clocks go forward.
    private const int FewestHours = 23;

    /// <summary>
    /// The same with a row an hour and a column for each series; null if the sheet is not laid out so.
    /// </summary>
    public static Sheet? Turned(Sheet sheet)
    {
        var top = sheet.Rows.Take(Sheet.HeaderDepth).ToList();
        var first = top.FindIndex(IsHours);
        if (first < 1 || HasDatedRows(top[first..]) || !top.Take(first).SelectMany(DatesIn).Any())
        {
            return null;
        }

        var (names, rows, titles) = (
            new OrderedDictionary<(string Name, int Twin), Cell>(),
            new List<SheetRow>(),
            new List<SheetRow>()
        );
        var order = DateOrders.Settle(sheet.Rows.SelectMany(DatesIn).Select(date => date.Stamp), isHourly: true);
        for (var at = 0; at < sheet.Rows.Count; at++)
        {
            if (!IsHours(sheet.Rows[at]))
            {
                titles.Add(sheet.Rows[at]);
                continue;
            }

            var (header, date) = (sheet.Rows[at], DateOf(titles, order, new(sheet.Name, sheet.Rows[at].Number)));
            var hours = TimeLayout.HourColumns(header, FewestHours);
            var series = sheet.Rows.Skip(at + 1).TakeWhile(row => IsSeries(row, hours) && !IsHours(row)).ToList();
            var byName = series
                .GroupBy(row => NameOf(row, hours[0].Column))
                .SelectMany(twins => twins.Select((row, twin) => KeyValuePair.Create((Name: twins.Key, twin), row)))
                .ToDictionary();
            byName.Keys.ToList().ForEach(key => names.TryAdd(key, new(key.Name)));
            rows.AddRange(
                from hour in hours
                where series.Exists(row => !row[hour.Column].IsEmpty)
                select new SheetRow(
                    series[0].Number,
                    [
                        new(date),
                        header[hour.Column],
                        .. names.Keys.Select(name => byName.GetValueOrDefault(name)?[hour.Column] ?? Cell.Empty),
                    ]
                )
            );
            at += series.Count;
            titles.Clear();
        }

        // The titles stay, as one cell each, since they may name a zone.
        var kept = top.Take(first)
            .Select(row =>
                row with
                {
                    Cells = [new($"Title: {string.Join(' ', row.Cells.Select(cell => cell.Text))}")],
                }
            );
        return sheet with
        {
            Rows = [.. kept, new(top[first].Number, [new("date"), new("hour"), .. names.Values]), .. rows],
        };
    }

    /// <summary>Hours rise from cell to cell, as whole-number prices do not.</summary>
    private static bool IsHours(SheetRow row) =>
        row.Cells.Length >= FewestHours
        && TimeLayout.HourColumns(row, FewestHours).ConvertAll(hour => hour.Label.Number ?? hour.Label.Seconds)
            is [0 or 1 or 900 or 1800 or 3600, ..] hours
        && hours.Zip(hours.Skip(1)).Count(pair => pair.Second > pair.First) >= hours.Count - 3;

    /// <summary>A row a day has its date beside its hours.</summary>
    /// <param name="rows">From the hours' header on.</param>
    private static bool HasDatedRows(List<SheetRow> rows)
    {
        var hours = TimeLayout.HourColumns(rows[0], FewestHours);
        return DateColumns.Spread([.. rows.Select(row => row with { Cells = [.. row.Cells.Take(hours[0].Column)] })])
                is not null
            || rows.Skip(1)
                .Where(row => IsSeries(row, hours))
                .SelectMany(row => row.Cells.Take(hours[0].Column))
                .Any(cell => StampText.Parse(cell.Text) is { IsMonth: false });
    }

    private static bool IsSeries(SheetRow row, List<(int Column, HourLabel Label)> hours) =>
        hours.Count(hour => NumberText.Of(row[hour.Column].Text).IsNumber) >= FewestHours / 2;

    /// <summary>All the words before its hours, such as an area and a unit.</summary>
    private static string NameOf(SheetRow row, int firstHour) =>
        string.Join(
            ' ',
            row.Cells.Take(firstHour)
                .Where(cell => !cell.IsEmpty && !NumberText.Of(cell.Text).IsNumber)
                .Select(cell => cell.Text)
                .DefaultIfEmpty("value")
        );

    private static IEnumerable<(StampText Stamp, bool IsAlone, string Text)> DatesIn(SheetRow row) =>
        from cell in row.Cells
        from match in DateText().Matches(cell.Text)
        let stamp = StampText.Parse(match.Value)
        where stamp is not null
        select (stamp.Value, match.Length == cell.Text.Length, match.Value);

    /// <summary>
    /// A date that has a cell to itself goes before one in a sentence, which may be the day of issue.
    /// </summary>
    private static string DateOf(List<SheetRow> titles, DateOrder? order, Place place)
    {
        var all = titles.SelectMany(DatesIn).ToList();
        return (all.Exists(date => date.IsAlone) ? all.FindAll(date => date.IsAlone) : all)
            .DistinctBy(date => date.Stamp)
            .ToList() switch
        {
            [var only] when order is { } known && only.Stamp.Date(known) is { } date => $"{date:uuuu-MM-dd}",
            [var only] => throw new BadInputException(place, DateOrders.Refusal(only.Text)),
            var dates => throw new BadInputException(
                place,
                $"The titles above these hours hold {dates.Count} dates. Give the day of delivery a cell of its own."
            ),
        };
    }

    [GeneratedRegex(
        @"(?<![0-9])([0-9]{1,4} ?[-/.년年] ?[0-9]{1,2} ?[-/.월月] ?[0-9]{1,4}[일日]?|[0-9]{1,2}\.? \p{L}{3,9} [0-9]{4}|\p{L}{3,9} [0-9]{1,2}, [0-9]{4}|^20[0-9]{6}$)(?![0-9])"
    )]
    private static partial Regex DateText();
}
