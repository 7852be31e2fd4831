using System.Diagnostics;
using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;
using HeatSweep.Solver;

namespace HeatSweep.Sweeps;

/// <summary>
/// One activity's share of a job: it takes the solve up from storage, works for a while, and puts it back.
/// </summary>
internal sealed class JobRun(Stores stores, SweepSpec sweep, Job job, int jobsInStage, TimeSpan budget)
{
    private const int ManyJobs = 4;

    // About a year of ten plants, at which a month is planned in the time that its messages take.
    private const double LightSeconds = 4;

    private readonly ScenarioSettings _settings = ScenarioSettings.Parse(job.Settings);
    private readonly Stopwatch _clock = new();

    public string Name => job.Slots.Count > 0 ? job.Slots[0].Spec.Id : $"unlisted-{job.Key[..8]}";

    private string CaseId => job.Case ?? sweep.Case.Id;

    private double Seconds => _clock.Elapsed.TotalSeconds;

    public async Task<bool> IsHeavyAsync() => Memory.IsHeavy(await stores.Cases.ScenarioAsync(CaseId, _settings));

    public async Task<StepResult> AdvanceAsync(int step, CancellationToken cancel)
    {
        if (await stores.Results.FindAsync(job.Key) is var (known, solvedBy))
        {
            await RecordAsync(known.StatusFor(_settings.Gap), known, reused: solvedBy != sweep.Id);
            return new(Next.Done);
        }

        var (scenario, target) = await ScenarioAsync();
        var (solver, work) = Open(scenario);
        var (draft, spent) = (step > 0 ? await work.FindDraftAsync(step - 1) : null)
            ?? (await FirstDraftAsync(solver, scenario), new());
        var handsOutMonths = step == 0 && solver.AreMonthsApart && !draft.Progress.IsWhole && !KeepsMonths(scenario);
        var isInTime = await WorkAsync(
            spent,
            limit =>
            {
                do
                {
                    solver.Advance(draft, monthsAtOnce: 1, limit);
                    if (Memory.IsHeavy(scenario))
                    {
                        Memory.Release();
                    }
                } while (!handsOutMonths && !draft.Progress.IsFinished && _clock.Elapsed <= budget);
            },
            cancel
        );

        if (isInTime && handsOutMonths)
        {
            await work.HandOutMonthsAsync(draft, spent.Plus(Seconds));
            return new(Next.GoOn, solver.Months.Count);
        }

        if (isInTime && !draft.Progress.IsFinished)
        {
            await work.SaveDraftAsync(step, draft, spent.Plus(Seconds));
            return new(Next.GoOn);
        }

        if (!draft.Progress.IsWhole)
        {
            return await FailAsync(ScenarioSolver.NoPlanYet);
        }

        await FinishAsync(VerifiedPlan.Of(scenario, solver.SolutionOf(draft)), target, spent.Plus(Seconds));
        return new(Next.Done);
    }

    public async Task<StepResult> SolveMonthAsync(int month, CancellationToken cancel)
    {
        var (scenario, _) = await ScenarioAsync();
        var (solver, work) = Open(scenario);

        // If its prices are gone, the next step starts afresh.
        if (await work.FindPricesAsync(month) is var (iterate, terms, spent))
        {
            var plan = new Plan(scenario, solver.Months[month]);
            var isInTime = await WorkAsync(
                spent,
                limit => solver.PlanMonth(month, terms, iterate, plan, limit),
                cancel
            );
            await work.SaveMonthAsync(month, isInTime ? plan : null, Seconds);
        }

        return new(Next.Done);
    }

    public async Task<StepResult> FailAsync(string reason)
    {
        await RecordAsync(Status.Failed, null, error: reason);
        return new(Next.Failed, Reason: reason);
    }

    /// <summary>
    /// A town's month takes less time to plan than to hand out. Where there are jobs enough for the workers, it is
    /// planned here, to the same plan. A time limit counts months as side by side, so it has them handed out.
    /// </summary>
    private bool KeepsMonths(Scenario scenario) =>
        jobsInStage >= ManyJobs && _settings.TimeLimit is null && Estimate.SecondsEach(scenario) < LightSeconds;

    private async Task RecordAsync(Status status, Figures? figures, bool reused = false, string? error = null)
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

    // Pricing and improving may use every core: other activities often wait for them.
    private (ScenarioSolver Solver, SavedWork Work) Open(Scenario scenario)
    {
        var solver = new ScenarioSolver(scenario, new(_settings.Gap, _settings.IsMonthly, Environment.ProcessorCount));
        return (solver, new(stores.Account, sweep.Id, job.Key, solver, scenario));
    }

    private async Task<(Scenario Scenario, double? TargetTransfer)> ScenarioAsync()
    {
        var uncut = await stores.Cases.ScenarioAsync(CaseId, _settings);
        if (job.StartKey is { } start && await stores.Results.HeaderAsync(sweep.Id, start) is var header)
        {
            return (header.Apply(uncut), header.Figures.TargetTransfer);
        }

        return job.BaselineKey is { } baseline
            ? Cut.Apply(uncut, _settings, (await stores.Results.HeaderAsync(sweep.Id, baseline)).Transfer)
            : (uncut, null);
    }

    /// <summary>A trial starts as its study's base plan, and a cut from its baseline's prices.</summary>
    private async Task<Draft> FirstDraftAsync(ScenarioSolver solver, Scenario scenario)
    {
        if (job.StartKey is not { } start)
        {
            return solver.NewDraft(
                job.BaselineKey is { } baseline ? await stores.Results.LoadAsync(baseline, scenario) : null
            );
        }

        var control = await stores.FirstScenarioAsync(sweep);
        return solver.ForReview(
            scenario with
            {
                Links = control.Links,
            },
            await stores.Results.LoadAsync(start, scenario)
        );
    }

    private async Task FinishAsync(VerifiedPlan result, double? target, TimeSpent spent)
    {
        var scenario = result.Scenario;
        var cap = _settings.CutRatio > 0 ? scenario.TransferCap!.Value.ToArray(scenario.Horizon.Count) : null;
        var header = new PlanHeader(
            Figures.Of(result, target, spent.Seconds),
            result.Plan.Transfer(scenario),
            cap,
            sweep.Id
        );
        var figures = await stores.Results.SaveAsync(job.Key, CaseId, _settings, result, header);
        await RecordAsync(figures.StatusFor(_settings.Gap), figures);
    }

    /// <summary>
    /// False if `time_limit` ran out. It works on a thread of its own: the engine renews its leases on the thread pool,
    /// and a solve would starve that.
    /// </summary>
    private async Task<bool> WorkAsync(TimeSpent spent, Action<CancellationToken> work, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(
            _settings.TimeLimit is { } seconds
                ? ScenarioSolver.AsTimeout(seconds - spent.Waited)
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
            return true;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            _clock.Stop();
        }
    }
}
