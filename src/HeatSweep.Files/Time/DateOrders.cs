using NodaTime;

namespace HeatSweep.Files;

internal static class DateOrders
{
    /// <summary>
    /// Settles the order of day and month from a whole column; null if two orders make different sense of it.
    /// </summary>
    /// <param name="isHourly">The rows are hours, so their days must follow one another.</param>
    public static DateOrder? Settle(IEnumerable<StampText> stamps, bool isHourly)
    {
        var open = stamps
            .Where(stamp => stamp.Order is null)
            .Select(stamp => stamp with { Seconds = null, Offset = null })
            .Distinct()
            .ToList();

        // The orders that fit most rows: a stray bad date is then reported as such, by whoever reads it.
        var fitting = Best(Enum.GetValues<DateOrder>(), order => open.Count(stamp => stamp.Date(order) is not null));
        if (isHourly)
        {
            fitting = Best(fitting, order =>
            {
                var days = open.Select(stamp => stamp.Date(order)).OfType<LocalDate>().ToHashSet();
                return days.Count(day => days.Contains(day.PlusDays(1)));
            });
        }

        return fitting.All(order => open.All(stamp => stamp.Date(order) == stamp.Date(fitting[0]))) ? fitting[0] : null;
    }

    public static string Refusal(string example) =>
        $"Nothing in the column shows whether {Quote.Text(example)} has its day or its month first. Write dates as 2026-01-31.";

    private static DateOrder[] Best(DateOrder[] orders, Func<DateOrder, int> score) =>
        [.. orders.GroupBy(score).MaxBy(group => group.Key)!];
}
