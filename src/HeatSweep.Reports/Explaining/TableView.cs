using HeatSweep.Files;

namespace HeatSweep.Reports;

/// <summary>A table as texts with their styles, for the report and the page alike.</summary>
internal sealed record TableView(
    string Title,
    string Note,
    string File,
    int Left,
    IReadOnlyList<HeadingView> Columns,
    IReadOnlyList<IReadOnlyList<CellView>> Rows
)
{
    /// <summary>Null if it has no rows.</summary>
    public static TableView? Of(ShownTable? whole, int mostRows)
    {
        if (whole?.First(mostRows) is not { Count: > 0 } table)
        {
            return null;
        }

        var classes = table
            .Columns.Select(column =>
                $"{Json.Word(column.Need)}{(column.IsNumber ? " n" : column.Measure == Measure.Month ? " month" : "")}"
            )
            .ToList();
        return new(
            table.Title,
            table.Note,
            table.File,
            table.Left,
            [.. table.Columns.Zip(classes, (column, style) => new HeadingView(column.Heading, column.Unit, style))],
            [.. table.Rows().Select(row => row.Zip(classes, (text, style) => new CellView(text, style)).ToList())]
        );
    }
}

internal sealed record HeadingView(string Heading, string Unit, string Class);

internal sealed record CellView(string Text, string Class);

/// <summary>What the page shows of a sweep. It comes from the report's own code, so the two cannot disagree.</summary>
internal sealed record PageView(IReadOnlyList<string> Findings, IReadOnlyList<TableView> Tables)
{
    private const int MostRows = 100;

    public static PageView Of(SweepResults results) =>
        new(
            [
                .. results
                    .Scenarios.Where(row => row.Error is not null)
                    .Take(1)
                    .Select(row => $"{row.Spec.Label} failed: {row.Error}"),
                .. new Conclusions(results).Sentences(),
            ],
            [.. new ShownTables(results).Leading.Select(table => TableView.Of(table, MostRows)!)]
        );
}
