using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of `failures`.</summary>
internal sealed class FailureFindings(SweepResults results, MoneyWords words)
{
    // What the sums' rounding leaves of a shortfall that is wholly unavoidable.
    private const double Whole = 0.999;

    public IEnumerable<string> Of(IReadOnlyList<Failure> failures)
    {
        var critical = failures.Where(failure => failure.Unserved > 0).ToList();
        if (critical is [var worst, ..])
        {
            yield return $"Heat goes unserved without any one of {(critical.Count < failures.Count ? $"{critical.Count:N0} of " : "")}the {Count(failures.Count, "asset")}: {Listed(critical.Select(failure => failure.Asset))}.";
            yield return $"The worst to lose is {worst.Asset}: over {words.Span}, {words.Heat(worst.Unserved)} is not served, in {Count(worst.HoursShort, "hour")}, and most of it at {worst.WorstNode}. {Proof(worst)}";
        }
        else if (failures.Count > 0)
        {
            yield return $"No more heat goes unserved without any one of the {Count(failures.Count, "asset")}.";
        }

        var troubled = failures.Except(critical).Where(failure => failure.BreaksOtherRule).ToList();
        foreach (var failure in troubled.Where(failure => failure.PowerExcess > 0))
        {
            yield return $"Without {failure.Asset}, all heat is served, but only by passing a meter's limit by {Amount(failure.PowerExcess, PowerUnit)}.";
        }

        if (troubled.FindAll(failure => failure.PowerExcess <= 0) is [_, ..] others)
        {
            yield return $"Without {Listed(others.Select(failure => failure.Asset))}, all heat is served, but some has nowhere to go or a limit is missed.";
        }

        var spare = failures.Except(critical).Except(troubled).ToList();
        if (spare.MaxBy(failure => failure.ExtraCost) is { } dearest && dearest.ExtraCost > results.Noise)
        {
            yield return $"Of those that the network can do without, {dearest.Asset} is dearest to lose: {words.Money(dearest.ExtraCost)} over {words.Span}.";
        }

        if (spare.FindAll(failure => failure.ExtraCost < -results.Noise) is [_, ..] cheaper)
        {
            yield return $"The plan without {Listed(cheaper.Select(failure => failure.Asset))} came out cheaper than the intact one. Either the asset is made to run at a loss, or that is within the gap.";
        }

        if (results.Scenarios is [{ Figures.Shortfall: > 0 and var already }, ..])
        {
            yield return $"The intact case lacks {words.Heat(already)} already. The heat not served is what a failure adds to that; the hours, the peak and the node are of all the shortfall.";
        }

        yield return "Each plan knew of its failure from the first hour, and could fill tanks and start plants ahead. A sudden failure can be worse.";
    }

    private string Proof(Failure failure) =>
        failure.Unavoidable >= Whole * failure.Unserved ? "That is proven to be unavoidable."
        : failure.Unavoidable > 0 ? $"Of that, {words.Heat(failure.Unavoidable)} is proven to be unavoidable."
        : "It is not proven that no plan could serve it.";
}
