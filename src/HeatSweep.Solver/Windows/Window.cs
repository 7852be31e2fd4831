using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A few days, solved twice on one LP. With its ends free at what they are worth, it gives prices that fit those around
/// it. With its start pinned to the plan, it gives the plan's next days.
/// </summary>
internal sealed class Window : IDisposable
{
    private const int RepairTrials = 8;

    private readonly WindowModel _model;
    private readonly Simplex _lp;
    private readonly Position _start;
    private readonly Effort _effort;

    public Window(
        Problem problem,
        Hours hours,
        Effort effort,
        Boundary before,
        Position start,
        Boundary after,
        Basis? basis,
        CancellationToken cancel
    )
    {
        (_start, _effort) = (start, effort);
        _model = new(new(problem, hours, effort.Detail), before, start, after);
        _lp = new(_model.Frame.Model, cancel, basis);
    }

    private Problem Problem => _model.Frame.Problem;
    private Hours Hours => _model.Frame.Hours;

    /// <summary>Writes the prices of the hours before <paramref name="until"/>. False, and nothing written, if the ends cannot be joined.</summary>
    public bool Price(Prices prices, int until)
    {
        var isSolved = _lp.Solve();
        if (isSolved)
        {
            _model.Network.WritePrices(_lp.Duals, prices, until);
        }

        return isSolved;
    }

    public Basis SaveBasis() => _lp.SaveBasis(Hours);

    public void LimitLevel(int tank, int hour, (double Low, double High) range) =>
        _model.Tanks[tank].Limit(_lp, hour, range);

    /// <summary>Writes the plan for the hours before <paramref name="until"/>. False, and nothing written, if no legal one reaches the end.</summary>
    /// <param name="pinLevels">Tanks must end as <paramref name="end"/> says, rather than as the window was built.</param>
    /// <param name="incumbent">Schedules to beat, by plant and step.</param>
    public bool Plan(Plan plan, int until, Boundary end, bool pinLevels, int[][]? incumbent = null)
    {
        _model.Network.PrepareForPlanning(_lp, Problem.PlanningPenalty);
        Array.ForEach(_model.Plants, plant => plant.Pin(_lp, _start.States[plant.Index], end.Plants[plant.Index]));
        _model
            .Plants.OfType<PatternBlock>()
            .ToList()
            .ForEach(plant =>
                plant.ChargeForDebt(_lp, _effort.DebtCharge, onLastDay: until < Hours.To && Hours.To < Problem.All.To)
            );
        foreach (var (index, tank) in _model.Tanks.Index())
        {
            tank.PinStart(_lp, _start.Levels[index]);
            if (pinLevels)
            {
                tank.PinEnd(_lp, end.Tanks[index]);
            }
        }

        var dive = new Dive(_model, _lp, _start, end, until);
        if (!dive.Open())
        {
            return false;
        }

        var (unavoidable, best) = (dive.Imbalance, double.NegativeInfinity);
        var open = _lp.Objective;
        int[][]? winner = null;
        foreach (var (attempt, pull) in _effort.Pulls.Index())
        {
            _ = attempt == 0 || dive.Open();
            dive.Round(pull, _effort.Tries);
            Repair(dive, unavoidable);
            (best, winner) = dive.Merit > best ? (dive.Merit, dive.Schedules()) : (best, winner);
        }

        if (incumbent is not null)
        {
            _model.Network.ReopenLinks(_lp);
            dive.Adopt(incumbent);
            Repair(dive, unavoidable);
        }

        if (dive.Merit < best)
        {
            _model.Network.ReopenLinks(_lp);
            dive.Adopt(winner!);
        }

        if (
            _effort.Trials > 0
            && (open - dive.Merit) * Problem.MoneyUnit > _effort.BearableLoss * (Hours with { To = until }).Days
        )
        {
            dive.Polish(
                _effort.Trials * (Hours with { To = until }).Days,
                1e-3 * Problem.TypicalPrice * Problem.HeatCapacity.DefaultIfEmpty().Max()
            );
        }

        dive.Write(plan);
        return true;
    }

    public void Dispose() => _lp.Dispose();

    /// <summary>Imbalance that the relaxation did not have came from rounding, and its prices point to the cure.</summary>
    private void Repair(Dive dive, double unavoidable)
    {
        if (dive.Imbalance > unavoidable + 1e-6)
        {
            dive.Polish(RepairTrials, 0.01 * Problem.PlanningPenalty * (dive.Imbalance - unavoidable));
        }
    }
}
