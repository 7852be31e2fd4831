using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A plant in a dispatch LP: its columns for each hour, and rows for its ramps. A ramped plant ends each stretch inside
/// its tube, from which the rest of its schedule can always be run.
/// </summary>
internal sealed class PlantRows(Problem problem, Unit unit, bool keepsLimits)
{
    private readonly List<(PlantColumns Columns, int Ramp)> _steps = [];
    private readonly int _site = problem.Map.SiteOf[unit.Plant.Node];
    private readonly bool _isBent = unit.IsRamped && unit.IsCurved;
    private Stretch _stretch = null!;
    private int _firstHour;

    // The plant in a tube round loads that are known to be legal, which then stands in for its rows.
    private Unit? _boxed;

    private Hours Hours => _stretch.Hours;
    private double? LoadBefore => _stretch.Start.Loads?[unit.Index];
    private Unit InTube => _stretch.Operation.Units[unit.Index];

    /// <param name="balances">The row of the first site's balance.</param>
    public void AddHour(LinearModel model, int balances)
    {
        var isGauged = unit.IsRamped || unit.IsOnGrid || (keepsLimits && unit.Counted.Any(LimitRows.IsContinuous));
        var columns = PlantColumns.Add(problem, model, unit, balances + _site, isGauged);
        _steps.Add((columns, unit.IsRamped ? model.AddRow(default, 0, 0) : -1));
    }

    /// <param name="firstHour">The hour that the LP's first step stands for.</param>
    public void Begin(Stretch stretch, int firstHour) => (_stretch, _firstHour, _boxed) = (stretch, firstHour, null);

    public PlantColumns ColumnsAt(int hour) => _steps[hour - _firstHour].Columns;

    public int MoveAt(int hour) => _stretch.Operation.Moves[unit.Index]?[hour] ?? PlanWriter.FlexibleMove(unit, hour);

    /// <summary>A quantity of the plant in an hour; nothing if it is off.</summary>
    public Gauge GaugeAt(Quantity what, int hour) =>
        unit.Moves[MoveAt(hour)] is { IsOn: true } move ? unit.Plant.GaugeOf(what, move.Mode, hour) : default;

    /// <summary>Its power into the grid in an hour; nothing if it is off.</summary>
    public Gauge PowerAt(int hour) =>
        unit.Moves[MoveAt(hour)] is { IsOn: true } move ? unit.Plant.GridPower(move.Mode, hour) : default;

    /// <param name="slack">By how much the first hour may pass its ramps.</param>
    public void Set(Simplex lp, double slack)
    {
        for (var t = Hours.From; t < Hours.To; t++)
        {
            var held = _boxed ?? (t == Hours.To - 1 ? InTube : unit);
            ColumnsAt(t).Set(lp, held.Curve(MoveAt(t), t, unit.PowerPrice[t]), _stretch.Operation.Price[_site][t]);
            if (unit.IsRamped && _boxed is null && IsTied(t))
            {
                SetRamp(lp, t, t == Hours.From ? slack : 0);
            }
        }
    }

    /// <summary>Whether the true loads for the LP's heat keep the ramps, as its own loads do.</summary>
    public bool KeepsRamps(Simplex lp)
    {
        var before = LoadBefore;
        for (var t = Hours.From; t < Hours.To && _isBent; t++)
        {
            var load = ColumnsAt(t).Read(lp).Load;
            if (IsTied(t) && !unit.Plant.MayRamp(before!.Value, load))
            {
                return false;
            }

            before = load;
        }

        return true;
    }

    /// <summary>Keeps a curved plant to a tube round the nearest legal loads, from the next solve on.</summary>
    public bool TryBox(Simplex lp)
    {
        if (!_isBent || _boxed is not null)
        {
            return true;
        }

        var wanted = new Hourly<double>([.. Hours.Each().Select(t => ColumnsAt(t).Read(lp).Load)], Hours.From);
        var moves = _stretch.Operation.Moves[unit.Index]!.Value;
        var course = new Course(unit, Hours, moves, LoadBefore, InTube.Tube!.Value[Hours.To - 1]);
        _boxed = course.Fit(wanted, staysLow: false) is { } loads ? unit.Within(course.Tube(loads)) : null;
        return _boxed is not null;
    }

    public void Write(Simplex lp, int hour, PlanWriter writer)
    {
        var (columns, move) = (ColumnsAt(hour), MoveAt(hour));
        var held = _boxed ?? (hour == Hours.To - 1 ? InTube : unit);
        writer.SetPlant(held, hour, move, move == Move.Off ? default : columns.Read(lp));
    }

    private bool IsTied(int hour) =>
        MoveAt(hour) != Move.Off && (hour == Hours.From ? LoadBefore is not null : MoveAt(hour - 1) != Move.Off);

    private void SetRamp(Simplex lp, int hour, double slack)
    {
        var row = _steps[hour - _firstHour].Ramp;
        var fixedStep =
            ColumnsAt(hour).Gauge(lp, row, Gauge.Load, 1)
            + (hour == Hours.From ? -LoadBefore!.Value : ColumnsAt(hour - 1).Gauge(lp, row, Gauge.Load, -1));
        lp.SetRow(row, -unit.Plant.RampDown - slack - fixedStep, unit.Plant.RampUp + slack - fixedStep);
    }
}
