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
    /// <summary>The same for the net before any imbalance penalty, where that is not the profit.</summary>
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
)
{
    /// <summary>More heat has nowhere to go, or more limits are missed, than in the intact case.</summary>
    public bool BreaksOtherRule { get; init; }

    /// <summary>The power beyond the meters' limits, over the intact case's.</summary>
    public double PowerExcess { get; init; }
}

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
)
{
    /// <summary>At the case's rate. Null if never.</summary>
    public double? DiscountedPaybackYears { get; init; }

    /// <summary>The rate at which it nets 0, if there is one.</summary>
    public double? Irr { get; init; }

    /// <summary>The longest of its options'.</summary>
    public double? Lifetime { get; init; }

    /// <summary>In a year: the heat that it serves, and that is not served with nothing built.</summary>
    public double HeatServed { get; init; }

    /// <summary>The same before the imbalance penalty, where its plan or the one with nothing built pays one.</summary>
    public Investment? Operating { get; init; }

    /// <summary>What people are shown.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Investment Shown => Operating ?? this;
}

/// <summary>The factor on an input, nearest to 1, at which another set becomes better than the best.</summary>
/// <param name="Factor">Null if there is none from a half to 2.</param>
internal sealed record BreakEven(string Key, double? Factor, string? ThenBest)
{
    /// <summary>The key that stands for the investments of all options.</summary>
    public const string InvestmentKey = "investment";

    /// <summary>If not, a solve that it needed failed or was cancelled.</summary>
    public bool IsSettled { get; init; } = true;

    /// <summary>The other set is then better because it serves more heat.</summary>
    public bool IsForHeat { get; init; }

    /// <summary>The same for building nothing alone, which may lie further out.</summary>
    public double? FactorOfNone { get; init; }
}

/// <summary>The sizes of one row of `options` that were tried alone, smallest first.</summary>
internal sealed record SizeCurve(string Option, string SizeOf, IReadOnlyList<SizePoint> Points);

internal sealed record SizePoint(string Set, double Size);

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
    /// <summary>The nearest first. Null if they were not sought.</summary>
    public IReadOnlyList<BreakEven>? BreakEvens { get; init; }

    public IReadOnlyList<SizeCurve> Sizes { get; init; } = [];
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
)
{
    /// <summary>With fewer, a percentile says more about the seed than about the risk.</summary>
    public const int LeastDrawsForPercentiles = 20;

    // Null before format 3, where nothing was built or fixed and they are the profit's.
    public double? NetMean { get; init; }
    public double? NetDeltaMean { get; init; }
}

/// <param name="Share">Of the variance.</param>
internal sealed record Driver(string Key, double Share);
