namespace HeatSweep.Model;

/// <summary>A plant in a scenario: its legal schedules, and what each move can make and earn in each hour.</summary>
internal sealed class Unit
{
    private readonly Scenario _scenario;
    private readonly Boiler? _boiler;
    private readonly Chp? _chp;
    private readonly CommitmentState _carried;

    public Unit(Scenario scenario, Plant plant, int index)
    {
        (_scenario, Plant, Index) = (scenario, plant, index);
        (_boiler, _chp) = (plant as Boiler, plant as Chp);
        Graph = new(plant);
        _carried = Graph.Carried;
        var curves = Moves.Select((_, move) => Curve(move, 0)).ToList();
        LeastHeat = curves.Min(curve => curve.Heat.Min(curve.Min, curve.Max));
        MostHeat = curves.Max(curve => curve.Heat.Max(curve.Min, curve.Max));
    }

    public Plant Plant { get; }

    /// <summary>CHPs come first and then boilers, as in <see cref="Plan.Modes"/>.</summary>
    public int Index { get; }
    public PlantGraph Graph { get; }
    public Move[] Moves => Graph.Moves;
    public bool HasPatterns => Graph.Period > 1;

    /// <summary>In any move and hour. It is 0, for being off, unless some mode draws heat.</summary>
    public double LeastHeat { get; }
    public double MostHeat { get; }

    /// <summary>It can follow any demand from zero up at one price, so that it has no schedule to choose.</summary>
    public bool IsFlexible =>
        Plant is { Min: 0, StartCost: 0 }
        && (_chp is null || IsProportional(_chp))
        && (Graph.Memory == 1 || (_chp is null && Plant.Outages.IsEmpty && (_carried.IsOn || _carried.ModeLeft == 0)));

    public static Unit[] AllOf(Scenario scenario) =>
        [.. scenario.Chps.Concat<Plant>(scenario.Boilers).Select((plant, index) => new Unit(scenario, plant, index))];

    /// <summary>Whether a move is open in an hour, given outages, restricted modes and what was carried in.</summary>
    public bool Allows(int move, int hour)
    {
        if (move == Move.Off)
        {
            return hour >= _carried.UpLeft;
        }

        var isResting = !_carried.IsOn && hour < _carried.ModeLeft;
        return !isResting && (_chp?.MayRun(Moves[move].Mode, hour) ?? !Plant.Outages.Contains(hour));
    }

    /// <summary>The move that a plan's mode and load stand for.</summary>
    public int MoveOf(int mode, double load) =>
        HasPatterns ? Array.IndexOf(Moves, new Move(mode, load, load)) : mode + 1;

    public ModeCurve Curve(int move, int hour)
    {
        var (mode, min, max) = Moves[move];
        return move == Move.Off ? default
            : _chp is not null ? new(_chp.Modes[mode].Heat, _scenario.Margin(_chp, mode, hour), min, max)
            : new(new(0, 0, 1, 0), new(0, 0, -_scenario.HeatCost(_boiler!, hour), 0), min, max);
    }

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
    public void Offer(SupplyCurve supply, int move, int hour, double heatPrice, Drawing drawing)
    {
        if (move == Move.Off)
        {
            return;
        }

        if (_boiler is not null)
        {
            supply.AddRange(Moves[move].MinLoad, Moves[move].MaxLoad, _scenario.HeatCost(_boiler, hour));
            return;
        }

        Span<Output> points = stackalloc Output[Drawing.MostPoints];
        supply.AddHull(points[..Curve(move, hour).Draw(drawing, heatPrice, points)]);
    }

    /// <summary>Adds what the plant could supply if it might mix all the moves that are open in an hour.</summary>
    /// <param name="onCost">What being on for the hour is charged, in place of starts.</param>
    public void OfferAnyMove(SupplyCurve supply, int hour, double onCost, double heatPrice, Drawing drawing)
    {
        if (_boiler is not null && onCost >= 0 && Allows(Move.Off, hour))
        {
            var most = Allows(1, hour) ? Moves[1].MaxLoad : 0;
            supply.AddRange(0, most, _scenario.HeatCost(_boiler, hour) + (most > 0 ? onCost / most : 0));
            return;
        }

        var points = supply.Scratch(Moves.Length * Drawing.MostPoints);
        var count = 0;
        for (var move = 0; move < Moves.Length; move++)
        {
            var drawn = Allows(move, hour) ? Curve(move, hour).Draw(drawing, heatPrice, points[count..]) : 0;
            foreach (ref var point in points.Slice(count, drawn))
            {
                point = point with { Margin = point.Margin - (move == Move.Off ? 0 : onCost) };
            }

            count += drawn;
        }

        supply.AddHull(points[..Output.KeepUpperHull(points[..count])]);
    }

    /// <summary>From the most that the plant can have earned in each state before an hour, the same after it.</summary>
    public void Advance(int hour, double heatPrice, ReadOnlySpan<double> before, Span<double> after)
    {
        var rewards = Moves.Length <= 64 ? stackalloc double[64] : new double[Moves.Length];
        Rewards(hour, heatPrice, rewards);
        after.Fill(double.NegativeInfinity);
        foreach (var (from, to, move, cost) in Graph.ArcsOf(hour))
        {
            after[to] = double.MaxNative(after[to], before[from] + rewards[move] - cost);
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
        chp is { HasPatterns: false, Modes: [var mode] }
        && Array.TrueForAll([chp.Fuel, mode.Power, mode.Heat], curve => curve is { C3: 0, C2: 0, C0: 0 })
        && mode.Heat.C1 > 0;

    private double Reward(int move, int hour, double heatPrice)
    {
        var (mode, min, max) = Moves[move];
        if (move == Move.Off)
        {
            return 0;
        }

        if (_boiler is not null)
        {
            var margin = heatPrice - _scenario.HeatCost(_boiler, hour);
            return margin * (margin > 0 ? max : min);
        }

        var earnings = _scenario.Margin(_chp!, mode, hour) + heatPrice * _chp!.Modes[mode].Heat;
        return min == max ? earnings.At(min) : earnings.Max(min, max);
    }
}
