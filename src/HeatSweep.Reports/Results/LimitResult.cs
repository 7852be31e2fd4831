using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>An end of a limit's range.</summary>
internal enum LimitEnd
{
    Min,
    Max,
}

/// <summary>What a plan comes to in one period of a limit.</summary>
/// <param name="Price">What one more unit of room is worth, at the end that <paramref name="Binds"/>.</param>
/// <param name="Penalty">Null if a miss is an imbalance.</param>
internal sealed record LimitResult(
    string Limit,
    Quantity What,
    string Period,
    double? Min,
    double? Max,
    double Total,
    double Miss,
    double Price,
    LimitEnd? Binds,
    double? Penalty
)
{
    /// <summary>If so, its price is the trend of a profit that moves in steps, or is shared with another limit.</summary>
    public bool IsEstimate { get; init; } = true;

    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsBroken => Miss > 0 && Penalty is null;

    /// <summary>As the bound takes it.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public double Levy => Binds == LimitEnd.Min ? -Price : Price;

    /// <summary>Limit by limit, and period by period.</summary>
    public static IReadOnlyList<LimitResult> Of(VerifiedPlan result)
    {
        var levies = result.Solution.Prices.Limits;
        var isExact =
            levies.Length > 0
            && levies.Count(periods => periods.Any(levy => levy != 0)) <= 1
            && Gap.Reaches(Gap.Between(result.Profit, result.PriceBound), 0)
            && Array.TrueForAll(Unit.AllOf(result.Scenario), unit => unit.IsFlexible);
        return
        [
            .. LimitTotal
                .EndingIn(result.Scenario, result.Plan, result.Scenario.Horizon.All)
                .Zip(levies.SelectMany(prices => prices), (total, levy) =>
                    Of(total, levy) with
                    {
                        IsEstimate = !isExact,
                    }
                ),
        ];
    }

    private static LimitResult Of(LimitTotal total, double levy) =>
        new(
            total.Limit.Name,
            total.Limit.What,
            total.Period.Name,
            double.IsFinite(total.Period.Min) ? total.Period.Min : null,
            double.IsFinite(total.Period.Max) ? total.Period.Max : null,
            total.Total,
            total.Miss,
            Math.Abs(levy),
            levy == 0 ? null
                : levy > 0 ? LimitEnd.Max
                : LimitEnd.Min,
            total.Limit.Penalty
        );
}
