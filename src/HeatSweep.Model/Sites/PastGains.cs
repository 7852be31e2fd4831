namespace HeatSweep.Model;

/// <summary>
/// What the plants can have earned on their way to each state, each selling alone at the site's rough prices. Added to
/// what a state can still earn, it tells how promising the state is.
/// </summary>
internal sealed class PastGains
{
    private readonly JointGraph _plants;
    private readonly int _from;

    // By plant, then by hour and state: how far behind the plant's best state.
    private readonly float[][] _gains;

    public PastGains(SiteProblem problem)
    {
        (_plants, _from) = (problem.Plants, problem.Hours.From);
        _gains = [.. _plants.Units.Zip(problem.Before, (unit, before) => Tabulate(unit, before, problem))];
    }

    /// <summary>−∞ if no schedule leads to the state.</summary>
    public double Before(int hour, int state)
    {
        var states = _plants.Split(state);
        var sum = 0.0;
        for (var member = 0; member < states.Length; member++)
        {
            sum += _gains[member][(hour - _from) * _plants.Units[member].Graph.Width + states[member]];
        }

        return sum;
    }

    private static float[] Tabulate(Unit unit, double[] before, SiteProblem problem)
    {
        var (hours, width) = (problem.Hours, unit.Graph.Width);
        var table = new float[(hours.Count + 1) * width];
        double[] values = [.. before],
            next = new double[width];
        for (var t = hours.From; t <= hours.To; t++)
        {
            var best = double.MinValue;
            foreach (var value in values)
            {
                best = double.MaxNative(best, value);
            }

            for (var state = 0; state < width; state++)
            {
                table[(t - hours.From) * width + state] = (float)(values[state] - best);
            }

            if (t < hours.To)
            {
                unit.Advance(t, problem.HeatPrice[t], values, next);
                (values, next) = (next, values);
            }
        }

        return table;
    }
}
