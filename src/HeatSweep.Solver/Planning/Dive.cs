namespace HeatSweep.Solver;

/// <summary>
/// From the relaxation to a schedule for every plant: a few are scheduled and held, the rest adjust, and so on.
/// </summary>
internal sealed class Dive : IDisposable
{
    private readonly Problem _problem;
    private readonly Effort _effort;
    private readonly CancellationToken _cancel;
    private readonly Relaxation _relaxation;
    private readonly Operation _operation;
    private readonly SiteScheduler _scheduler;

    public Dive(Problem problem, Window window, Iterate iterate, Effort effort, CancellationToken cancel)
    {
        (_problem, _effort, _cancel) = (problem, effort, cancel);
        _relaxation = new(problem, window, iterate, Tuning.PriceMovementInDive);
        _operation = new(problem, window);
        _scheduler = new(problem, _operation, effort);
    }

    /// <summary>Null if some plant has no legal schedule between the window's edges.</summary>
    public Operation? Run()
    {
        // A free window starts where the pricing left off. Pins are news to the relaxation.
        Settle(_operation.Window.End.IsPinned ? _effort.Iterations : 0);
        foreach (var round in Rota.Of(_problem, _effort))
        {
            if (!Array.TrueForAll(round, Schedule))
            {
                return null;
            }

            Settle(
                round[0].HasChp ? _effort.Iterations : (int)(_effort.Iterations * Tuning.ShareOfIterationsForBoilers)
            );
        }

        Settle(_effort.Iterations);

        // Nothing outside a site on its own bears on it, so it comes last, and keeps the exact levels of its programme.
        var alone = _problem.Sites.Where(site => site.IsIsolated);
        _operation.IsExact = _problem.Ways.Length == 0 && _problem.HasPlainStores;
        return Rota.CrewsOf(_problem, alone, _effort).All(Schedule) ? _operation : null;
    }

    public void Dispose() => _relaxation.Dispose();

    private bool Schedule(Crew crew)
    {
        _cancel.ThrowIfCancellationRequested();
        if (!_scheduler.Schedule(crew, crew.HasChp ? _effort.ChpStiffness : _effort.BoilerStiffness))
        {
            return false;
        }

        Array.ForEach(crew.Units, unit =>
            _relaxation.Hold(_operation.Units[unit.Index], _operation.Moves[unit.Index]!.Value)
        );
        _relaxation.TakeLevels(crew.Site, _operation);
        return true;
    }

    private void Settle(int iterations)
    {
        _relaxation.Run(iterations, _cancel);
        _relaxation.Describe(_operation);
    }
}
