namespace HeatSweep.Reports;

/// <summary>What lowering and raising one input does to the profit.</summary>
internal sealed record Swing(string Key, Difference Down, Difference Up)
{
    /// <summary>From the lowest profit to the highest, the unchanged case's included.</summary>
    public double Width => Math.Max(0, Math.Max(Down.Value, Up.Value)) - Math.Min(0, Math.Min(Down.Value, Up.Value));
}

/// <param name="By">The share by which each input is lowered and raised.</param>
/// <param name="Swings">Widest first.</param>
internal sealed record Sensitivity(double By, IReadOnlyList<Swing> Swings)
{
    /// <summary>The same before the imbalance penalty, if any scenario pays one.</summary>
    public IReadOnlyList<Swing>? OperatingSwings { get; init; }
}

/// <summary>What losing one asset for the whole horizon does.</summary>
/// <param name="Unserved">Shortfall beyond the intact case's.</param>
/// <param name="Unavoidable">The part of that which no plan can serve, by proof.</param>
/// <param name="ExtraCost">The fall in operating profit.</param>
internal sealed record Failure(
    string Asset,
    double Unserved,
    int HoursShort,
    double PeakShort,
    string? WorstNode,
    double ExtraCost,
    double Unavoidable
);

/// <summary>What building a set of options gains.</summary>
/// <param name="NetYearly">The yearly gain less the yearly charges, with its proven interval.</param>
/// <param name="PaybackYears">Null if never.</param>
internal sealed record Investment(
    string Options,
    double Amount,
    double YearlyGain,
    Difference NetYearly,
    double Npv,
    double? PaybackYears
);

/// <param name="Tried">Best first.</param>
/// <param name="Untried">How many sets within the budget were not solved.</param>
/// <param name="MostOfUntried">The most that any of those could net in a year; null if that is not known.</param>
internal sealed record Investments(
    IReadOnlyList<Investment> Tried,
    int Untried,
    double? MostOfUntried,
    double? Budget,
    double DiscountRate
)
{
    public const double HoursPerYear = 8760;
}

/// <summary>One scenario over all draws.</summary>
/// <param name="DeltaError">The standard error of <paramref name="DeltaMean"/>.</param>
/// <param name="Driver">
/// The drawn input that explains most of its spread, or of its difference from the reference.
/// </param>
internal sealed record Risk(
    string Label,
    int Draws,
    double Mean,
    double P10,
    double P50,
    double P90,
    double Worst,
    double DeltaMean,
    double DeltaError,
    double ChanceBetter,
    Driver? Driver
);

/// <param name="Share">Of the variance.</param>
internal sealed record Driver(string Key, double Share);
