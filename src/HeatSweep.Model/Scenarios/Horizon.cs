using System.Globalization;
using NodaTime;

namespace HeatSweep.Model;

/// <summary>The consecutive hours that a scenario plans. A case with no time zone is held in UTC.</summary>
internal sealed record Horizon(Instant Start, int Count, DateTimeZone Zone)
{
    public Hours All => new(0, Count);

    public Instant InstantAt(int hour) => Start + Duration.FromHours(hour);

    public LocalDateTime LocalAt(int hour) => InstantAt(hour).InZone(Zone).LocalDateTime;

    /// <summary>The hour as results name it. The offset appears only where autumn repeats the local time.</summary>
    public string Stamp(int hour)
    {
        var zoned = InstantAt(hour).InZone(Zone);
        var format = Zone.MapLocal(zoned.LocalDateTime).Count > 1 ? "uuuu-MM-dd HH:mmo<m>" : "uuuu-MM-dd HH:mm";
        return zoned.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The first hour that starts on a day or later. It may lie outside the horizon.</summary>
    public int FirstHourOf(LocalDate day) =>
        (int)Math.Ceiling((day.AtMidnight().InZoneLeniently(Zone).ToInstant() - Start).TotalHours);

    /// <summary>The calendar months that the horizon touches, with their hours in it.</summary>
    public IEnumerable<(YearMonth Month, Hours Hours)> Months()
    {
        for (var from = 0; from < Count; )
        {
            var month = LocalAt(from).Date.ToYearMonth();
            var to = Math.Min(Count, FirstHourOf(month.PlusMonths(1).OnDayOfMonth(1)));
            yield return (month, new Hours(from, to));
            from = to;
        }
    }
}
