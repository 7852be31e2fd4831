using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Makes a plan of an operation: with every schedule held, the exact loads, flows and levels come from LPs, a stretch
/// at a time. Each looks ahead a little, and then draws its tanks toward the operation's levels.
/// </summary>
internal sealed class Dispatcher(Problem problem) : IDisposable
{
    private DispatchModel? _model;

    /// <summary>Writes the operation's hours up to an end. False if no levels or loads keep the rules.</summary>
    public bool Write(
        Operation operation,
        int end,
        Plan plan,
        Effort effort,
        Allowances? allowances,
        CancellationToken cancel
    )
    {
        var hours = operation.Hours with { To = end };
        var kept = Math.Max(1, effort.DispatchRows / problem.RowsPerHour);
        var areHoursTied = problem.Tanks.Count > 0 || Array.Exists(problem.Units, unit => unit.IsRamped);
        var lookAhead = !areHoursTied ? 0 : Math.Max(1, kept / Tuning.KeptPerLookAhead);
        var length = Math.Min(kept + lookAhead, operation.Hours.To - hours.From);
        if (_model?.Length != length || _model.KeepsLimits != allowances is not null)
        {
            _model?.Dispose();
            _model = new(problem, length, keepsLimits: allowances is not null);
        }

        Hourly<LevelRange>[] limits = [.. problem.Tanks.Select((_, tank) => operation.Window.Levels(problem, tank))];
        var start = operation.Window.Start;
        allowances?.Open();
        for (var from = hours.From; from < hours.To; )
        {
            var stretch = new Stretch(operation, new(from, Math.Min(from + length, operation.Hours.To)), start, limits);
            var until = Math.Min(hours.To, stretch.Hours.To == operation.Hours.To ? stretch.Hours.To : from + kept);
            allowances?.Release(stretch.Hours);
            if (!_model.Solve(stretch, allowances, cancel))
            {
                return false;
            }

            _model.Write(stretch, until, plan);
            allowances?.Charge(stretch.Hours);
            (start, from) = (Edge.Amounts(problem, plan, until), until);
        }

        return true;
    }

    public void Dispose() => _model?.Dispose();
}
