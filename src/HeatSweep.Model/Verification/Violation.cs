namespace HeatSweep.Model;

internal enum Rule
{
    Number,
    Load,
    MinimumUp,
    MinimumDown,
    MinimumRun,
    Pattern,
    RestrictedMode,
    Outage,
    LinkCapacity,
    TankLevel,
    TankRate,
    TankTarget,
    Dump,
    Imbalance,
    NodeBalance,
    TransferCap,

    /// <summary>A figure in the files that does not follow from the plan.</summary>
    Figure,
    Bound,
}

internal sealed record Violation(Rule Rule, string Message)
{
    public override string ToString() => Message;
}

/// <summary>A plan failed its check. That is a fault of the solver or of the stored data, never a result.</summary>
internal sealed class VerificationException(IReadOnlyList<Violation> violations)
    : Exception($"The plan failed verification: {string.Join(" ", violations.Take(5))}");
