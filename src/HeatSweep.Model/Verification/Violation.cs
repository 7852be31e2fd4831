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
    MustRun,
    Extraction,
    RampUp,
    RampDown,
    StartMax,
    StopMax,
    Supply,
    LinkCapacity,
    TankLevel,
    TankRate,
    TankTarget,
    Dump,
    Imbalance,
    NodeBalance,
    TransferCap,
    Holding,
    Headroom,
    ReserveMax,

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

/// <summary>Collects the rules that a plan breaks, up to a number that anyone could read.</summary>
internal sealed class Breaches(Horizon horizon)
{
    private const int MostViolations = 1000;

    private readonly List<Violation> _violations = [];

    public IReadOnlyList<Violation> All => _violations;

    public void Report(Rule rule, string asset, int hour, FormattableString what)
    {
        if (_violations.Count < MostViolations)
        {
            _violations.Add(new(rule, $"{asset} at {horizon.Stamp(hour)}: {FormattableString.Invariant(what)}."));
        }
    }
}
