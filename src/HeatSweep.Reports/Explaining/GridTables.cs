using HeatSweep.Model;
using static HeatSweep.Reports.Measure;
using static HeatSweep.Reports.Need;

namespace HeatSweep.Reports;

/// <summary>The power side of some scenarios as tables.</summary>
internal sealed class GridTables(SweepResults results, IEnumerable<ScenarioResult> told)
{
    private const string File = "each scenario's summary.json";

    public IEnumerable<ShownTable> All => [Meters(), Reserves(), Peaks()];

    public ShownTable Meters() =>
        Of(grid => grid.Meters)
            .Text("Meter", row => row.Of.Meter)
            .Number("Bought", Power, row => row.Of.Bought)
            .Number("Its cost", Money, row => row.Of.Cost, Wanted)
            .Number(
                "Mean price",
                MoneyPerPower,
                row => row.Of.Bought > 0 ? (row.Of.Cost + row.Of.PeakCost) / row.Of.Bought : null,
                Spare
            )
            .UnlessZero("Sold", Power, row => row.Of.Sold)
            .UnlessZero("Its revenue", Money, row => row.Of.Revenue, Wanted)
            .UnlessZero("Own use", Power, row => row.Of.OwnUse, Spare)
            .Number("Highest purchase", PowerFlow, row => row.Of.Peak, Wanted)
            .UnlessZero("Peak charges", Money, row => row.Of.PeakCost, Wanted)
            .UnlessZero("Beyond its limits", Power, row => row.Of.Excess)
            .Table(
                "Meters",
                File,
                "Cost and revenue are after fees. The mean price of what is bought has the peak charges in it too. Own use is made and used behind the meter, and pays no fee."
            );

    public ShownTable Peaks() =>
        Of(grid => grid.Peaks)
            .Text("Meter", row => row.Of.Meter)
            .Text("Period", row => row.Of.Period)
            .Number("Peak", PowerFlow, row => row.Of.Peak)
            .Text("First reached", row => row.Of.Hour, Spare)
            .Number("At the peak", Measure.Hours, row => row.Of.Hours, Spare)
            .Number("Charge", Money, row => row.Of.Cost)
            .Table(
                "Peaks",
                File,
                "The plan knows each period in advance. In operation, one hour above its peak would raise the charge."
            );

    public ShownTable Reserves() =>
        Of(grid => grid.Reserves)
            .Text("Reserve", row => row.Of.Reserve)
            .Text("Direction", row => row.Of.Direction, Spare)
            .Number("Held in", Measure.Hours, row => row.Of.Hours, Wanted)
            .Number("Mean then", PowerFlow, row => row.Of.Hours > 0 ? row.Of.Held / row.Of.Hours : null)
            .Number("Most", PowerFlow, row => row.Of.Most, Spare)
            .UnlessZero("Called", Power, row => row.Of.Called, Spare)
            .Number("Earned", Money, row => row.Of.Earned)
            .Table(
                "Reserves",
                File,
                "Holding a reserve changes how plants run, so it can be worth less than it earns. Set the case against reserves.*.max=0 for that. Every bid is taken to be accepted."
            );

    private TableMaker<(string Label, T Of)> Of<T>(Func<GridTotals, IEnumerable<T>> part)
    {
        var rows = told.SelectMany(
            row => row.Figures?.Totals?.Grid is { } grid ? part(grid) : [],
            (row, own) => (row.Spec.Label, Of: own)
        );
        return new TableMaker<(string Label, T Of)>(rows, results.Case).Text("Scenario", row =>
            results.Scenarios.Count > 1 ? row.Label : null
        );
    }
}
