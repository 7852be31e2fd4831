using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <param name="IsMonthly">Months are planned apart and then joined, rather than one after another.</param>
/// <param name="Threads">It changes how long a solve takes, never the plan.</param>
internal sealed record SolveOptions(
    double Gap = 0.01,
    bool IsMonthly = true,
    int Threads = 1,
    Action<string, double?>? Report = null
);

/// <summary>
/// The method: price the horizon, plan each month, join the months, and close the gap. <see cref="Solve"/> runs these
/// stages in this process; a sweep runs the same stages as activities, and gets the same plan.
/// </summary>
internal sealed class ScenarioSolver
{
    /// <summary>Part of every stored result's key. Raise it with any change that can alter a plan or a bound.</summary>
    public const int Version = 4;

    public const string NoPlanYet =
        "There is no plan yet: time_limit ran out before the first one was complete. Raise it, or shorten the horizon.";

    // All that a draft holds is in the working units, where there are any.
    private readonly WorkingUnits? _units;
    private readonly Problem _problem;
    private readonly SolveOptions _options;
    private readonly Effort _effort;
    private int _monthsPlanned;

    public ScenarioSolver(Scenario scenario, SolveOptions options)
    {
        var stated = new Problem(scenario);
        (_units, _options) = (WorkingUnits.For(stated), options);
        _problem = (_units is null ? stated : new(Working(scenario))).WithAmpleLimits();
        _effort = Effort.First(_problem, options.Gap);
        Months = MonthsOf(scenario.Horizon);
        AreMonthsApart = options.IsMonthly && Months.Count > 1 && _problem.Memory <= Tuning.LongestMemoryForSeams;
    }

    /// <summary>The calendar months in whole days; a few days at either end go with their neighbour.</summary>
    public IReadOnlyList<Hours> Months { get; }

    /// <summary>If not, each month needs the one before it in the draft.</summary>
    public bool AreMonthsApart { get; }

    /// <summary>Whether a scenario is small enough for branch and bound to prove its optimum.</summary>
    public static bool CanProve(Scenario scenario) => WholeMilp.IsWithinReach(new(scenario));

    /// <summary>Within what a timer accepts.</summary>
    public static TimeSpan AsTimeout(double seconds) => TimeSpan.FromSeconds(Math.Clamp(seconds, 0, 4e6));

    /// <summary>The best plan found, or null if time ran out before there was one.</summary>
    /// <param name="timeLimit">In seconds.</param>
    /// <param name="baseline">The solution of the same scenario with no cut, whose prices are a head start.</param>
    public Solution? Solve(double? timeLimit = null, Solution? baseline = null, CancellationToken cancel = default)
    {
        using var clock = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        clock.CancelAfter(timeLimit is { } seconds ? AsTimeout(seconds) : Timeout.InfiniteTimeSpan);
        var draft = NewDraft(baseline);
        try
        {
            while (!draft.Progress.IsFinished)
            {
                Advance(draft, _options.Threads, clock.Token);
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // Out of time: what there is by now is the answer.
        }

        return draft.Progress.IsWhole ? SolutionOf(draft) : null;
    }

    /// <summary>In the case's own units.</summary>
    public Solution SolutionOf(Draft draft) =>
        _units is null
            ? draft.ToSolution()
            : new Conversion(_units.Inverse()).Of(draft.ToSolution(), _problem.Scenario);

    /// <summary>
    /// Does the next stage. A caller may store the draft after any stage, and go on later to the same plan.
    /// </summary>
    /// <param name="monthsAtOnce">How many months are planned side by side, where they can be.</param>
    public void Advance(Draft draft, int monthsAtOnce, CancellationToken cancel)
    {
        var progress = draft.Progress;
        if (!progress.IsPriced)
        {
            PriceHorizon(draft, cancel);
        }
        else if (!progress.IsWhole && progress.MonthsDone.Count < Months.Count)
        {
            PlanMonths(draft, monthsAtOnce, cancel);
        }
        else if (!progress.IsWhole)
        {
            JoinMonths(draft, cancel);
        }
        else
        {
            _options.Report?.Invoke("Closing the gap", null);
            var problem = _problem
                .Under(progress.Terms!.For(draft.Plan))
                .PricedBy(draft.Iterate)
                .WithPeaksOf(draft.Plan);
            new Improver(problem, draft, _options.Gap, Parallel(cancel)).Step();
        }
    }

    public Draft NewDraft(Solution? baseline = null)
    {
        var (plan, prices) = (new Plan(_problem.Scenario), new Prices(_problem.Scenario));
        if (baseline is null)
        {
            return new(plan, prices, FirstIterate.Cold(_problem));
        }

        var start = Working(baseline);
        return new(plan, prices, FirstIterate.Warm(_problem, start.Plan, start.Prices))
        {
            Progress = new() { IsWarm = true, Terms = Terms.Of(start.Plan, start.Prices) },
        };
    }

    /// <summary>
    /// A draft that starts as the solution of a scenario with no more link capacity, and owes it one review.
    /// </summary>
    public Draft ForReview(Scenario lesser, Solution solution)
    {
        var (smaller, start) = (new AmpleLimits(_problem).Of(Working(lesser)), Working(solution));
        return new(start.Plan, start.Prices, FirstIterate.Warm(_problem, start.Plan, start.Prices))
        {
            Certificate = Review.HasMoreCapacity(_problem.Scenario, smaller) ? null : start.Certificate,
            Progress = new()
            {
                IsPriced = true,
                IsWhole = true,
                Terms = Terms.Of(start.Plan, start.Prices) with { PeakCuts = start.Certificate?.Detail.Peaks },
                Review = Review.Of(_problem, smaller, start),
            },
        };
    }

    /// <summary>The hours of the relaxation that a month needs.</summary>
    public Hours Surroundings(int month) => _problem.Widen(Months[month], 1, 1);

    public Iterate BlankIterate(Hours hours) => new(_problem.Layout, hours);

    /// <summary>Writes only the month's own hours of the plan.</summary>
    public void PlanMonth(int month, Terms terms, Iterate iterate, Plan plan, CancellationToken cancel)
    {
        var problem = _problem.Under(terms).PricedBy(iterate);
        if (AreMonthsApart)
        {
            MustPlan(problem, Window.Free(problem, iterate, Months[month]), Months[month], iterate, plan, cancel);
        }
        else
        {
            GoOn(problem, Months[month], iterate, plan, cancel);
        }

        var done = Interlocked.Increment(ref _monthsPlanned);
        _options.Report?.Invoke(
            Months.Count == 1 ? "Planned" : $"{done} of {Months.Count} months planned",
            (double)done / Months.Count
        );
    }

    private static List<Hours> MonthsOf(Horizon horizon)
    {
        var least = Tuning.LeastDaysPerMonth * Hours.PerDay;
        var midnights = horizon.Months().Select(month => new Hours(0, month.Hours.From).Days * Hours.PerDay);
        var starts = midnights.Where(from => from >= least && from <= horizon.Count - least).ToList();
        return [.. starts.Prepend(0).Zip(starts.Append(horizon.Count), (from, to) => new Hours(from, to))];
    }

    private Scenario Working(Scenario stated) => _units is null ? stated : new Conversion(_units).Of(stated);

    private Solution Working(Solution stated) =>
        _units is null ? stated : new Conversion(_units).Of(stated, _problem.Scenario);

    private void PriceHorizon(Draft draft, CancellationToken cancel)
    {
        var problem = _problem.Under(draft.Progress.Terms ?? _problem.Terms);
        problem = draft.Progress.IsWarm
            ? problem
            : new SeasonSurvey(problem.PricedBy(draft.Iterate)).Guide(draft.Iterate, cancel);
        Pricer.Run(problem, draft.Iterate, _effort.PricingCycles, Tuning.PriceMovement, Parallel(cancel));
        problem =
            problem.Limits.Count > 0 ? LevyPricer.Run(problem, draft.Iterate, _options.Gap, Parallel(cancel)) : problem;
        var cuts = problem is { IsSmall: true, HasPeaks: true, IsLinear: false }
            ? new PeakSearch(problem, draft.Iterate, _options.Gap).Run(Parallel(cancel))
            : null;
        draft.Progress = draft.Progress with { IsPriced = true, Terms = problem.Terms with { PeakCuts = cuts } };
    }

    private void PlanMonths(Draft draft, int atOnce, CancellationToken cancel)
    {
        var left = Enumerable.Range(0, Months.Count).Except(draft.Progress.MonthsDone);
        int[] months = [.. AreMonthsApart && atOnce > 1 ? left : left.Take(1)];
        Workers.For(months.Length, Parallel(cancel, atOnce), index =>
            PlanMonth(months[index], draft.Progress.Terms!, draft.Iterate, draft.Plan, cancel)
        );
        draft.Progress = draft.Progress with { MonthsDone = [.. draft.Progress.MonthsDone, .. months] };
    }

    /// <summary>
    /// Makes one legal plan of months that were planned apart, by planning the days round each seam again.
    /// </summary>
    private void JoinMonths(Draft draft, CancellationToken cancel)
    {
        var (problem, plan, iterate) = (
            _problem.Under(draft.Progress.Terms!).PricedBy(draft.Iterate),
            draft.Plan,
            draft.Iterate
        );
        var days = Math.Max(Tuning.SeamDays, new Hours(0, problem.Memory).Days);
        var midnights = Months
            .Skip(AreMonthsApart ? 1 : Months.Count)
            .Select(month => new Hours(month.From, month.From));
        List<Window> seams =
        [
            .. midnights.Select(midnight => Window.Within(problem, plan, problem.Widen(midnight, days, days))),
        ];
        var isJoined = new bool[seams.Count];
        Workers.For(seams.Count, Parallel(cancel), seam =>
        {
            using var planner = new Planner(problem, iterate, plan, cancel);
            isJoined[seam] = planner.Plan(seams[seam], seams[seam].Hours, _effort);
        });

        // Two months can end up too far apart to be joined. From there on, each must go on from the last.
        var broken = seams
            .Where((_, seam) => !isJoined[seam])
            .Select(seam => seam.Hours.From)
            .DefaultIfEmpty(problem.All.To)
            .First();
        foreach (var month in Months.Where(month => month.To > broken))
        {
            GoOn(problem, month with { From = Math.Max(month.From, broken) }, iterate, plan, cancel);
        }

        draft.Prices = new PriceList(problem).Of(iterate);
        draft.Progress = draft.Progress with { IsWhole = true };
    }

    /// <summary>Plans some hours from where the plan stands, looking ahead for as long as any minimum time.</summary>
    private void GoOn(Problem problem, Hours hours, Iterate iterate, Plan plan, CancellationToken cancel)
    {
        var days = Math.Clamp(new Hours(0, problem.Memory).Days, Tuning.SeamDays, Tuning.LongestLookAheadDays);
        var seen = problem.Widen(hours, 0, days);
        MustPlan(
            problem,
            new(seen, Edge.Of(problem, plan, seen.From), Edge.Of(problem, iterate, seen.To)),
            hours,
            iterate,
            plan,
            cancel
        );
    }

    /// <summary>
    /// With a free end there is always a legal plan, since the case's rules were checked for contradictions.
    /// </summary>
    private void MustPlan(
        Problem problem,
        Window window,
        Hours kept,
        Iterate iterate,
        Plan plan,
        CancellationToken cancel
    )
    {
        using var planner = new Planner(problem, iterate, plan, cancel);
        if (!planner.Plan(window, kept, _effort))
        {
            throw new InvalidOperationException(
                $"No legal plan was found from {problem.Scenario.Horizon.Stamp(kept.From)}."
            );
        }
    }

    private ParallelOptions Parallel(CancellationToken cancel, int? threads = null) =>
        new() { MaxDegreeOfParallelism = threads ?? _options.Threads, CancellationToken = cancel };
}
