using System.Text.Json.Serialization;
using HeatSweep.Model;

namespace HeatSweep.Reports;

internal enum Status
{
    Solved,
    GapMissed,
    Imbalanced,
    Failed,
    Cancelled,
}

internal sealed record MonthFigures(
    string Month,
    double Profit,
    double SourceHeat,
    double BoilerHeat,
    double ChpHeat,
    double Power,
    double Transfer
)
{
    /// <summary>The imbalance penalty within the profit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Penalty { get; init; }

    /// <summary>Its share of the capital and fixed costs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Charges { get; init; }

    [JsonIgnore]
    public double OperatingNet => Profit + Penalty - Charges;

    public static string NameOf(NodaTime.YearMonth month) => $"{month.Year}-{month.Month:00}";
}

/// <summary>What a sweep needs to know of a verified plan.</summary>
/// <param name="TargetTransfer">Under a cut: the sum of TARGET.</param>
/// <param name="Imbalances">The largest few.</param>
internal sealed record Figures(
    double Profit,
    double Bound,
    BoundSource BoundSource,
    double PriceBound,
    double Transfer,
    double? TargetTransfer,
    double Shortfall,
    double Surplus,
    double Seconds,
    IReadOnlyList<MonthFigures> Months,
    IReadOnlyList<Imbalance> Imbalances
)
{
    private const int MostImbalances = 8;
    private const int MostAtLimit = 12;

    // A table row has room for these, beside twenty years of months.
    private const int MostPeriods = 36;
    private const int MostFuels = 20;

    // Of all the money that a plan moves. It is less than a cent where that is under 500.
    private const double NoiseShare = 1e-5;

    /// <summary>
    /// The periods of limits that matter most, in their own order: those missed, and then the dearest.
    /// </summary>
    public IReadOnlyList<LimitResult> Limits { get; init; } = [];

    /// <summary>How many periods miss a limit that has no penalty of its own.</summary>
    public int BrokenLimits { get; init; }
    public IReadOnlyList<FuelUse> Fuels { get; init; } = [];

    /// <summary>Null in what release 0.1.0 stored.</summary>
    public Totals? Totals { get; init; }

    /// <summary>Before the imbalance penalty, where that is known.</summary>
    [JsonIgnore]
    public double OperatingProfit => Totals?.OperatingProfit ?? Profit;

    [JsonIgnore]
    public double Capital => Totals?.Capital ?? 0;

    [JsonIgnore]
    public double Fixed => Totals?.Fixed ?? 0;

    [JsonIgnore]
    public double Charges => Capital + Fixed;

    public double Net => Profit - Charges;

    /// <summary>The net before the imbalance penalty, which is what people are shown.</summary>
    [JsonIgnore]
    public double OperatingNet => OperatingProfit - Charges;

    [JsonIgnore]
    public double HeatSales => Totals?.Money.GetValueOrDefault(MoneyKind.HeatSales) ?? 0;

    public double? HeatCost =>
        Totals?.Demand is { } demand ? Accounts.HeatCost(OperatingNet, HeatSales, demand - Shortfall) : null;

    /// <summary>The money that counts as rounding.</summary>
    [JsonIgnore]
    public double Noise =>
        Totals?.Money.Values.Sum(Math.Abs) is > 0 and var turnover
            ? Math.Min(Difference.Cent, NoiseShare * turnover)
            : Difference.Cent;

    [JsonIgnore]
    public bool IsImbalanced => Shortfall + Surplus + PowerExcess > 0 || BrokenLimits > 0;

    [JsonIgnore]
    public double PowerExcess => Totals?.PowerExcess ?? 0;

    public double Gap => Model.Gap.Between(Profit, Bound);

    public static Figures Of(VerifiedPlan result, double? targetTransfer, double seconds)
    {
        var limits = LimitResult.Of(result);
        var shown = limits
            .OrderByDescending(period => (period.IsBroken, period.Miss > 0, period.Price))
            .Take(MostPeriods)
            .ToHashSet();
        return new(
            result.Profit,
            result.Bound,
            result.BoundSource,
            result.PriceBound,
            result.Ledger.Transfer,
            targetTransfer,
            result.Ledger.Shortfall,
            result.Ledger.Surplus,
            Math.Round(seconds, 3),
            [
                .. from month in result.Scenario.Horizon.Months()
                let ledger = new Ledger(result.Scenario, result.Plan, month.Hours)
                select new MonthFigures(
                    MonthFigures.NameOf(month.Month),
                    ledger.Profit,
                    ledger.SourceHeat,
                    ledger.BoilerHeat,
                    ledger.ChpHeat,
                    ledger.Power,
                    ledger.Transfer
                )
                {
                    Penalty = ledger.ImbalanceCost,
                    Charges = result.Scenario.Capital.Concat(result.Scenario.FixedCosts).Over(month.Hours),
                },
            ],
            [
                .. Imbalance
                    .Largest(result.Scenario, result.Plan, MostImbalances)
                    .Select(run => run with { AtLimit = [.. run.AtLimit.Take(MostAtLimit)] }),
            ]
        )
        {
            Limits = [.. limits.Where(shown.Contains)],
            Totals = Totals.Of(result),
            BrokenLimits = limits.Count(period => period.IsBroken),
            Fuels = [.. FuelUse.Of(result.Scenario, result.Plan).Take(MostFuels)],
        };
    }

    public static Status StatusOf(bool isImbalanced, double gap, double targetGap) =>
        isImbalanced ? Status.Imbalanced
        : Model.Gap.Reaches(gap, targetGap) ? Status.Solved
        : Status.GapMissed;

    public Status StatusFor(double targetGap) => StatusOf(IsImbalanced, Gap, targetGap);
}
