using System.Globalization;

namespace HeatSweep.Files;

/// <summary>An input that a scenario's case has otherwise than the reference's.</summary>
/// <param name="Input">As a setting would name it.</param>
internal sealed record InputChange(string Scenario, string Input, string Old, string New);

/// <summary>The inputs that differ between two cases. The order of rows, and how a value is spelt, make no difference.</summary>
internal sealed class CaseDifference(CheckedCase old, CheckedCase own)
{
    // Nobody reads more, and they are stored with the sweep.
    private const int MostChanges = 2_000;

    private const string Absent = "none";

    public IEnumerable<InputChange> Changes()
    {
        List<InputChange> all = [.. Schema.Tables.SelectMany(OfTable), .. OfSeries()];
        return all.Count <= MostChanges
            ? all
            : [.. all.Take(MostChanges), Change($"and {all.Count - MostChanges:N0} more", "", "")];
    }

    private static string Text(double number) => number.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>What a cell means, with its default where it is empty.</summary>
    private static string Text(Row row, ColumnSpec column) =>
        row.Text(column.Name)
        ?? row.Number(column.Name) switch
        {
            _ when column.Kind == Kind.Text => Absent,
            double.NaN => Absent,
            double.PositiveInfinity => "no limit",
            var answer when column.Kind is Kind.YesNo or Kind.HourlySwitch => answer == 0 ? "no" : "yes",
            var number => Text(number),
        };

    private static string Whole(Row row) =>
        string.Join(
            ", ",
            row.Table.Columns.Where(column => !row.Table.Keys.Contains(column.Name) && row[column.Name] is not null)
                .Select(column => $"{column.Name} {Text(row, column)}")
                .DefaultIfEmpty("there")
        );

    private static string KeyOf(Row row) => string.Join('.', [row.Table.Name, .. row.Table.Keys.Select(row.Text)]);

    private static string Meaning(Row row) => string.Join('\n', row.Table.Columns.Select(column => Text(row, column)));

    /// <summary>By key, over the case's own horizon.</summary>
    private static Dictionary<string, double[]> SeriesOf(CheckedCase side)
    {
        var source = ScenarioBuilder.InYear(side.Source, side.Settings.Year, new());
        var book = new SeriesBook(source, new(source, [], new()), side.First.Horizon, new());
        return source
            .Demand.Values.Select(column => (Key: $"{Schema.Demand}.{column.Name}", Column: column))
            .Concat(source.Series.Values.Select(column => (Key: $"{Schema.Series}.{column.Name}", Column: column)))
            .ToDictionary(
                entry => entry.Key,
                entry => book.Given(entry.Column).ToArray(side.First.Horizon.Count),
                Spelling.Names
            );
    }

    private static string Mean(double[]? values) => values is null ? Absent : $"mean {values.Average():G6}";

    private InputChange Change(string input, string before, string after) => new(own.Label, input, before, after);

    /// <summary>An asset may have several outages, and a pattern several blocks. Those that match are set aside first.</summary>
    private IEnumerable<InputChange> OfTable(TableSpec table)
    {
        var (before, after) = (
            old.Source.Tables[table].ToLookup(KeyOf, Spelling.Names),
            own.Source.Tables[table].ToLookup(KeyOf, Spelling.Names)
        );
        return from key in before.Select(rows => rows.Key).Union(after.Select(rows => rows.Key), Spelling.Names)
            let gone = Unmatched(before[key], after[key])
            let come = Unmatched(after[key], before[key])
            from index in Enumerable.Range(0, Math.Max(gone.Count, come.Count))
            from change in OfRow(key, gone.ElementAtOrDefault(index), come.ElementAtOrDefault(index))
            select change;

        static List<Row> Unmatched(IEnumerable<Row> rows, IEnumerable<Row> others)
        {
            var (spare, unmatched) = (
                others.CountBy(Meaning, Spelling.Names).ToDictionary(Spelling.Names),
                new List<Row>()
            );
            foreach (var row in rows)
            {
                if (spare.GetValueOrDefault(Meaning(row)) == 0)
                {
                    unmatched.Add(row);
                }
                else
                {
                    spare[Meaning(row)]--;
                }
            }

            return unmatched;
        }
    }

    private IEnumerable<InputChange> OfRow(string key, Row? before, Row? after) =>
        before is null || after is null
            ? [Change(key, before is null ? Absent : Whole(before), after is null ? Absent : Whole(after))]
            : from column in before.Table.Columns
            where (before[column.Name] ?? after[column.Name]) is not null
            where !Spelling.Names.Equals(Text(before, column), Text(after, column))
            select Change($"{key}.{column.Name}", Text(before, column), Text(after, column));

    private IEnumerable<InputChange> OfSeries()
    {
        var (before, after) = (SeriesOf(old), SeriesOf(own));
        return from key in before.Keys.Union(after.Keys, Spelling.Names)
            let one = before.GetValueOrDefault(key)
            let other = after.GetValueOrDefault(key)
            where one is null || other is null || !one.SequenceEqual(other)
            select Change(key, Mean(one), Mean(other) + (Mean(one) == Mean(other) ? ", but other hours" : ""));
    }
}
