using System.Runtime.CompilerServices;

namespace HeatSweep.Model;

internal readonly record struct Point(double X, double Y);

/// <summary>
/// Arithmetic on continuous, piecewise linear functions, each held as its corners from left to right. One corner alone
/// is a function of one point. Every method writes its result to a span and returns the count of corners.
/// </summary>
internal static class Polyline
{
    /// <summary>Room for the result of <see cref="Convolve"/>, and for its scratch.</summary>
    public static int ConvolutionRoom(int corners, int concaveCorners) => (corners + 1) * (concaveCorners + 1);

    /// <summary>The function at x, or at its nearest end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(ReadOnlySpan<Point> f, double x)
    {
        var right = 0;
        while (right < f.Length - 1 && f[right].X < x)
        {
            right++;
        }

        return right == 0 || f[right].X <= x ? f[right].Y : Between(f[right - 1], f[right], x);
    }

    /// <summary>
    /// The most that f(y) + g(x − y) can be, by x, for a concave g. Each concave stretch of f is merged with g by
    /// slope. The best y never falls as x rises, so each stretch overtakes those before it once and for all.
    /// </summary>
    public static int Convolve(ReadOnlySpan<Point> f, ReadOnlySpan<Point> g, Span<Point> result, Span<Point> scratch)
    {
        var (i, j, count) = (0, 0, 0);
        var stretch = result;
        while (true)
        {
            var length = 0;
            stretch[length++] = Sum(f[i], g[j]);
            var hasTurned = false;
            while (i < f.Length - 1 && !hasTurned)
            {
                var (dx, dy) = (f[i + 1].X - f[i].X, f[i + 1].Y - f[i].Y);
                while (j < g.Length - 1 && (g[j + 1].Y - g[j].Y) * dx > dy * (g[j + 1].X - g[j].X))
                {
                    Append(stretch, ref length, Sum(f[i], g[++j]));
                }

                Append(stretch, ref length, Sum(f[++i], g[j]));
                hasTurned = i < f.Length - 1 && j > 0 && IsSteeper(f, i, g, j - 1);
            }

            while (!hasTurned && j < g.Length - 1)
            {
                Append(stretch, ref length, Sum(f[i], g[++j]));
            }

            count = count == 0 ? length : Overtake(result, count, scratch[..length]);
            if (!hasTurned)
            {
                return count;
            }

            // f has turned upward, so its next piece comes before pieces of g that have been laid already.
            while (j > 0 && IsSteeper(f, i, g, j - 1))
            {
                j--;
            }

            stretch = scratch;
        }
    }

    /// <summary>
    /// The function x → f(scale × x), from low to high. Where it reaches neither, its nearest end stands in.
    /// </summary>
    public static int Clip(ReadOnlySpan<Point> f, double scale, double low, double high, Span<Point> result)
    {
        var inverse = 1 / scale;
        var from = Math.Clamp(f[0].X * inverse, low, high);
        var to = Math.Clamp(f[^1].X * inverse, low, high);
        var count = 0;
        result[count++] = new(from, At(f, from * scale));
        var next = 1;
        for (; next < f.Length - 1 && f[next].X * inverse < to; next++)
        {
            if (f[next].X * inverse > from)
            {
                Append(result, ref count, new(f[next].X * inverse, f[next].Y));
            }
        }

        if (to > from)
        {
            result[count++] = new(to, At(f[(next - 1)..], to * scale));
        }

        return count;
    }

    /// <summary>
    /// The greater of a and b + lift, which have the same ends. It needs room for twice their corners.
    /// </summary>
    public static int Max(ReadOnlySpan<Point> a, ReadOnlySpan<Point> b, double lift, Span<Point> result)
    {
        var count = 0;
        var last = a[0];
        var lastLead = a[0].Y - (b[0].Y + lift);
        result[count++] = new(a[0].X, lastLead >= 0 ? a[0].Y : b[0].Y + lift);
        for (int i = 1, j = 1; i < a.Length && j < b.Length; )
        {
            var (isOfA, isOfB) = (a[i].X <= b[j].X, b[j].X <= a[i].X);
            var x = isOfA ? a[i].X : b[j].X;
            var ofA = isOfA ? a[i].Y : Between(a[i - 1], a[i], x);
            var ofB = (isOfB ? b[j].Y : Between(b[j - 1], b[j], x)) + lift;
            var lead = ofA - ofB;
            if (lead * lastLead < 0)
            {
                Append(result, ref count, Mix(last, new(x, ofA), lastLead / (lastLead - lead)));
            }

            if (lead == 0 || (lead > 0 ? isOfA : isOfB))
            {
                Append(result, ref count, new(x, lead > 0 ? ofA : ofB));
            }

            (last, lastLead) = (new(x, ofA), lead);
            i += isOfA ? 1 : 0;
            j += isOfB ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// The greater of two functions, where b starts within a and ends no sooner, and neither ends above the other. It
    /// needs room for four times their corners.
    /// </summary>
    public static int MaxOfStaggered(ReadOnlySpan<Point> a, ReadOnlySpan<Point> b, Span<Point> result)
    {
        Span<Point> ofA = result[^(a.Length + b.Length + 2)..^(b.Length + 1)],
            ofB = result[^(b.Length + 1)..];
        var (from, to, count) = (b[0].X, a[^1].X, 0);
        for (; a[count].X < from; count++)
        {
            result[count] = a[count];
        }

        count += Max(ofA[..Clip(a, 1, from, to, ofA)], ofB[..Clip(b, 1, from, to, ofB)], 0, result[count..]);
        foreach (var point in b)
        {
            if (point.X > to)
            {
                Append(result, ref count, point);
            }
        }

        return count;
    }

    /// <summary>The place of the corner at 0, if the slope rises there.</summary>
    public static int? UpturnAtZero(ReadOnlySpan<Point> f)
    {
        for (var corner = 1; corner < f.Length - 1 && f[corner].X <= 0; corner++)
        {
            if (f[corner].X == 0 && IsSteeper(f, corner, f, corner - 1))
            {
                return corner;
            }
        }

        return null;
    }

    /// <summary>
    /// A function with fewer corners that is nowhere below f, and above it by no more than a tolerance. Each piece goes
    /// on for as long as some slope keeps it in that corridor, and then takes the least such slope.
    /// </summary>
    public static int Thin(ReadOnlySpan<Point> f, in Corridor corridor, Span<Point> result)
    {
        var count = 0;
        var anchor = result[count++] = f[0];
        var (least, most) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var i = 1; i < f.Length; i++)
        {
            var room = corridor.Above(f[i]);
            var inverse = 1 / (f[i].X - anchor.X);
            var low = (f[i].Y - anchor.Y) * inverse;
            if (low > most || low + room * inverse < least)
            {
                anchor = result[count++] = Along(anchor, least, f[i - 1]);
                inverse = 1 / (f[i].X - anchor.X);
                low = (f[i].Y - anchor.Y) * inverse;
                (least, most) = (double.NegativeInfinity, double.PositiveInfinity);
            }

            least = double.MaxNative(least, low);
            most = double.MinNative(most, low + room * inverse);
        }

        if (f.Length > 1)
        {
            result[count++] = Along(anchor, least, f[^1]);
        }

        return count;
    }

    /// <summary>Leaves the corners of the least concave function over f at its front.</summary>
    public static int KeepConcave(Span<Point> f)
    {
        var count = Math.Min(2, f.Length);
        for (var next = count; next < f.Length; next++)
        {
            f[count] = f[next];
            while (count > 1 && IsSteeper(f, count - 1, f, count - 2))
            {
                count--;
                f[count] = f[count + 1];
            }

            count++;
        }

        return count;
    }

    /// <summary>The most that f(x) − slope × x can be.</summary>
    public static double Peak(ReadOnlySpan<Point> f, double slope)
    {
        var peak = double.NegativeInfinity;
        foreach (var (x, y) in f)
        {
            peak = double.MaxNative(peak, y - slope * x);
        }

        return peak;
    }

    /// <summary>The y at which f(y) + g(x − y) is highest, and that sum.</summary>
    public static Point BestSplit(ReadOnlySpan<Point> f, ReadOnlySpan<Point> g, double x)
    {
        var from = Math.Clamp(x - g[^1].X, f[0].X, f[^1].X);
        var to = Math.Clamp(x - g[0].X, f[0].X, f[^1].X);
        var best = new Point(from, double.NegativeInfinity);
        var (i, j) = (0, g.Length - 1);
        for (var y = from; ; )
        {
            while (i < f.Length - 1 && f[i + 1].X <= y)
            {
                i++;
            }

            while (j > 0 && x - g[j - 1].X <= y)
            {
                j--;
            }

            var sum = At(f[i..], y) + At(g[Math.Max(0, j - 1)..], x - y);
            best = sum > best.Y ? new(y, sum) : best;
            if (y >= to)
            {
                return best;
            }

            y = Math.Min(i < f.Length - 1 ? f[i + 1].X : to, Math.Min(j > 0 ? x - g[j - 1].X : to, to));
        }
    }

    /// <summary>
    /// Replaces the end of a function by a stretch that starts no higher and, once it is higher, stays so.
    /// </summary>
    private static int Overtake(Span<Point> f, int count, ReadOnlySpan<Point> stretch)
    {
        var i = count;
        while (i > 1 && f[i - 1].X > stretch[0].X)
        {
            i--;
        }

        var j = 1;
        var last = new Point(stretch[0].X, i < count ? Between(f[i - 1], f[i], stretch[0].X) : f[i - 1].Y);
        var lastLead = Math.Max(0, last.Y - stretch[0].Y);
        while (i < count && j < stretch.Length)
        {
            var (isOld, isNew) = (f[i].X <= stretch[j].X, stretch[j].X <= f[i].X);
            var x = isOld ? f[i].X : stretch[j].X;
            var old = isOld ? f[i].Y : Between(f[i - 1], f[i], x);
            var lead = old - (isNew ? stretch[j].Y : Between(stretch[j - 1], stretch[j], x));
            if (lead < 0)
            {
                Append(f, ref i, Mix(last, new(x, old), lastLead / (lastLead - lead)));
                count = i;
                break;
            }

            (last, lastLead) = (new(x, old), lead);
            i += isOld ? 1 : 0;
            j += isNew ? 1 : 0;
        }

        foreach (var point in stretch[j..])
        {
            Append(f, ref count, point);
        }

        return count;
    }

    /// <summary>Rounding can put two corners at one x. The higher stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Append(Span<Point> f, ref int count, Point point)
    {
        ref var last = ref f[count - 1];
        if (point.X > last.X)
        {
            f[count++] = point;
        }
        else if (point.Y > last.Y)
        {
            last = new(last.X, point.Y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSteeper(ReadOnlySpan<Point> f, int i, ReadOnlySpan<Point> g, int j) =>
        (f[i + 1].Y - f[i].Y) * (g[j + 1].X - g[j].X) > (g[j + 1].Y - g[j].Y) * (f[i + 1].X - f[i].X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Between(Point left, Point right, double x) =>
        left.Y + (right.Y - left.Y) * ((x - left.X) / (right.X - left.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Sum(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Mix(Point a, Point b, double share) =>
        new(a.X + share * (b.X - a.X), a.Y + share * (b.Y - a.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Along(Point from, double slope, Point over) =>
        new(over.X, double.MaxNative(over.Y, from.Y + slope * (over.X - from.X)));
}

/// <summary>How far a function may be raised: by a tolerance, and by a share of how far it lies under a line.</summary>
internal readonly record struct Corridor(double Tolerance, double Share, double Intercept, double Slope)
{
    // Where a corridor of no width starts to widen from: a small part of the least coin.
    private const double LeastTolerance = 1e-6;

    public Corridor Widened() => this with { Tolerance = Math.Max(LeastTolerance, 4 * Tolerance), Share = 2 * Share };

    public double Above(Point point) => Tolerance + Share * double.MaxNative(0, Intercept + Slope * point.X - point.Y);
}
