using System.Runtime.InteropServices;

namespace HeatSweep.Model;

/// <summary>
/// What a tank's level is worth: a concave, piecewise linear function, held as segments of falling slope. An hour of
/// trading heat at one price adds one segment, so a tank's best trading is found exactly, with no grid of levels.
/// </summary>
internal sealed class LevelValue
{
    private const double Sliver = 1e-12;

    private readonly List<Segment> _segments = [];

    private LevelValue(double level) => Lowest = level;

    private double Lowest { get; set; }
    private double ValueAtLowest { get; set; }

    /// <summary>
    /// The most that a tank can earn from its initial level to its target, trading heat at given prices.
    /// </summary>
    /// <param name="cyclePrice">
    /// A cyclic tank may start and end anywhere instead. It buys its first level and sells its last at this price.
    /// </param>
    public static double BestAt(Tank tank, Hours hours, Series price, double cyclePrice = 0)
    {
        var (earned, endPrice) = tank.IsCyclic ? (new LevelValue(tank.Min), cyclePrice) : (new(tank.Initial), 0);
        if (tank.IsCyclic)
        {
            earned.ValueAtLowest = -cyclePrice * tank.Min;
            earned.Trade(0, tank.Max - tank.Min, -cyclePrice);
        }

        for (var t = hours.From; t < hours.To; t++)
        {
            earned.Stretch(tank.Retention);
            earned.Trade(tank, price[t]);
            earned.Clip(tank.Min, tank.Max);
        }

        earned.Clip(Math.Max(tank.Min, tank.IsCyclic ? 0 : tank.Target), tank.Max);
        return earned.ValueAtLowest
            + endPrice * earned.Lowest
            + earned._segments.Sum(segment => Math.Max(0, segment.Length * (segment.Slope + endPrice)));
    }

    /// <summary>
    /// Where charging and discharging at once would pay, the tank is let do both, which only raises the function.
    /// </summary>
    private void Trade(Tank tank, double price)
    {
        if (!tank.HasFriction)
        {
            Trade(tank.DischargeLimit, tank.ChargeLimit, -price);
            return;
        }

        Trade(tank.MostFall, 0, -price * tank.DischargeEfficiency);
        Trade(0, tank.MostRise, -(price + tank.Cost) / tank.ChargeEfficiency);
    }

    private void Stretch(double factor)
    {
        if (factor == 1)
        {
            return;
        }

        Lowest *= factor;
        foreach (ref var segment in CollectionsMarshal.AsSpan(_segments))
        {
            segment = new(segment.Length * factor, segment.Slope / factor);
        }

        // Losses shrink old segments without end. Granting a sliver's gain outright only raises the function.
        for (var i = _segments.Count - 1; i >= 0; i--)
        {
            if (_segments[i].Length < Sliver)
            {
                ValueAtLowest += Math.Max(0, _segments[i].Length * _segments[i].Slope);
                _segments.RemoveAt(i);
            }
        }
    }

    /// <summary>
    /// Lets the level move by up to <paramref name="down"/> or <paramref name="up"/>, at a value per unit.
    /// </summary>
    private void Trade(double down, double up, double slope)
    {
        Lowest -= down;
        ValueAtLowest -= slope * down;
        var at = 0;
        while (at < _segments.Count && _segments[at].Slope > slope)
        {
            at++;
        }

        if (at < _segments.Count && _segments[at].Slope == slope)
        {
            _segments[at] = new(_segments[at].Length + down + up, slope);
        }
        else
        {
            _segments.Insert(at, new(down + up, slope));
        }
    }

    private void Clip(double low, double high)
    {
        var kept = 0;
        var level = Lowest;
        var segments = CollectionsMarshal.AsSpan(_segments);
        foreach (var (length, slope) in segments)
        {
            var below = Math.Clamp(low - level, 0, length);
            var inside = Math.Clamp(high - level, 0, length) - below;
            ValueAtLowest += below * slope;
            Lowest += below;
            level += length;
            if (inside > 0)
            {
                segments[kept++] = new(inside, slope);
            }
        }

        CollectionsMarshal.SetCount(_segments, kept);
    }

    private readonly record struct Segment(double Length, double Slope);
}
