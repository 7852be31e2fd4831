using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Plans windows, one after another. It writes only a window's own hours, so several can share a plan.
/// </summary>
internal sealed class Planner(Problem problem, Iterate iterate, Plan plan, CancellationToken cancel) : IDisposable
{
    private readonly Dispatcher _dispatcher = new(problem);

    /// <summary>With what passes the limits of its plants' meters.</summary>
    public static double Imbalance(Problem problem, Plan plan, Site site, Hours hours) =>
        hours.Each().Sum(t => plan.Shortfall[site.Node][t] + plan.Surplus[site.Node][t])
        + site.Units.Select(unit => unit.Plant.Meter)
            .OfType<int>()
            .Distinct()
            .Sum(meter =>
                problem.Scenario.PowerWeight * hours.Each().Sum(new MeterReading(problem.Scenario, plan, meter).Excess)
            );

    /// <summary>Dives in a window and writes some of its hours. False if nothing legal joins its edges.</summary>
    public bool Plan(Window window, Hours kept, Effort effort)
    {
        if (!window.IsPassable(problem))
        {
            return false;
        }

        using var dive = new Dive(problem, window, iterate, effort, cancel);
        return dive.Run() is { } operation && _dispatcher.Write(operation, kept.To, plan, effort, null, cancel);
    }

    /// <summary>Polishes the sites that are out of balance in a window, and those that feed them.</summary>
    public bool Balance(Window window, Effort effort)
    {
        var imbalanced = Array.FindAll(problem.Sites, site => Imbalance(problem, plan, site, window.Hours) > 0);
        var glutted = imbalanced.Where(site =>
            plan.Surplus[site.Node].AsSpan(window.Hours.From, window.Hours.Count).ContainsAnyExcept(0)
        );
        var feeding = glutted.SelectMany(site => site.Receiving).Select(way => problem.Sites[way.Sender]);
        var homes = problem.Annexes.Where(annex => imbalanced.Contains(annex.Site)).Select(annex => annex.Home);
        var sites = imbalanced.Concat(feeding).Concat(homes).DistinctBy(site => site.Index);
        return imbalanced.Length == 0 || Polish(window, Rota.CrewsOf(problem, sites, effort), effort);
    }

    /// <summary>Schedules some crews again in a firm market, which can only gain, and dispatches the result.</summary>
    /// <param name="allowances">If given, the dispatch keeps to them, as far as that pays at their prices.</param>
    public bool Polish(Window window, IEnumerable<Crew> crews, Effort effort, Allowances? allowances = null)
    {
        var operation = new Operation(problem, window) { IsExact = problem.HasPlainStores };
        operation.TakePrices(problem, iterate);
        if (!operation.TakePlan(problem, plan))
        {
            return false;
        }

        operation.ReturnSurplus(problem, plan);
        var scheduler = new SiteScheduler(problem, operation, effort);
        foreach (var crew in crews)
        {
            cancel.ThrowIfCancellationRequested();
            scheduler.Schedule(crew, stiffness: null);
        }

        return _dispatcher.Write(operation, window.Hours.To, plan, effort, allowances, cancel);
    }

    public void Dispose() => _dispatcher.Dispose();
}
