using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>The hours of a day, month or year that lie in a horizon.</summary>
/// <param name="Whole">All its hours.</param>
internal sealed record CalendarPeriod(string Name, Hours Hours, Hours Whole)
{
    public double Share => (double)Hours.Count / Whole.Count;

    /// <param name="per">day, month or year.</param>
    public static IEnumerable<CalendarPeriod> AllOf(Horizon horizon, string per)
    {
        for (var from = 0; from < horizon.Count; )
        {
            var (first, next, name) = Around(horizon.LocalAt(from).Date, per);
            var whole = new Hours(horizon.FirstHourOf(first), horizon.FirstHourOf(next));
            yield return new(name, whole.Within(horizon.All), whole);
            from = whole.To;
        }
    }

    private static (LocalDate First, LocalDate Next, string Name) Around(LocalDate day, string per) =>
        per switch
        {
            "day" => (day, day.PlusDays(1), $"{day:uuuu-MM-dd}"),
            "month" => (
                day.With(DateAdjusters.StartOfMonth),
                day.With(DateAdjusters.StartOfMonth).PlusMonths(1),
                $"{day:uuuu-MM}"
            ),
            _ => (new(day.Year, 1, 1), new(day.Year + 1, 1, 1), $"{day.Year}"),
        };
}
