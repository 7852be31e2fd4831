namespace HeatSweep.Files;

internal static class RepeatedNames
{
    /// <summary>The rows whose name an earlier row has taken.</summary>
    public static IEnumerable<Row> Twins(this IEnumerable<Row> rows) =>
        rows.GroupBy(row => row.Name, Spelling.Names).SelectMany(twins => twins.Skip(1));
}
