namespace HeatSweep.Model;

/// <summary>
/// A plan that keeps every rule, with its profit and price bound worked out afresh. Whatever stores or shows a
/// result takes this type, so nothing unchecked can get there.
/// </summary>
internal sealed class VerifiedPlan
{
    private VerifiedPlan(Scenario scenario, Solution solution, Ledger ledger, double priceBound)
    {
        (Scenario, Solution, Ledger) = (scenario, solution, ledger);

        // At the optimum, rounding can leave a bound a hair under the profit. Raising a bound keeps it true.
        PriceBound = Math.Max(priceBound, Profit);
        (Bound, BoundSource) =
            solution.OtherBound is { } other && Math.Max(other.Value, Profit) < PriceBound
                ? (Math.Max(other.Value, Profit), other.Source)
                : (PriceBound, BoundSource.Prices);
    }

    public Scenario Scenario { get; }
    public Solution Solution { get; }
    public Ledger Ledger { get; }
    public double PriceBound { get; }
    public double Bound { get; }
    public BoundSource BoundSource { get; }

    public Plan Plan => Solution.Plan;
    public double Profit => Ledger.Profit;
    public double Gap => Model.Gap.Between(Profit, Bound);

    /// <exception cref="VerificationException">The plan breaks a rule, or earns more than its bound allows.</exception>
    public static VerifiedPlan Of(Scenario scenario, Solution solution) =>
        TryOf(scenario, solution, out var violations) ?? throw new VerificationException(violations);

    public static VerifiedPlan? TryOf(Scenario scenario, Solution solution, out IReadOnlyList<Violation> violations)
    {
        violations =
        [
            .. PlanRules.Check(scenario, solution.Plan),
            .. Model.PriceBound.Check(scenario, solution.Prices),
        ];
        if (violations.Count > 0)
        {
            return null;
        }

        var ledger = new Ledger(scenario, solution.Plan, scenario.Horizon.All);
        var priceBound = Model.PriceBound.Of(scenario, solution.Prices);
        var bound = Math.Min(priceBound, solution.OtherBound?.Value ?? priceBound);
        if (!(ledger.Profit <= bound + MoneyTolerance(ledger)))
        {
            violations =
            [
                new(
                    Rule.Bound,
                    FormattableString.Invariant($"The profit, {ledger.Profit}, is above the bound, {bound}.")
                ),
            ];
            return null;
        }

        return new(scenario, solution, ledger, priceBound);
    }

    /// <summary>How far two honest sums of the same money may differ.</summary>
    public static double MoneyTolerance(Ledger ledger) => 0.005 + 1e-8 * ledger.Turnover;
}
