using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A scenario with no plant to schedule is an LP. The simplex method gives its optimum, and prices that prove it.
/// </summary>
internal static class WholeLp
{
    /// <summary>Null if the tanks' rules leave no solution within the solver's tolerance.</summary>
    public static (Plan Plan, Prices Prices)? Solve(Problem problem, CancellationToken cancel)
    {
        var milp = new MilpModel(problem, new(1));
        using var lp = new Simplex(milp.Model);
        if (!lp.Solve(cancel))
        {
            return null;
        }

        var prices = PricesOf(milp, lp);
        milp.Network.Nudge(lp);
        return OneWay.Solve(lp, milp.TwoWay, cancel) ? (milp.ToPlan(lp.Values), prices) : null;
    }

    /// <summary>Prices whose levies are what one more unit of room is worth; null as above.</summary>
    public static Prices? MarginalPrices(Problem problem, CancellationToken cancel)
    {
        var milp = new MilpModel(problem, new(1));
        using var lp = new Simplex(milp.Model);
        milp.Limits.Loosen(lp);
        return lp.Solve(cancel) ? PricesOf(milp, lp) : null;
    }

    private static Prices PricesOf(MilpModel milp, Simplex lp)
    {
        var problem = milp.Frame.Problem;
        return new PriceList(problem.Under(problem.Terms with { LimitPrices = milp.Limits.Prices(lp) })).Of(
            (site, hour) => -lp.Duals[milp.Frame.Balance(site, hour)] * problem.MoneyUnit,
            tank => milp.FirstLevelPrice(lp, tank),
            milp.GridPricesOf(lp)
        );
    }
}
