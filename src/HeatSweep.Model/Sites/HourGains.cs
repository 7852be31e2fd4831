namespace HeatSweep.Model;

/// <summary>What a site earns in one hour, for each joint move of its plants, by how far its store falls.</summary>
internal sealed class HourGains(SiteProblem problem)
{
    private readonly SupplyCurve _rest = new();
    private readonly SupplyCurve _all = new();
    private readonly PointPool _pool = new();
    private readonly (int Visit, Line Gain)[] _known = new (int, Line)[problem.Plants.Moves];
    private readonly int[] _moves = new int[problem.Plants.Units.Length];
    private readonly (double Charge, double Discharge) _rates = (
        problem.Store.ChargeLimit,
        problem.Store.DischargeLimit
    );
    private int _visit;
    private int _hour;

    /// <summary>
    /// The largest sum of money that has gone into a gain, which sets how far rounding can have moved one.
    /// </summary>
    public double LargestSum { get; private set; }

    public void MoveTo(int hour)
    {
        (_hour, _visit) = (hour, _visit + 1);
        _pool.Clear();
        problem.Supply.Fill(_rest, hour);
    }

    /// <summary>A polyline that is concave on each side of 0; empty if the move is barred in this hour.</summary>
    public ReadOnlySpan<Point> Of(int move)
    {
        if (_known[move].Visit != _visit)
        {
            _known[move] = (_visit, SupplyOf(move) is { } supply ? Draw(supply) : default);
        }

        return _pool[_known[move].Gain];
    }

    /// <summary>The site's whole merit order under a move, until the next call; null if the move is barred.</summary>
    public SupplyCurve? SupplyOf(int move)
    {
        var units = problem.Plants.Units;
        problem.Plants.SplitMove(move, _moves);
        _all.CopyFrom(_rest);
        var (group, heatPrice, drawing) = (problem.Supply.Group, problem.HeatPrice[_hour], problem.Precision.Drawing);
        for (var member = 0; member < units.Length; member++)
        {
            if (!units[member].Allows(_moves[member], _hour))
            {
                return null;
            }

            if (group?.Holds(units[member]) != true)
            {
                units[member].Offer(_all, _moves[member], _hour, heatPrice, drawing, OwnerOf(member));
            }
        }

        if (group is { IsScheduled: true })
        {
            group.Offer(_all, _hour, _moves, heatPrice, drawing);
        }

        return _all;
    }

    private int OwnerOf(int member) => problem.FirstOwner is { } first ? first + member : SupplyCurve.NoOwner;

    private Line Draw(SupplyCurve supply)
    {
        var store = problem.Store;
        var room = _pool.Reserve(supply.Offers.Length + 4);
        LargestSum = double.MaxNative(LargestSum, supply.LargestSum(problem.Penalty));
        var count = supply.GainByDischarge(_rates.Charge, _rates.Discharge, problem.Penalty, room);
        return _pool.Keep(store.HasFriction ? ByFall(store, room, count) : count);
    }

    /// <summary>Turns a gain by what the node gets into one by what the store loses, with a corner at 0.</summary>
    private static int ByFall(Tank store, Span<Point> gain, int count)
    {
        var giving = 0;
        while (gain[giving].X < 0)
        {
            giving++;
        }

        if (gain[giving].X > 0)
        {
            var idle = new Point(0, Polyline.At(gain[..count], 0));
            gain[giving..count].CopyTo(gain[(giving + 1)..]);
            (gain[giving], count) = (idle, count + 1);
        }

        foreach (ref var point in gain[..count])
        {
            point =
                point.X < 0
                    ? new(point.X * store.ChargeEfficiency, point.Y + store.Cost * point.X)
                    : new(point.X / store.DischargeEfficiency, point.Y);
        }

        // Rounding may have bent either side the wrong way.
        var given = Polyline.KeepConcave(gain[giving..count]);
        var taken = Polyline.KeepConcave(gain[..(giving + 1)]) - 1;
        gain.Slice(giving, given).CopyTo(gain[taken..]);
        return taken + given;
    }
}
