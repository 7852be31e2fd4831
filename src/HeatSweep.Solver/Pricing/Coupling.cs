using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A rule of the relaxation for each hour, whose price rises with the excess of what is used over what there is.</summary>
/// <param name="fixedExcess">The part of that which nothing changes.</param>
internal sealed class Coupling(Track price, Row excess, Row fixedExcess, Row lowest, Row highest)
{
    public Row Price => price.Now;

    /// <summary>What the parts use in this iteration. They add to it.</summary>
    public Row Excess => excess;

    /// <summary>As in <see cref="Balance"/>.</summary>
    public double Flexibility { get; set; }

    public void Step(Blend blend)
    {
        var (now, anchor, steps) = price;
        var stepSize = Flexibility > 0 ? (float)(1 / Flexibility) : 0;
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var next = Vector.ClampNative(now[t] + stepSize * (excess[t] + fixedExcess[t]), lowest[t], highest[t]);
            now[t] = blend.Of(next, now[t], anchor[t]);
            excess[t] = Vector<float>.Zero;
        }
    }
}

/// <summary>How much of a coupling a plant uses.</summary>
/// <param name="Use">By its use of the grid, in an hour.</param>
/// <param name="Flexibility">How far that is to move for a unit of price.</param>
internal sealed record Port(Coupling Coupling, Func<GridUse, int, double> Use, double Flexibility);

/// <summary>An amount for each hour from 0 to a limit, which earns a price and uses some couplings.</summary>
internal sealed class Amount : IPart
{
    private readonly Track _amount;
    private readonly Row _gain;
    private readonly Row _most;
    private readonly (Row Price, Row Excess, Row Use)[] _uses;
    private readonly float _stepSize;

    /// <param name="uses">For a unit of it, from −1 to 1.</param>
    public Amount(
        Track amount,
        Row gain,
        Row most,
        double flexibility,
        IReadOnlyList<(Coupling Coupling, Row Use)> uses
    )
    {
        (_amount, _gain, _most, _stepSize) = (amount, gain, most, (float)(flexibility / uses.Count));
        _uses = [.. uses.Select(own => (own.Coupling.Price, own.Coupling.Excess, own.Use))];
        foreach (var (coupling, _) in uses)
        {
            coupling.Flexibility += flexibility;
        }
    }

    public void Step(in Blend blend)
    {
        var (amount, anchor, steps) = _amount;
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var (now, margin) = (amount[t], _gain[t]);
            foreach (var (price, _, use) in _uses)
            {
                margin -= use[t] * price[t];
            }

            var next = Vector.ClampNative(now + _stepSize * margin, Vector<float>.Zero, _most[t]);
            foreach (var (_, excess, use) in _uses)
            {
                excess[t] += use[t] * (next + next - now);
            }

            amount[t] = blend.Of(next, now, anchor[t]);
        }
    }
}
