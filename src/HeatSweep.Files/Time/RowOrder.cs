using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>What the order of a file's rows shows about stamps that are each readable alone.</summary>
internal static class RowOrder
{
    private static readonly LocalTime LastHour = new(23, 0);

    public static bool IsNewestFirst(IReadOnlyList<Stamp> rows) =>
        rows.Zip(rows.Skip(1), (a, b) => Math.Sign(b.Local.CompareTo(a.Local))).Sum() < 0;

    /// <summary>The first stamp whose date goes against the file's direction, if any.</summary>
    public static Stamp? FirstOutOfOrder(IReadOnlyList<Stamp> rows)
    {
        var wrongWay = IsNewestFirst(rows) ? 1 : -1;
        return rows.Zip(rows.Skip(1))
            .Where(pair => Math.Sign(pair.Second.Local.Date.CompareTo(pair.First.Local.Date)) == wrongWay)
            .Select(pair => (Stamp?)pair.Second)
            .FirstOrDefault();
    }

    /// <summary>
    /// Where a date's times run on past 23:00 into 00:00: the index of that stamp, and whether it is the date's last.
    /// </summary>
    public static List<(int Index, bool EndsDay)> Wraps(IReadOnlyList<Stamp> rows)
    {
        var wraps = new List<(int, bool)>();
        foreach (var (_, run) in Runs.Of(rows.Count, index => rows[index].Local.Date).Where(run => run.Hours.Count > 2))
        {
            List<int> day = [.. run.Each()];
            if (IsNewestFirst(day.ConvertAll(index => rows[index])))
            {
                day.Reverse();
            }

            // A day that is simply given twice starts at midnight too.
            if (!IsMidnight(day[0]))
            {
                wraps.AddRange(
                    day.Zip(day.Skip(1))
                        .Where(pair => rows[pair.First].Local.TimeOfDay >= LastHour && IsMidnight(pair.Second))
                        .Select(pair => (pair.Second, pair.Second == day[^1]))
                );
            }
        }

        return wraps;

        bool IsMidnight(int index) => rows[index].Local.TimeOfDay == LocalTime.Midnight;
    }
}
