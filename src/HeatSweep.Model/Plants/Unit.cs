using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace HeatSweep.Model;

/// <summary>
/// A plant in a scenario: its legal schedules, and what each move can make and earn in each hour. A curtailable source
/// is one too, in the shape of a boiler.
/// </summary>
internal sealed class Unit
{
    private readonly Scenario _scenario;
    private readonly Plant _unlevied;
    private readonly CommitmentState _carried;
    private readonly HourSet _out;
    private readonly HourSet _forced;

    // These differ between copies.
    private Boiler? _boiler;
    private Chp? _chp;
    private bool _isNarrowed;
    private Series _heatCost;
    private Series _onCost;

    public Unit(Scenario scenario, Plant plant, int index)
    {
        (_scenario, _unlevied, Index) = (scenario, plant, index);
        TakePrices(plant);
        Counted = [.. scenario.Limits.Where(limit => limit.Plants.Contains(index)).Select(limit => limit.What)];
        Graph = new(plant, Counted.Contains(Quantity.Starts));
        (Moves, _carried) = (Graph.Moves, Graph.Carried);

        var hours = scenario.Horizon.Count;
        _isNarrowed = plant.HasHourlyRange || Array.Exists(Moves, move => move.MinLoad > move.MaxLoad);
        _out = _isNarrowed || plant.Max.IsZero ? HourSet.Where(hours, plant.IsOut) : plant.Outages;
        _forced = plant.MustRun.IsEmpty ? default : HourSet.Where(hours, plant.IsForced);

        var heats = Moves.Select((_, move) => WidestCurve(move).HeatRange()).ToList();
        (LeastHeat, MostHeat) = (heats.Min(heat => heat.Least), heats.Max(heat => heat.Most));
        IsFlexible = HasNoSchedule();
        IsRamped = !HasPatterns && Math.Min(plant.RampUp, plant.RampDown) < WidestSwing();
    }

    /// <summary>With any levies in its prices.</summary>
    public Plant Plant { get; private set; }

    /// <summary>CHPs come first, then boilers and then curtailable sources, as in <see cref="Plan.LoadsOf"/>.</summary>
    public int Index { get; }
    public PlantGraph Graph { get; }
    public Move[] Moves { get; }
    public bool HasPatterns => Graph.Period > 1;

    /// <summary>What the limits count of it, if it is a boiler or a CHP.</summary>
    public HashSet<Quantity> Counted { get; }

    /// <summary>What the limits charge for a start, beside its own cost.</summary>
    public Series StartLevy { get; private set; }

    /// <summary>
    /// The loads that it is kept to in each hour, if any, so that its ramps hold whatever it chooses.
    /// </summary>
    public Hourly<LoadRange>? Tube { get; private set; }

    /// <summary>In any move and hour. It is 0, for being off, unless some mode draws heat.</summary>
    public double LeastHeat { get; }
    public double MostHeat { get; }

    /// <summary>It can follow any demand from zero up, so that it has no schedule to choose.</summary>
    public bool IsFlexible { get; }

    /// <summary>It has a ramp that can bind, and that its graph does not keep.</summary>
    public bool IsRamped { get; }

    /// <summary>It may choose loads on a curve that bends.</summary>
    public bool IsCurved =>
        _chp is { HasPatterns: false }
        && _chp.Modes.Any(mode => !mode.Heat.IsLinear || !mode.Power.IsLinear || !(mode.Fuel ?? _chp.Fuel).IsLinear);

    public bool PaysForSwitching => Plant.StartCost > 0 || Plant.StopCost > 0 || Counted.Contains(Quantity.Starts);

    /// <summary>Some hour bars a move that another allows.</summary>
    public bool MeetsObstacles =>
        Plant.HasHourlyRange
        || !_out.IsEmpty
        || !_forced.IsEmpty
        || _chp?.Modes.Any(mode => !mode.Restricted.IsEmpty) == true;

    /// <summary>The moves that between them allow all that the plant can do in an hour come first.</summary>
    public int WholeMoves => HasPatterns ? Moves.Length : 1 + Plant.ModeCount;

    public static Unit[] AllOf(Scenario scenario)
    {
        var sources =
            from source in scenario.Sources
            where source.IsCurtailable
            select new Boiler(source.Name, source.Node, 0, source.Supply)
            {
                Cost = source.Cost,
                Outages = source.Outages,
            };
        return [.. scenario.Plants.Concat(sources).Select((plant, index) => new Unit(scenario, plant, index))];
    }

    /// <summary>The same, paying for some quantities in place of any that it paid for before.</summary>
    public Unit Levied(IEnumerable<(Quantity What, Series Price)> levies)
    {
        var (copy, plant, hours) = ((Unit)MemberwiseClone(), _unlevied, _scenario.Horizon.Count);
        copy.StartLevy = 0;
        foreach (var (what, price) in levies)
        {
            plant = Levies.Charge(plant, what, price, hours);
            copy.StartLevy = copy.StartLevy.Plus(what == Quantity.Starts ? price : 0, hours);
        }

        copy.TakePrices(plant);
        return copy;
    }

    /// <summary>The same, in a tube in place of any other. It serves only for the tube's hours.</summary>
    public Unit Within(Hourly<LoadRange> tube)
    {
        var copy = (Unit)MemberwiseClone();
        (copy.Tube, copy._isNarrowed) = (tube, true);
        return copy;
    }

    /// <summary>Whether a move is open in an hour, given that hour's limits and what was carried in.</summary>
    public bool Allows(int move, int hour)
    {
        if (move == Move.Off)
        {
            return hour >= _carried.UpLeft && !_forced.Contains(hour);
        }

        var isResting = !_carried.IsOn && hour < _carried.ModeLeft;
        return !isResting
            && !_out.Contains(hour)
            && (_chp is null || !_chp.Modes[Moves[move].Mode].Restricted.Contains(hour))
            && (!_isNarrowed || !Loads(move, hour).IsEmpty);
    }

    /// <summary>Empty where the hour's limits bar the move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LoadRange Loads(int move, int hour) =>
        _isNarrowed && move != Move.Off ? NarrowedLoads(move, hour) : Moves[move].Loads;

    /// <summary>The move that a plan's mode and load stand for.</summary>
    /// <param name="cap">The start_max or stop_max that holds in the hour.</param>
    public int MoveOf(int mode, double load, double cap) =>
        Array.IndexOf(
            Moves,
            HasPatterns
                ? new Move(mode, load, load)
                : Moves[mode + 1] with
                {
                    MaxLoad = Math.Min(cap, Moves[mode + 1].MaxLoad),
                }
        );

    public ModeCurve Curve(int move, int hour) => Curve(move, hour, Loads(move, hour));

    /// <summary>With the loads that any hour allows, at the first hour's prices.</summary>
    public ModeCurve WidestCurve(int move) => Curve(move, 0, Moves[move].Loads);

    public double StartCost(int hour) => Plant.StartCost + StartLevy[hour];

    public double CostOf(Arc arc, int hour) => arc.Starts == 0 ? arc.Cost : arc.Cost + StartLevy[hour];

    /// <summary>
    /// What each move earns at a heat price, at its best load on the true curves; −∞ where it is barred.
    /// </summary>
    public void Rewards(int hour, double heatPrice, Span<double> rewards)
    {
        for (var move = 0; move < Moves.Length; move++)
        {
            rewards[move] = Allows(move, hour) ? Reward(move, hour, heatPrice) : double.NegativeInfinity;
        }
    }

    /// <summary>Adds what the plant can supply in a move.</summary>
    public void Offer(
        SupplyCurve supply,
        int move,
        int hour,
        double heatPrice,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    )
    {
        if (move == Move.Off)
        {
            return;
        }

        if (_boiler is not null)
        {
            var (low, high) = Loads(move, hour);
            supply.AddRange(low, high, _heatCost[hour], owner);
            supply.AddCost(_onCost[hour]);
            return;
        }

        var points = supply.Scratch(Drawing.MostPoints);
        supply.AddHull(points[..Curve(move, hour).Draw(drawing, heatPrice, points)], owner);
    }

    /// <summary>Adds what the plant could supply if it might mix all the moves that are open in an hour.</summary>
    /// <param name="onCost">What being on for the hour is charged, in place of starts and stops.</param>
    public void OfferAnyMove(
        SupplyCurve supply,
        int hour,
        double onCost,
        double heatPrice,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    )
    {
        if (_boiler is not null && onCost + _onCost[hour] is var spread and >= 0 && Allows(Move.Off, hour))
        {
            var most = Allows(1, hour) ? Loads(1, hour).High : 0;
            supply.AddRange(0, most, _heatCost[hour] + (most > 0 ? spread / most : 0), owner);
            return;
        }

        var points = supply.Scratch(WholeMoves * Drawing.MostPoints);
        var count = 0;
        for (var move = 0; move < WholeMoves; move++)
        {
            var drawn = Allows(move, hour) ? Curve(move, hour).Draw(drawing, heatPrice, points[count..]) : 0;
            foreach (ref var point in points.Slice(count, drawn))
            {
                point = point with { Margin = point.Margin - (move == Move.Off ? 0 : onCost) };
            }

            count += drawn;
        }

        supply.AddHull(points[..Output.KeepUpperHull(points[..count])], owner);
    }

    /// <summary>From the most that the plant can have earned in each state before an hour, the same after it.</summary>
    public void Advance(int hour, double heatPrice, ReadOnlySpan<double> before, Span<double> after)
    {
        var rewards = Moves.Length <= 64 ? stackalloc double[64] : new double[Moves.Length];
        Rewards(hour, heatPrice, rewards);
        after.Fill(double.NegativeInfinity);
        var levy = StartLevy[hour];
        foreach (var (from, to, move, starts, cost) in Graph.ArcsOf(hour))
        {
            after[to] = double.MaxNative(after[to], before[from] + rewards[move] - (cost + starts * levy));
        }
    }

    /// <summary>The most that the plant can earn over the horizon, selling its heat at given prices.</summary>
    public double BestAt(Series heatPrice)
    {
        var (values, next) = (Graph.Only(PlantGraph.Initial), new double[Graph.Width]);
        for (var t = 0; t < _scenario.Horizon.Count; t++)
        {
            Advance(t, heatPrice[t], values, next);
            (values, next) = (next, values);
        }

        return values.Max();
    }

    private static bool IsProportional(Chp chp) =>
        chp is { HasPatterns: false, Modes: [{ Min: 0 } mode] }
        && Array.TrueForAll([chp.FuelIn(0), mode.Power, mode.Heat], curve => curve is { C3: 0, C2: 0, C0: 0 });

    /// <summary>A boiler's two costs are asked for millions of times, so they are worked out once.</summary>
    [MemberNotNull(nameof(Plant))]
    private void TakePrices(Plant plant)
    {
        (Plant, _boiler, _chp) = (plant, plant as Boiler, plant as Chp);
        if (plant is Boiler boiler)
        {
            var isFuelSteady = boiler.FuelPrice.IsConstant && (boiler.Co2 == 0 || _scenario.Co2Price.IsConstant);
            _heatCost = Tabulate(isFuelSteady && boiler.Cost.IsConstant && boiler.Efficiency.IsConstant, t =>
                _scenario.HeatCost(boiler, t)
            );
            _onCost = Tabulate(boiler.RunningCost.IsConstant && (isFuelSteady || boiler.IdleFuel == 0), t =>
                _scenario.OnCost(boiler, t)
            );
        }

        Series Tabulate(bool isConstant, Func<int, double> cost) =>
            isConstant ? cost(0) : new Series([.. _scenario.Horizon.All.Each().Select(cost)]);
    }

    private LoadRange NarrowedLoads(int move, int hour)
    {
        var loads = Moves[move].Loads.Within(new(Plant.Min[hour], Plant.Max[hour]), HasPatterns ? Plant.LoadNoise : 0);
        return Tube is { } tube ? loads.Within(tube[hour], Plant.LoadNoise) : loads;
    }

    /// <summary>On at no load is then the same as off, and a minimum time is kept by always being on.</summary>
    private bool HasNoSchedule()
    {
        var isFreeToRun =
            Plant is { Min.IsZero: true, RunningCost.IsZero: true, HasRamps: false }
            && !PaysForSwitching
            && !Counted.Contains(Quantity.Hours)
            && (_chp is null ? _boiler!.IdleFuel == 0 : IsProportional(_chp));
        var canStayOn = _chp is null && _out.IsEmpty && (_carried.IsOn || _carried.ModeLeft == 0);
        return isFreeToRun && (Graph.Memory == 1 || canStayOn);
    }

    private double WidestSwing()
    {
        double[] loads = [.. Moves.Skip(1).SelectMany(move => new[] { move.MinLoad, move.MaxLoad })];
        var initial = Plant.InitialLoad ?? loads[0];
        return Math.Max(initial, loads.Max()) - Math.Min(initial, loads.Min());
    }

    /// <summary>A barred move gets one load, so that sums over it stay finite.</summary>
    private ModeCurve Curve(int move, int hour, LoadRange loads)
    {
        if (move == Move.Off)
        {
            return default;
        }

        var (min, max) = loads.IsEmpty ? LoadRange.Only(Moves[move].MaxLoad) : loads;
        if (_boiler is not null)
        {
            var margin = new Cubic(0, 0, -_heatCost[hour], 0 - _onCost[hour]);
            return new(new(0, 0, 1, 0), margin, min, max);
        }

        var mode = _chp!.Modes[Moves[move].Mode];
        return new(mode.Heat, _scenario.Margin(_chp, Moves[move].Mode, hour), min, max)
        {
            Extraction = mode.Extraction,
            ExtractionCost = mode.Extraction is null ? 0 : _scenario.ExtractionCost(_chp, mode.Extraction, hour),
        };
    }

    private double Reward(int move, int hour, double heatPrice)
    {
        if (move == Move.Off)
        {
            return 0;
        }

        var (min, max) = Loads(move, hour);
        if (_boiler is not null)
        {
            var margin = heatPrice - _heatCost[hour];
            return margin * (margin > 0 ? max : min) - _onCost[hour];
        }

        var mode = _chp!.Modes[Moves[move].Mode];
        if (mode.Extraction is not null)
        {
            var curve = Curve(move, hour);
            return curve.At(curve.Best(heatPrice)).Gain(heatPrice);
        }

        var earnings = _scenario.Margin(_chp, Moves[move].Mode, hour) + heatPrice * mode.Heat;
        return min == max ? earnings.At(min) : earnings.Max(min, max);
    }
}
