namespace HeatSweep.Model;

/// <summary>Some loads, over which a plant's reserves earn a straight line in its power.</summary>
internal readonly record struct Band(double From, double To, Cubic Gain);

/// <summary>
/// The most that a plant can earn from its reserves, by its power. That is concave and piecewise linear. For any slope, the
/// holdings that gain most against it are found greedily, since their limits nest: each reserve's own, each direction's, and
/// the plant's range. Trying the slopes of chords then finds every corner (Eisner and Severance).
/// </summary>
/// <param name="Reserves">The plant's own.</param>
/// <param name="Levies">For each of those: what is charged for a unit held.</param>
internal sealed record Headroom(Plant Plant, Reserve[] Reserves, Series[] Levies)
{
    // A corner must stand this share of its value above a chord, or it is rounding.
    private const double Rounding = 1e-13;

    /// <summary>On each side, the reserves' order changes once for each pair, and each stops paying once.</summary>
    public int MostCorners => Reserves.Length * (Reserves.Length + 1) + 4;

    /// <summary>A curve's power may pass each corner twice.</summary>
    public int MostBands => 2 * MostCorners;

    /// <summary>What a unit held in one of its reserves gains; 0 if it cannot be held.</summary>
    public double Worth(int own, int hour, bool isOn) =>
        Reserves[own] is var reserve && (isOn || reserve.AllowsStandby) && reserve.Max[hour] > 0
            ? reserve.Pay(hour, isOn) - Levies[own][hour]
            : 0;

    public double OnStandby(int hour)
    {
        Span<Bid> bids = stackalloc Bid[Reserves.Length];
        bids = bids[..TakeBids(hour, isOn: false, bids)];
        return bids.IsEmpty
            ? 0
            : Best(bids, new(Plant.StandbyPower(hour), double.PositiveInfinity), 0, fromTop: false).Y;
    }

    /// <summary>Cuts some loads of a mode into bands, and returns their count.</summary>
    public int Bands(int mode, int hour, LoadRange loads, Span<Band> bands)
    {
        Span<Point> corners = stackalloc Point[MostCorners];
        corners = corners[..Draw(mode, hour, corners)];
        var power = Plant.GridPower(mode, hour).ByLoad;
        Span<double> cuts = stackalloc double[MostBands];
        var count = 0;
        for (var corner = 1; corner < corners.Length - 1 && loads.Width > 0; corner++)
        {
            var (first, second) = Cubic.QuadraticRoots(power.C2, power.C1, power.C0 - corners[corner].X);
            foreach (var load in (ReadOnlySpan<double>)[first, second])
            {
                cuts[count] = load;
                count += load > loads.Low && load < loads.High ? 1 : 0;
            }
        }

        cuts[count++] = loads.High;
        cuts[..count].Sort();
        for (var band = 0; band < count; band++)
        {
            var from = band == 0 ? loads.Low : cuts[band - 1];
            bands[band] = new(from, cuts[band], LineAt(corners, power, (from + cuts[band]) / 2));
        }

        return count;
    }

    /// <summary>The piece that holds at a load, as a cubic of the load. Elsewhere it can only overstate the gain.</summary>
    private static Cubic LineAt(ReadOnlySpan<Point> corners, Cubic power, double load)
    {
        var right = Math.Min(1, corners.Length - 1);
        while (right < corners.Length - 1 && corners[right].X < power.At(load))
        {
            right++;
        }

        var (from, to) = (corners[Math.Max(0, right - 1)], corners[right]);
        var slope = to.X > from.X ? (to.Y - from.Y) / (to.X - from.X) : 0;
        return slope * power + new Cubic(0, 0, 0, from.Y - slope * from.X);
    }

    /// <summary>The holdings that gain most when the room on one side costs a price: the room that they take, and their gain.</summary>
    private static Point Best(ReadOnlySpan<Bid> bids, Room room, double price, bool fromTop)
    {
        var (up, down, range) = (room.EachWay, room.EachWay, room.Range);
        var (taken, total) = (0, default(Point));
        while (range > 0)
        {
            var (best, lead) = (-1, 0.0);
            for (var index = 0; index < bids.Length; index++)
            {
                var share = bids[index].Share(fromTop);
                var gain = bids[index].Worth - (share == 0 ? 0 : price * share);
                (best, lead) = gain > lead && (taken >> index & 1) == 0 ? (index, gain) : (best, lead);
            }

            if (best < 0)
            {
                break;
            }

            ref var side = ref bids[best].IsUp ? ref up : ref down;
            var held = double.MinNative(bids[best].Most, double.MinNative(side, range));
            (side, range, taken) = (side - held, range - held, taken | 1 << best);
            total = new(total.X + held * bids[best].Share(fromTop), total.Y + held * bids[best].Worth);
        }

        return total;
    }

    /// <summary>The corners from one end of the range to where the gain is highest, by their distance from that end.</summary>
    private static int Climb(ReadOnlySpan<Bid> bids, Room room, bool fromTop, Span<Point> corners)
    {
        (corners[0], corners[1]) = (Best(bids, room, double.PositiveInfinity, fromTop), Best(bids, room, 0, fromTop));
        if (corners[1].X == 0)
        {
            return 1;
        }

        var count = 2;
        for (var left = 0; left < count - 1 && count < corners.Length; )
        {
            var (from, to) = (corners[left], corners[left + 1]);
            var slope = (to.Y - from.Y) / (to.X - from.X);
            var found = Best(bids, room, slope, fromTop);
            if (found.X > from.X && found.X < to.X && found.Y - from.Y - slope * (found.X - from.X) > Rounding * to.Y)
            {
                corners[(left + 1)..count].CopyTo(corners[(left + 2)..]);
                (corners[left + 1], count) = (found, count + 1);
            }
            else
            {
                left++;
            }
        }

        return count;
    }

    private int TakeBids(int hour, bool isOn, Span<Bid> bids)
    {
        var count = 0;
        for (var own = 0; own < Reserves.Length; own++)
        {
            if (Worth(own, hour, isOn) is var worth and > 0)
            {
                bids[count++] = new(worth, Reserves[own].Max[hour], Reserves[own].ShareAbove(hour), Reserves[own].IsUp);
            }
        }

        return count;
    }

    /// <summary>From the least power to the most.</summary>
    private int Draw(int mode, int hour, Span<Point> corners)
    {
        Span<Bid> bids = stackalloc Bid[Reserves.Length];
        bids = bids[..TakeBids(hour, isOn: true, bids)];
        if (bids.IsEmpty)
        {
            corners[0] = default;
            return 1;
        }

        var powers = Plant.PowerRange(mode, hour);
        var (room, half) = (new Room(powers.Width, Plant.ReserveMax[hour]), corners.Length / 2);
        Span<Point> fromTop = stackalloc Point[half];
        var (count, left) = (
            Climb(bids, room, fromTop: false, corners[..half]),
            Climb(bids, room, fromTop: true, fromTop)
        );
        foreach (ref var corner in corners[..count])
        {
            corner = corner with { X = powers.Low + corner.X };
        }

        while (left-- > 0)
        {
            // Where the holdings fill the range, the two sides meet, and a sliver between them could have any slope.
            corners[count] = fromTop[left] with { X = powers.High - fromTop[left].X };
            count +=
                corners[count].X - corners[count - 1].X > Rounding * (Math.Abs(powers.Low) + Math.Abs(powers.High))
                    ? 1
                    : 0;
        }

        return count;
    }

    /// <param name="Range">From the plant's least power to its most.</param>
    private readonly record struct Room(double Range, double EachWay);

    private readonly record struct Bid(double Worth, double Most, double Above, bool IsUp)
    {
        public double Share(bool isAbove) => isAbove ? Above : 1 - Above;
    }
}
