namespace HeatSweep.Model;

internal enum BoundSource
{
    Prices,
    BranchAndBound,

    /// <summary>The bound of a scenario that provably contains this one.</summary>
    LargerScenario,
    Sites,
}

/// <summary>What a solver claims. It becomes a result only through <see cref="VerifiedPlan"/>.</summary>
internal sealed record Solution(Plan Plan, Prices Prices)
{
    public SiteCertificate? Certificate { get; init; }

    /// <summary>The certificate's bound, if it has been worked out already.</summary>
    public SiteProof? Proof { get; init; }

    /// <summary>A bound that was proven elsewhere: by branch and bound, or before the result was stored.</summary>
    public (double Value, BoundSource Source)? OtherBound { get; init; }
}

internal static class Gap
{
    /// <summary>A gap this near its target has reached it.</summary>
    public const double Slack = 1e-7;

    public static double Between(double profit, double bound) => (bound - profit) / Math.Max(Math.Abs(profit), 1);

    public static bool Reaches(double gap, double target) => gap <= target + Slack;
}
