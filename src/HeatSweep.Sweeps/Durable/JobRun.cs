using System.Diagnostics;
using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Solver;

namespace HeatSweep.Sweeps;

/// <summary>One activity's share of a job: it takes the solve up from storage, works for a while, and puts it back.</summary>
internal sealed class JobRun(Stores stores, SweepSpec sweep, Job job, TimeSpan budget)
{
    public const string WorkRoot = "work/";

    private readonly ScenarioSettings _settings = ScenarioSettings.Parse(job.Settings);
    private readonly Stopwatch _clock = new();

    public string Name => job.Slots.Count > 0 ? job.Slots[0].Spec.Id : $"baseline-{job.Key[..8]}";

    public static string WorkFolder(string sweepId) => $"{WorkRoot}{sweepId}/";

    public async Task<StepResult> AdvanceAsync(int step, CancellationToken cancel)
    {
        if (await stores.Results.FindAsync(job.Key) is var (known, solvedBy))
        {
            await RecordAsync(known.StatusFor(_settings.Gap), known, reused: solvedBy != sweep.Id);
            return new(Next.Done);
        }

        var (scenario, target) = await ScenarioAsync();
        var solver = SolverFor(scenario);
        var (draft, saved) = await ResumeAsync(step, scenario, solver);
        var state = saved.State;
        try
        {
            if (step == 0 && job.StartKey is null && solver.AreMonthsApart)
            {
                await WorkAsync(saved, limit => state = state with { Guide = solver.Survey(limit) }, cancel);
                await SaveAsync(step, new(state, saved.Seconds + Spent, saved.Waited + Spent), null);
                return new(Next.GoOn, solver.Months.Count);
            }

            await WorkAsync(
                saved,
                limit =>
                {
                    foreach (var reached in solver.Stages(draft, state, threads: 1, limit))
                    {
                        state = reached;
                        if (_clock.Elapsed > budget)
                        {
                            break;
                        }
                    }
                },
                cancel
            );
            if (!state.IsFinished)
            {
                await SaveAsync(step, new(state, saved.Seconds + Spent, saved.Waited + Spent), draft);
                return new(Next.GoOn);
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested && !state.IsWhole)
        {
            await RecordAsync(Status.Failed, null, error: ScenarioSolver.NoPlanYet);
            return new(Next.Failed);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // Out of time, with a plan.
        }

        var result = VerifiedPlan.Of(scenario, draft.ToSolution());
        double[]? cap = _settings.CutRatio > 0 ? [.. scenario.TransferCap!.Value.Over(scenario.Horizon.Count)] : null;
        var figures = await stores.Results.SaveAsync(
            job.Key,
            sweep.Case.Id,
            _settings,
            result,
            new(Figures.Of(result, target, saved.Seconds + Spent), result.Plan.Transfer(scenario), cap, sweep.Id)
        );
        await RecordAsync(figures.StatusFor(_settings.Gap), figures);
        return new(Next.Done);
    }

    public async Task<StepResult> SolveMonthAsync(int month, CancellationToken cancel)
    {
        // If the guide is gone, the next step starts afresh.
        if (await stores.Account.ReadAsync(StepPath(0)) is not { } blob)
        {
            return new(Next.Done);
        }

        var (saved, scenario) = (PlanCodec.ReadHeader<Checkpoint>(blob), (await ScenarioAsync()).Scenario);
        var (solver, draft) = (SolverFor(scenario), new Draft(scenario));
        try
        {
            await WorkAsync(saved, limit => solver.SolveMonth(month, saved.State.Guide!, draft, limit), cancel);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            draft = null;
        }

        await stores.Account.WriteAsync(
            MonthPath(month),
            PlanCodec.Write(new MonthHeader(Spent, draft is not null), draft?.Plan, draft?.Prices, solver.Months[month])
        );
        return new(Next.Done);
    }

    public async Task RecordAsync(Status status, Figures? figures, bool reused = false, string? error = null)
    {
        foreach (var slot in job.Slots)
        {
            await stores.Sweeps.RecordAsync(
                sweep.Id,
                slot.Spec,
                new(slot.Index, job.Key, status, figures, reused, error)
            );
        }
    }

    private double Spent => _clock.Elapsed.TotalSeconds;

    private string StepPath(int step) => $"{WorkFolder(sweep.Id)}{job.Key}/step-{step}";

    private string MonthPath(int month) => $"{WorkFolder(sweep.Id)}{job.Key}/month-{month}";

    // Joining and improving may use every core: they come last, when the other activities are often done.
    private ScenarioSolver SolverFor(Scenario scenario) =>
        new(scenario, new(_settings.Gap, _settings.IsMonthly, Environment.ProcessorCount));

    private async Task<(Scenario Scenario, double? TargetTransfer)> ScenarioAsync()
    {
        var uncut = await stores.Cases.ScenarioAsync(sweep.Case.Id, _settings);
        if (job.StartKey is { } start && await stores.Results.HeaderAsync(start) is var header)
        {
            return (header.Apply(uncut), header.Figures.TargetTransfer);
        }

        return job.BaselineKey is { } baseline
            ? Cut.Apply(uncut, _settings, (await stores.Results.HeaderAsync(baseline)).Transfer)
            : (uncut, null);
    }

    /// <summary>Whatever is missing from storage is simply not done yet, and is done again here.</summary>
    private async Task<(Draft Draft, Checkpoint Saved)> ResumeAsync(int step, Scenario scenario, ScenarioSolver solver)
    {
        var draft = new Draft(scenario);
        if (step == 0 || await stores.Account.ReadAsync(StepPath(step - 1)) is not { } blob)
        {
            if (job.StartKey is not { } start)
            {
                return (draft, new(new(), 0, 0));
            }

            var links = (
                await stores.Cases.ScenarioAsync(sweep.Case.Id, ScenarioSettings.Parse(sweep.Scenarios[0].Settings))
            ).Links;
            return (
                solver.ForReview(scenario with { Links = links }, await stores.Results.LoadAsync(start, scenario)),
                new(new() { IsWhole = true }, 0, 0)
            );
        }

        var saved = PlanCodec.ReadHeader<Checkpoint>(blob);
        if (saved.Progress is { } progress)
        {
            PlanCodec.ReadInto(blob, draft.Plan, draft.Prices, scenario.Horizon.All);
            draft.Progress = progress;
            return (draft, saved);
        }

        var months = new Dictionary<int, MonthHeader>();
        foreach (var (month, hours) in solver.Months.Index())
        {
            if (
                await stores.Account.ReadAsync(MonthPath(month)) is { } piece
                && (months[month] = PlanCodec.ReadHeader<MonthHeader>(piece)).IsSolved
            )
            {
                PlanCodec.ReadInto(piece, draft.Plan, draft.Prices, hours);
            }
        }

        return (
            draft,
            new(
                saved.State with
                {
                    MonthsDone = [.. months.Where(month => month.Value.IsSolved).Select(month => month.Key)],
                },
                saved.Seconds + months.Values.Sum(month => month.Seconds),
                saved.Waited + months.Values.Select(month => month.Seconds).DefaultIfEmpty().Max()
            )
        );
    }

    private Task<bool> SaveAsync(int step, Checkpoint checkpoint, Draft? draft) =>
        stores.Account.WriteAsync(
            StepPath(step),
            PlanCodec.Write(
                checkpoint with
                {
                    Progress = draft?.Progress,
                },
                draft?.Plan,
                draft?.Prices,
                new(0, draft?.Prices.Transfer.Length ?? 0)
            )
        );

    /// <summary>On a thread of its own: the engine renews its leases on the thread pool, and a solve would starve that.</summary>
    private async Task WorkAsync(Checkpoint saved, Action<CancellationToken> work, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(
            _settings.TimeLimit is { } seconds
                ? ScenarioSolver.AsTimeout(seconds - saved.Waited)
                : Timeout.InfiniteTimeSpan
        );
        _clock.Start();
        try
        {
            await Task.Factory.StartNew(
                () => work(limit.Token),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            _clock.Stop();
        }
    }

    /// <param name="Seconds">Of solving, in all.</param>
    /// <param name="Waited">The same with months side by side counted once, which is what `time_limit` limits.</param>
    /// <param name="Progress">Present when the draft follows the header.</param>
    private sealed record Checkpoint(SolveState State, double Seconds, double Waited, Progress? Progress = null);

    private sealed record MonthHeader(double Seconds, bool IsSolved);
}
