using HeatSweep.Files;
using static HeatSweep.Reports.Measure;
using static HeatSweep.Reports.Need;

namespace HeatSweep.Reports;

/// <summary>A sweep's tables as people see them. Money is as <see cref="MoneyWords"/> puts it.</summary>
internal sealed class ShownTables(SweepResults results)
{
    private const string ResultsFile = "results.csv";

    private readonly MoneyWords _words = new(results);

    /// <summary>The table that answers a study's question; null for a plain sweep.</summary>
    public ShownTable? Answer => new AnswerTables(results, _words).Answer;

    public ShownTable BreakEvens => new AnswerTables(results, _words).BreakEvens();

    /// <summary>Null unless it is a single scenario.</summary>
    public BudgetTables? Budget => results.Budget is { } budget ? new(results, _words, budget) : null;

    public GridTables Grid => new(results, Told);

    /// <summary>Those that a terminal or the page shows with the findings.</summary>
    public IEnumerable<ShownTable> Leading =>
        (
            (ShownTable?[])
                [
                    Inputs(),
                    Answer is { Count: > 0 } answer ? answer : Comparison(),
                    BreakEvens,
                    Budget?.Items(),
                    Budget?.Plants(),
                    Budget is null ? null : Grid.Meters(),
                    Budget is null ? null : Grid.Reserves(),
                ]
        )
            .OfType<ShownTable>()
            .Where(table => table.Count > 0);

    /// <summary>A study tells of its reference alone, since its other scenarios are only its means.</summary>
    private IEnumerable<ScenarioResult> Told => results.Scenarios.Take(results.IsStudy ? 1 : int.MaxValue);

    private List<Totals> AllTotals => [.. results.Scenarios.Select(row => row.Figures?.Totals).OfType<Totals>()];

    private bool IsSweep => results.Scenarios.Count > 1;

    /// <param name="withValues">A column for each varied key, to sort and chart by.</param>
    public ShownTable Comparison(bool withValues = false)
    {
        var table = Of(results.Scenarios).Text("Scenario", row => row.Spec.Label);
        foreach (var (index, key) in results.Varied.Index().Where(_ => withValues))
        {
            table.Add(key, Measure.Setting, row => row.Spec.Values[index]);
        }

        var (isCapped, compared) = (results.CapsTransfer(), new DifferenceWords(results, _words));
        var whole = results.Scenarios is [{ Figures: { } first }, ..] ? first.OperatingNet : 0;
        var hasIndex = IsSweep && _words.Signed(whole) > 0 && results.Scenarios.All(row => row.OperatingDelta is null);
        return table
            .Number("Transfer", Heat, row => isCapped ? TransferOf(row) : null, Spare)
            .Number("Transfer index", Measure.Index, row => isCapped && IsSweep ? row.TransferIndex : null, Spare)
            .UnlessZero("Capital", Money, row => row.Figures?.Capital, Spare)
            .Number(
                _words.Heading,
                Money,
                row => _words.Signed(row.Figures?.OperatingNet),
                IsSweep ? Wanted : Need.Always
            )
            .Number(
                $"{_words.Heading} index",
                Measure.Index,
                row => hasIndex && isCapped ? 100 * row.Figures?.OperatingNet / whole : null,
                Spare
            )
            .Number("Cost of heat", MoneyPerHeat, row => isCapped && IsSweep ? null : row.Figures?.HeatCost, Spare)
            .Number("Gap", Share, row => row.Figures?.Gap, Spare)
            .UnlessZero("Heat not served", Heat, row => row.Figures?.Shortfall, Wanted)
            .Number(_words.Difference, Change, row => IsCompared(row) ? _words.Signed(row.ShownDelta?.Value) : null)
            .Interval("Proven interval", row => IsCompared(row) ? _words.Signed(row.ShownDelta) : null, Wanted)
            .Text("Verdict", row => IsSweep ? compared.Verdict(row) : null)
            .Text(
                "Status",
                row => Wording.Status(row.Status) + (row.Reused ? ", reused" : ""),
                results.Scenarios.All(row => row.Figures is not null) ? Spare : Wanted
            )
            .Table(IsSweep ? "Scenarios" : "Result", ResultsFile, _words.Basis);

        static bool IsCompared(ScenarioResult row) => row is { IsReference: false, LostOutageHours: 0 };
    }

    public ShownTable Inputs() =>
        Of(results.InputChanges ?? [])
            .Text("Scenario", change => results.Scenarios.Count > 2 ? change.Scenario : null)
            .Text("Input", change => change.Input)
            .Text("Old", change => change.Old)
            .Text("New", change => change.New)
            .Table(
                "Inputs that differ",
                "changes.csv",
                "Old is the reference's. A series is given by its mean over the horizon."
            );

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
            .Text("Unit", row => Wording.UnitName(Wording.MeasureOf(row.Of.What), results.Case), Wanted)
            .UnlessZero("Miss", Amount, row => row.Of.Miss)
            .Number("Price a unit", Money, row => row.Of.IsBroken ? null : row.Of.Price)
            .Text("The price is", row => row.Of.IsBroken ? null
                : row.Of.IsEstimate ? "an estimate"
                : "exact")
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
            .Number("Used", Fuel, row => row.Use.FuelUsed)
            .Number("CO₂", Co2, row => row.Use.Co2)
            .Table("Fuel and CO₂", "each scenario's summary.json");

    public ShownTable Costs()
    {
        var table = Of(results.Scenarios.Where(row => row.Figures?.Totals is not null))
            .Text("Scenario", row => row.Spec.Label);
        foreach (var (name, _, amount) in Waterfall.Kinds(AllTotals))
        {
            table.UnlessZero(name, Money, row => _words.Signed(amount(row.Figures!.Totals!)));
        }

        return table
            .UnlessZero("Capital", Money, row => _words.Signed(-row.Figures!.Capital))
            .UnlessZero("Fixed costs", Money, row => _words.Signed(-row.Figures!.Fixed))
            .Number(_words.Heading, Money, row => _words.Signed(row.Figures!.OperatingNet))
            .Number("Cost of heat", MoneyPerHeat, row => row.Figures!.HeatCost)
            .UnlessZero("Heat not served", Heat, row => row.Figures!.Shortfall)
            .UnlessZero("Fuel used", Fuel, row => row.Figures!.Totals!.FuelUsed)
            .UnlessZero("CO₂", Co2, row => row.Figures!.Totals!.Co2)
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
            .Number("Fuel used", Fuel, row => row.Of.FuelUsed)
            .Number("CO₂", Co2, row => row.Of.Co2)
            .Number("Hours on", Measure.Hours, row => row.Of.HoursOn)
            .Number("Starts", Count, row => row.Of.Starts)
            .Number("Hours full", Measure.Hours, row => row.Of.HoursFull)
            .Number(Wording.Capitalised(Waterfall.EarningsIn(AllTotals)), Money, row => row.Of.Revenue)
            .Number("Cost", Money, row => row.Of.Cost)
            .Number("Full-load hours", Measure.Hours, row => row.Of.FullLoadHours)
            .Number("Cost of heat", MoneyPerHeat, row => row.Of.HeatCost)
            .Table("Assets", "each scenario's assets.csv");

    public ShownTable Months()
    {
        var isCapped = results.CapsTransfer();
        return Of(
                results.Scenarios.SelectMany(
                    row => row.Figures?.Months ?? [],
                    (row, month) => (row.Spec.Label, Of: month)
                )
            )
            .Text("Scenario", row => row.Label)
            .Add("Month", Month, row => row.Of.Month)
            .Number(_words.Heading, Money, row => _words.Signed(row.Of.OperatingNet))
            .Number("Heat from sources", Heat, row => row.Of.SourceHeat)
            .Number("Heat from boilers", Heat, row => row.Of.BoilerHeat)
            .Number("Heat from CHPs", Heat, row => row.Of.ChpHeat)
            .Number("Power", Power, row => row.Of.Power)
            .Number("Transfer", Heat, row => isCapped ? row.Of.Transfer : null)
            .Table("Months", "monthly.csv");
    }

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

    /// <summary>An uncut reference that took over a cut's plan shows what that was a cut of, or the indexes would not add up.</summary>
    private double? TransferOf(ScenarioResult row) =>
        row is { IsReference: true, PlanFrom: { } id, Figures.TargetTransfer: null }
        && results.Scenarios.FirstOrDefault(other => other.Spec.Id == id) is { Figures.TargetTransfer: { } uncut } donor
        && ScenarioSettings.Parse(donor.Spec.Settings).CutBasis == CutBasis.Hourly
            ? uncut
            : row.Figures?.Transfer;

    private TableMaker<T> Of<T>(IEnumerable<T> rows) => new(rows, results.Case);
}
