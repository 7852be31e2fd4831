using System.Globalization;

namespace HeatSweep.Files;

/// <summary>
/// Where a row's date stands: in one column, with or without its time, or spread over a year, a month and a day.
/// </summary>
/// <param name="First">The one column, or the year's.</param>
internal sealed record DateColumns(int First, int? Month = null, int? Day = null)
{
    private static readonly string[] YearWords =
    [
        "year",
        "yyyy",
        "yr",
        "jahr",
        "år",
        "année",
        "año",
        "anno",
        "vuosi",
        "rok",
        "год",
        "년",
        "연도",
        "年",
    ];
    private static readonly string[] MonthWords =
    [
        "month",
        "mm",
        "mo",
        "m",
        "monat",
        "måned",
        "månad",
        "mois",
        "mes",
        "mese",
        "kk",
        "месяц",
        "월",
        "月",
    ];
    private static readonly string[] DayWords =
    [
        "day",
        "dd",
        "dy",
        "d",
        "tag",
        "dag",
        "jour",
        "día",
        "dia",
        "giorno",
        "pv",
        "день",
        "일",
        "日",
    ];

    public bool Holds(int column) => column == First || column == Month || column == Day;

    /// <summary>
    /// By their headers, in any order; or with none, a year followed by a month and a day. Null if they are not there.
    /// </summary>
    public static DateColumns? Spread(IReadOnlyList<SheetRow> top)
    {
        var named =
            from row in top
            let year = Find(row, YearWords)
            where year is not null && Find(row, MonthWords) is not null
            select new DateColumns(year.Value, Find(row, MonthWords), Find(row, DayWords));
        var inOrder = new DateColumns(0, 1, 2);
        return named.Append(inOrder).FirstOrDefault(columns => top.Any(row => columns.StampOf(row) is not null));

        static int? Find(SheetRow row, string[] words) =>
            Array.FindIndex(row.Cells, cell => words.Contains(cell.Text, Spelling.Names)) is var column and >= 0
                ? column
                : null;
    }

    public string TextOf(SheetRow row)
    {
        if (Month is not { } month)
        {
            // A workbook may store 2024.09 as 2024.0899999999999.
            return row[First] is { IsExact: true, Text.Length: > 15 } number
                ? NumberText.Of(number.Text).Value.ToString("G15", CultureInfo.InvariantCulture)
                : row[First].Text;
        }

        var ofYear = StampText.Month(row[month].Text);
        return row[First].Text is ['1' or '2', _, _, _] && ofYear > 0
            ? $"{row[First].Text}-{ofYear:00}{(Day is { } day ? $"-{row[day].Text}" : "")}"
            : $"{row[First].Text} {row[month].Text}".Trim();
    }

    public StampText? StampOf(SheetRow row) =>
        Month is not null && StampText.Month(row[Month.Value].Text) == 0 ? null : StampText.Parse(TextOf(row));
}
