using HeatSweep.Files;
using static HeatSweep.Reports.Measure;
using static HeatSweep.Reports.Need;

namespace HeatSweep.Reports;

/// <summary>The tables that answer the studies' questions.</summary>
internal sealed class AnswerTables(SweepResults results, MoneyWords words)
{
    /// <summary>Null for a plain sweep.</summary>
    public ShownTable? Answer =>
        results switch
        {
            { Bottlenecks: { } bottlenecks } => Bottlenecks(bottlenecks),
            { Sensitivity: { } sensitivity } => Swings(sensitivity.OperatingSwings ?? sensitivity.Swings),
            { Failures: { } failures } => Failures(failures),
            { Investments: { } investments } => Investments(investments),
            { Risks: { } risks } => Risks(results.OperatingRisks ?? risks),
            _ => null,
        };

    public ShownTable BreakEvens() =>
        Of(results.Investments?.BreakEvens ?? [])
            .Text("Input", found => found.Key)
            .Text("The advice changes if", found => found.Factor is not null ? InvestFindings.Condition(found)
                : found.IsSettled ? "no change from half to twice"
                : "not known")
            .Text("Better then", found =>
                found.ThenBest is { } set
                    ? InvestFindings.NameOf(set) + (found.IsForHeat ? ", which serves more heat" : "")
                    : null
            )
            .Text("Building nothing is better if", found =>
                found is { FactorOfNone: { } factor, ThenBest: not NameList.None }
                    ? InvestFindings.Condition(found with { Factor = factor })
                    : null
            )
            .Table(
                "Break-evens",
                "breakevens.csv",
                "Each input is moved alone. The best set is held against building nothing and the three next best."
            );

    private TableMaker<T> Of<T>(IEnumerable<T> rows) => new(rows, results.Case);

    private ShownTable Bottlenecks(IEnumerable<Bottleneck> links) =>
        Of(links)
            .Text("Links", link => link.Name)
            .Number("Hours full", Measure.Hours, link => link.HoursFull, Spare)
            .Number("Capacity added", HeatFlow, link => link.CapacityAdded, Wanted)
            .Text("Link by link", link => link.Links.Count > 1 ? link.AddedByLink : null, Spare)
            .UnlessZero("More heat served", Heat, link => link.HeatServed)
            .Number("Gain", Change, link => link.OperatingGain ?? link.Gain.Value)
            .Number("Gain per unit", MoneyPerHeatFlow, link => link.OperatingGain is null ? link.GainPerUnit : null)
            .Interval("Proven interval", link => link.OperatingGain is null ? link.Gain : null, Spare)
            .Text("Verdict", link => link.Gain.IsNone ? "no gain"
                : link.HeatServed > 0 ? "serves more heat"
                : link.Gain.CannotTell ? "cannot tell"
                : link.OperatingGain is null ? "proven"
                : "better")
            .Table(
                "Links by gain",
                "bottlenecks.csv",
                $"Gains are for {words.Span}, before what the capacity would cost."
            );

    private ShownTable Swings(IEnumerable<Swing> swings) =>
        Of(swings)
            .Text("Input", swing => swing.Key)
            .Number($"{words.Heading} if lowered", Change, swing => words.Signed(swing.Down.Value))
            .Interval("Its proven interval", swing => words.Signed(swing.Down), Spare)
            .Number($"{words.Heading} if raised", Change, swing => words.Signed(swing.Up.Value))
            .Interval("Its proven interval", swing => words.Signed(swing.Up), Spare)
            .Number("Swing", Money, swing => swing.Width, Wanted)
            .Table(
                "Inputs by swing",
                "sensitivity.csv",
                $"The figures are differences in {words.Noun} over {words.Span}."
            );

    private ShownTable Failures(IEnumerable<Failure> failures) =>
        Of(failures)
            .Text("Without", failure => failure.Asset)
            .Number("Heat not served", Heat, failure => failure.Unserved)
            .UnlessZero("Proven unavoidable", Heat, failure => failure.Unavoidable, Spare)
            .UnlessZero("Hours short", Measure.Hours, failure => failure.HoursShort, Wanted)
            .UnlessZero("Peak short", HeatFlow, failure => failure.PeakShort, Spare)
            .Text("Worst node", failure => failure.WorstNode, Wanted)
            .Number("Extra cost", Money, failure => failure.Unserved > 0 ? null : failure.ExtraCost)
            .Table(
                "Failures",
                "failures.csv",
                $"The figures are for {words.Span}. No cost is given where heat goes unserved, since the fuel that it saves would make the failure look cheap."
            );

    /// <summary>A payback beyond the lifetime never comes.</summary>
    private ShownTable Investments(Investments study) =>
        Of(study.Tried)
            .Text("Options", set => set.Options)
            .UnlessZero("More heat served a year", Heat, set => set.HeatServed)
            .Number("Investment", Money, set => set.Amount, Wanted)
            .Number(words.IsCost ? "Net saving a year" : "Net a year", Change, set => set.Shown.NetYearly.Value)
            .Interval("Proven interval", set => set.Shown.NetYearly, Spare)
            .Number("Present value", Money, set => set.Shown.Npv, Spare)
            .Number(
                "Payback, discounted",
                Years,
                set => set.Shown.DiscountedPaybackYears > set.Lifetime ? null : set.Shown.DiscountedPaybackYears,
                Wanted
            )
            .Number(
                "Payback, undiscounted",
                Years,
                set => set.Shown.PaybackYears > set.Lifetime ? null : set.Shown.PaybackYears,
                Spare
            )
            .Number("IRR", Share, set => set.Shown.Irr, Wanted)
            .Table(
                "Investments",
                "investments.csv",
                $"The best set comes first. Its net is what it gains in a year, less upkeep and capital at {100 * study.DiscountRate:G6}%. A set with no payback does not pay back in its lifetime."
            );

    private ShownTable Risks(IReadOnlyList<Risk> risks)
    {
        var (low, high) = words.IsCost
            ? (Percentile(risk => risk.P90), Percentile(risk => risk.P10))
            : (Percentile(risk => risk.P10), Percentile(risk => risk.P90));
        return Of(risks)
            .Text("Scenario", risk => risk.Label)
            .Number(
                $"Mean {words.Noun}",
                Money,
                risk => words.Signed(risk.Mean),
                risks.Count > 1 ? Wanted : Need.Always
            )
            .Number("1 in 10 under", Money, low, Wanted)
            .Number("Median", Money, Percentile(risk => risk.P50), Spare)
            .Number("1 in 10 over", Money, high, Wanted)
            .Number("Worst", Money, risk => words.Signed(risk.Worst), Spare)
            .Number($"Mean {words.Difference.ToLowerInvariant()}", Change, risk =>
                risk == risks[0] ? null : words.Signed(risk.DeltaMean)
            )
            .Number("Standard error", Money, risk => risk == risks[0] ? null : risk.DeltaError, Spare)
            .Number("Chance better", Share, risk => risk == risks[0] ? null : risk.ChanceBetter)
            .Table("Risk", "risk.csv", words.Basis);

        Func<Risk, double?> Percentile(Func<Risk, double> net) =>
            risk => risk.Draws >= Risk.LeastDrawsForPercentiles ? words.Signed(net(risk)) : null;
    }
}
