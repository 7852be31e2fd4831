using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Brings a whole plan's totals to their limits. Planning at the levies leaves them near, but on either side. Each
/// round offers a higher premium for a unit in the right direction: first to the loads, and then to the schedules.
/// </summary>
/// <param name="tolerance">The money that all accounts together may leave in the gap.</param>
internal sealed class LimitKeeper(Problem problem, Iterate iterate, Plan plan, double tolerance, ParallelOptions parallel)
{
    private readonly LimitBook _book = new(problem, plan);
    private readonly Effort _effort = Effort.First(problem, gap: 0);

    // Windows are cut at other midnights each time.
    private int _round;

    public void Run()
    {
        var (levies, offered) = (_book.Each(account => account.Levy), _book.Each(account => account.Levy));
        foreach (var premium in Premiums())
        {
            foreach (var account in _book.Accounts)
            {
                account.Premium = premium;
            }

            // An offer that has been turned down is not made again.
            var open = Open().Where(account => account.Price != offered[account.LimitIndex][account.PeriodIndex]).ToHashSet();
            offered = _book.Each(account => IsOpen(account) ? account.Price : account.Levy);
            Redispatch(open);
            open.RemoveWhere(account => !IsOpen(account) || (premium < Tuning.PremiumForSchedules && LimitRows.IsContinuous(account.Limit.What)));
            if (open.Count > 0)
            {
                // A price that has put a schedule right stays, or the next round would undo that.
                levies = _book.Each(account => open.Contains(account) ? account.Price : levies[account.LimitIndex][account.PeriodIndex]);
                Reschedule(open, problem.Under(problem.Terms with { LimitPrices = levies }));
                Redispatch(open);
            }
        }
    }

    /// <summary>Dispatches a whole plan again in one LP, with its limits at their true penalties.</summary>
    public bool DispatchWhole()
    {
        foreach (var account in _book.Accounts)
        {
            account.Premium = double.PositiveInfinity;
        }

        using var planner = new Planner(problem, iterate, plan, parallel.CancellationToken);
        var effort = _effort with { DispatchRows = Tuning.MostRowsInOneDispatch };
        return planner.Polish(Window.Within(problem, plan, problem.All), [], effort, problem.Limits.Count > 0 ? new(_book, problem.All) : null);
    }

    private IEnumerable<Account> Open() => _book.Accounts.Where(IsOpen);

    private bool IsOpen(Account account) =>
        account.IsBroken || account.Stake > tolerance * account.Period.Hours.Count / problem.All.Count / problem.Limits.Count;

    /// <summary>
    /// They start at the highest that cannot lose more than the tolerance. Where even the relaxation breaks a limit,
    /// no small premium will mend it.
    /// </summary>
    private IEnumerable<double> Premiums()
    {
        var open = Open().ToList();
        var isHopeless = open.TrueForAll(account => account.IsBroken && Math.Abs(account.Levy) == problem.Scenario.ImbalancePenalty);
        var exposure = open.Sum(account => account.Exposure);
        var harmless = Tuning.Premiums.Count(premium => premium <= Tuning.PremiumForSchedules && premium * exposure <= tolerance);
        return Tuning.Premiums.Skip(isHopeless ? Tuning.Premiums.Length - 1 : harmless - 1);
    }

    /// <summary>Each window may take all that is left to correct, so those that share an account take turns.</summary>
    private void Redispatch(HashSet<Account> open)
    {
        var reworker = new Reworker(problem, iterate, plan, parallel) { Book = _book };
        var waiting = WindowsOf(open.Where(account => LimitRows.IsContinuous(account.Limit.What)));
        while (waiting.Count > 0)
        {
            var (turn, taken) = (new List<Hours>(), new HashSet<Account>());
            waiting.RemoveAll(window => !OpenIn(window).Any());
            foreach (var window in waiting)
            {
                if (!taken.Overlaps(OpenIn(window)))
                {
                    turn.Add(window);
                    taken.UnionWith(OpenIn(window));
                }
            }

            reworker.Redispatch(turn, _effort);
            waiting.RemoveAll(turn.Contains);
        }

        IEnumerable<Account> OpenIn(Hours window) => _book.In(window).Where(account => open.Contains(account) && IsOpen(account));
    }

    private void Reschedule(HashSet<Account> open, Problem levied)
    {
        var reworker = new Reworker(levied, iterate, plan, parallel) { Book = _book };
        if (!problem.IsLinear)
        {
            reworker.Polish(WindowsOf(open), _effort);
        }

        // A firm market cannot start a neighbour's plant, and a tube cannot move a whole ramp.
        if (!problem.IsLinear && (problem.Ways.Length > 0 || Array.Exists(problem.Units, unit => unit.IsRamped)))
        {
            reworker.Dive(WindowsOf(open), _effort with { Iterations = Tuning.IterationsWhenPinned });
        }
    }

    /// <summary>The days of those accounts that are still open, with a day on each side.</summary>
    private List<Hours> WindowsOf(IEnumerable<Account> accounts)
    {
        var open = accounts.Where(IsOpen).ToHashSet();
        var days = problem.Tiles(1).Where(day => _book.In(day).Exists(open.Contains));
        return Reworker.Join(days.Select(day => problem.Widen(day, 1, 1)), _round++ % Tuning.ReworkShiftDays);
    }
}
