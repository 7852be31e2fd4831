using System.Numerics;

namespace HeatSweep.Solver;

/// <summary>
/// <see cref="HourlyPart"/> for a plant that is off, at its least or at its most, such as a boiler. There are many of
/// those, and with three options the whole step stays in registers.
/// </summary>
internal sealed class ThreePointPart(Relaxation owner, Mix mix) : MixPart(owner, mix)
{
    public const int Options = 3;

    protected override void StepShares(Blend blend)
    {
        var (off, low, high) = (Shares[0], Shares[1], Shares[2]);
        var (offGain, lowGain, highGain) = (Gains[0], Gains[1], Gains[2]);
        var (lowHeat, highHeat) = ((float)Mix.Options[1].Heats[0], (float)Mix.Options[2].Heats[0]);
        var (price, lack, startPrice, needed, left) = (
            Balance.Price,
            Balance.Lack,
            TiePrices[0].Now,
            Needed[0],
            Left[0]
        );
        var (stepSize, steps, one) = (new Vector<float>(StepSize), Steps, Vector<float>.One);
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var a = off.Now[t] + stepSize * (offGain[t] + startPrice[t] - startPrice[t + 1]);
            var b = low.Now[t] + stepSize * (lowGain[t] + lowHeat * price[t]);
            var c = high.Now[t] + stepSize * (highGain[t] + highHeat * price[t]);
            var top = Vector.MaxNative(a, Vector.MaxNative(b, c));
            a -= top;
            b -= top;
            c -= top;

            // The threshold is the highest of those that one, two or all three options in use would give.
            var second = Vector.MaxNative(Vector.MinNative(a, b), Vector.MinNative(Vector.MaxNative(a, b), c));
            var threshold = Vector.MaxNative(
                -one,
                Vector.MaxNative((second - one) * 0.5f, (a + b + c - one) * (1f / 3))
            );
            var offAhead = Move(off, t, a - threshold, blend);
            lack[t] -= lowHeat * Move(low, t, b - threshold, blend) + highHeat * Move(high, t, c - threshold, blend);
            needed[t] = left[t] = one - offAhead;
        }
    }
}
