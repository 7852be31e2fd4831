using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Plans windows, one after another. It writes only a window's own hours, so several can share a plan.
/// </summary>
internal sealed class Planner(Problem problem, Iterate iterate, Plan plan, CancellationToken cancel) : IDisposable
{
    private readonly Dispatcher _dispatcher = new(problem);

    public static bool IsImbalanced(Plan plan, Site site, Hours hours) =>
        plan.Shortfall[site.Node].AsSpan(hours.From, hours.Count).ContainsAnyExcept(0)
        || plan.Surplus[site.Node].AsSpan(hours.From, hours.Count).ContainsAnyExcept(0);

    /// <summary>Dives in a window and writes some of its hours. False if nothing legal joins its edges.</summary>
    public bool Plan(Window window, Hours kept, Effort effort)
    {
        if (!window.IsPassable(problem))
        {
            return false;
        }

        using var dive = new Dive(problem, window, iterate, effort, cancel);
        return dive.Run() is { } operation && Dispatch(operation, kept, effort);
    }

    /// <summary>Polishes the sites that are out of balance in a window, and those that feed them.</summary>
    public bool Balance(Window window, Effort effort)
    {
        var imbalanced = Array.FindAll(problem.Sites, site => IsImbalanced(plan, site, window.Hours));
        var glutted = imbalanced.Where(site =>
            plan.Surplus[site.Node].AsSpan(window.Hours.From, window.Hours.Count).ContainsAnyExcept(0)
        );
        var feeding = glutted.SelectMany(site => site.Receiving).Select(way => problem.Sites[way.Sender]);
        var sites = imbalanced.Concat(feeding).DistinctBy(site => site.Index);
        return imbalanced.Length == 0 || Polish(window, Rota.CrewsOf(problem, sites, effort), effort);
    }

    /// <summary>Schedules some crews again in a firm market, which can only gain, and dispatches the result.</summary>
    public bool Polish(Window window, IEnumerable<Crew> crews, Effort effort)
    {
        var operation = new Operation(problem, window) { IsExact = problem.HasPlainStores };
        operation.TakePrices(problem, iterate);
        operation.TakePlan(problem, plan);
        operation.ReturnSurplus(problem, plan);
        var scheduler = new SiteScheduler(problem, operation, effort);
        foreach (var (site, units) in crews)
        {
            cancel.ThrowIfCancellationRequested();
            scheduler.Schedule(site, units, stiffness: null);
        }

        return Dispatch(operation, window.Hours, effort);
    }

    /// <summary>Makes a change to some hours of a whole plan, and undoes it unless it pays.</summary>
    public void KeepIfBetter(Hours hours, Func<bool> change)
    {
        var (before, old) = (problem.Merit(plan, hours), Excerpt.Of(plan, hours));
        var isBetter = false;
        try
        {
            isBetter = change() && problem.Merit(plan, hours) > before;
        }
        finally
        {
            // Also when time runs out part way, so that the plan stays legal.
            if (!isBetter)
            {
                old.PutInto(plan);
            }
        }
    }

    public void Dispose() => _dispatcher.Dispose();

    private bool Dispatch(Operation operation, Hours hours, Effort effort) =>
        _dispatcher.Write(operation, hours.To, plan, effort, cancel);
}
