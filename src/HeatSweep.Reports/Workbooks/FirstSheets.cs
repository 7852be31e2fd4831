using ClosedXML.Excel;
using HeatSweep.Files;

namespace HeatSweep.Reports;

/// <summary>
/// The sheets that release 0.1.0 wrote, which programs may read. All but `about` are hidden from people.
/// </summary>
internal static class FirstSheets
{
    public static void Add(XLWorkbook book, SweepResults results)
    {
        AddSheet(About(results));
        foreach (
            var table in ResultTables
                .Of(results)
                .Where(table => results.Bottlenecks is not null || table.Name is "results" or "monthly")
                .Append(Imbalances(results))
        )
        {
            AddSheet(table).Hide();
        }

        IXLWorksheet AddSheet(ResultTable table) =>
            Sheets.Add(
                book,
                table.Name,
                [
                    .. table.Columns.Select(
                        (column, index) =>
                            new ShownColumn(
                                column.Header,
                                column.Measure,
                                UnitOf(column.Measure, results.Case),
                                Need.Always,
                                [.. table.Rows.Select(row => row[index])]
                            )
                    ),
                ]
            );
    }

    /// <summary>A unit stands in the header, so a column that had none keeps none.</summary>
    private static string UnitOf(Measure measure, CaseInfo info) =>
        measure is Measure.Hours or Measure.Fuel or Measure.Co2 ? "" : Wording.UnitName(measure, info);

    private static ResultTable Imbalances(SweepResults results) =>
        new(
            "imbalances",
            [
                ("scenario", Measure.Text),
                ("node", Measure.Text),
                ("kind", Measure.Text),
                ("first_hour", Measure.Text),
                ("hours", Measure.Hours),
                ("amount", Measure.Heat),
                ("peak", Measure.HeatFlow),
                ("at_limit", Measure.Text),
            ],
            [
                .. from row in results.Scenarios
                from run in row.Figures?.Imbalances ?? []
                select new object?[]
                {
                    row.Spec.Id,
                    run.Node,
                    Json.Word(run.Kind),
                    Time(run.FirstHour),
                    (double)run.Hours,
                    run.Amount,
                    run.Peak,
                    string.Join("; ", run.AtLimit),
                },
            ]
        );

    private static ResultTable About(SweepResults results) =>
        new(
            "about",
            [("item", Measure.Text), ("value", Measure.Text)],
            [
                ["sweep", results.Name],
                ["case", results.Case.Name],
                ["first hour", Time(results.Case.FirstHour)],
                ["last hour", Time(results.Case.LastHour)],
                .. Wording.SharedSettings(results).Select(setting => new object?[] { setting.Key, setting.Value }),
                ["sweep id", results.Id],
                ["case id", results.Case.Id],
                ["HeatSweep version", results.Version],
            ]
        );

    private static DateTime Time(string stamp) =>
        DateTime.ParseExact(stamp[..16], "yyyy-MM-dd HH:mm", System.Globalization.CultureInfo.InvariantCulture);
}
