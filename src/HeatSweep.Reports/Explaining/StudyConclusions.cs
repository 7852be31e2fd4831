using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>A study's findings in plain sentences. None claims more than is proven.</summary>
internal sealed class StudyConclusions(SweepResults results)
{
    private const int MostNamed = 4;

    private string Span => Count(results.Case.Hours, "hour");

    /// <summary>Null for a plain sweep.</summary>
    public List<string>? Sentences() =>
        results switch
        {
            { Bottlenecks: { } bottlenecks } => [.. OfBottlenecks(bottlenecks)],
            { Sensitivity: { } sensitivity } => [.. OfSensitivity(sensitivity), .. OfPenalties()],
            { Failures: { } failures } => [.. OfFailures(failures)],
            { Investments: { } investments } =>
            [
                .. OfInvestments(investments).Select(sentence => sentence + PartOfYear()),
            ],
            { Risks: { } risks } => [.. (results.OperatingRisks ?? risks).SelectMany(OfRisk), .. OfPenalties()],
            _ => null,
        };

    private string Money(double amount) => Round(amount, results.Case.Currency);

    private string Heat(double amount) => Round(amount, results.Case.HeatUnit);

    private string Change(double amount) =>
        Math.Abs(amount) < Difference.Cent
            ? "changes nothing"
            : $"{(amount < 0 ? "costs" : "gains")} {Money(Math.Abs(amount))}";

    private IEnumerable<string> OfBottlenecks(IReadOnlyList<Bottleneck> bottlenecks)
    {
        var (more, unit) = ($"{results.Increase * 100:G6}% more capacity", UnitName(Measure.HeatFlow, results.Case));
        var gaining = bottlenecks.Where(link => link.Gain.Value >= Difference.Cent).ToList();
        if (gaining.Count == 0)
        {
            yield return $"No link was found to gain anything from {more}.";
            yield break;
        }

        var (best, largest, densest) = (
            gaining.MaxBy(link => link.OwnGain)!,
            gaining[0],
            gaining.MaxBy(link => link.GainPerUnit)!
        );
        yield return $"The worst bottleneck is {best.Name}: {more} ({Added(best)}) gains {Money(best.Gain.Value)} over {Span}, or {PerUnit(best)}. It is full in {Count(best.HoursFull, "hour")}.";
        if (largest != best)
        {
            yield return $"The largest gain is from {largest.Name} together ({Added(largest)}): {Money(largest.Gain.Value)}. That is {Money(largest.OwnGain)} more than its links gain apart.";
        }

        yield return densest == best
            ? "It also gains most for the capacity added."
            : $"For the capacity added, {densest.Name} gains most: {PerUnit(densest)}.";
        if (
            gaining.Except([best, largest]).Take(2).Select(link => $"{link.Name} ({Money(link.Gain.Value)})").ToList()
            is [_, ..] next
        )
        {
            yield return $"Next {(next.Count > 1 ? "come" : "comes")} {Listed(next)}.";
        }

        if (results.Scenarios is [{ Status: Status.Imbalanced }, ..])
        {
            yield return "The case as it stands does not balance, so a gain includes any imbalance penalty that it saves.";
        }

        if (gaining.Count(link => link.Gain.CannotTell) is var unsure and > 0)
        {
            yield return $"Each gain is the difference between two verified plans that had the same start and effort. For {Count(unsure, "link")} it is smaller than the gap, so the bounds alone cannot tell it from zero.";
        }

        string Added(Bottleneck link) =>
            Amount(link.CapacityAdded, unit)
            + (link is { Links.Count: > 1, Added: not null } ? $": {link.AddedByLink}" : "");

        string PerUnit(Bottleneck link) =>
            $"{Money(link.GainPerUnit)} for each {(unit.Length > 0 ? unit : "unit")} added";
    }

    private IEnumerable<string> OfSensitivity(Sensitivity sensitivity)
    {
        var (by, swings) = ($"{100 * sensitivity.By:G6}%", sensitivity.OperatingSwings ?? sensitivity.Swings);
        foreach (var (rank, swing) in swings.Take(MostNamed).Index())
        {
            var effects = $"{by} less {Change(swing.Down.Value)}, and {by} more {Change(swing.Up.Value)}";
            yield return rank == 0
                ? $"The input that matters most is {ChangeWords.Subject(swing.Key)} ({swing.Key}): over {Span}, {effects}."
                : $"For {ChangeWords.Subject(swing.Key)}, {effects}.";
        }

        if (
            swings
                .Where(swing => swing is { Down: { CannotTell: true, IsNone: false }, Up.CannotTell: true })
                .Select(swing => swing.Key)
                .ToList()
            is [_, ..] unsure
        )
        {
            yield return $"The effect of {Listed(unsure)} cannot be told from zero.";
        }

        if (swings.All(swing => swing.Key.Split('.')[0] is Files.Schema.Demand or Files.Schema.Series or "settings"))
        {
            yield return "Costs that the plants have as plain numbers were not varied. Name one as a key, such as boilers.*.cost, to try it.";
        }
    }

    private IEnumerable<string> OfPenalties()
    {
        if (results.Scenarios.Where(row => row.Figures is { IsImbalanced: true }).ToList() is [_, ..] imbalanced)
        {
            var worst = imbalanced.MaxBy(row => row.Figures!.Shortfall)!;
            var unserved =
                worst.Figures!.Shortfall > 0
                    ? $"; in {worst.Spec.Label}, {Heat(worst.Figures.Shortfall)} of heat is not served"
                    : "";
            yield return $"{Count(imbalanced.Count, "scenario does", "scenarios do")} not balance{unserved}. The figures here count that heat as sold, and are before its penalty; those of the CSV files are after it.";
        }
    }

    private IEnumerable<string> OfFailures(IReadOnlyList<Failure> failures)
    {
        var critical = failures.Where(failure => failure.Unserved > 0).ToList();
        if (critical is [var worst, ..])
        {
            yield return $"Heat goes unserved without any one of {(critical.Count < failures.Count ? $"{critical.Count:N0} of " : "")}the {Count(failures.Count, "asset")}: {Listed(critical.Select(failure => failure.Asset))}.";
            yield return $"The worst to lose is {worst.Asset}: {Heat(worst.Unserved)} is not served, in {Count(worst.HoursShort, "hour")}, and most of it at {worst.WorstNode}. {Proof(worst)}";
        }
        else if (failures.Count > 0)
        {
            yield return $"No more heat goes unserved without any one of the {Count(failures.Count, "asset")}.";
        }

        if (failures.Except(critical).MaxBy(failure => failure.ExtraCost) is { ExtraCost: >= Difference.Cent } dearest)
        {
            yield return $"Of those that the network can do without, {dearest.Asset} is dearest to lose: {Money(dearest.ExtraCost)} over {Span}.";
        }

        if (critical.Exists(failure => failure.ExtraCost < 0))
        {
            yield return "Heat that is not served burns no fuel and still counts as sold, so such a failure's extra cost can be negative. Add the lost sales to it.";
        }

        if (results.Scenarios is [{ Figures.Shortfall: > 0 and var already }, ..])
        {
            yield return $"The intact case lacks {Heat(already)} already. The heat not served is what a failure adds to that; the hours, the peak and the node are of all the shortfall.";
        }

        yield return "Each plan knew of its failure from the first hour, and could fill tanks and start plants ahead. A sudden failure can be worse.";

        string Proof(Failure failure) =>
            failure.Unavoidable >= 0.999 * failure.Unserved ? "That is proven to be unavoidable."
            : failure.Unavoidable > 0 ? $"Of that, {Heat(failure.Unavoidable)} is proven to be unavoidable."
            : "It is not proven that no plan could serve it.";
    }

    private IEnumerable<string> OfInvestments(Investments study)
    {
        if (study.Tried is not [var best, ..])
        {
            yield break;
        }

        if (results.Scenarios[0].Figures is { IsImbalanced: true } unbuilt)
        {
            var penalty = (unbuilt.OperatingProfit - unbuilt.Profit) * Investments.HoursPerYear / results.Case.Hours;
            yield return $"With nothing built, the case {Trouble(unbuilt, results.Case.HeatUnit)}. Up to {Money(penalty)} a year of any gain below is the penalty for that, which is no real money unless imbalance_penalty is set to what it truly costs.";
        }

        if (study.Tried.Count + study.Untried == 1)
        {
            yield return "Build nothing: no option is within the budget.";
            yield break;
        }

        var within = study.Budget is { } budget ? $" within {Money(budget)}" : "";
        var payback = best.PaybackYears is { } years
            ? $", and pays back in {(years < 1 ? "under a year" : $"{years:0.0} years")}"
            : "";
        yield return best.Options == Files.NameList.None
            ? $"Build nothing: no set of options{within} was found to pay at a discount rate of {100 * study.DiscountRate:G6}%."
            : $"Build {best.Options}, the best set found{within}. It costs {Money(best.Amount)}, nets {Money(best.NetYearly.Value)} a year at a discount rate of {100 * study.DiscountRate:G6}%{payback}.";

        // Both are set against the same plan with nothing built, so that plan's own gap does not come between them.
        var slack = best.NetYearly.Value - best.NetYearly.Low;
        var rivals = study
            .Tried.Skip(1)
            .Where(other => Highest(other, slack) >= best.NetYearly.Value - Difference.Cent)
            .Select(other => other.Options)
            .ToList();
        if (rivals.Count > 0)
        {
            yield return $"{Count(rivals.Count, "set")} cannot be told from it: {Listed(rivals)}.";
        }
        else if (study.Tried is [_, var second, ..])
        {
            yield return $"The next best, {(second.Options == Files.NameList.None ? "building nothing" : second.Options)}, nets {Money(best.NetYearly.Value - second.NetYearly.Value)} a year less, and is proven to be worse.";
        }

        var alone = study
            .Tried.Where(set =>
                set.Options != Files.NameList.None
                && !set.Options.Contains(Files.NameList.Joint, StringComparison.Ordinal)
            )
            .ToList();
        if (alone.Count > 1)
        {
            yield return $"Built alone, the options net {Listed(alone.Select(set => $"{Money(set.NetYearly.Value)} ({set.Options})"))} a year.";
        }

        if (study.Tried.MaxBy(set => set.Npv) is { } longest && longest.Npv > best.Npv + Difference.Cent)
        {
            yield return $"The present value of {longest.Options} is higher only because it runs over a longer lifetime. Compare sets by their net a year.";
        }

        if (study.Untried > 0)
        {
            yield return study.MostOfUntried is not { } most
                ? $"No bound is known for the {Count(study.Untried, "set")} not tried."
                : $"Of the {Count(study.Untried, "set")} not tried, none can net more than {Money(most)} a year.";
        }

        // Building nothing nets 0 by definition, but its plan may be short of its best.
        static double Highest(Investment other, double slack) =>
            other.Options == Files.NameList.None ? slack : other.NetYearly.High;
    }

    private string PartOfYear()
    {
        const double HoursPerYear = 8766,
            HoursOfLeap = 24;
        var years = Math.Max(1, Math.Round(results.Case.Hours / HoursPerYear));
        return Math.Abs(results.Case.Hours - years * HoursPerYear) <= HoursOfLeap
            ? ""
            : $" (Warning: this scales {Span} up to a year.)";
    }

    private IEnumerable<string> OfRisk(Risk risk, int index)
    {
        var driver = risk.Driver is { } main ? $"{main.Key} drives about {100 * main.Share:0}% of" : null;
        if (index == 0)
        {
            yield return $"Over {Count(risk.Draws, "draw")}, {risk.Label} earns {Money(risk.Mean)} on average. Eight in ten lie from {Money(risk.P10)} to {Money(risk.P90)}, and the worst is {Money(risk.Worst)}.{(driver is null ? "" : $" The draw of {driver} that spread.")}";
        }
        else if (index <= MostNamed)
        {
            yield return $"Against that, {risk.Label} {Change(risk.DeltaMean)} on average, with a standard error of {Money(risk.DeltaError)}, and is better in {100 * risk.ChanceBetter:0}% of the draws.{(driver is null ? "" : $" The draw of {driver} the spread in that difference.")}";
        }
    }
}
