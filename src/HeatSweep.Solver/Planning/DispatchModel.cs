using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The LP of a stretch of hours with every schedule held. Its matrix never changes, only its limits and gains, so each
/// stretch starts from the last one's basis. A short stretch takes the last of its hours.
/// </summary>
internal sealed class DispatchModel : IDisposable
{
    private readonly Problem _problem;
    private readonly Step[] _steps;
    private readonly int[] _levelsBefore;
    private readonly (int Row, int[] Pieces)[] _targets;
    private readonly Simplex _lp;
    private readonly Output[] _corners = new Output[Drawing.MostPoints];
    private int _firstHour;

    public DispatchModel(Problem problem, int length)
    {
        _problem = problem;
        var model = new LinearModel();
        _levelsBefore = [.. problem.Tanks.Select(_ => model.AddColumn(default, 0, 0))];
        _steps = new Step[length];
        for (var step = 0; step < length; step++)
        {
            _steps[step] = AddStep(model, step == 0 ? _levelsBefore : _steps[step - 1].Levels);
        }

        _targets = [.. _steps[^1].Levels.Select(level => AddTarget(model, level))];
        _lp = new(model);
    }

    public int Length => _steps.Length;

    /// <param name="limits">By tank and hour.</param>
    public bool Solve(
        Operation operation,
        Hours hours,
        double[] startLevels,
        Hourly<LevelRange>[] limits,
        CancellationToken cancel
    )
    {
        _firstHour = hours.To - Length;
        Array.Clear(_lp.Lower);
        Array.Clear(_lp.Upper);
        Array.Fill(_lp.RowLower, double.NegativeInfinity);
        Array.Fill(_lp.RowUpper, double.PositiveInfinity);
        var before = hours.From == _firstHour ? _levelsBefore : StepAt(hours.From - 1).Levels;
        for (var tank = 0; tank < before.Length; tank++)
        {
            _lp.Fix(before[tank], startLevels[tank]);
            SetTarget(operation, tank, hours.To - 1, limits[tank][hours.To - 1]);
        }

        for (var t = hours.From; t < hours.To; t++)
        {
            SetSites(t);
            SetPlants(operation, t);
            SetWays(t);
            SetTanks(t, limits);
        }

        var twoWay =
            from link in _problem.TwoWayLinks
            from t in hours.Each()
            select (StepAt(t).Ways + link.Forward.Index, StepAt(t).Ways + link.Reverse.Index);
        return OneWay.Solve(_lp, twoWay, cancel);
    }

    public void Write(Operation operation, Hours hours, Hourly<LevelRange>[] limits, Plan plan)
    {
        var writer = new PlanWriter(_problem, plan);
        for (var t = hours.From; t < hours.To; t++)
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

            for (var tank = 0; tank < limits.Length; tank++)
            {
                plan.Level[tank][t] = limits[tank][t].Nearest(PlanWriter.Tidy(_lp.Values[step.Levels[tank]]));
            }

            foreach (var unit in _problem.Units)
            {
                var heat = 0.0;
                for (var piece = 0; piece < PiecesOf(unit); piece++)
                {
                    heat += _lp.Values[step.Units[unit.Index] + piece];
                }

                writer.SetPlant(
                    unit,
                    t,
                    operation.Moves[unit.Index]?[t] ?? PlanWriter.FlexibleMove(unit, t, heat),
                    heat
                );
            }
        }
    }

    public void Dispose() => _lp.Dispose();

    private static int PiecesOf(Unit unit) =>
        unit.Plant is Boiler || unit.HasPatterns || unit.IsFlexible ? 1 : Tuning.DispatchCurves.Pieces;

    private static int MoveOf(Operation operation, Unit unit, int hour) =>
        operation.Moves[unit.Index]?[hour] ?? (unit.Allows(1, hour) ? 1 : Move.Off);

    private static (int Row, int[] Pieces) AddTarget(LinearModel model, int level)
    {
        var row = model.AddRow(default, 0, 0);
        int[] pieces = [.. Enumerable.Range(0, LevelTarget.Pieces).Select(_ => model.AddColumn(default, 0, 0))];
        model.Put(row, level, 1);
        Array.ForEach(pieces, piece => model.Put(row, piece, -1));
        return (row, pieces);
    }

    private Step StepAt(int hour) => _steps[hour - _firstHour];

    private double Gain(double money) => money / _problem.MoneyUnit;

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
        int[] units =
        [
            .. _problem.Units.Select(unit =>
                AddColumns(map.SiteOf[unit.Plant.Node], [.. Enumerable.Repeat(1.0, PiecesOf(unit))])
            ),
        ];
        var ways = model.Columns.Count;
        foreach (var way in _problem.Ways)
        {
            var flow = AddColumns(way.Sender, [-1]);
            model.Put(balances + way.Receiver, flow, way.Delivery);
            model.Put(cap, flow, way.IsCapped ? 1 : 0);
        }

        var levels = new int[levelsBefore.Length];
        foreach (var (index, tank) in _problem.Tanks.Index())
        {
            levels[index] = AddColumns(map.SiteOf[tank.Node], [-1]);
            model.Put(balances + map.SiteOf[tank.Node], levelsBefore[index], tank.Retention);
            model.Put(rates + index, levels[index], 1);
            model.Put(rates + index, levelsBefore[index], -tank.Retention);
        }

        return new(balances, rates, cap, sites, units, ways, levels);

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
                _lp.SetColumn(column++, 0, Math.Min(cooler.Limit(hour), _problem.Ample), -Gain(cooler.Cost));
            }
        }
    }

    /// <summary>
    /// A plant's first column runs from its least heat, and each of the others adds a piece of its curve.
    /// </summary>
    private void SetPlants(Operation operation, int hour)
    {
        foreach (var unit in _problem.Units)
        {
            var price = operation.Price[_problem.Map.SiteOf[unit.Plant.Node]][hour];
            var corners = unit.Curve(MoveOf(operation, unit, hour), hour).Draw(Tuning.DispatchCurves, price, _corners);
            var (column, least) = (StepAt(hour).Units[unit.Index], _corners[0].Heat);
            _lp.Fix(column, least);
            for (var piece = 0; piece < corners - 1; piece++, least = 0)
            {
                var (left, right) = (_corners[piece], _corners[piece + 1]);
                _lp.SetColumn(
                    column + piece,
                    least,
                    least + Math.Min(right.Heat - left.Heat, _problem.Ample),
                    -Gain(left.PriceTo(right))
                );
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
                Math.Min(way.Limit(hour), _problem.Ample),
                -Gain(way.Link.Cost + _problem.Nudge(way.Link))
            );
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
            _lp.SetRow(step.Rates + index, -tank.DischargeLimit, tank.ChargeLimit);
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
    private sealed record Step(int Balances, int Rates, int Cap, int[] Sites, int[] Units, int Ways, int[] Levels);
}
