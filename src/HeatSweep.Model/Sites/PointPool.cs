namespace HeatSweep.Model;

/// <summary>Where a polyline stands in a <see cref="PointPool"/>.</summary>
internal readonly record struct Line(int Start, int Count);

/// <summary>Polylines laid end to end in one array, so that a programme's inner loop allocates nothing.</summary>
internal sealed class PointPool
{
    private Point[] _points = new Point[1024];
    private int _used;

    public ReadOnlySpan<Point> this[Line line] => _points.AsSpan(line.Start, line.Count);

    public int Count => _used;

    public void Clear() => _used = 0;

    /// <summary>Room for the next line. Lines that were looked up earlier stay readable.</summary>
    public Span<Point> Reserve(int room)
    {
        if (_used + room > _points.Length)
        {
            Array.Resize(ref _points, Math.Max(_used + room, 2 * _points.Length));
        }

        return _points.AsSpan(_used, room);
    }

    /// <summary>Keeps the first points of the room that was last reserved.</summary>
    public Line Keep(int count)
    {
        _used += count;
        return new(_used - count, count);
    }

    public Line Add(ReadOnlySpan<Point> points, double lift = 0)
    {
        var room = Reserve(points.Length);
        for (var index = 0; index < points.Length; index++)
        {
            room[index] = new(points[index].X, points[index].Y + lift);
        }

        return Keep(points.Length);
    }
}
