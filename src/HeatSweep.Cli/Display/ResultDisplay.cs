using HeatSweep.Reports;
using static HeatSweep.Reports.Wording;

namespace HeatSweep.Cli;

/// <summary>The closing tables.</summary>
internal sealed class ResultDisplay(Terminal terminal)
{
    private const int MostRows = 60;
    private const int MostTroubles = 10;

    public void Show(SweepResults results)
    {
        var info = results.Case;
        terminal.Print(
            $"{results.Name}: {(info.Name.Length > 0 && info.Name != results.Name ? $"{info.Name}, " : "")}{info.FirstHour} to {info.LastHour}"
        );
        terminal.Print();
        foreach (var table in new ShownTables(results).Leading)
        {
            Show(table);
            terminal.Print();
        }

        new Conclusions(results).Sentences().ToList().ForEach(sentence => terminal.Print(sentence));
        foreach (var row in results.Scenarios.Where(results.IsOutOfBalance).Take(results.IsStudy ? 1 : MostTroubles))
        {
            terminal.Print();
            ShowImbalance(
                results.Scenarios.Count > 1 ? $"The scenario {row.Spec.Label}" : "The plan",
                row.Figures!,
                info.HeatUnit
            );
        }
    }

    /// <summary>Failures and missed gaps, on standard error, so that a script's log has them too.</summary>
    public void WarnOf(SweepResults results)
    {
        foreach (var row in results.Scenarios.Where(row => row.Status == Reports.Status.Failed).Take(MostTroubles))
        {
            terminal.Error($"{row.Spec.Label} failed: {row.Error}");
        }

        if (results.Scenarios.Where(row => row.Status == Reports.Status.GapMissed).ToList() is { Count: > 0 } missed)
        {
            terminal.Warn(
                $"{(results.Scenarios.Count == 1 ? "The plan" : Count(missed.Count, "scenario"))} missed the gap that was asked for. The gap proven is at most {Percent(missed.Max(row => row.Figures!.Gap))}."
            );
        }
    }

    private void Show(ShownTable whole)
    {
        var table = whole.First(MostRows);
        if (table.Count > 0)
        {
            var expendable = table
                .Columns.Index()
                .Where(column => column.Item.Need != Need.Always)
                .OrderByDescending(column => column.Item.Need);
            terminal.Table(
                [.. table.Columns.Select(column => column.IsNumber ? $">{column.Title}" : column.Title)],
                table.Rows(),
                [.. expendable.Select(column => column.Index)]
            );
        }

        if (table.Left > 0)
        {
            terminal.Print($"… and {table.Left:N0} more in {table.File}.");
        }
    }

    private void ShowImbalance(string what, Figures figures, string unit)
    {
        terminal.Print($"{what} {Trouble(figures, unit)}.");
        Troubles(figures, unit).ToList().ForEach(line => terminal.Print($"  {line}"));
        if (figures.Imbalances.Sum(run => run.Amount) < figures.Shortfall + figures.Surplus - 1e-6)
        {
            terminal.Print("  These are the largest. summary.json lists more, and plan.csv has every hour.");
        }
    }
}
