using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Picks a CHP's pattern for one day by trying a few in the LP. Each solve's reduced gains cap what every other pattern
/// could reach, and the <see cref="Site"/> says which is likely to come nearest its cap.
/// </summary>
internal sealed class PatternSearch
{
    private readonly PatternBlock _plant;
    private readonly Simplex _lp;
    private readonly int _day;

    // By move: the LP's objective that is hoped for with it; −∞ once it is tried or ruled out.
    private readonly double[] _hope;

    public PatternSearch(WindowModel model, Simplex lp, PatternBlock plant, int day, double pull)
    {
        (_plant, _lp, _day) = (plant, lp, day);
        var (site, first) = (new Site(model, lp, plant, pull), day * Hours.PerDay);
        var mixed = Enumerable
            .Range(0, plant.Graph.Moves)
            .Sum(move => plant.Share(lp.Values, day, move) * plant.ReducedGain(lp, day, move));
        _hope = new double[plant.Graph.Moves];
        for (var move = 0; move < _hope.Length; move++)
        {
            if (!plant.IsOpen(lp, day, move))
            {
                _hope[move] = double.NegativeInfinity;
                continue;
            }

            // What is left in the tanks at midnight has to be worked off the next day, whose own choice can do about half of that.
            double cost = 0,
                drift = 0;
            for (var step = first; step < Math.Min(first + 2 * Hours.PerDay, model.Frame.Hours.Count); step++)
            {
                var isToday = step < first + Hours.PerDay;
                cost +=
                    (isToday ? 1 : 0.5)
                    * site.Cost(
                        step,
                        isToday ? plant.Graph.PatternHeat(move, step - first) : site.Heat(step),
                        ref drift
                    );
            }

            _hope[move] = lp.Objective + plant.ReducedGain(lp, day, move) - mixed - model.Frame.Gain(cost);
        }
    }

    public int Likeliest => Array.IndexOf(_hope, _hope.Max());

    /// <summary>Leaves the LP solved for the best pattern that it tried.</summary>
    /// <param name="hold">Holds the day to a move and solves.</param>
    /// <param name="enough">A gain, in the LP's units, that is not worth another solve.</param>
    public void Run(int tries, double enough, Action<int> hold)
    {
        var (best, bestObjective, last) = (-1, double.NegativeInfinity, -1);
        for (; tries > 0 && _hope.Max() > bestObjective + enough; tries--)
        {
            hold(last = Likeliest);
            (best, bestObjective) = _lp.Objective > bestObjective ? (last, _lp.Objective) : (best, bestObjective);
            for (var move = 0; move < _hope.Length; move++)
            {
                _hope[move] =
                    move == last
                        ? double.NegativeInfinity
                        : Math.Min(
                            _hope[move],
                            _lp.Objective + _plant.ReducedGain(_lp, _day, move) - _plant.ReducedGain(_lp, _day, last)
                        );
            }
        }

        if (best != last)
        {
            hold(best);
        }
    }
}
