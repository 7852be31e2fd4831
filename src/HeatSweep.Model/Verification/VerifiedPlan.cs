namespace HeatSweep.Model;

/// <summary>
/// A plan that keeps every rule, with its profit and bounds worked out afresh. Whatever stores or shows a result takes
/// this type, so nothing unchecked can get there.
/// </summary>
internal sealed class VerifiedPlan
{
    private VerifiedPlan(Scenario scenario, Solution solution, Ledger ledger, double priceBound, double? siteBound)
    {
        (Scenario, Solution, Ledger) = (scenario, solution, ledger);

        // At the optimum, rounding can leave a bound a hair under the profit. Raising a bound keeps it true.
        PriceBound = Math.Max(priceBound, Profit);
        SiteBound = siteBound is { } bySites ? Math.Clamp(bySites, Profit, PriceBound) : null;
        (Bound, BoundSource) =
            SiteBound < PriceBound ? (SiteBound.Value, BoundSource.Sites) : (PriceBound, BoundSource.Prices);
        if (solution.OtherBound is { } other && Math.Max(other.Value, Profit) < Bound)
        {
            (Bound, BoundSource) = (Math.Max(other.Value, Profit), other.Source);
        }
    }

    public Scenario Scenario { get; }
    public Solution Solution { get; }
    public Ledger Ledger { get; }
    public double PriceBound { get; }

    /// <summary>Null where the solution has no certificate. It is never above <see cref="PriceBound"/>.</summary>
    public double? SiteBound { get; }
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
        var map = new SiteMap(scenario);
        violations =
        [
            .. PlanRules.Check(scenario, solution.Plan),
            .. Model.PriceBound.Check(scenario, solution.Prices),
            .. solution.Certificate is { } certificate ? Model.SiteBound.Check(map, certificate) : [],
        ];
        if (violations.Count > 0)
        {
            return null;
        }

        var ledger = new Ledger(scenario, solution.Plan, scenario.Horizon.All);
        var priceBound = Model.PriceBound.Of(map, solution.Prices);
        var siteBound = SiteBoundOf(map, solution);
        var bound = Math.Min(priceBound, Math.Min(siteBound ?? priceBound, solution.OtherBound?.Value ?? priceBound));
        if (!(ledger.Profit <= bound + Tolerances.OfMoney(ledger)))
        {
            FormattableString message = $"The profit, {ledger.Profit}, is above the bound, {bound}.";
            violations = [new(Rule.Bound, FormattableString.Invariant(message))];
            return null;
        }

        return new(scenario, solution, ledger, priceBound, siteBound);
    }

    private static double? SiteBoundOf(SiteMap map, Solution solution)
    {
        if (solution.Certificate is not { } certificate)
        {
            return null;
        }

        return solution.Proof is { } proof && proof.IsFor(map.Scenario, solution.Prices, certificate)
            ? proof.Bound
            : Model.SiteBound.Of(map, solution.Prices, certificate);
    }
}
