namespace HeatSweep.Files;

/// <summary>Something that could be built, and what it costs.</summary>
/// <param name="Row">The name of its row, by which assets name it. A row with sizes stands for several options.</param>
/// <param name="Changes">To what exists already.</param>
/// <param name="Group">At most one option of a group is built.</param>
internal sealed record BuildOption(
    string Row,
    double Investment,
    double Lifetime,
    double YearlyCost,
    IReadOnlyList<Setting> Changes,
    string? Group
)
{
    // Nearer to 0, the annuity's formula is all rounding.
    private const double LeastRate = 1e-9;

    /// <summary>The key that takes its size, and that size.</summary>
    public (string Key, double Value)? Size { get; init; }

    public string Name => Size is { } size ? FormattableString.Invariant($"{Row}@{size.Value:0.############}") : Row;

    /// <summary>What a payment of 1 a year for its lifetime is worth today.</summary>
    public double Annuity(double rate) =>
        Math.Abs(rate) < LeastRate ? Lifetime : (1 - Math.Pow(1 + rate, -Lifetime)) / rate;

    public bool Excludes(BuildOption other) =>
        Spelling.Names.Equals(Row, other.Row) || (Group is not null && Spelling.Names.Equals(Group, other.Group));

    public double YearlyCharge(double rate) => Investment / Annuity(rate) + YearlyCost;
}
