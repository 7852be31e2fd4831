using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// One period of a limit: a whole plan's total, and what a change of it is taken to cost. In truth a unit costs the
/// penalty outside the range and nothing within. Here no price strays further from the levy than a premium, so that
/// the cheapest ways to keep the limit are taken first, wherever in the period they lie.
/// </summary>
internal sealed class Account
{
    private readonly double _penalty;
    private readonly double _scale;

    public Account(Problem problem, int limit, int period, double total)
    {
        (LimitIndex, PeriodIndex, Limit, Total) = (limit, period, problem.Limits[limit], total);
        (Period, Levy) = (Limit.Periods[period], problem.Terms.LimitPrices[limit][period]);
        _penalty = Limit.Penalty ?? Limit.Weight * problem.PlanningPenalty;
        _scale = Math.Max(Math.Abs(Levy), Tuning.LeastLevy * problem.Scales.LimitPrice[limit]);
    }

    public int LimitIndex { get; }
    public int PeriodIndex { get; }
    public Limit Limit { get; }
    public Period Period { get; }
    public double Levy { get; }
    public double Total { get; set; }

    /// <summary>As a share of the levy, or of a small price where there is none.</summary>
    public double Premium { get; set; }

    /// <summary>What any miss costs beside its amount, so that the last change may overshoot a little.</summary>
    public double Fine { get; set; }

    public double PriceUnder => Near(-_penalty);
    public double PriceWithin => Near(0);
    public double PriceOver => Near(_penalty);

    /// <summary>About how large its total is.</summary>
    public double Size => Math.Abs(Nearest(Total));

    public bool IsContinuous => LimitRows.IsContinuous(Limit.What);

    public bool IsBroken => Limit.Penalty is null && Period.Miss(Total) > 0;

    /// <summary>The price of a unit where the total now stands.</summary>
    public double Price =>
        Period.Miss(Total) == 0 ? PriceWithin
        : Total > Period.Max ? PriceOver
        : PriceUnder;

    /// <summary>What the total adds to the gap, by standing elsewhere than where the levy is the true price.</summary>
    public double Stake =>
        _penalty * Period.Miss(Total) + (Levy == 0 ? 0 : Levy * ((Levy > 0 ? Period.Max : Period.Min) - Total));

    /// <summary>The most that it can cost to bring the total there, for each whole premium.</summary>
    public double Exposure =>
        _scale
        * Math.Abs(
            Total
                - (
                    Levy == 0 ? Nearest(Total)
                    : Levy > 0 ? Period.Max
                    : Period.Min
                )
        );

    /// <summary>Up to a constant.</summary>
    public double CostAt(double total) =>
        PriceWithin * total
        + (
            Period.Miss(total) is var miss and > 0
                ? Fine + miss * (total > Period.Max ? PriceOver - PriceWithin : PriceWithin - PriceUnder)
                : 0
        );

    /// <summary>The least that a total within a range can cost beyond its levy, up to a constant.</summary>
    public double LeastExtra(double low, double high) =>
        ((double[])[low, high, Period.Min, Period.Max])
            .Select(total => Math.Clamp(total, low, high))
            .Min(total => CostAt(total) - Levy * total);

    private double Nearest(double total) => Math.Min(Period.Max, Math.Max(Period.Min, total));

    private double Near(double price) => Math.Clamp(price, Levy - Premium * _scale, Levy + Premium * _scale);
}
