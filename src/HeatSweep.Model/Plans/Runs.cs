namespace HeatSweep.Model;

internal static class Runs
{
    /// <summary>Splits hours into the longest runs of one value.</summary>
    public static IEnumerable<(T Value, Hours Hours)> Of<T>(int hours, Func<int, T> valueAt)
    {
        for (var from = 0; from < hours; )
        {
            var value = valueAt(from);
            var to = from + 1;
            while (to < hours && EqualityComparer<T>.Default.Equals(valueAt(to), value))
            {
                to++;
            }

            yield return (value, new Hours(from, to));
            from = to;
        }
    }
}
