using HeatSweep.Model;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>Works out the hours to plan, and which of them the outages cover.</summary>
internal static class HorizonBuilder
{
    /// <summary>Null if the demand could not be read, which has been reported.</summary>
    public static Horizon? Build(Case source, Row settings)
    {
        source = source.Demand.Count == 0 ? WithDemandInputs(source) : source;
        if (source.Demand.Count == 0 || source.Demand.Values.All(column => column.Values.Length == 0))
        {
            return source.Unreadable.Contains(Schema.Demand)
                ? null
                : throw new BadInputException(
                    new Place(source.Demand.Values.FirstOrDefault()?.Place.File ?? "demand.csv"),
                    "The case has no demand. It needs a table `demand` with a column `time`, a column per node and a row per hour, or an import named for a node."
                );
        }

        // With no zone there is no clock change, so stamps that carry offsets set the one clock.
        var zone = settings.Text("time_zone") is { } name
            ? Zones.Parse(name, settings.At("time_zone"))
            : DateTimeZone.ForOffset(
                OffsetFor(source.Demand.Values.First(column => column.Values.Length > 0).Stamps.Rows, settings)
            );
        var imported = source.Tables[Schema.Imports].Select(row => row.Name).ToHashSet(Spelling.Names);
        var spans = source
            .Demand.Values.DistinctBy(column => imported.Contains(column.Name) ? column.Name : null)
            .Select(column =>
                column.Span(zone, onlyNumbers: imported.Contains(column.Name)) ?? column.Span(zone, onlyNumbers: false)
            )
            .OfType<(long Start, long End)>()
            .ToList();
        var demandPlace = source.Demand.Values.First().Stamps.Place;
        if (spans.Count == 0)
        {
            throw new BadInputException(demandPlace, $"None of its times exists in {zone.Id}. Check `time_zone`.");
        }

        var (first, last) = (
            Instant.FromUnixTimeSeconds(spans.Min(span => span.Start)),
            Instant.FromUnixTimeSeconds(spans.Max(span => span.End))
        );
        var span =
            $"The demand runs from {first.InZone(zone).Date:uuuu-MM-dd} to {(last - Duration.Epsilon).InZone(zone).Date:uuuu-MM-dd}";
        var dates = ReadTimes([(settings, "from"), (settings, "to")]);
        var (start, end) = (first, last);
        foreach (var (column, stamp) in dates.Select(date => (date.Key.Column, date.Value)))
        {
            // A day that the demand covers in part is planned in part.
            var (dayStart, dayEnd) = (StartOf(stamp.Local.Date), StartOf(stamp.Local.Date.PlusDays(1)));
            if (stamp.Local.TimeOfDay != LocalTime.Midnight || dayEnd <= first || dayStart >= last)
            {
                throw new BadInputException(
                    settings.At(column),
                    $"{Quote.Text(settings.Text(column)!)} is not a date within the demand. {span}."
                );
            }

            (start, end) = column == "from" ? (Instant.Max(first, dayStart), end) : (start, Instant.Min(last, dayEnd));
        }

        if (start.InZone(zone).TimeOfDay is var time && time != new LocalTime(time.Hour, 0))
        {
            throw new BadInputException(
                demandPlace,
                $"The demand starts at {time:HH:mm}, which is not a whole hour. If its stamps name the end of their step, read it through `imports` with `stamps` set to end; otherwise set `from` or `time_zone`."
            );
        }

        var hours = Math.Ceiling((end - start).TotalHours);
        return hours < 1 ? throw new BadInputException(settings.At("to", "from"), "`to` is before `from`. Swap them.")
            : hours > Limits.Hours
                ? throw new BadInputException(
                    demandPlace,
                    $"{span}: {hours:N0} hours, where the limit is {Limits.Hours:N0}. Mend a stray date, or narrow the horizon with `from` and `to`."
                )
            : new(start, (int)hours, zone);

        // Where the demand's offsets change, a date still means the rows that bear it.
        Instant StartOf(LocalDate day)
        {
            var rows = settings.Text("time_zone") is null ? source.Demand.Values.First().Stamps.Rows : [];
            var offset = rows.Where(row => row.Local >= day.AtMidnight())
                .OrderBy(row => row.Local)
                .Take(1)
                .Concat(rows.OrderBy(row => row.Local).TakeLast(1))
                .FirstOrDefault()
                .Offset;
            return InstantOf(new(0, day.AtMidnight(), HasTime: false, offset), zone);
        }
    }

    /// <summary>By asset name. An hour that an outage covers in part is out.</summary>
    /// <param name="mustTouch">The horizon is another year's, so an outage outside it is a fault.</param>
    public static OutageBook Outages(Case source, CaseEdits edits, Horizon horizon, bool mustTouch, Findings findings)
    {
        var rows = edits[Schema.Outages];
        var times = findings.Try(() => ReadTimes([.. rows.SelectMany(row => new[] { (row, "from"), (row, "to") })]));
        foreach (var (asset, start) in times is null ? [] : edits.OutageStarts)
        {
            findings.Try(() => Move(times!, [.. rows.Where(row => Spelling.Names.Equals(row.Name, asset))], start));
        }

        var outages = new OutageBook();
        var whole = new Lazy<Horizon?>(() =>
            new Findings().Try(() => Build(source, edits.Settings.With("from", null).With("to", null)))
        );
        foreach (var row in rows)
        {
            if (
                times is null
                || !times.TryGetValue((row, "from"), out var from)
                || !times.TryGetValue((row, "to"), out var to)
            )
            {
                continue;
            }

            double first = (InstantOf(from, horizon.Zone) - horizon.Start).TotalHours,
                last = (InstantOf(to, horizon.Zone) - horizon.Start).TotalHours;
            var outside = (int)
                Math.Round(last - first - Math.Max(0, Math.Min(horizon.Count, last) - Math.Max(0, first)));
            outages.HoursOutside += outside;
            if (last <= first)
            {
                findings.Fault(
                    row.At("to", "from"),
                    "`to` is not after `from`. It names the first hour in which the asset is back."
                );
            }
            else if (first < horizon.Count && last > 0)
            {
                outages.Add(
                    row,
                    new((int)Math.Max(0, first), (int)Math.Min(horizon.Count, Math.Ceiling(last))),
                    horizon.Count
                );
                if (outside > 0 && edits.OutageStarts.TryGetValue(row.Name, out var start))
                {
                    findings.Warn(
                        row.At("from"),
                        $"Moved to {Quote.Bare(start.Value)}, the outage has {outside:N0} of its hours outside the horizon, where they cost nothing."
                    );
                }
            }
            else if (mustTouch)
            {
                findings.Fault(
                    row.At("from"),
                    $"The outage lies outside this year, {horizon.Stamp(0)} to {horizon.Stamp(horizon.Count - 1)}. Move it there with outages.{Quote.Bare(row.Name)}.start."
                );
            }
            else if (edits.OutageStarts.ContainsKey(row.Name) || !Touches(whole.Value, from, to))
            {
                findings.Warn(
                    row.At("from"),
                    $"The outage lies outside the horizon, {horizon.Stamp(0)} to {horizon.Stamp(horizon.Count - 1)}, and changes nothing."
                );
            }
        }

        return outages;
    }

    /// <summary>Where all demand is formulas, the first series that those are made of gives the hours, or else any.</summary>
    private static Case WithDemandInputs(Case source)
    {
        var formulas = new FormulaTable(source, source.Tables[Schema.Formulas]);
        var inputs = formulas
            .Demands.SelectMany(formulas.Behind)
            .Concat(formulas.Demands.Any() ? source.Series.Keys : []);
        return source with
        {
            Demand = inputs
                .Where(source.Series.ContainsKey)
                .Take(1)
                .ToDictionary(name => name, name => source.Series[name]),
        };
    }

    /// <summary>That of the horizon's first day.</summary>
    private static Offset OffsetFor(IReadOnlyList<Stamp> rows, Row settings) =>
        (
            rows[0].Offset is not null && ReadTimes([(settings, "from")]).Values.ToList() is [var from]
                ? rows.Where(row => row.Local >= from.Local).OrderBy(row => row.Local).FirstOrDefault().Offset
                : null
        )
        ?? rows[0].Offset
        ?? Offset.Zero;

    /// <summary>A horizon that was narrowed leaves the demand's other outages out on purpose.</summary>
    private static bool Touches(Horizon? whole, Stamp from, Stamp to) =>
        whole is null
        || (InstantOf(from, whole.Zone) < whole.InstantAt(whole.Count) && InstantOf(to, whole.Zone) > whole.Start);

    /// <summary>Shifts an asset's outages on the clock, so that the first starts at a time.</summary>
    private static Setting Move(Dictionary<(Row Row, string Column), Stamp> times, List<Row> rows, Setting start)
    {
        var cell = rows[0].With("from", new(0, start.Value, start.Key));
        var wanted = ReadTimes([(cell, "from")])[(cell, "from")].Local;
        var own = times.Keys.Where(key => rows.Contains(key.Row)).ToList();
        var shift = NodaTime.Period.Between(
            own.Select(key => times[key].Local).DefaultIfEmpty().Min(),
            wanted,
            PeriodUnits.Seconds
        );
        own.ForEach(key => times[key] = times[key] with { Local = times[key].Local + shift });
        return start;
    }

    private static Instant InstantOf(Stamp stamp, DateTimeZone zone) =>
        stamp.Offset is { } offset
            ? stamp.Local.WithOffset(offset).ToInstant()
            : stamp.Local.InZoneLeniently(zone).ToInstant();

    /// <summary>
    /// Reads cells of times together, since one of them may settle the order of day and month for all.
    /// </summary>
    private static Dictionary<(Row Row, string Column), Stamp> ReadTimes(List<(Row Row, string Column)> cells)
    {
        var texts = cells
            .Where(cell => cell.Row.Text(cell.Column) is not null)
            .ToDictionary(cell => cell, cell => StampText.Parse(cell.Row.Text(cell.Column)!));
        var order = DateOrders.Settle(texts.Values.OfType<StampText>(), isHourly: false);
        var findings = new Findings();
        var stamps = new Dictionary<(Row, string), Stamp>();
        foreach (var ((row, column), text) in texts)
        {
            if (order is null && text is { Order: null })
            {
                findings.Fault(row.At(column), DateOrders.Refusal(row.Text(column)!));
            }
            else if (text is { IsMonth: false, IsRange: false } stamp && stamp.Date(order ?? default) is { } date)
            {
                stamps[(row, column)] = new(
                    0,
                    date.AtMidnight().PlusSeconds(stamp.Seconds ?? 0),
                    stamp.Seconds is not null,
                    stamp.Offset
                );
            }
            else
            {
                findings.Fault(
                    row.At(column),
                    $"{Quote.Text(row.Text(column)!)} is not a date. Write it as 2026-01-31{(row.Table == Schema.Outages ? " 13:00" : "")}."
                );
            }
        }

        findings.ThrowIfAny();
        return stamps;
    }
}
