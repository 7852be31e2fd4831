using System.Runtime.InteropServices;

namespace HeatSweep.Model;

/// <summary>
/// What a tank's level is worth: a concave, piecewise linear function, held as segments of falling slope. An hour of
/// trading heat at one price adds one segment, so a tank's best trading is found exactly, with no grid of levels.
/// </summary>
internal sealed class LevelValue(double lowest, double valueAtLowest, IEnumerable<LevelValue.Segment> segments)
{
    private const double Sliver = 1e-12;

    private readonly List<Segment> _segments = [.. segments];

    public double Lowest { get; private set; } = lowest;
    public double ValueAtLowest { get; private set; } = valueAtLowest;
    public IReadOnlyList<Segment> Segments => _segments;
    public double Highest => Lowest + _segments.Sum(segment => segment.Length);

    /// <summary>One level is possible, and it is worth nothing.</summary>
    public static LevelValue Only(double level) => new(level, 0, []);

    /// <summary>Any level between two is possible, and all are worth nothing.</summary>
    public static LevelValue Between(double low, double high) => new(low, 0, [new(Math.Max(0, high - low), 0)]);

    public static LevelValue AtHorizonEnd(Tank tank) => Between(Math.Max(tank.Min, tank.Target), tank.Max);

    /// <summary>The most that two functions give together at any one level.</summary>
    public static double BestSum(LevelValue a, LevelValue b)
    {
        var low = Math.Max(a.Lowest, b.Lowest);
        var high = Math.Max(low, Math.Min(a.Highest, b.Highest));
        var (left, right) = (a.Within(low, high), b.Within(low, high));
        var (best, i, j, usedLeft, usedRight) = (left.ValueAtLowest + right.ValueAtLowest, 0, 0, 0.0, 0.0);
        while (
            i < left._segments.Count
            && j < right._segments.Count
            && left._segments[i].Slope + right._segments[j].Slope is var slope and > 0
        )
        {
            double restLeft = left._segments[i].Length - usedLeft,
                restRight = right._segments[j].Length - usedRight;
            best += slope * Math.Min(restLeft, restRight);
            (i, j, usedLeft, usedRight) =
                restLeft <= restRight ? (i + 1, j, 0, usedRight + restLeft) : (i, j + 1, usedLeft + restRight, 0.0);
        }

        return best;
    }

    public double At(double level) => Within(level, level).ValueAtLowest;

    public LevelValue Within(double low, double high)
    {
        var copy = new LevelValue(Lowest, ValueAtLowest, _segments);
        copy.Clip(low, high);
        return copy;
    }

    /// <summary>From the most that the tank can have earned at each level before some hours, the same after them.</summary>
    public LevelValue Forward(Tank tank, Hours hours, Series price)
    {
        var value = new LevelValue(Lowest, ValueAtLowest, _segments);
        for (var t = hours.From; t < hours.To; t++)
        {
            value.Stretch(tank.Retention);
            value.Trade(tank.DischargeLimit, tank.ChargeLimit, -price[t]);
            value.Clip(tank.Min, tank.Max);
        }

        return value;
    }

    /// <summary>From the most that the tank can still earn at each level after some hours, the same before them.</summary>
    public LevelValue Backward(Tank tank, Hours hours, Series price)
    {
        var value = new LevelValue(Lowest, ValueAtLowest, _segments);
        for (var t = hours.To - 1; t >= hours.From; t--)
        {
            value.Trade(tank.ChargeLimit, tank.DischargeLimit, price[t]);
            value.Stretch(1 / tank.Retention);
            value.Clip(tank.Min, tank.Max);
        }

        return value;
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

    /// <summary>Lets the level move by up to <paramref name="down"/> or <paramref name="up"/>, at a value per unit.</summary>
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

    internal readonly record struct Segment(double Length, double Slope);
}
