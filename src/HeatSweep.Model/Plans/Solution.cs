namespace HeatSweep.Model;

internal enum BoundSource
{
    Prices,
    BranchAndBound,

    /// <summary>The bound of a scenario that provably contains this one.</summary>
    LargerScenario,
}

/// <summary>What a solver claims. It becomes a result only through <see cref="VerifiedPlan"/>.</summary>
internal sealed record Solution(Plan Plan, Prices Prices)
{
    /// <summary>A bound proven by other means than <see cref="Prices"/>.</summary>
    public (double Value, BoundSource Source)? OtherBound { get; init; }
}

internal static class Gap
{
    private const double Slack = 1e-7;

    public static double Between(double profit, double bound) => (bound - profit) / Math.Max(Math.Abs(profit), 1);

    public static bool Reaches(double gap, double target) => gap <= target + Slack;
}
