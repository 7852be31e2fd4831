using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <param name="IsMonthly">Months are solved apart and then joined, rather than one after another.</param>
/// <param name="Threads">It changes how long a solve takes, never the plan.</param>
internal sealed record SolveOptions(
    double Gap = 0.01,
    bool IsMonthly = true,
    int Threads = 1,
    Action<string, double?>? Report = null
);

/// <summary>Which stages of a solve are done.</summary>
internal sealed record SolveState
{
    public Guide? Guide { get; init; }
    public IReadOnlyList<int> MonthsDone { get; init; } = [];

    /// <summary>The draft is a legal plan for the whole horizon.</summary>
    public bool IsWhole { get; init; }
    public bool IsFinished { get; init; }
}

/// <summary>
/// The stages of a solve: survey, each month, join, then rounds of improvement. <see cref="Solve"/> runs them in this
/// process; a sweep runs the same stages as activities, and gets the same plan.
/// </summary>
internal sealed class ScenarioSolver
{
    /// <summary>Part of every stored result's key. Raise it with any change that can alter a plan or a bound.</summary>
    public const int Version = 1;

    public const string NoPlanYet =
        "There is no plan yet: time_limit ran out before the first one was complete. Raise it, or shorten the horizon.";

    // A seam's window and its clearance must fit inside the months on both sides.
    private const int LeastDaysPerMonth = 7;
    private const int LongestMemoryForSeams = 72;
    private const double ReviewedShare = 0.9;

    private readonly Problem _problem;
    private readonly SolveOptions _options;
    private int _monthsSolved;

    public ScenarioSolver(Scenario scenario, SolveOptions options)
    {
        (_problem, _options) = (new(scenario), options);
        var starts = scenario
            .Horizon.Months()
            .Select(month => new Hours(0, month.Hours.From).Days * Hours.PerDay)
            .Where(from =>
                from >= LeastDaysPerMonth * Hours.PerDay
                && from <= scenario.Horizon.Count - LeastDaysPerMonth * Hours.PerDay
            )
            .ToList();
        Months = [.. starts.Prepend(0).Zip(starts.Append(scenario.Horizon.Count), (from, to) => new Hours(from, to))];
        AreMonthsApart = options.IsMonthly && Months.Count > 1 && _problem.Memory <= LongestMemoryForSeams;
    }

    /// <summary>The calendar months in whole days; a few days at either end go with their neighbour.</summary>
    public IReadOnlyList<Hours> Months { get; }

    /// <summary>If not, each month needs the one before it in the draft.</summary>
    public bool AreMonthsApart { get; }

    /// <summary>Whether a scenario is small enough for branch and bound to prove its optimum.</summary>
    public static bool CanProve(Scenario scenario) => WholeMilp.IsWithinReach(new(scenario));

    /// <summary>Within what a timer accepts.</summary>
    public static TimeSpan AsTimeout(double seconds) => TimeSpan.FromSeconds(Math.Clamp(seconds, 0, 4e6));

    public Guide Survey(CancellationToken cancel) => CoarsePass.Solve(_problem, cancel);

    /// <summary>Writes only the month's own hours of the draft.</summary>
    public void SolveMonth(int month, Guide guide, Draft draft, CancellationToken cancel)
    {
        var rolling = new Rolling(_problem, guide, draft, Efforts.First(_problem, _options.Gap, guide.Profit), cancel);
        (AreMonthsApart ? (Action<Hours>)rolling.Alone : rolling.Continue)(Months[month]);
        var done = Interlocked.Increment(ref _monthsSolved);
        _options.Report?.Invoke(
            Months.Count == 1 ? "Planned" : $"{done} of {Months.Count} months planned",
            (double)done / Months.Count
        );
    }

    /// <summary>A draft that starts from the solution of a scenario with no more link capacity than this one, and owes it one pass of review.</summary>
    public Draft ForReview(Scenario smaller, Solution start)
    {
        // Where capacity was added, the review goes to the days that hold nearly all of its worth at the start's prices.
        var worth = _problem
            .All.Each()
            .Chunk(Efforts.ReviewDays * Hours.PerDay)
            .Select(hours => new Hours(hours[0], hours[^1] + 1))
            .Select(hours =>
                (
                    Day: hours.From / Hours.PerDay,
                    Worth: PriceBound.Network(_problem.Scenario, start.Prices, hours)
                        - PriceBound.Network(smaller, start.Prices, hours)
                )
            )
            .OrderByDescending(tile => tile.Worth)
            .ToList();
        var left = ReviewedShare * worth.Sum(tile => tile.Worth);
        SortedSet<int>? days =
            _problem.Scenario.Links.SequenceEqual(
                smaller.Links,
                EqualityComparer<Link>.Create(
                    (a, b) => (a!.Capacity, a.ReverseCapacity) == (b!.Capacity, b.ReverseCapacity)
                )
            ) || Efforts.IsSmall(_problem)
                ? null
                :
                [
                    .. worth
                        .TakeWhile((tile, rank) => (left -= tile.Worth) + tile.Worth > 0 || rank < 4)
                        .Select(tile => tile.Day),
                ];
        return new(start.Plan, start.Prices)
        {
            Progress =
            {
                ReviewsLeft = 2,
                IsReview = true,
                ReviewDays = days,
            },
        };
    }

    /// <summary>
    /// Does what <paramref name="state"/> says is left, and gives the new state after each stage. A caller may stop after
    /// any of them and go on later from there, with the same plan in the end. Once it is whole, the draft stays legal.
    /// </summary>
    /// <param name="threads">How many months are solved at once, where they can be.</param>
    public IEnumerable<SolveState> Stages(Draft draft, SolveState state, int threads, CancellationToken cancel)
    {
        if (!state.IsWhole)
        {
            var guide = state.Guide ?? Survey(cancel);
            foreach (
                var months in Enumerable
                    .Range(0, Months.Count)
                    .Except(state.MonthsDone)
                    .Chunk(AreMonthsApart && threads > 1 ? Months.Count : 1)
            )
            {
                Workers.For(months.Length, Parallel(cancel, threads), index =>
                    SolveMonth(months[index], guide, draft, cancel)
                );
                yield return state = state with { Guide = guide, MonthsDone = [.. state.MonthsDone, .. months] };
            }

            Join(guide, draft, cancel);
            yield return state = new() { IsWhole = true };
        }

        for (
            var improver = new Improver(_problem, draft, _options.Gap, Parallel(cancel));
            improver.Step();
            cancel.ThrowIfCancellationRequested()
        )
        {
            yield return state;
        }

        yield return state with
        {
            IsFinished = true,
        };
    }

    /// <summary>The best plan found, or null if time ran out before there was one.</summary>
    /// <param name="timeLimit">In seconds.</param>
    public Solution? Solve(double? timeLimit = null, CancellationToken cancel = default)
    {
        using var clock = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        clock.CancelAfter(timeLimit is { } seconds ? AsTimeout(seconds) : Timeout.InfiniteTimeSpan);
        var (draft, isWhole) = (new Draft(_problem.Scenario), false);
        try
        {
            foreach (var state in Stages(draft, new(), _options.Threads, clock.Token))
            {
                isWhole = state.IsWhole;
                if (isWhole)
                {
                    _options.Report?.Invoke("Closing the gap", null);
                }
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // Out of time: what there is by now is the answer.
        }

        return isWhole ? draft.ToSolution() : null;
    }

    /// <summary>Makes one legal plan of months that were solved apart.</summary>
    private void Join(Guide guide, Draft draft, CancellationToken cancel)
    {
        List<Hours> seams = [.. Months.Skip(1).Select(month => _problem.Days(month.From - Hours.PerDay, 3))];
        if (
            AreMonthsApart
            && new Reworker(_problem, draft, Parallel(cancel)).Mend(
                seams,
                Efforts.First(_problem, _options.Gap, guide.Profit)
            )
                is [var first, ..]
        )
        {
            new Rolling(_problem, guide, draft, Efforts.First(_problem, _options.Gap, guide.Profit), cancel).Continue(
                _problem.All with
                {
                    From = first.From,
                }
            );
        }
    }

    private ParallelOptions Parallel(CancellationToken cancel, int? threads = null) =>
        new() { MaxDegreeOfParallelism = threads ?? _options.Threads, CancellationToken = cancel };
}
