using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Plans parts of a whole plan again, side by side. Each window is pinned to the plan at both ends and kept only if it
/// pays, so the plan is legal at every moment and never gets worse.
/// </summary>
internal sealed class Reworker(Problem problem, Iterate iterate, Plan plan, ParallelOptions parallel)
{
    /// <summary>
    /// If given, changes keep to its accounts, and are judged by them. If not, they only pay the levies.
    /// </summary>
    public LimitBook? Book { get; init; }

    /// <summary>Dives again from the relaxation.</summary>
    public void Dive(IEnumerable<Hours> windows, Effort effort) =>
        Rework(windows, (planner, window, allowances) =>
            planner.Plan(window, window.Hours, effort)
            && planner.Balance(window, effort)
            && KeepWithin(planner, window, effort, allowances)
        );

    /// <summary>Schedules each site again in a firm market.</summary>
    public void Polish(IEnumerable<Hours> windows, Effort effort) =>
        Rework(windows, (planner, window, allowances) =>
            PolishAll(planner, window, effort) && KeepWithin(planner, window, effort, allowances)
        );

    /// <summary>
    /// Schedules each plant of a daily limit again, with a counter, and then the other plants of
    /// its site, which may have to stand in for it.
    /// </summary>
    public void Recount(IEnumerable<Hours> windows, Limit limit, Effort effort) =>
        Rework(windows, (planner, window, allowances) =>
            limit
                .Plants.Where(plant => !problem.Units[plant].IsFlexible)
                .All(plant =>
                    planner.Polish(
                        window,
                        CrewsFor(problem.Units[plant], limit, window.Hours, allowances!, effort),
                        effort
                    )
                ) && KeepWithin(planner, window, effort, allowances)
        );

    /// <summary>Dispatches the plan's schedules again.</summary>
    public void Redispatch(IEnumerable<Hours> windows, Effort effort) =>
        Rework(windows, (planner, window, allowances) => planner.Polish(window, [], effort, allowances));

    /// <summary>
    /// Polishes the days round each imbalance, harder and further afield each time, for as long as any is left.
    /// </summary>
    public void MendImbalance()
    {
        foreach (var (margin, mostDays, takesAllSites, effort) in Effort.Mendings)
        {
            var days = problem
                .Tiles(1)
                .Where(day => Imbalance(day) > 0)
                .OrderByDescending(Imbalance)
                .Take(mostDays)
                .OrderBy(day => day.From);
            var windows = Join(days.Select(day => problem.Widen(day, margin, margin)), Tuning.LongestMending + margin);
            Rework(windows, (planner, window, _) =>
                takesAllSites ? PolishAll(planner, window, effort) : planner.Balance(window, effort)
            );
        }
    }

    public double Imbalance(Hours hours) => problem.Sites.Sum(site => Planner.Imbalance(problem, plan, site, hours));

    /// <summary>
    /// Windows of some days round the days that lose most, apart from each other, up to a share of the horizon.
    /// </summary>
    public List<Hours> WorstWindows(double[] losses, int days, double share)
    {
        var (chosen, before) = (new List<Hours>(), (days - 1) / 2);
        var wanted = Math.Ceiling(share * problem.All.Days / days);
        var windows = problem.Tiles(1).Select(day => problem.Widen(day, before, days - 1 - before));
        foreach (var (window, _) in windows.Zip(Smooth(losses)).OrderByDescending(day => day.Second))
        {
            if (chosen.Count < wanted && !chosen.Exists(window.Overlaps))
            {
                chosen.Add(window);
            }
        }

        return chosen;
    }

    /// <summary>
    /// A day counts with half of each neighbour, since what goes wrong on one often shows on the next.
    /// </summary>
    private static IEnumerable<double> Smooth(double[] losses) =>
        losses.Select(
            (loss, day) => loss + (losses.ElementAtOrDefault(day - 1) + losses.ElementAtOrDefault(day + 1)) / 2
        );

    /// <summary>Joins windows that overlap. One that grows too long is cut.</summary>
    public static List<Hours> Join(IEnumerable<Hours> windows, int longestDays)
    {
        var joined = new List<Hours>();
        foreach (var window in windows)
        {
            if (joined.Count == 0 || joined[^1].To <= window.From)
            {
                joined.Add(window);
            }
            else if (joined[^1].Days < longestDays)
            {
                joined[^1] = joined[^1] with { To = window.To };
            }
            else if (joined[^1].To < window.To)
            {
                joined.Add(window with { From = joined[^1].To });
            }
        }

        return joined;
    }

    /// <summary>
    /// New schedules overshoot, and the loads can make up for that. In a city it pays only for a period that lies
    /// inside the window, since no other window could put that right.
    /// </summary>
    private bool KeepWithin(Planner planner, Window window, Effort effort, Allowances? allowances)
    {
        var periods = allowances
            ?.In(window.Hours)
            .Where(own => own.Account.IsContinuous)
            .Select(own => own.Account.Period.Hours)
            ?? [];
        var isNeeded = periods.Any(period => problem.IsSmall || period.Within(window.Hours) == period);
        return !isNeeded || planner.Polish(window, [], effort, allowances);
    }

    private List<Crew> CrewsFor(Unit unit, Limit limit, Hours hours, Allowances allowances, Effort effort)
    {
        var (site, accounts) = (
            problem.Sites[problem.Map.SiteOf[unit.Plant.Node]],
            Book!.In(hours).FindAll(account => account.Limit == limit)
        );
        var others = limit with { Plants = [.. limit.Plants.Where(plant => plant != unit.Index)] };
        var uncounted = site.Units.Where(other => !limit.Plants.Contains(other.Index));
        return
        [
            new(site, [unit]) { Counter = plain => CountingGraph.Of(plain, hours, accounts, Others) },
            .. Rota.CrewsOf(problem, site, uncounted, effort),
        ];

        double Others(Account account) =>
            allowances.Elsewhere(account)
            + LimitTotal.Sum(problem.Scenario, plan, others, account.Period.Hours.Within(hours));
    }

    private bool PolishAll(Planner planner, Window window, Effort effort) =>
        planner.Polish(window, Rota.CrewsOf(problem, problem.Sites, effort), effort);

    private void Rework(IEnumerable<Hours> hours, Func<Planner, Window, Allowances?, bool> change)
    {
        // The edges are read before any window is touched, since a state looks back into the window before.
        List<Window> windows =
        [
            .. hours.OrderByDescending(window => window.Count).Select(window => Window.Within(problem, plan, window)),
        ];
        var (book, proposals) = (Book ?? new(problem, plan), new Proposal?[windows.Count]);
        try
        {
            Workers.For(windows.Count, parallel, index => proposals[index] = Propose(windows[index], book, change));
        }
        finally
        {
            // Also when time runs out part way. They go one by one, since each uses up room that the others counted on.
            foreach (var proposal in proposals.OfType<Proposal>().OrderByDescending(proposal => proposal.GainAtLevies))
            {
                if (proposal.GainNow > 0)
                {
                    proposal.Adopt(plan);
                }
            }
        }
    }

    /// <summary>Leaves the plan as it was.</summary>
    private Proposal? Propose(Window window, LimitBook book, Func<Planner, Window, Allowances?, bool> change)
    {
        var (hours, accounts) = (window.Hours, book.In(window.Hours));
        var (old, merit, used) = (
            Excerpt.Of(plan, hours),
            problem.Merit(plan, hours),
            accounts.ConvertAll(account => book.Use(account, hours))
        );
        using var planner = new Planner(problem, iterate, plan, parallel.CancellationToken);
        try
        {
            return change(planner, window, Book is null ? null : new(Book, hours))
                ? new(
                    Excerpt.Of(plan, hours),
                    problem.Merit(plan, hours) - merit,
                    [.. accounts.Zip(used, (account, before) => (account, book.Use(account, hours) - before))]
                )
                : null;
        }
        finally
        {
            old.PutInto(plan);
        }
    }

    /// <summary>Other hours for a window, with what they add to its merit and to each account.</summary>
    private sealed record Proposal(Excerpt Hours, double Merit, List<(Account Account, double Added)> Uses)
    {
        public double GainAtLevies => Merit - Uses.Sum(use => use.Account.Levy * use.Added);

        public double GainNow =>
            Merit
            - Uses.Sum(use =>
                use.Account.CostAt(use.Account.Total + use.Added) - use.Account.CostAt(use.Account.Total)
            );

        public void Adopt(Plan plan)
        {
            Hours.PutInto(plan);
            Uses.ForEach(use => use.Account.Total += use.Added);
        }
    }
}
