using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>CUT_RATIO (28).</summary>
internal static class Cut
{
    /// <summary>The scenario under its cap, and the sum of TARGET.</summary>
    /// <param name="baselineTransfer">By hour, from the baseline's own plan.</param>
    public static (Scenario Scenario, double TargetTransfer) Apply(
        Scenario uncut,
        ScenarioSettings settings,
        double[] baselineTransfer
    )
    {
        double[] target =
            settings.CutBasis == CutBasis.Peak
                ? [.. Enumerable.Repeat(baselineTransfer.Max(), baselineTransfer.Length)]
                : baselineTransfer;

        // Rounded as plan.csv writes it, so that the files prove the same bound.
        return (uncut.CappedAt(target.Select(sent => Math.Round((1 - settings.CutRatio) * sent, 9))), target.Sum());
    }
}
