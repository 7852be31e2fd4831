using HeatSweep.Model;

namespace HeatSweep.Files;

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
);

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
    private const int MostLimits = 12;

    public double Gap => Model.Gap.Between(Profit, Bound);

    public static Figures Of(VerifiedPlan result, double? targetTransfer, double seconds) =>
        new(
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
                    $"{month.Month.Year}-{month.Month.Month:00}",
                    ledger.Profit,
                    ledger.SourceHeat,
                    ledger.BoilerHeat,
                    ledger.ChpHeat,
                    ledger.Power,
                    ledger.Transfer
                ),
            ],
            [
                .. Imbalance
                    .Largest(result.Scenario, result.Plan, MostImbalances)
                    .Select(run => run with { AtLimit = [.. run.AtLimit.Take(MostLimits)] }),
            ]
        );

    public static Status StatusOf(double imbalance, double gap, double targetGap) =>
        imbalance > 0 ? Status.Imbalanced
        : Model.Gap.Reaches(gap, targetGap) ? Status.Solved
        : Status.GapMissed;

    public Status StatusFor(double targetGap) => StatusOf(Shortfall + Surplus, Gap, targetGap);
}
