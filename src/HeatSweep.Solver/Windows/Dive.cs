using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Takes a window's LP to a legal plan: CHPs from the largest down, then boilers, solving again after each step.</summary>
internal sealed class Dive
{
    private const int GeneratedBatches = 2;
    private const int PatternBatches = 8;

    // After these, a boiler that is rounded is held in every hour, so the rounds must end.
    private const int SoftRounds = 4;

    private readonly WindowModel _model;
    private readonly Simplex _lp;
    private readonly Position _start;
    private readonly Boundary _end;
    private readonly int _keep;
    private readonly Rounding _rounding;

    // By plant and step: the move that the LP is held to, where it is held.
    private readonly int?[][] _held;

    /// <param name="keep">The hour up to which the plan must be legal. The hours after it are a look-ahead.</param>
    public Dive(WindowModel model, Simplex lp, Position start, Boundary end, int keep)
    {
        (_model, _lp, _start, _end, _keep) = (model, lp, start, end, keep);
        _rounding = new(model, lp);

        // Past the hours kept, as far as a minimum time reaches, so that the LP sees what a late start commits it to.
        _held =
        [
            .. model.Plants.Select(plant =>
                new int?[
                    plant.Graph.StepHours > 1
                        ? new Hours(Hours.From, keep).Days
                        : Math.Min(Hours.To, keep + plant.Graph.Commitment.Memory - 1) - Hours.From
                ]
            ),
        ];
    }

    /// <summary>The LP's objective, less the starts that it does not count.</summary>
    public double Merit =>
        _lp.Objective
        - _model
            .Plants.OfType<BoilerBlock>()
            .Where(boiler => !boiler.PaysForStarts)
            .Sum(boiler => _model.Frame.Gain(StartCosts(boiler)));

    public double Imbalance => _model.Network.Imbalance(_lp.Values, _keep);

    private Problem Problem => _model.Frame.Problem;
    private Hours Hours => _model.Frame.Hours;

    /// <summary>Opens every move that can be part of a legal schedule. False if some plant, or the LP, has none.</summary>
    public bool Open()
    {
        _model.Network.ReopenLinks(_lp);
        return _model.Plants.All(plant => OpenFrom(plant, 0, _start.States[plant.Index])) && _lp.Solve();
    }

    /// <param name="tries">The most patterns tried for a CHP's day.</param>
    public void Round(double pull, int tries)
    {
        var largestFirst = _model.Plants.OrderByDescending(plant => Problem.HeatCapacity[plant.Index]).ToList();
        for (var day = 0; day < (Hours with { To = _keep }).Days; day++)
        {
            RoundPatterns([.. largestFirst.OfType<PatternBlock>()], day, pull, tries);
        }

        var generated = largestFirst.FindAll(plant => plant is EnvelopeBlock);
        var share = Capacity(generated) / GeneratedBatches;
        while (Batch(generated, share) is { Count: > 0 } batch)
        {
            batch.ForEach(plant => Hold(plant, Schedule(plant, pull).Moves));
            generated.RemoveRange(0, batch.Count);
            Solve();
        }

        RoundBoilers(pull);
    }

    /// <summary>Holds every plant to a schedule.</summary>
    public void Adopt(int[][] schedules)
    {
        Array.ForEach(_model.Plants, plant => Hold(plant, schedules[plant.Index]));
        Settle();
    }

    public int[][] Schedules() => [.. _model.Plants.Select(Current)];

    /// <summary>Offers each plant a new schedule at today's prices, most promising first, and keeps those that pay.</summary>
    /// <param name="leastPromise">In money: a schedule that promises less is not tried.</param>
    public void Polish(int trials, double leastPromise)
    {
        Adopt(Schedules());
        var failed = new HashSet<(int Plant, string Moves)>();
        while (trials > 0)
        {
            var offers = _model
                .Plants.Select(plant => (Plant: plant, Offer: Schedule(plant, 1, Current(plant))))
                .Where(entry => entry.Offer.Promise > leastPromise)
                .OrderByDescending(entry => entry.Offer.Promise)
                .ToList();
            var gained = false;
            foreach (var (plant, _) in offers.TakeWhile(_ => trials > 0))
            {
                // Prices have moved if an earlier offer was taken.
                var old = Current(plant);
                var (moves, promise) = gained
                    ? Schedule(plant, 1, old)
                    : offers.Find(entry => entry.Plant == plant).Offer;
                if (promise > leastPromise && failed.Add((plant.Index, string.Join(',', moves[..old.Length]))))
                {
                    trials--;
                    gained |= Try(plant, moves, old);
                }
            }

            trials = gained ? trials : 0;
        }
    }

    public void Write(Plan plan) => _model.Write(_lp.Values, (plant, step) => MoveOf(plant, step)!.Value, plan, _keep);

    private bool Try(PlantBlock plant, int[] moves, int[] old)
    {
        var before = Merit;
        Hold(plant, moves);
        _model.Network.ReopenLinks(_lp);
        Settle();
        if (Merit > before + 1e-6)
        {
            return true;
        }

        Hold(plant, old);
        _model.Network.ReopenLinks(_lp);
        Settle();
        return false;
    }

    private double Capacity(IEnumerable<PlantBlock> plants) => plants.Sum(plant => Problem.HeatCapacity[plant.Index]);

    /// <summary>The first plants, up to a share of the capacity, so that a large network needs no more solves than a small one.</summary>
    private List<T> Batch<T>(IEnumerable<T> plants, double share)
        where T : PlantBlock =>
        [.. plants.TakeWhile((plant, index) => (share -= Problem.HeatCapacity[plant.Index]) >= 0 || index == 0)];

    private void RoundPatterns(List<PatternBlock> plants, int day, double pull, int tries)
    {
        Solve();
        var share = Capacity(plants) / PatternBatches;
        while (Batch(plants.Where(plant => MoveOf(plant, day) is null), share) is { Count: > 0 } batch)
        {
            var searches = batch.ConvertAll(plant => new PatternSearch(_model, _lp, plant, day, pull));
            foreach (var (plant, search) in batch.Zip(searches).Skip(1))
            {
                HoldDay(plant, day, search.Likeliest);
            }

            searches[0]
                .Run(
                    batch.Count == 1 ? tries : 1,
                    _model.Frame.Gain(0.02 * Problem.TypicalPrice * Capacity(batch)),
                    move =>
                    {
                        HoldDay(batch[0], day, move);
                        Solve();
                    }
                );
        }

        // Those that the LP did not mix were left free until now, to make up for the others.
        plants.ForEach(plant => HoldDay(plant, day, MoveOf(plant, day)!.Value));
    }

    private void HoldDay(PatternBlock plant, int day, int move) =>
        Hold(plant, [.. _held[plant.Index].Take(day).Select(earlier => earlier!.Value), move]);

    private void RoundBoilers(double pull)
    {
        var boilers = _model.Plants.OfType<BoilerBlock>().ToList();
        for (var round = 0; ; round++)
        {
            // The LP's own schedule may be legal and still start too often.
            var wrong = boilers.FindAll(boiler =>
                !IsLegal(boiler)
                || (round == 0 && !boiler.PaysForStarts && StartCosts(boiler) > 0)
                || (round < SoftRounds && IsMissed(boiler))
            );
            if (!_model.Network.StopCounterflow(_lp, _keep) && wrong.Count == 0)
            {
                return;
            }

            // Heat that one boiler gives up falls to the next. The longer that goes on, the surer it is that one must run.
            var caution = 0.1 * (Math.Pow(4, Math.Min(round, 8)) - 1) * Problem.TypicalPrice;
            foreach (
                var (boiler, moves) in wrong
                    .Select(boiler => (boiler, Schedule(boiler, pull, caution: caution).Moves))
                    .ToList()
            )
            {
                Hold(boiler, moves, loosely: round < SoftRounds);
            }

            Solve();
        }
    }

    private (int[] Moves, double Promise) Schedule(
        PlantBlock plant,
        double pull,
        int[]? current = null,
        double caution = 0
    ) => _rounding.Best(plant, _start.States[plant.Index], _end.Plants[plant.Index], pull, current, caution);

    /// <param name="loosely">Leaves a boiler free in hours where it was idle anyway, to take over what others give up.</param>
    private void Hold(PlantBlock plant, int[] moves, bool loosely = false)
    {
        var (held, state) = (_held[plant.Index], _start.States[plant.Index]);
        var steps = Math.Min(held.Length, moves.Length);
        for (var step = 0; step < steps; step++)
        {
            var hour = plant.HourOf(step);
            if (!loosely || moves[step] != 0 || MoveOf(plant, step) != 0 || held[step] is not null)
            {
                plant.Fix(_lp, step, moves[step], _model.Frame.HeatPrice(_lp.Duals, plant.Graph.Plant.Node, hour));
                held[step] = moves[step];
            }

            state = plant.Graph.TransitionsAt(hour).Successor[state * plant.Graph.Moves + moves[step]];
        }

        OpenFrom(plant, steps, state);
    }

    private bool OpenFrom(PlantBlock plant, int first, int state)
    {
        if (
            Reach.Moves(
                plant.Graph,
                Hours with
                {
                    From = Math.Min(plant.HourOf(first), Hours.To),
                },
                state,
                _end.Plants[plant.Index]
            )
            is not { } allowed
        )
        {
            return false;
        }

        _held[plant.Index].AsSpan(first).Clear();
        for (var step = first; step < plant.Steps; step++)
        {
            plant.Relax(_lp, step, allowed.AsSpan((step - first) * plant.Graph.Moves, plant.Graph.Moves));
        }

        return true;
    }

    private int? MoveOf(PlantBlock plant, int step) => _held[plant.Index][step] ?? plant.MoveIn(_lp.Values, step);

    private int[] Current(PlantBlock plant) => [.. _held[plant.Index].Select((_, step) => MoveOf(plant, step)!.Value)];

    private bool IsLegal(BoilerBlock boiler)
    {
        var (state, steps) = (_start.States[boiler.Index], _held[boiler.Index].Length);
        for (var step = 0; step < steps && state != Commitment.Illegal; step++)
        {
            state = MoveOf(boiler, step) is { } move
                ? boiler.Graph.Commitment.Next(state, move - 1)
                : Commitment.Illegal;
        }

        return state != Commitment.Illegal
            && (
                !boiler.Graph.Commitment.States[state].IsOn
                    && steps < boiler.Steps
                    && _end.Plants[boiler.Index].All(double.IsFinite)
                || Reach.Moves(
                    boiler.Graph,
                    Hours with
                    {
                        From = boiler.HourOf(steps),
                    },
                    state,
                    _end.Plants[boiler.Index]
                )
                    is not null
            );
    }

    /// <summary>Held off in an hour in which its node lacks heat.</summary>
    private bool IsMissed(BoilerBlock boiler) =>
        _held[boiler.Index]
            .Where(
                (move, step) =>
                    move == 0
                    && _model.Frame.HeatPrice(_lp.Duals, boiler.Graph.Plant.Node, boiler.HourOf(step))
                        > 0.9 * Problem.PlanningPenalty
            )
            .Any();

    private double StartCosts(BoilerBlock boiler)
    {
        var (starts, wasOn) = (0, boiler.Graph.Commitment.States[_start.States[boiler.Index]].IsOn);
        for (var step = 0; step < _held[boiler.Index].Length && boiler.Graph.Plant.StartCost > 0; step++)
        {
            var isOn = MoveOf(boiler, step) != 0;
            (starts, wasOn) = (starts + (isOn && !wasOn ? 1 : 0), isOn);
        }

        return starts * boiler.Graph.Plant.StartCost;
    }

    private void Settle()
    {
        do
        {
            Solve();
        } while (_model.Network.StopCounterflow(_lp, _keep));
    }

    // Shortfall and surplus balance any legal schedule.
    private void Solve()
    {
        if (!_lp.Solve())
        {
            throw new InvalidOperationException(
                $"The LP solver found no dispatch for a legal schedule from {Problem.Scenario.Horizon.Stamp(Hours.From)}."
            );
        }
    }
}
