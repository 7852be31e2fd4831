using System.Numerics;
using System.Runtime.CompilerServices;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A plant that mixes loads hour by hour, and pays for its starts.</summary>
internal sealed class HourlyPart(Relaxation owner, Mix mix) : MixPart(owner, mix)
{
    // By option. Where the range never changes, one vector serves all hours, and stays in the cache.
    private readonly Row[] _heats =
    [
        .. mix.Options.Select(option =>
            mix.Unit.HasHourlyHeat
                ? owner.Rows.New(owner.Hours.Count, step => mix.OutputOf(option, owner.Hours.From + step).Heat)
                : owner.Rows.New(RowPool.Lanes, _ => option.Heats[0])
        ),
    ];

    // By port and option.
    private readonly Row[][] _uses = UsesOf(owner, mix);
    private readonly Vector<float>[] _values = new Vector<float>[mix.Options.Length];

    protected override void StepShares(Blend blend)
    {
        var (shares, gains, heats, values) = (Shares, Gains, _heats, _values);
        var (price, lack, startPrice, needed, left) = (
            Balance.Price,
            Balance.Lack,
            TiePrices[0].Now,
            Needed[0],
            Left[0]
        );
        var (stepSize, steps, isHourly) = (new Vector<float>(StepSize), Steps, Mix.Unit.HasHourlyHeat);
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var heatStep = isHourly ? t : 0;
            var (heatPrice, onCost) = (price[t], startPrice[t] - startPrice[t + 1]);
            var top = values[0] = shares[0].Now[t] + stepSize * (gains[0][t] + onCost - CostOfPorts(0, t));
            for (var option = 1; option < values.Length; option++)
            {
                values[option] =
                    shares[option].Now[t]
                    + stepSize * (gains[option][t] + heats[option][heatStep] * heatPrice - CostOfPorts(option, t));
                top = Vector.MaxNative(top, values[option]);
            }

            foreach (ref var value in values.AsSpan())
            {
                value -= top;
            }

            var threshold = Threshold(values);
            var heat = Vector<float>.Zero;
            for (var option = 1; option < values.Length; option++)
            {
                heat +=
                    heats[option][heatStep]
                    * UsePorts(option, t, Move(shares[option], t, values[option] - threshold, blend));
            }

            lack[t] -= heat;
            needed[t] = left[t] = Vector<float>.One - UsePorts(0, t, Move(shares[0], t, values[0] - threshold, blend));
        }
    }

    private static Row[][] UsesOf(Relaxation owner, Mix mix)
    {
        var (ports, from) = (owner.Grid?.Ports[mix.Unit.Index] ?? [], owner.Hours.From);
        GridUse[][] uses =
            ports.Length == 0
                ? []
                : [.. mix.Options.Select(option => owner.Hours.Each().Select(t => mix.UseOf(option, 0, t)).ToArray())];
        return
        [
            .. ports.Select(port =>
                Array.ConvertAll(uses, own => owner.Rows.New(own.Length, step => port.Use(own[step], from + step)))
            ),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> CostOfPorts(int option, int step)
    {
        var cost = Vector<float>.Zero;
        for (var port = 0; port < _uses.Length; port++)
        {
            cost += _uses[port][option][step] * Ports[port].Coupling.Price[step];
        }

        return cost;
    }

    /// <summary>Returns the share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> UsePorts(int option, int step, Vector<float> share)
    {
        for (var port = 0; port < _uses.Length; port++)
        {
            var excess = Ports[port].Coupling.Excess;
            excess[step] += _uses[port][option][step] * share;
        }

        return share;
    }
}
