using HeatSweep.Files;
using static HeatSweep.Reports.Measure;
using static HeatSweep.Reports.Need;

namespace HeatSweep.Reports;

/// <summary>A sweep's tables as people see them. Money is before any imbalance penalty.</summary>
internal sealed class ShownTables(SweepResults results)
{
    private const string ResultsFile = "results.csv";

    /// <summary>The table that answers a study's question; null for a plain sweep.</summary>
    public ShownTable? Answer =>
        results switch
        {
            { Bottlenecks: { } bottlenecks } => Bottlenecks(bottlenecks),
            { Sensitivity: { } sensitivity } => Swings(sensitivity.OperatingSwings ?? sensitivity.Swings),
            { Failures: { } failures } => Failures(failures),
            { Investments: { } investments } => Investments(investments.Tried),
            { Risks: { } risks } => Risks(results.OperatingRisks ?? risks),
            _ => null,
        };

    /// <summary>A study tells of its reference alone, since its other scenarios are only its means.</summary>
    private IEnumerable<ScenarioResult> Told => results.Scenarios.Take(results.IsStudy ? 1 : int.MaxValue);

    private bool IsSweep => results.Scenarios.Count > 1;

    /// <param name="withValues">A column for each varied key, to sort and chart by.</param>
    public ShownTable Comparison(bool withValues = false)
    {
        var table = Of(results.Scenarios).Text("Scenario", row => row.Spec.Label);
        foreach (var (index, key) in results.Varied.Index().Where(_ => withValues))
        {
            table.Add(key, Measure.Setting, row => row.Spec.Values[index]);
        }

        var isPenalised = results.Scenarios.Any(row => row.Figures is { IsImbalanced: true, Totals: not null });
        return table
            .UnlessZero("Transfer", Heat, row => row.Figures?.Transfer, Spare)
            .Number("Transfer index", Measure.Index, row => IsSweep ? row.TransferIndex : null, Spare)
            .Number(
                isPenalised ? "Profit before penalty" : "Profit",
                Money,
                row => row.Figures?.OperatingProfit,
                IsSweep ? Wanted : Need.Always
            )
            .Number(
                results.IsIndexOfCost ? "Cost index" : "Profit index",
                Measure.Index,
                row => IsSweep && !isPenalised ? row.ProfitIndex : null,
                Spare
            )
            .Number("Gap", Share, row => row.Figures?.Gap, Spare)
            .UnlessZero("Heat not served", Heat, row => row.Figures?.Shortfall, Wanted)
            .Number("Difference", Change, row => row.IsReference ? null : row.ShownDelta?.Value)
            .Interval("Proven interval", row => row.IsReference ? null : row.ShownDelta, Wanted)
            .Text("Verdict", row => IsSweep ? Verdict(row) : null)
            .Text(
                "Status",
                row => Wording.Status(row.Status) + (row.Reused ? ", reused" : ""),
                results.Scenarios.All(row => row.Figures is not null) ? Spare : Wanted
            )
            .Table(IsSweep ? "Scenarios" : "Result", ResultsFile);
    }

    public ShownTable Changes() =>
        Of(results.Scenarios.Where(row => IsSweep && !row.IsReference))
            .Text("Scenario", row => row.Spec.Label)
            .Text("Against the reference", row => ChangeWords.Of(row, results.ReferenceOf(row) ?? results.Scenarios[0]))
            .Table("What each scenario changed", ResultsFile);

    public ShownTable Limits() =>
        Of(Told.SelectMany(row => row.Figures?.Limits ?? [], (row, period) => (row.Spec.Label, Of: period)))
            .Text("Scenario", row => IsSweep ? row.Label : null)
            .Text("Limit", row => row.Of.Limit)
            .Text("Counts", row => Json.Word(row.Of.What), Spare)
            .Text("Period", row => row.Of.Period, Wanted)
            .Number("Min", Amount, row => row.Of.Min, Wanted)
            .Number("Max", Amount, row => row.Of.Max, Wanted)
            .Number("Total", Amount, row => row.Of.Total)
            .UnlessZero("Miss", Amount, row => row.Of.Miss)
            .Number("Price", Money, row => row.Of.Price)
            .Table("Limits", "each scenario's limit_totals.csv");

    /// <summary>A case that neither labels its fuels nor gives their CO₂ has nothing to tell here.</summary>
    public ShownTable Fuels() =>
        Of(
                from row in Told
                let fuels = row.Figures?.Fuels ?? []
                where fuels.Any(use => use.Fuel.Length > 0 || use.Co2 != 0)
                from use in fuels
                where use.FuelUsed != 0
                select (row.Spec.Label, Use: use)
            )
            .Text("Scenario", row => IsSweep ? row.Label : null)
            .Text("Fuel", row => row.Use.Fuel.Length > 0 ? row.Use.Fuel : "(no label)")
            .Number("Used", Amount, row => row.Use.FuelUsed)
            .Number("CO₂", Amount, row => row.Use.Co2)
            .Table("Fuel and CO₂", "each scenario's summary.json");

    public ShownTable Costs()
    {
        var table = Of(results.Scenarios.Where(row => row.Figures?.Totals is not null))
            .Text("Scenario", row => row.Spec.Label);
        foreach (var kind in Enum.GetValues<MoneyKind>())
        {
            table.UnlessZero(Waterfall.NameOf(kind), Money, row => row.Figures!.Totals!.Money.GetValueOrDefault(kind));
        }

        return table
            .Number("Operating profit", Money, row => row.Figures!.OperatingProfit)
            .UnlessZero("Imbalance penalty", Money, row => row.Figures!.Profit - row.Figures.OperatingProfit)
            .UnlessZero("Fuel used", Amount, row => row.Figures!.Totals!.FuelUsed)
            .UnlessZero("CO₂", Amount, row => row.Figures!.Totals!.Co2)
            .Table("Costs", "each scenario's summary.json");
    }

    public ShownTable Assets() =>
        Of(
                results.Scenarios.SelectMany(
                    row => row.Figures?.Totals?.Assets ?? [],
                    (row, asset) => (row.Spec.Label, Of: asset)
                )
            )
            .Text("Scenario", row => row.Label)
            .Text("Asset", row => row.Of.Asset)
            .Text("Kind", row => row.Of.Kind)
            .Number("Heat", Heat, row => row.Of.Heat)
            .Number("Power", Power, row => row.Of.Power)
            .Number("Fuel used", Amount, row => row.Of.FuelUsed)
            .Number("CO₂", Amount, row => row.Of.Co2)
            .Number("Hours on", Measure.Hours, row => row.Of.HoursOn)
            .Number("Starts", Count, row => row.Of.Starts)
            .Number("Hours full", Measure.Hours, row => row.Of.HoursFull)
            .Number("Power sales", Money, row => row.Of.Revenue)
            .Number("Cost", Money, row => row.Of.Cost)
            .Table("Assets", "each scenario's assets.csv");

    public ShownTable Months() =>
        Of(results.Scenarios.SelectMany(row => row.Figures?.Months ?? [], (row, month) => (row.Spec.Label, Of: month)))
            .Text("Scenario", row => row.Label)
            .Add("Month", Month, row => row.Of.Month)
            .Number("Operating profit", Money, row => row.Of.Profit + row.Of.Penalty)
            .Number("Heat from sources", Heat, row => row.Of.SourceHeat)
            .Number("Heat from boilers", Heat, row => row.Of.BoilerHeat)
            .Number("Heat from CHPs", Heat, row => row.Of.ChpHeat)
            .Number("Power", Power, row => row.Of.Power)
            .Number("Transfer", Heat, row => row.Of.Transfer)
            .Table("Months", "monthly.csv");

    public ShownTable Imbalances() =>
        Of(results.Scenarios.SelectMany(row => row.Figures?.Imbalances ?? [], (row, run) => (row.Spec.Label, Run: run)))
            .Text("Scenario", row => row.Label)
            .Text("Node", row => row.Run.Node)
            .Text("Kind", row => Json.Word(row.Run.Kind))
            .Add("First hour", Measure.Setting, row => row.Run.FirstHour)
            .Number("Hours", Measure.Hours, row => row.Run.Hours)
            .Number("Amount", Heat, row => row.Run.Amount)
            .Number("Peak", HeatFlow, row => row.Run.Peak)
            .Text("At their limits", row => string.Join("; ", row.Run.AtLimit))
            .Table("Out of balance", "each scenario's summary.json");

    /// <summary>Where a penalty is paid, no bound holds for the difference before it.</summary>
    private static string? Verdict(ScenarioResult row) =>
        row.Delta is null ? null
        : row.IsReference ? "reference"
        : row.OperatingDelta is null ? Wording.Verdict(row.Delta)
        : row.Figures!.Shortfall > 0 ? "short of heat"
        : row.Figures.IsImbalanced ? "out of balance"
        : "in balance";

    private TableMaker<T> Of<T>(IEnumerable<T> rows) => new(rows, results.Case);

    private ShownTable Bottlenecks(IEnumerable<Bottleneck> links) =>
        Of(links)
            .Text("Links", link => link.Name)
            .Number("Hours full", Measure.Hours, link => link.HoursFull, Spare)
            .Number("Capacity added", HeatFlow, link => link.CapacityAdded, Wanted)
            .Text("Link by link", link => link.Links.Count > 1 ? link.AddedByLink : null, Spare)
            .Number("Gain", Money, link => link.Gain.Value)
            .Number("Gain per unit", MoneyPerHeatFlow, link => link.GainPerUnit)
            .Interval("Proven interval", link => link.Gain, Spare)
            .Text("Verdict", link => link.Gain.IsNone ? "no gain"
                : link.Gain.CannotTell ? "cannot tell"
                : "proven")
            .Table("Links by gain", "bottlenecks.csv");

    private ShownTable Swings(IEnumerable<Swing> swings) =>
        Of(swings)
            .Text("Input", swing => swing.Key)
            .Number("Lowered", Change, swing => swing.Down.Value)
            .Interval("Its proven interval", swing => swing.Down, Spare)
            .Number("Raised", Change, swing => swing.Up.Value)
            .Interval("Its proven interval", swing => swing.Up, Spare)
            .Number("Swing", Money, swing => swing.Width, Wanted)
            .Table("Inputs by swing", "sensitivity.csv");

    private ShownTable Failures(IEnumerable<Failure> failures) =>
        Of(failures)
            .Text("Without", failure => failure.Asset)
            .Number("Heat not served", Heat, failure => failure.Unserved)
            .UnlessZero("Proven unavoidable", Heat, failure => failure.Unavoidable, Spare)
            .UnlessZero("Hours short", Measure.Hours, failure => failure.HoursShort, Wanted)
            .UnlessZero("Peak short", HeatFlow, failure => failure.PeakShort, Spare)
            .Text("Worst node", failure => failure.WorstNode, Wanted)
            .Number("Extra cost", Money, failure => failure.ExtraCost)
            .Table("Failures", "failures.csv");

    private ShownTable Investments(IEnumerable<Investment> sets) =>
        Of(sets)
            .Text("Options", set => set.Options)
            .Number("Investment", Money, set => set.Amount, Wanted)
            .Number("Yearly gain", Money, set => set.YearlyGain, Spare)
            .Number("Net a year", Change, set => set.NetYearly.Value)
            .Interval("Proven interval", set => set.NetYearly, Spare)
            .Number("Present value", Money, set => set.Npv, Spare)
            .Number("Years to pay back", Amount, set => set.PaybackYears)
            .Table("Investments", "investments.csv");

    private ShownTable Risks(IReadOnlyList<Risk> risks) =>
        Of(risks)
            .Text("Scenario", risk => risk.Label)
            .Number("Mean profit", Money, risk => risk.Mean, risks.Count > 1 ? Wanted : Need.Always)
            .Number("1 in 10 under", Money, risk => risk.P10, Wanted)
            .Number("Median", Money, risk => risk.P50, Spare)
            .Number("1 in 10 over", Money, risk => risk.P90, Wanted)
            .Number("Worst", Money, risk => risk.Worst, Spare)
            .Number("Mean difference", Change, risk => risk == risks[0] ? null : risk.DeltaMean)
            .Number("Standard error", Money, risk => risk == risks[0] ? null : risk.DeltaError, Spare)
            .Number("Chance better", Share, risk => risk == risks[0] ? null : risk.ChanceBetter)
            .Table("Risk", "risk.csv");
}
