using static HeatSweep.Reports.Wording;

namespace HeatSweep.Reports;

/// <summary>The findings of `sensitivity`.</summary>
internal sealed class SensitivityFindings(SweepResults results, MoneyWords words)
{
    private const int MostNamed = 4;

    /// <summary>For any study that shows the money of plans which do not balance.</summary>
    public static IEnumerable<string> OfImbalances(SweepResults results, MoneyWords words)
    {
        if (results.Scenarios.Where(row => row.Figures is { IsImbalanced: true }).ToList() is [_, ..] imbalanced)
        {
            var worst = imbalanced.MaxBy(row => row.Figures!.Shortfall)!;
            var unserved =
                worst.Figures!.Shortfall > 0
                    ? $"; in {worst.Spec.Label}, {words.Heat(worst.Figures.Shortfall)} of heat is not served. Such heat burns no fuel{(words.IsCost ? "" : " and counts as sold")}, so their figures look better than they are"
                    : "";
            yield return $"{Count(imbalanced.Count, "scenario does", "scenarios do")} not balance{unserved}.";
        }
    }

    public IEnumerable<string> Of(Sensitivity sensitivity)
    {
        var (by, swings) = ($"{100 * sensitivity.By:G6}%", sensitivity.OperatingSwings ?? sensitivity.Swings);
        foreach (var (rank, swing) in swings.Take(MostNamed).Index())
        {
            var effects = $"{by} less {words.Change(swing.Down.Value)}, and {by} more {words.Change(swing.Up.Value)}";
            yield return rank == 0
                ? $"The input that matters most is {ChangeWords.Subject(swing.Key)} ({swing.Key}): over {words.Span}, {effects}."
                : $"For {ChangeWords.Subject(swing.Key)}, {effects}.";
        }

        var unsure = swings
            .Where(swing => swing is { Down: { CannotTell: true, IsNone: false }, Up.CannotTell: true })
            .ToList();
        if (unsure.Count > 0)
        {
            yield return $"The effect of {Listed(unsure.Select(swing => swing.Key))} cannot be told from zero.";
        }

        if (swings.All(swing => swing.Key.Split('.')[0] is Files.Schema.Demand or Files.Schema.Series or "settings"))
        {
            yield return "Costs that the plants have as plain numbers were not varied. Name one as a key, such as boilers.*.cost, to try it.";
        }

        foreach (var sentence in OfImbalances(results, words))
        {
            yield return sentence;
        }
    }
}
