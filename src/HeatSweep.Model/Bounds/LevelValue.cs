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
            earned.Rise(tank.Max - tank.Min, -cyclePrice);
        }

        for (var t = hours.From; t < hours.To; t++)
        {
            earned.Stretch(tank.Retention);
            earned.Trade(tank, price[t]);
            earned.Clip(tank.Min, tank.MaxAt(t));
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
        Rise(tank.MostRise, -(price + tank.Cost) / tank.ChargeEfficiency);
        Fall(tank.MostFall, -price * tank.DischargeEfficiency, tank.Min);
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
    /// Lets the level fall by up to an amount, but not under a floor. Going under it and back would take the difference
    /// of two vast sums for a tank with no limit to speak of, and lose the bound to rounding.
    /// </summary>
    private void Fall(double most, double slope, double floor)
    {
        // What was worth putting in beyond this slope is taken in order to be given out, as far as the floor asks.
        var (wanted, taken) = (most + (floor - Lowest), 0.0);
        while (taken < wanted && _segments is [var first, ..] && first.Slope > slope)
        {
            var part = Math.Min(first.Length, wanted - taken);
            ValueAtLowest += part * (first.Slope - slope);
            if (part < first.Length)
            {
                (_segments[0], taken) = (first with { Length = first.Length - part }, wanted);
            }
            else
            {
                _segments.RemoveAt(0);
                taken += part;
            }
        }

        var moved = Math.Max(-most, Math.Min(floor - Lowest, taken));
        Lowest += moved;
        ValueAtLowest += slope * moved;
        Rise(Math.Min(most, taken - moved), slope);
    }

    /// <summary>Lets the level rise by up to an amount, at a value per unit.</summary>
    private void Rise(double most, double slope)
    {
        var at = 0;
        while (at < _segments.Count && _segments[at].Slope > slope)
        {
            at++;
        }

        if (at < _segments.Count && _segments[at].Slope == slope)
        {
            _segments[at] = new(_segments[at].Length + most, slope);
        }
        else
        {
            _segments.Insert(at, new(most, slope));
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
