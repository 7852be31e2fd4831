using System.Runtime.InteropServices;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A site's best schedule: by hour, its plants' joint move and its store's level.</summary>
/// <param name="Value">What the programme expects it to earn.</param>
internal sealed record SitePath(int FirstState, Hourly<int> Moves, Hourly<double> Levels, double Value);

/// <summary>
/// Runs a site's programme back through a window, keeping every hour's values, and then follows them forward.
/// </summary>
internal sealed class PathFinder
{
    private readonly PointPool _pool = new();
    private readonly List<StateValue> _values = [];
    private readonly List<StateValue> _hourValues = [];

    /// <summary>Null if no schedule joins the states allowed at the two ends.</summary>
    /// <param name="onHour">
    /// Hears of each hour in turn: its merit order, and the net heat that is asked of that.
    /// </param>
    public SitePath? Find(SiteProblem problem, Action<int, SupplyCurve, double>? onHour = null)
    {
        var (programme, hours) = (new SiteProgramme(problem), problem.Hours);
        var ranges = new Hourly<Range>(hours with { To = hours.To + 1 });
        _pool.Clear();
        _values.Clear();
        programme.Finish(_hourValues, _pool);
        ranges[hours.To] = KeepHour();
        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            programme.IsShortOfRoom = _pool.Count > (double)Tuning.MostCornersKept * (hours.To - t) / hours.Count;
            programme.StepBack(t, ValuesIn(ranges[t + 1]), _pool, _hourValues, _pool);
            ranges[t] = KeepHour();
        }

        var (state, value) = programme.BestStart(ValuesIn(ranges[hours.From]), _pool);
        return double.IsFinite(value) ? Follow(problem, ranges, state, value, onHour) : null;
    }

    private Range KeepHour()
    {
        var start = _values.Count;
        _values.AddRange(_hourValues);
        _hourValues.Clear();
        return start.._values.Count;
    }

    private ReadOnlySpan<StateValue> ValuesIn(Range range) => CollectionsMarshal.AsSpan(_values)[range];

    private SitePath Follow(
        SiteProblem problem,
        Hourly<Range> ranges,
        int state,
        double value,
        Action<int, SupplyCurve, double>? onHour
    )
    {
        var (hours, gains) = (problem.Hours, new HourGains(problem));
        var path = new SitePath(state, new(hours), new(hours), value);
        var level = problem.StartLevel;
        for (var t = hours.From; t < hours.To; t++)
        {
            gains.MoveTo(t);
            var kept = level * problem.Store.Retention;
            var (taken, best) = (default(Arc), new Point(0, double.NegativeInfinity));
            foreach (var (next, byLevel) in ValuesIn(ranges[t + 1]))
            {
                foreach (var arc in problem.Plants.Entering(t, next))
                {
                    if (arc.From == state && gains.Of(arc.Move) is { IsEmpty: false } gain)
                    {
                        var split = Polyline.BestSplit(_pool[byLevel], gain, kept);
                        var worth = split.Y - problem.Plants.CostOf(arc, t);
                        (taken, best) = worth > best.Y ? (arc, split with { Y = worth }) : (taken, best);
                    }
                }
            }

            (state, level) = (taken.To, best.X);
            (path.Moves[t], path.Levels[t]) = (taken.Move, level);
            onHour?.Invoke(t, gains.SupplyOf(taken.Move)!, problem.Store.ChargeFor(level - kept));
        }

        return path;
    }
}
