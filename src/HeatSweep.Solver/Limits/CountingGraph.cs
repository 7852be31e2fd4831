using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// One plant with a counter of its hours or starts in the day so far. A price can only make them all dearer, where this
/// lets a programme choose the best few. For a limit on fuel or heat, it finds hours whose loads can then meet it. It
/// is for one window and one thread.
/// </summary>
internal sealed class CountingGraph : JointGraph
{
    private readonly int _plain;
    private readonly int _highest;
    private readonly Quantity _what;
    private readonly Hourly<Day> _days;
    private readonly Dictionary<(bool IsFirst, int Phase, int State), Arc[]> _arcs = [];

    private CountingGraph(JointGraph plain, Quantity what, Hourly<Day> days, int highest)
        : base(plain, plain.Units, copies: highest + 1) =>
        (_plain, _what, _days, _highest) = (plain.States, what, days, highest);

    public override bool HasSteadyCosts => false;

    public static bool CanCount(Limit limit) => limit.Periods.All(period => period.Hours.Count <= Hours.PerDay + 1);

    /// <param name="others">What the rest of the plan adds to an account, beside this plant in these hours.</param>
    public static CountingGraph Of(JointGraph plain, Hours hours, List<Account> accounts, Func<Account, double> others)
    {
        var days = new Hourly<Day>(hours);
        var highest = 1;
        foreach (var account in accounts)
        {
            var own = account.Period.Hours.Within(hours);
            var (least, most) = UseOfOne(plain.Units[0], account.Limit.What, own);
            var rest = others(account);
            double[] costs =
            [
                .. Enumerable
                    .Range(0, own.Count + 1)
                    .Select(count => account.LeastExtra(rest + count * least, rest + count * most)),
            ];
            days.Over(own).Fill(new(own.From, [.. costs.Skip(1).Zip(costs, (after, before) => after - before)]));

            // Past the range's last end, each further one costs the same, and need not be told apart.
            var last = double.IsFinite(account.Period.Max) ? account.Period.Max : account.Period.Min;
            highest = Math.Max(
                highest,
                least > 0 ? (int)Math.Clamp(Math.Ceiling((last - rest) / least), 0, own.Count) : own.Count - 1
            );
        }

        return new(plain, accounts[0].Limit.What, days, highest);
    }

    public override Arc[] Entering(int hour, int state)
    {
        var key = (_days[hour].From == hour, hour % Units[0].Graph.Period, state);
        return _arcs.TryGetValue(key, out var known) ? known : _arcs[key] = Count(hour, state, key.Item1);
    }

    public override double CostOf(Arc arc, int hour)
    {
        var (from, costs) = _days[hour];
        var before = from == hour ? 0 : Math.Min(arc.From / _plain, costs.Length - 1);
        return base.CostOf(arc, hour) + Added(arc) * costs[before];
    }

    /// <summary>The least and the most that an hour on, or a start, counts for in some hours.</summary>
    private static (double Least, double Most) UseOfOne(Unit unit, Quantity what, Hours hours)
    {
        var uses =
            from t in hours.Each()
            from move in Enumerable.Range(1, unit.WholeMoves - 1)
            where unit.Allows(move, t)
            let curve = unit.Curve(move, t)
            from duty in (Duty[])[new(curve.Min), new(curve.Max), new(curve.Max, curve.MostExtraction(curve.Max))]
            select unit.Plant.GaugeOf(what, unit.Moves[move].Mode, t).At(duty);
        List<double> all = [.. uses.DefaultIfEmpty()];
        return LimitRows.IsContinuous(what) ? (all.Min(), all.Max()) : (1, 1);
    }

    private int Added(Arc arc) =>
        _what == Quantity.Starts ? arc.Starts
        : arc.Move == Move.Off ? 0
        : 1;

    private Arc[] Count(int hour, int state, bool isFirst) =>
        [
            .. from arc in base.Entering(hour, state % _plain)
            from before in Enumerable.Range(0, _highest + 1)
            where Math.Min(_highest, (isFirst ? 0 : before) + Added(arc)) == state / _plain
            select arc with
            {
                From = arc.From + before * _plain,
                To = state,
            },
        ];

    /// <param name="Costs">By count so far: what one more costs, beyond the levy.</param>
    private sealed record Day(int From, double[] Costs);
}
