using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>The columns of a case's files, hour by hour, with imports scaled.</summary>
internal sealed class GivenSeries(Case source, CaseEdits edits, Horizon? horizon, Findings findings)
{
    private readonly Dictionary<string, double> _scales = edits[Schema.Imports]
        .DistinctBy(row => row.Name, Spelling.Names)
        .ToDictionary(row => row.Name, row => row.Number("scale"), Spelling.Names);

    /// <summary>For how many hours before the horizon any column has data.</summary>
    public int Lead() => source.Series.Values.Concat(source.Demand.Values).Select(LeadOf).DefaultIfEmpty().Max();

    /// <summary>NaN if it has faults, so that it raises no more.</summary>
    public Series Of(TimeColumn column)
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

        return new Series(values.Means).Times(ScaleOf(column));
    }

    /// <summary>With some hours before the horizon. Before its data begin, or where they last break off, the first value holds.</summary>
    public Series Of(TimeColumn column, int lead)
    {
        var own = Of(column);
        if (lead == 0 || double.IsNaN(own[0]))
        {
            return own;
        }

        var known = Earlier(column, Math.Min(lead, LeadOf(column))).Select(value => value * ScaleOf(column)).ToList();
        var first = known.Count > 0 ? known[0] : own[0];
        return new([.. Enumerable.Repeat(first, lead - known.Count), .. known, .. own.Over(horizon!.Count)]);
    }

    private double ScaleOf(TimeColumn column) => _scales.GetValueOrDefault(column.Name, 1);

    private int LeadOf(TimeColumn column) =>
        column.Span(horizon!.Zone, onlyNumbers: true) is { } span
            ? (int)Math.Clamp((horizon.Start - Instant.FromUnixTimeSeconds(span.Start)).TotalHours, 0, Limits.Hours)
            : 0;

    /// <summary>As many of some hours before the horizon as have no fault, found by bisection.</summary>
    private double[] Earlier(TimeColumn column, int hours)
    {
        var (good, bad) = (Array.Empty<double>(), hours + 1);
        for (var tried = hours; tried > good.Length; tried = (good.Length + bad) / 2)
        {
            var before = horizon! with { Start = horizon.InstantAt(-tried), Count = tried };
            var means = new Findings().Try(() => column.Hourly(before))?.Means;
            (good, bad) = means is null ? (good, tried) : (means, bad);
        }

        return good;
    }
}
