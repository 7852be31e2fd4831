namespace HeatSweep.Model;

/// <summary>What a site earns in one hour, for each joint move of its plants, by what its store gives.</summary>
internal sealed class HourGains(SiteProblem problem)
{
    private readonly SupplyCurve _rest = new();
    private readonly SupplyCurve _all = new();
    private readonly PointPool _pool = new();
    private readonly (int Visit, Line Gain)[] _known = new (int, Line)[problem.Plants.Moves];
    private readonly int[] _moves = new int[problem.Plants.Units.Length];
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

    /// <summary>A concave polyline; empty if the move is barred in this hour.</summary>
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
        for (var member = 0; member < units.Length; member++)
        {
            if (!units[member].Allows(_moves[member], _hour))
            {
                return null;
            }

            units[member].Offer(_all, _moves[member], _hour, problem.HeatPrice[_hour], problem.Precision.Drawing);
        }

        return _all;
    }

    private Line Draw(SupplyCurve supply)
    {
        var store = problem.Store;
        var room = _pool.Reserve(supply.Offers.Length + 3);
        LargestSum = double.MaxNative(LargestSum, supply.LargestSum(problem.Penalty));
        return _pool.Keep(supply.GainByDischarge(store.ChargeLimit, store.DischargeLimit, problem.Penalty, room));
    }
}
