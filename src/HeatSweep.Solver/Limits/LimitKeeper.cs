using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Brings a whole plan's totals to their limits. Planning at the levies leaves them near, but on either side. Each
/// round offers a higher premium for a unit in the right direction: first to the loads, and then to the schedules.
/// </summary>
/// <param name="gap">The gap that was asked for, in money.</param>
internal sealed class LimitKeeper(Problem problem, Iterate iterate, Plan plan, double gap, ParallelOptions parallel)
{
    // Its multiples fill a circle evenly, however many are taken.
    private const double GoldenRatio = 0.6180339887498949;

    private readonly LimitBook _book = new(problem, plan);
    private readonly HashSet<Account> _settled = [];
    private readonly Effort _effort = Effort.First(problem, Tuning.EasyGap);

    public void Run()
    {
        _book
            .Accounts.Where(account => account.Limit.Penalty is null)
            .ToList()
            .ForEach(account => account.Fine = Tolerance(account));
        var daily = problem.Limits.Where(IsCountable).ToLookup(limit => LimitRows.IsContinuous(limit.What));
        daily[false].ToList().ForEach(CountDays);
        RaisePremiums();
        daily[true].ToList().ForEach(CountDays);
    }

    /// <summary>Dispatches a whole plan again in one LP, with its limits at their true penalties.</summary>
    public bool DispatchWhole()
    {
        _book.Offer(double.PositiveInfinity);
        using var planner = new Planner(problem, iterate, plan, parallel.CancellationToken);
        var effort = _effort with { DispatchRows = Tuning.MostRowsInOneDispatch };
        var allowances = problem.Limits.Count > 0 ? new Allowances(_book, problem.All) : null;
        return planner.Polish(Window.Within(problem, plan, problem.All), [], effort, allowances);
    }

    private void RaisePremiums()
    {
        var (levies, offered) = (_book.Each(account => account.Levy), _book.Each(account => account.Levy));
        foreach (var (round, premium) in Premiums().Index())
        {
            _book.Offer(premium);

            // An offer that has been turned down is not made again.
            var open = Open()
                .Where(account => account.Price != offered[account.LimitIndex][account.PeriodIndex])
                .ToList();
            offered = _book.Each(account => IsOpen(account) ? account.Price : account.Levy);
            Redispatch(open, round);
            var left = open.Where(account =>
                    IsOpen(account) && (premium >= Tuning.PremiumForSchedules || !account.IsContinuous)
                )
                .ToHashSet();
            if (left.Count > 0 && !problem.IsLinear)
            {
                // A price that has put a schedule right stays, or the next round would undo that.
                levies = _book.Each(account =>
                    left.Contains(account) ? account.Price : levies[account.LimitIndex][account.PeriodIndex]
                );
                Reschedule(left, round, problem.Under(problem.Terms with { LimitPrices = levies }));
                Redispatch(left, round);
            }
        }
    }

    private bool IsCountable(Limit limit) =>
        CountingGraph.CanCount(limit)
        && limit.Plants.Count(plant => !problem.Units[plant].IsFlexible) is > 0 and <= Tuning.MostCountedPlants;

    /// <summary>A day needs no premium, since a programme can count its hours or starts at their true cost.</summary>
    private void CountDays(Limit limit)
    {
        var reworker = new Reworker(problem, iterate, plan, parallel) { Book = _book };
        List<Account> days = [.. _book.Accounts.Where(account => account.Limit == limit)];
        _book.Offer(double.PositiveInfinity);
        Visit(days, 0, int.MaxValue, windows => reworker.Recount(windows, limit, _effort));

        // What room a day has left now, it cannot use.
        _settled.UnionWith(days);
        Visit(days, 1, int.MaxValue, windows => reworker.Recount(windows, limit, _effort));
    }

    private IEnumerable<Account> Open() => _book.Accounts.Where(IsOpen);

    private bool IsOpen(Account account) =>
        account.IsBroken || (!_settled.Contains(account) && account.Stake > Tolerance(account));

    /// <summary>The money that an account may leave in the gap.</summary>
    private double Tolerance(Account account) =>
        Tuning.ShareOfGapForStakes * gap * account.Period.Hours.Count / problem.All.Count / problem.Limits.Count;

    /// <summary>
    /// They start at the highest that the gap can afford, which needs the fewest windows. Where even the relaxation
    /// breaks a limit, no small premium will mend it.
    /// </summary>
    private IEnumerable<double> Premiums()
    {
        var open = Open().ToList();
        var isHopeless = open.TrueForAll(account =>
            account.IsBroken && Math.Abs(account.Levy) == problem.Scenario.ImbalancePenalty
        );
        var (exposure, affordable) = (open.Sum(account => account.Exposure), Tuning.ShareOfGapForPremiums * gap);
        var highest = problem.IsSmall ? Tuning.HighestFirstPremiumIfSmall : Tuning.HighestFirstPremium;
        var harmless = Tuning.Premiums.Count(premium => premium <= highest && premium * exposure <= affordable);
        return Tuning.Premiums.Skip(isHopeless ? Tuning.Premiums.Length - 1 : harmless - 1);
    }

    /// <summary>An LP takes all that is left to correct, so windows that share an account go one at a time.</summary>
    private void Redispatch(IEnumerable<Account> accounts, int round)
    {
        var reworker = new Reworker(problem, iterate, plan, parallel) { Book = _book };
        Visit(accounts.Where(account => account.IsContinuous), round, 1, windows =>
            reworker.Redispatch(windows, _effort)
        );
    }

    private void Reschedule(HashSet<Account> accounts, int round, Problem levied)
    {
        var reworker = new Reworker(levied, iterate, plan, parallel) { Book = _book };
        var sharing = problem.IsSmall ? int.MaxValue : Tuning.WindowsPerTurn;
        if (problem.IsSmall || problem.Ways.Length == 0)
        {
            Visit(accounts, round, sharing, windows => reworker.Polish(windows, _effort));
        }

        // A firm market cannot start a neighbour's plant, and a tube cannot move a whole ramp.
        if (problem.Ways.Length > 0 || Array.Exists(problem.Units, unit => unit.IsRamped))
        {
            Visit(accounts, round, sharing, windows => reworker.Dive(windows, _effort));
        }
    }

    /// <summary>
    /// Changes the windows of some accounts, a turn at a time, for as long as that promises to settle one.
    /// </summary>
    /// <param name="sharing">How many windows of one account go in a turn.</param>
    private void Visit(IEnumerable<Account> accounts, int round, int sharing, Action<List<Hours>> change)
    {
        var quests = accounts.Where(IsOpen).ToDictionary(account => account, account => new Quest(account));
        var waiting = WindowsOf(quests.ContainsKey, round);
        waiting.SelectMany(QuestsIn).ToList().ForEach(quest => quest.Windows++);
        while (waiting.Count > 0)
        {
            var (turn, taken) = (new List<Hours>(), new Dictionary<Quest, int>());
            foreach (
                var window in waiting.Where(window =>
                    QuestsIn(window).All(quest => taken.GetValueOrDefault(quest) < sharing)
                )
            )
            {
                turn.Add(window);
                QuestsIn(window).ForEach(quest => taken[quest] = taken.GetValueOrDefault(quest) + 1);
            }

            change(turn);
            foreach (var (quest, windows) in taken)
            {
                quest.Visited += windows;
                if (!IsOpen(quest.Account) || (!problem.IsSmall && quest.IsVain))
                {
                    quests.Remove(quest.Account);
                }
            }

            waiting.RemoveAll(window => turn.Contains(window) || QuestsIn(window).Count == 0);
        }

        List<Quest> QuestsIn(Hours window) => [.. _book.In(window).Select(quests.GetValueOrDefault).OfType<Quest>()];
    }

    /// <summary>
    /// The days of some accounts, with a day on each side, cut at other midnights each round. The first few are spread
    /// over the seasons.
    /// </summary>
    private List<Hours> WindowsOf(Predicate<Account> isWanted, int round)
    {
        var days = problem.Tiles(1).Where(day => _book.In(day).Exists(isWanted));
        var windows = Reworker.Join(
            days.Select(day => problem.Widen(day, 1, 1)),
            Tuning.KeepingDays[round % Tuning.KeepingDays.Length]
        );
        return [.. windows.Index().OrderBy(window => window.Index * GoldenRatio % 1).Select(window => window.Item)];
    }

    /// <summary>How far one offer has taken an account.</summary>
    private sealed class Quest(Account account)
    {
        private readonly double _firstExposure = account.Exposure;

        public Account Account { get; } = account;
        public int Windows { get; set; }
        public int Visited { get; set; }

        /// <summary>
        /// At the pace so far, all its windows would not get it half way. A higher premium will do more.
        /// </summary>
        public bool IsVain =>
            Account.Premium <= Tuning.HighestPremiumGivenUp
            && Visited >= Tuning.WindowsPerTurn
            && (_firstExposure - Account.Exposure) * Windows / Visited < _firstExposure / 2;
    }
}
