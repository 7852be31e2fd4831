using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>A scenario's series and demands, hour by hour, with imports scaled and overrides applied.</summary>
/// <param name="horizon">Null when it could not be worked out: names are then still checked, but no hours.</param>
internal sealed class SeriesBook(Case source, CaseEdits edits, Horizon? horizon, Findings findings)
{
    private readonly Dictionary<string, double> _scales = edits[Schema.Imports]
        .DistinctBy(row => row.Name, Spelling.Names)
        .ToDictionary(row => row.Name, row => row.Number("scale"), Spelling.Names);

    private readonly HashSet<string> _used = new(Spelling.Names);

    public IEnumerable<TimeColumn> Unused => source.Series.Values.Where(column => !_used.Contains(column.Name));

    public Series Demand(string node)
    {
        var column = source.Demand.GetValueOrDefault(node);
        var edit = edits.Demand.GetValueOrDefault(node);
        var demand = edit is null or { Text: "" }
            ? (column is null ? 0 : Given(column)).Times(edit?.Number ?? 1)
            : Of(edit, new(Key: edit.SetBy));
        if (FirstHour(demand, value => value < 0) is { } hour)
        {
            findings.Fault(
                edit is null && column is not null ? column.PlaceOf(horizon!, hour) : new(Key: edit?.SetBy),
                $"The demand at {horizon!.Stamp(hour)} is negative. Write 0 or more; heat that a node gives is a source."
            );
        }

        return demand;
    }

    /// <summary>A cell that holds a number or the name of a series.</summary>
    public Series Cell(Row row, string column)
    {
        var values = Of(row[column] ?? new(row.Number(column)), row.At(column));
        var isAmount = row.Table.Columns[row.Table.IndexOf(column)].Kind == Kind.HourlyAmount;
        return isAmount && !values.IsZero ? Checked(values, row.At(column), value => value < 0, "0 or more") : values;
    }

    /// <summary>The same, for a cell whose values must meet a condition.</summary>
    public Series Cell(Row row, string column, Func<double, bool> isWrong, string right) =>
        Checked(Cell(row, column), row.At(column), isWrong, right);

    public Series Checked(Series series, Place place, Func<double, bool> isWrong, string right)
    {
        if (FirstHour(series, isWrong) is { } hour)
        {
            findings.Fault(
                place,
                $"It is {series[hour]}{(series.Range() is var (low, high) && low < high ? $" at {horizon!.Stamp(hour)}" : "")}. Make it {right}."
            );
        }

        return series;
    }

    public Series Of(Value value, Place place) =>
        value.Text is null ? value.Number : Named(value.Text, place).Times(value.Number);

    public Series Named(string name, Place place, bool asEdited = true)
    {
        if (!source.Series.TryGetValue(name, out var column))
        {
            if (!source.Unreadable.Contains(Schema.Series))
            {
                findings.Fault(
                    place,
                    $"{Quote.Text(name)} is neither a number nor the name of a series. {(source.Series.Count > 0 ? Spelling.Hint(name, source.Series.Keys) : "Write a number, or add the series to the table `series`.")}"
                );
            }

            return double.NaN;
        }

        _used.Add(name);
        return (asEdited ? edits.Series.GetValueOrDefault(name) : null) switch
        {
            null => Given(column),
            { Text: null } constant => constant.Number,
            { Text: "" } scaled => Given(column).Times(scaled.Number),
            var other => Named(other.Text, new(Key: other.SetBy), asEdited: false).Times(other.Number),
        };
    }

    /// <summary>A column as its file gives it; NaN if it has faults, so that it raises no more.</summary>
    public Series Given(TimeColumn column)
    {
        if (horizon is null || findings.Try(() => column.Hourly(horizon)) is not { } values)
        {
            return double.NaN;
        }

        if (values.Filled > 0)
        {
            var how =
                column.Gaps == Gaps.Interpolate ? "interpolated"
                : column.Gaps == Gaps.Hold ? "the last value held"
                : "the last value held over weekends and holidays";
            findings.Warn(
                column.NamedAt,
                $"{Quote.Text(column.Name)} has no value of its own in {values.Filled:N0} of the hours, which are filled: {how}."
            );
        }

        if (column.TakenAs is { } taken)
        {
            findings.Warn(column.NamedAt, $"{Quote.Text(column.Name)} is read from the column {Quote.Text(taken)}.");
        }

        return new Series(values.Means).Times(_scales.GetValueOrDefault(column.Name, 1));
    }

    private int? FirstHour(Series series, Func<double, bool> isWrong) =>
        horizon is not null && isWrong(series.Range().Lowest)
            ? horizon.All.Each().First(hour => isWrong(series[hour]))
            : null;
}
