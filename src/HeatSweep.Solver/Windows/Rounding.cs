using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Turns a plant's share of an LP solution into a legal schedule, by dynamic programming. A schedule earns what the LP's
/// prices say, less what its <see cref="Site"/> loses by the difference from the LP's heat.
/// </summary>
internal sealed class Rounding(WindowModel model, Simplex lp)
{
    private readonly Hours _hours = model.Frame.Hours;
    private readonly double[] _price = new double[model.Frame.Hours.To];
    private readonly List<Choice> _choices = [];

    // By step, state and band of drift: the best way found to get there.
    private Label[] _labels = [];
    private double _caution;

    /// <summary>The best schedule, and how much more it promises than one that begins as <paramref name="current"/> does.</summary>
    /// <param name="caution">A charge on each unit of the LP's heat that is given up by being off.</param>
    public (int[] Moves, double Promise) Best(
        PlantBlock plant,
        int start,
        double[] after,
        double pull,
        int[]? current,
        double caution
    )
    {
        _caution = caution;
        var site = new Site(model, lp, plant, pull);
        for (var t = _hours.From; t < _hours.To; t++)
        {
            _price[t] = site.Price(t - _hours.From);
        }

        var (moves, value) = Search(plant, site, start, after, []);
        var promise =
            current is null || moves.AsSpan().StartsWith(current)
                ? 0
                : value - Search(plant, site, start, after, current).Value;
        return (moves, promise);
    }

    private (int[] Moves, double Value) Search(
        PlantBlock plant,
        Site site,
        int start,
        double[] after,
        ReadOnlySpan<int> forced
    )
    {
        var (width, steps) = (plant.Graph.States * site.Bands, plant.Steps);
        _labels = _labels.Length >= (steps + 1) * width ? _labels : new Label[(steps + 1) * width];
        _labels.AsSpan(0, (steps + 1) * width).Fill(new(double.NegativeInfinity, 0, 0, 0));
        _labels[start * site.Bands] = default;

        var rewards = new double[plant.Graph.Moves];
        for (var step = 0; step < steps; step++)
        {
            var hour = plant.HourOf(step);
            plant.Graph.Rewards(hour, new(_price), rewards);
            _choices.Clear();
            for (var move = 0; move < rewards.Length; move++)
            {
                if (double.IsFinite(rewards[move]) && (step >= forced.Length || forced[step] == move))
                {
                    AddChoices(plant.Graph, site, hour, move, rewards[move]);
                }
            }

            Extend(
                plant.Graph,
                site,
                hour,
                _labels.AsSpan(step * width, width),
                _labels.AsSpan((step + 1) * width, width)
            );
        }

        var (best, value) = (-1, double.NegativeInfinity);
        for (var at = 0; at < width; at++)
        {
            (best, value) =
                _labels[steps * width + at].Value + after[at / site.Bands] is var total && total > value
                    ? (at, total)
                    : (best, value);
        }

        var moves = new int[steps];
        for (var step = steps; step > 0 && best >= 0; step--)
        {
            (moves[step - 1], best) = (_labels[step * width + best].Move, _labels[step * width + best].From);
        }

        return (moves, value);
    }

    private void Extend(PlantGraph graph, Site site, int hour, ReadOnlySpan<Label> labels, Span<Label> next)
    {
        var (transitions, first, length) = (graph.TransitionsAt(hour), hour - _hours.From, graph.StepLength(hour));
        for (var at = 0; at < labels.Length; at++)
        {
            for (var index = 0; index < _choices.Count && labels[at].Value > double.NegativeInfinity; index++)
            {
                var (move, reward, heat) = _choices[index];
                var arc = at / site.Bands * graph.Moves + move;
                if (transitions.Successor[arc] is not (var state and not Commitment.Illegal))
                {
                    continue;
                }

                var (value, drift) = (labels[at].Value + reward - transitions.StartCost[arc], labels[at].Drift);
                for (var h = 0; h < length; h++)
                {
                    value -= site.Cost(first + h, graph.StepHours > 1 ? graph.PatternHeat(move, h) : heat, ref drift);
                }

                var to =
                    state * site.Bands + (int)Math.Clamp(drift / site.BandWidth + site.Bands / 2.0, 0, site.Bands - 1);
                if (value > next[to].Value)
                {
                    next[to] = new(value, drift, at, move);
                }
            }
        }
    }

    /// <summary>A plant whose load is free may run at the best-paid load, or nearer to the LP's heat.</summary>
    private void AddChoices(PlantGraph graph, Site site, int hour, int move, double best)
    {
        var (plant, target, price, scenario) = (
            graph.Plant,
            site.Heat(hour - _hours.From),
            _price[hour],
            model.Frame.Scenario
        );
        if (move == 0 || graph.StepHours > 1)
        {
            _choices.Add(new(move, best - _caution * target, 0));
            return;
        }

        if (plant is Boiler boiler)
        {
            var heat = Math.Clamp(target, boiler.Min, boiler.Max);
            var margin = price - scenario.HeatCost(boiler, hour);
            _choices.Add(new(move, margin * heat, heat));
            if (
                Math.Clamp(target + margin / (2 * site.Stiffness), boiler.Min, boiler.Max) is var other
                && Math.Abs(other - heat) > 0.02 * boiler.Max
            )
            {
                _choices.Add(new(move, margin * other, other));
            }

            return;
        }

        // With heat as a straight line in the load, the site's cost is a quadratic in it.
        var curve = ModeCurve.Of(scenario, (Chp)plant, move - 1, hour);
        var slope = curve.Heat.Slope((plant.Min + plant.Max) / 2);
        var miss = curve.Heat.At(plant.Max) - slope * plant.Max - target;
        var (paid, near) = (
            curve.BestLoad(price),
            (
                curve.Margin + price * curve.Heat + -site.Stiffness * new Cubic(0, slope * slope, 2 * slope * miss, 0)
            ).ArgMax(plant.Min, plant.Max)
        );
        _choices.Add(new(move, best, curve.Heat.At(paid)));
        if (Math.Abs(near - paid) > 0.02 * plant.Max)
        {
            _choices.Add(new(move, curve.At(near).ValueAt(price), curve.Heat.At(near)));
        }
    }

    private readonly record struct Choice(int Move, double Reward, double Heat);

    private readonly record struct Label(double Value, double Drift, int From, int Move);
}
