using HeatSweep.Files;
using static HeatSweep.Files.Wording;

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
            $"{results.Name}: {(info.Name.Length > 0 ? $"{info.Name}, " : "")}{info.FirstHour} to {info.LastHour}"
        );
        terminal.Print();
        if (results.Bottlenecks is { } bottlenecks)
        {
            terminal.Table(
                [
                    "Links",
                    ">Hours full",
                    Header("Added", Measure.HeatFlow),
                    Header("Gain", Measure.Money),
                    ">Per unit added",
                    ">Proven interval",
                ],
                bottlenecks.Select(link =>
                    new[]
                    {
                        link.Name,
                        Number(link.HoursFull),
                        Number(link.CapacityAdded),
                        Number(link.Gain.Value),
                        Number(link.GainPerUnit),
                        Interval(link.Gain),
                    }
                ),
                expendable: [5, 2]
            );
        }
        else
        {
            terminal.Table(
                [
                    "Scenario",
                    Header("Transfer", Measure.Heat),
                    ">Index",
                    Header("Profit", Measure.Money),
                    results.IsIndexOfCost ? ">Cost index" : ">Index",
                    ">Gap",
                    Header("Difference", Measure.Money),
                    "Verdict",
                    "Status",
                ],
                results
                    .Scenarios.Take(MostRows)
                    .Select(
                        (row, index) =>
                            new[]
                            {
                                row.Spec.Label,
                                row.Figures is null ? "" : Number(row.Figures.Transfer),
                                $"{row.TransferIndex:0.0}",
                                row.Figures is null ? "" : Number(row.Figures.Profit),
                                $"{row.ProfitIndex:0.00}",
                                row.Figures is null ? "" : Percent(row.Figures.Gap),
                                row.Delta is null || index == 0 ? "" : Signed(row.Delta.Value),
                                row.Delta is null ? ""
                                : index == 0 ? "reference"
                                : Verdict(row.Delta),
                                Status(row.Status) + (row.Reused ? ", reused" : ""),
                            }
                    ),
                expendable: [6, 7, 1]
            );
            if (results.Scenarios.Count > MostRows)
            {
                terminal.Print($"… and {results.Scenarios.Count - MostRows:N0} more in results.csv.");
            }
        }

        foreach (
            var row in results
                .Scenarios.Where(row => row.Status == Files.Status.Imbalanced)
                .Take(results.Bottlenecks is null ? MostTroubles : 1)
        )
        {
            terminal.Print();
            ShowImbalance(row.Spec.Label, row.Figures!, info.HeatUnit);
        }

        string Header(string name, Measure unit) =>
            UnitName(unit, info) is { Length: > 0 } text ? $">{name} ({text})" : $">{name}";
    }

    public void Show(Summary summary, Figures figures)
    {
        terminal.Table(
            [
                summary.Case.Length > 0 ? summary.Case : "Result",
                $">{Count(summary.Hours, "hour")} from {summary.FirstHour}",
                "",
            ],
            [
                ["Status", Status(summary.Status), ""],
                ["Profit", Number(summary.Profit), summary.Currency],
                ["Proven bound", Number(summary.Bound), summary.Currency],
                ["Gap", Percent(summary.Gap), ""],
                ["Transfer", Number(summary.Transfer), summary.HeatUnit],
                ["Time", $"{summary.Seconds:0.0}", "s"],
            ]
        );
        if (summary.Status == Files.Status.Imbalanced)
        {
            terminal.Print();
            ShowImbalance("The plan", figures, summary.HeatUnit);
        }
    }

    /// <summary>Failures and missed gaps, on standard error, so that a script's log has them too.</summary>
    public void WarnOf(SweepResults results)
    {
        foreach (var row in results.Scenarios.Where(row => row.Status == Files.Status.Failed).Take(MostTroubles))
        {
            terminal.Error($"{row.Spec.Label} failed: {row.Error}");
        }

        if (results.Scenarios.Where(row => row.Status == Files.Status.GapMissed).ToList() is { Count: > 0 } missed)
        {
            terminal.Warn(
                $"{(results.Scenarios.Count == 1 ? "The plan" : Count(missed.Count, "scenario"))} missed the gap that was asked for. The gap proven is at most {Percent(missed.Max(row => row.Figures!.Gap))}."
            );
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
