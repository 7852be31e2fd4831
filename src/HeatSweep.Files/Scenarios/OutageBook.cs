using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>The share of each asset that the outages leave in each hour. Where they overlap, the least holds.</summary>
internal sealed class OutageBook
{
    // Enough digits for any amount, and few enough that 70% of 45 is 31.5 and not a hair under it.
    private const int Decimals = 9;

    private readonly Dictionary<string, double[]> _shares = new(Spelling.Names);
    private readonly List<(Row Row, Hours Hours)> _inHorizon = [];

    /// <summary>The hours of the outages that lie before or after the horizon.</summary>
    public int HoursOutside { get; set; }

    public void Add(Row row, Hours hours, int horizonHours)
    {
        if (!_shares.TryGetValue(row.Name, out var shares))
        {
            _shares[row.Name] = shares = [.. Enumerable.Repeat(1.0, horizonHours)];
        }

        foreach (ref var share in shares.AsSpan(hours.From, hours.Count))
        {
            share = Math.Min(share, row.Number("available"));
        }

        _inHorizon.Add((row, hours));
    }

    /// <summary>The hours in which nothing is left.</summary>
    public HourSet Whole(string asset) =>
        _shares.TryGetValue(asset, out var shares) ? HourSet.Where(shares.Length, hour => shares[hour] == 0) : default;

    /// <summary>What partial outages leave of a capacity. A whole one is not in it.</summary>
    public Series Reduce(string asset, Series capacity) =>
        _shares.TryGetValue(asset, out var shares) && !capacity.IsZero && Array.Exists(shares, IsPartial)
            ? new Series([
                .. shares.Select(
                    (share, t) => IsPartial(share) ? Math.Round(share * capacity[t], Decimals) : capacity[t]
                ),
            ])
            : capacity;

    /// <summary>An asset's rows that touch some hours.</summary>
    public IEnumerable<Row> RowsOf(string asset, Hours hours) =>
        _inHorizon
            .Where(own => Spelling.Names.Equals(own.Row.Name, asset) && own.Hours.Overlaps(hours))
            .Select(own => own.Row);

    private static bool IsPartial(double share) => share is > 0 and < 1;
}
