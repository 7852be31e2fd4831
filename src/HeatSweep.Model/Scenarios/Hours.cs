namespace HeatSweep.Model;

/// <summary>A run of hours, counted from the horizon's start; <paramref name="To"/> is excluded.</summary>
internal readonly record struct Hours(int From, int To)
{
    public const int PerDay = 24;

    public int Count => To - From;

    /// <summary>The number of days that it touches; only the horizon's last day can be short.</summary>
    public int Days => (Count + PerDay - 1) / PerDay;

    public bool Overlaps(Hours other) => From < other.To && other.From < To;

    public Hours Within(Hours other) => new(Math.Max(From, other.From), Math.Min(To, other.To));

    public IEnumerable<int> Each() => Enumerable.Range(From, Count);
}
