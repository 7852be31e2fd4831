using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The accounts of all limits for a whole plan. With no premium, it charges just the levies.</summary>
internal sealed class LimitBook(Problem problem, Plan plan)
{
    private readonly Account[][] _accounts = problem.ByPeriod(
        (l, p) =>
            new Account(
                problem,
                l,
                p,
                LimitTotal.Sum(problem.Scenario, plan, problem.Limits[l], problem.Limits[l].Periods[p].Hours)
            )
    );

    public IEnumerable<Account> Accounts => _accounts.SelectMany(ofLimit => ofLimit);

    /// <summary>What the misses cost, with a broken limit as abhorrent as an imbalance.</summary>
    public double Penalties =>
        Accounts.Sum(account =>
            account.Period.Miss(account.Total)
            * (account.Limit.Penalty ?? account.Limit.Weight * problem.PlanningPenalty)
        );

    public void Offer(double premium)
    {
        foreach (var account in Accounts)
        {
            account.Premium = premium;
        }
    }

    public List<Account> In(Hours hours) =>
        [.. problem.Limits.SelectMany((limit, l) => limit.PeriodsIn(hours).Select(period => _accounts[l][period]))];

    /// <summary>What the plan now counts in some hours toward an account.</summary>
    public double Use(Account account, Hours hours) =>
        LimitTotal.Sum(problem.Scenario, plan, account.Limit, account.Period.Hours.Within(hours));

    /// <summary>By limit and period.</summary>
    public double[][] Each(Func<Account, double> figure) => problem.ByPeriod((l, p) => figure(_accounts[l][p]));
}
