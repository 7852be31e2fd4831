using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Makes a plan of an operation: with every schedule held, the exact loads, flows and levels come from LPs, a stretch
/// at a time. Each looks ahead a little, and then draws its tanks toward the operation's levels.
/// </summary>
internal sealed class Dispatcher(Problem problem) : IDisposable
{
    private DispatchModel? _model;

    /// <summary>Writes the operation's hours up to an end. False if no levels keep the tanks' rules.</summary>
    public bool Write(Operation operation, int end, Plan plan, Effort effort, CancellationToken cancel)
    {
        var hours = operation.Hours with { To = end };
        var kept = Math.Max(1, effort.DispatchRows / problem.RowsPerHour);
        var lookAhead = problem.Tanks.Count == 0 ? 0 : Math.Max(1, kept / Tuning.KeptPerLookAhead);
        var length = Math.Min(kept + lookAhead, operation.Hours.To - hours.From);
        if (_model?.Length != length)
        {
            _model?.Dispose();
            _model = new(problem, length);
        }

        Hourly<LevelRange>[] limits = [.. problem.Tanks.Select((_, tank) => operation.Window.Levels(problem, tank))];
        var levels = operation.Window.Start.Levels;
        for (var from = hours.From; from < hours.To; )
        {
            var stretch = new Hours(from, Math.Min(from + length, operation.Hours.To));
            if (!_model.Solve(operation, stretch, levels, limits, cancel))
            {
                return false;
            }

            var until = Math.Min(hours.To, stretch.To == operation.Hours.To ? stretch.To : from + kept);
            _model.Write(operation, stretch with { To = until }, limits, plan);
            levels = [.. plan.Level.Select(level => level[until - 1])];
            from = until;
        }

        return true;
    }

    public void Dispose() => _model?.Dispose();
}
