using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Some hours of an operation, to be dispatched from given levels and loads.</summary>
/// <param name="Levels">By tank and hour: those that it may have.</param>
internal sealed record Stretch(Operation Operation, Hours Hours, Edge Start, Hourly<LevelRange>[] Levels);

/// <summary>
/// The LP of a stretch of hours with every schedule held. Its shape never changes, so each stretch starts from the last
/// one's basis. A short stretch takes the last of its hours.
/// </summary>
internal sealed class DispatchModel : IDisposable
{
    private readonly Problem _problem;
    private readonly Step[] _steps;
    private readonly int[] _levelsBefore;
    private readonly (int Row, int[] Pieces)[] _targets;
    private readonly PlantRows[] _plants;
    private readonly LimitRows? _limits;
    private readonly MeterRows[] _meters;
    private readonly ReserveRows _reserves;
    private readonly Simplex _lp;
    private int _firstHour;

    /// <param name="keepsLimits">It has rows for the limits, beside their prices.</param>
    public DispatchModel(Problem problem, int length, bool keepsLimits)
    {
        _problem = problem;
        var model = new LinearModel();
        _levelsBefore = [.. problem.Tanks.Select(_ => model.AddColumn(default, 0, 0))];
        _plants = [.. problem.Units.Select(unit => new PlantRows(problem, unit, keepsLimits))];
        _steps = new Step[length];
        for (var step = 0; step < length; step++)
        {
            _steps[step] = AddStep(model, step == 0 ? _levelsBefore : _steps[step - 1].Levels);
        }

        _targets = [.. _steps[^1].Levels.Select(level => AddTarget(model, level))];
        _limits = keepsLimits ? new(problem, model, length, _plants) : null;
        _meters =
        [
            .. problem.Scenario.Meters.Select((_, meter) => new MeterRows(problem, model, meter, length, _plants)),
        ];
        _reserves = new(problem, model, length, _plants);
        _lp = new(model);
    }

    public int Length => _steps.Length;
    public bool KeepsLimits => _limits is not null;

    public bool Solve(Stretch stretch, Allowances? allowances, CancellationToken cancel)
    {
        _firstHour = stretch.Hours.To - Length;
        Array.ForEach(_plants, plant => plant.Begin(stretch, _firstHour));
        Array.ForEach(_meters, meter => meter.Begin(stretch.Hours, _firstHour));
        _limits?.Begin(allowances!, stretch.Hours);

        // A ramp that only just reaches its pin can miss it by the rounding of the stretch before.
        if (!SolveAsSet(stretch, 0, cancel) && !SolveAsSet(stretch, Plant.LoadNoise, cancel))
        {
            return false;
        }

        // The LP draws a curve in chords, so the true loads for its heat can be a little too steep, or count for more.
        var isSolved = true;
        if (!Array.TrueForAll(_plants, plant => plant.KeepsRamps(_lp)))
        {
            isSolved =
                Array.TrueForAll(_plants, plant => plant.TryBox(_lp)) && SolveAsSet(stretch, Plant.LoadNoise, cancel);
        }

        for (var round = 0; round < Tuning.MostLimitCorrections && isSolved && TryCorrect(); round++)
        {
            isSolved =
                Array.TrueForAll(_plants, plant => plant.TryBox(_lp)) && SolveAsSet(stretch, Plant.LoadNoise, cancel);
        }

        return isSolved;
    }

    public void Write(Stretch stretch, int until, Plan plan)
    {
        var writer = new PlanWriter(_problem, plan);
        for (var t = stretch.Hours.From; t < until; t++)
        {
            var step = StepAt(t);
            writer.ClearFlows(t);
            foreach (var way in _problem.Ways)
            {
                writer.AddFlow(way, t, _lp.Values[step.Ways + way.Index]);
            }

            foreach (var site in _problem.Sites)
            {
                var first = step.Sites[site.Index];
                writer.SetSite(
                    site,
                    t,
                    _lp.Values[first],
                    _lp.Values[first + 1],
                    _lp.Values.AsSpan(first + 2, site.Coolers.Length)
                );
            }

            for (var tank = 0; tank < step.Levels.Length; tank++)
            {
                writer.SetLevel(
                    tank,
                    t,
                    stretch.Levels[tank][t].Nearest(PlanWriter.Tidy(_lp.Values[step.Levels[tank]]))
                );
            }

            foreach (var plant in _plants)
            {
                plant.Write(_lp, t, writer);
            }

            _reserves.Write(_lp, t, t - _firstHour, writer);
        }
    }

    public void Dispose() => _lp.Dispose();

    private static (int Row, int[] Pieces) AddTarget(LinearModel model, int level)
    {
        var row = model.AddRow(default, 0, 0);
        int[] pieces = [.. Enumerable.Range(0, LevelTarget.Pieces).Select(_ => model.AddColumn(default, 0, 0))];
        model.Put(row, level, 1);
        Array.ForEach(pieces, piece => model.Put(row, piece, -1));
        return (row, pieces);
    }

    /// <summary>All of them note their errors, so that one more solve serves them all.</summary>
    private bool TryCorrect() =>
        Array
            .ConvertAll(_meters, meter => meter.TryCorrect(_lp))
            .Append(_limits?.TryCorrect(_lp) == true)
            .Contains(true);

    private Step StepAt(int hour) => _steps[hour - _firstHour];

    private double Gain(double money) => money / _problem.MoneyUnit;

    private bool SolveAsSet(Stretch stretch, double rampSlack, CancellationToken cancel)
    {
        var (operation, hours, start, levels) = stretch;
        _lp.Clear();
        var before = hours.From == _firstHour ? _levelsBefore : StepAt(hours.From - 1).Levels;
        for (var tank = 0; tank < before.Length; tank++)
        {
            _lp.Fix(before[tank], start.Levels[tank]);
            SetTarget(operation, tank, hours.To - 1, levels[tank][hours.To - 1]);
        }

        for (var t = hours.From; t < hours.To; t++)
        {
            SetSites(t);
            SetWays(t);
            SetTanks(t, levels);
        }

        foreach (var plant in _plants)
        {
            plant.Set(_lp, rampSlack);
        }

        _limits?.Set(_lp);
        Array.ForEach(_meters, meter => meter.Set(_lp));
        for (var t = hours.From; t < hours.To; t++)
        {
            _reserves.Set(_lp, t, t - _firstHour);
        }

        var links =
            from link in _problem.TwoWayLinks
            from t in hours.Each()
            select (StepAt(t).Ways + link.Forward.Index, StepAt(t).Ways + link.Reverse.Index);
        var tanks =
            from tank in _problem.Tanks.Index()
            where tank.Item.HasFriction
            from t in hours.Each()
            select (StepAt(t).Levels[tank.Index] + 1, StepAt(t).Levels[tank.Index] + 2);
        return OneWay.Solve(_lp, links.Concat(tanks), cancel);
    }

    private Step AddStep(LinearModel model, int[] levelsBefore)
    {
        var (balances, map) = (model.Rows.Count, _problem.Map);
        Array.ForEach(_problem.Sites, _ => model.AddRow(default, 0, 0));
        var rates = model.Rows.Count;
        Array.ForEach(levelsBefore, _ => model.AddRow(default, 0, 0));
        var cap = _problem.Scenario.TransferCap is null ? -1 : model.AddRow(default, 0, 0);

        int[] sites =
        [
            .. _problem.Sites.Select(site => AddColumns(site.Index, [1, -1, .. site.Coolers.Select(_ => -1.0)])),
        ];
        Array.ForEach(_plants, plant => plant.AddHour(model, balances));
        var ways = model.Columns.Count;
        foreach (var way in _problem.Ways)
        {
            var flow = AddColumns(way.Sender, [-1]);
            model.Put(balances + way.Receiver, flow, way.Link.Loss.IsConstant ? way.Delivery(0) : 0);
            model.Put(cap, flow, way.IsCapped ? 1 : 0);
        }

        var levels = new int[levelsBefore.Length];
        foreach (var (index, tank) in _problem.Tanks.Index())
        {
            var (site, rate) = (map.SiteOf[tank.Node], rates + index);
            levels[index] = AddColumns(
                site,
                tank.HasFriction ? [0, -1 / tank.ChargeEfficiency, tank.DischargeEfficiency] : [-1]
            );
            model.Put(rate, levels[index], 1);
            model.Put(rate, levelsBefore[index], -tank.Retention);
            if (tank.HasFriction)
            {
                model.Put(rate, levels[index] + 1, -1);
                model.Put(rate, levels[index] + 2, 1);
            }
            else
            {
                model.Put(balances + site, levelsBefore[index], tank.Retention);
            }
        }

        return new(balances, rates, cap, sites, ways, levels);

        int AddColumns(int site, double[] heats)
        {
            Array.ForEach(heats, heat => model.Put(balances + site, model.AddColumn(default, 0, 0), heat));
            return model.Columns.Count - heats.Length;
        }
    }

    private void SetSites(int hour)
    {
        var step = StepAt(hour);
        foreach (var site in _problem.Sites)
        {
            var column = step.Sites[site.Index];
            _lp.SetRow(step.Balances + site.Index, site.Need[hour], site.Need[hour]);
            _lp.SetColumn(column++, 0, double.PositiveInfinity, -Gain(_problem.PlanningPenalty));
            _lp.SetColumn(column++, 0, double.PositiveInfinity, -Gain(_problem.PlanningPenalty));
            foreach (var cooler in site.Coolers)
            {
                _lp.SetColumn(column++, 0, Math.Min(cooler.Limit(hour), _problem.Scales.Ample), -Gain(cooler.Cost));
            }
        }
    }

    private void SetWays(int hour)
    {
        var step = StepAt(hour);
        foreach (var way in _problem.Ways)
        {
            _lp.SetColumn(
                step.Ways + way.Index,
                0,
                Math.Min(way.Limit(hour), _problem.Scales.Ample),
                -Gain(way.Link.Cost + _problem.Nudge(way.Link))
            );
            if (!way.Link.Loss.IsConstant)
            {
                _lp.Vary(step.Balances + way.Receiver, step.Ways + way.Index, way.Delivery(hour));
            }
        }

        if (_problem.Scenario.TransferCap is { } cap)
        {
            _lp.SetRow(step.Cap, 0, cap[hour]);
        }
    }

    private void SetTanks(int hour, Hourly<LevelRange>[] limits)
    {
        var step = StepAt(hour);
        for (var index = 0; index < limits.Length; index++)
        {
            var (tank, (low, high)) = (_problem.Tanks[index], limits[index][hour]);
            _lp.SetColumn(step.Levels[index], low, high, 0);
            if (tank.HasFriction)
            {
                _lp.SetRow(step.Rates + index, 0, 0);
                _lp.SetColumn(step.Levels[index] + 1, 0, tank.MostRise, -Gain(tank.Cost / tank.ChargeEfficiency));
                _lp.SetColumn(step.Levels[index] + 2, 0, tank.MostFall, 0);
            }
            else
            {
                _lp.SetRow(step.Rates + index, -tank.DischargeLimit, tank.ChargeLimit);
            }
        }
    }

    private void SetTarget(Operation operation, int tank, int hour, LevelRange allowed)
    {
        if (hour == _problem.All.To - 1)
        {
            return;
        }

        var value = LevelTarget.Value(
            _problem,
            _problem.Tanks[tank],
            allowed,
            operation.Level[tank][hour],
            operation.Worth[tank][hour],
            operation.IsExact
        );
        _lp.SetRow(_targets[tank].Row, allowed.Low, allowed.Low);
        for (var piece = 0; piece < value.Length - 1; piece++)
        {
            var (width, rise) = (value[piece + 1].X - value[piece].X, value[piece + 1].Y - value[piece].Y);
            _lp.SetColumn(_targets[tank].Pieces[piece], 0, width, width > Tuning.LevelNoise ? Gain(rise / width) : 0);
        }
    }

    /// <summary>Where an hour's rows and columns begin.</summary>
    /// <param name="Sites">By site: its shortfall, then its surplus and its coolers.</param>
    /// <param name="Levels">By tank. With friction, its rise and its fall follow.</param>
    private sealed record Step(int Balances, int Rates, int Cap, int[] Sites, int Ways, int[] Levels);
}
