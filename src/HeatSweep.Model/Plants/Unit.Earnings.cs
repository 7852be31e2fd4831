namespace HeatSweep.Model;

/// <summary>The prices at which a plant makes its offer for an hour.</summary>
/// <param name="Heat">It only steers where a curve is drawn exactly.</param>
/// <param name="On">What being on is charged, in place of starts and stops.</param>
internal readonly record struct HourPrices(double Heat, double Power, double On = 0);

/// <summary>What each move of a unit can make and earn.</summary>
internal abstract partial class Unit
{
    /// <summary>Without what its reserves earn.</summary>
    public ModeCurve Curve(int move, int hour) => Curve(move, hour, PowerPrice[hour]);

    public ModeCurve Curve(int move, int hour, double powerPrice) => Curve(move, hour, Loads(move, hour), powerPrice);

    /// <summary>With the loads and the heat that any hour allows, at the first hour's prices.</summary>
    public virtual ModeCurve WidestCurve(int move) => Curve(move, 0, Moves[move].Loads, PowerPrice[0]);

    /// <summary>How much of the widest curve's heat a load gives in an hour.</summary>
    public virtual double HeatShare(int hour) => 1;

    public double StartCost(int hour) => Plant.StartCost + StartLevy[hour];

    public double CostOf(Arc arc, int hour) => arc.Starts == 0 ? arc.Cost : arc.Cost + StartLevy[hour];

    /// <summary>The most that its reserves earn at a load.</summary>
    public double ReserveGain(int move, int hour, double load)
    {
        if (Headroom is null || move == Move.Off)
        {
            return Headroom?.OnStandby(hour) ?? 0;
        }

        Span<Band> only = stackalloc Band[1];
        Headroom.Bands(Moves[move].Mode, hour, LoadRange.Only(load), only);
        return only[0].Gain.At(load);
    }

    /// <summary>A range that holds its power into the grid in a move.</summary>
    public LoadRange GridPowerIn(int move, int hour)
    {
        if (move == Move.Off)
        {
            return default;
        }

        var (gauge, loads) = (Plant.GridPower(Moves[move].Mode, hour), Loads(move, hour));
        var extraction = gauge.PerExtraction == 0 ? null : ((Chp)Plant).Modes[Moves[move].Mode].Extraction;
        var change =
            gauge.PerExtraction * Math.Max(extraction?.MostAt(loads.Low) ?? 0, extraction?.MostAt(loads.High) ?? 0);
        return gauge.ByLoad.Over(loads).Widened(Math.Max(0, -change), Math.Max(0, change));
    }

    /// <summary>The same in any move that is open.</summary>
    /// <param name="from">The first move that counts.</param>
    public LoadRange GridPower(int hour, int from = Move.Off)
    {
        var range = LoadRange.None;
        for (var move = from; move < WholeMoves; move++)
        {
            var own = Allows(move, hour) ? GridPowerIn(move, hour) : LoadRange.None;
            range = new(Math.Min(range.Low, own.Low), Math.Max(range.High, own.High));
        }

        return range;
    }

    /// <summary>What each move earns at a heat price, at its best load on the true curves; −∞ where it is barred.</summary>
    public void Rewards(int hour, double heatPrice, Span<double> rewards)
    {
        for (var move = 0; move < Moves.Length; move++)
        {
            rewards[move] = Allows(move, hour) ? Reward(move, hour, heatPrice) : double.NegativeInfinity;
        }
    }

    /// <summary>Adds what the plant can supply in a move.</summary>
    public virtual void Offer(
        SupplyCurve supply,
        int move,
        int hour,
        double heatPrice,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    )
    {
        if (move != Move.Off || Headroom is not null)
        {
            var points = supply.Scratch(MostPoints);
            supply.AddHull(points[..Draw(move, hour, new(heatPrice, PowerPrice[hour]), drawing, points)], owner);
        }
    }

    /// <summary>Adds what the plant could supply if it might mix all the moves that are open in an hour.</summary>
    /// <param name="onCost">What being on for the hour is charged, in place of starts and stops.</param>
    public virtual void OfferAnyMove(
        SupplyCurve supply,
        int hour,
        double onCost,
        double heatPrice,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    ) => OfferMixture(supply, ..WholeMoves, hour, new(heatPrice, PowerPrice[hour], onCost), drawing, owner);

    /// <summary>The same for some of its moves, at any prices.</summary>
    public void OfferMixture(
        SupplyCurve supply,
        Range moves,
        int hour,
        HourPrices prices,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    )
    {
        var (first, length) = moves.GetOffsetAndLength(Moves.Length);
        var points = supply.Scratch(length * MostPoints);
        var count = 0;
        for (var move = first; move < first + length; move++)
        {
            var drawn = length == 1 || Allows(move, hour) ? Draw(move, hour, prices, drawing, points[count..]) : 0;
            foreach (ref var point in points.Slice(count, drawn))
            {
                point = point with { Margin = point.Margin - (move == Move.Off ? 0 : prices.On) };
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
        for (var t = 0; t < Scenario.Horizon.Count; t++)
        {
            Advance(t, heatPrice[t], values, next);
            (values, next) = (next, values);
        }

        return values.Max();
    }

    protected abstract ModeCurve CurveOf(int mode, int hour, LoadRange loads, double powerPrice);

    /// <summary>Of a move that is on and open, with no reserves.</summary>
    protected abstract double PlainReward(int move, int hour, double heatPrice);

    private int MostPoints => Drawing.MostPoints * (Headroom?.MostBands ?? 1);

    /// <summary>A barred move gets one load, so that sums over it stay finite.</summary>
    private ModeCurve Curve(int move, int hour, LoadRange loads, double powerPrice) =>
        move == Move.Off
            ? default
            : CurveOf(Moves[move].Mode, hour, loads.IsEmpty ? LoadRange.Only(Moves[move].MaxLoad) : loads, powerPrice);

    private double Reward(int move, int hour, double heatPrice) =>
        move == Move.Off ? Headroom?.OnStandby(hour) ?? 0
        : Headroom is null ? PlainReward(move, hour, heatPrice)
        : RewardWith(Headroom, move, hour, heatPrice);

    private double RewardWith(Headroom headroom, int move, int hour, double heatPrice)
    {
        Span<Band> bands = stackalloc Band[headroom.MostBands];
        var (curve, best) = (Curve(move, hour), double.NegativeInfinity);
        foreach (var band in bands[..headroom.Bands(Moves[move].Mode, hour, new(curve.Min, curve.Max), bands)])
        {
            best = Math.Max(best, curve.In(band).Reward(heatPrice));
        }

        return best;
    }

    /// <summary>Writes the upper hull of a move, with its reserves, and returns the count of its points.</summary>
    private int Draw(int move, int hour, HourPrices prices, Drawing drawing, Span<Output> points)
    {
        if (move == Move.Off)
        {
            points[0] = new(0, Headroom?.OnStandby(hour) ?? 0);
            return 1;
        }

        var curve = Curve(move, hour, prices.Power);
        return Headroom is null
            ? curve.Draw(drawing, prices.Heat, points)
            : DrawWith(Headroom, curve, Moves[move].Mode, hour, (drawing, prices.Heat), points);
    }

    private static int DrawWith(
        Headroom headroom,
        ModeCurve curve,
        int mode,
        int hour,
        (Drawing Drawing, double HeatPrice) how,
        Span<Output> points
    )
    {
        Span<Band> bands = stackalloc Band[headroom.MostBands];
        var count = 0;
        foreach (var band in bands[..headroom.Bands(mode, hour, new(curve.Min, curve.Max), bands)])
        {
            count += curve.In(band).Draw(how.Drawing, how.HeatPrice, points[count..]);
        }

        return Output.KeepUpperHull(points[..count]);
    }
}
