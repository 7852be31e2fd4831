using NodaTime;

namespace HeatSweep.Files;

/// <summary>Makes stamps of a sheet's dates and hours, which are settled by looking at them all together.</summary>
/// <param name="rows">Those that have a date.</param>
internal sealed class StampMaker(
    TimeLayout layout,
    IReadOnlyList<SheetRow> rows,
    List<StampText> texts,
    ClockColumns? clock,
    StampHints hints
)
{
    private readonly IReadOnlyList<SheetRow> _rows = rows;
    private readonly List<StampText> _texts = Months.WithOctobers(
        AsRanges(texts),
        index => layout.Dates.TextOf(rows[index]),
        index => layout.TimePlace with { Row = rows[index].Number }
    );

    private Place TimePlace => layout.TimePlace;

    /// <summary>A stamp for each row.</summary>
    public Stamps OfRows() => ToStamps([.. _rows.Select((row, index) => (index, clock?.LabelOf(row)))]);

    /// <param name="allLabels">For a row a day: those of all its columns, whether they hold a value or not.</param>
    public Stamps ToStamps(List<(int Index, HourLabel? Label)> entries, List<HourLabel>? allLabels = null)
    {
        // Hours 0 to 23 that name ends are the clock's: 0 ends the day before.
        if (
            hints.AreEnds == true
            && entries.Any(entry => entry.Label?.Number == 0)
            && entries.All(entry => entry.Label?.Number is not > 24)
        )
        {
            (entries, allLabels) = (
                entries.ConvertAll(entry =>
                    entry.Label?.Number is { } hour
                        ? (
                            entry.Index,
                            entry.Label.Value with
                            {
                                Seconds = hour * NodaConstants.SecondsPerHour,
                                Number = null,
                            }
                        )
                        : entry
                ),
                null
            );
        }

        var labels = allLabels ?? [.. entries.Select(entry => entry.Label).OfType<HourLabel>()];
        var isHourly = labels.Count > 0 || _texts.Any(text => text.Seconds > 0);
        var example = _texts.FindIndex(text => text.Order is null && text.A != text.B);
        var order = DateOrders.Settle(_texts, isHourly)
            ?? throw new BadInputException(
                TimePlace with
                {
                    Row = _rows[Math.Max(0, example)].Number,
                },
                DateOrders.Refusal(layout.Dates.TextOf(_rows[Math.Max(0, example)]))
            );

        // Numbered periods count from 0 or from 1, and their highest number tells their length.
        var numbers = labels.Select(label => label.Number).OfType<int>().ToList();
        var firstNumber = numbers.Contains(0) && hints.AreEnds != true ? 0 : 1;
        var period = Duration.FromMinutes(
            numbers.DefaultIfEmpty().Max() switch
            {
                > 50 => 15,
                > 25 => 30,
                _ => 60,
            }
        );
        var areStarts = numbers.Count > 0 || labels.Any(label => label.IsRange) || _texts.Any(text => text.IsRange);

        var arePartsEnds = hints.AreEnds == true && clock?.ArePartsMinutes() != true;
        var stamps = new List<Stamp>(entries.Count);
        var faults = new Findings();
        int? endOfDayRow = null;
        foreach (var (index, label) in entries)
        {
            var (row, text) = (_rows[index], _texts[index]);
            var seconds = label?.Seconds ?? text.Seconds;
            if (label is { Within: { } within, Length: { } length })
            {
                // Where the hour is named by its end, so is its part.
                seconds +=
                    arePartsEnds && !label.Value.IsRange ? within + length - NodaConstants.SecondsPerHour : within;
            }

            if (text.Date(order) is not { } date || (labels.Count > 0 && label is null))
            {
                var column = text.Date(order) is null ? layout.Dates.First : clock!.Hour;
                faults.Fault(
                    new(layout.Sheet.Name, row.Number, layout.HeaderOf(column)),
                    $"{Quote.Text(row[column].Text)} is not a time like the others in its column. Write it as they are written.",
                    cause: "unlike"
                );
            }
            else if (label?.Number is { } number)
            {
                var elapsed = period * (number - firstNumber) + Duration.FromSeconds(label.Value.Within ?? 0);
                stamps.Add(
                    new(
                        row.Number,
                        date.AtMidnight().PlusSeconds((long)elapsed.TotalSeconds),
                        true,
                        Elapsed: elapsed,
                        Length: label.Value.Length
                    )
                );
            }
            else
            {
                endOfDayRow ??= seconds == NodaConstants.SecondsPerDay ? row.Number : null;
                stamps.Add(
                    new(
                        row.Number,
                        date.AtMidnight().PlusSeconds(seconds ?? 0),
                        seconds is not null,
                        label?.Offset ?? text.Offset,
                        Length: label?.Length ?? text.Length
                    )
                );
            }
        }

        faults.ThrowIfAny();
        endOfDayRow ??= Unwrap(stamps, areStarts);
        if (endOfDayRow is not null && hints.AreEnds is null && !areStarts && allLabels is null)
        {
            throw new BadInputException(
                TimePlace with
                {
                    Row = endOfDayRow,
                },
                "A day that ends with a stamp of midnight suggests that stamps name the end of their hour. Read the file through `imports` with `stamps` set to end, or write hours from 00:00 to 23:00."
            );
        }

        CheckMixedDates(stamps);
        var zone = SheetZone.Of(
            layout,
            _rows,
            clock,
            hints,
            needsOne: isHourly && stamps.Exists(stamp => stamp.Offset is null)
        );
        return new(
            TimePlace,
            stamps,
            _texts.Count > 0 && _texts.All(text => text.IsMonth),
            !areStarts && (hints.AreEnds ?? endOfDayRow is not null),
            zone.Zone
        )
        {
            ZoneNamedIn = zone.NamedIn,
            UnheededZone = zone.Unheeded,
        };
    }

    /// <summary>Reads a 00:00 that closes its date as 24:00, and gives the row of one if there is any.</summary>
    private int? Unwrap(List<Stamp> stamps, bool areStarts)
    {
        int? found = null;
        foreach (var (index, endsDay) in RowOrder.Wraps(stamps))
        {
            stamps[index] =
                endsDay && !areStarts
                    ? stamps[index] with
                    {
                        Local = stamps[index].Local.PlusDays(1),
                    }
                    : throw new BadInputException(
                        TimePlace with
                        {
                            Row = stamps[index].Row,
                        },
                        "The hours of this date run on past midnight, so some belong to another day. Give each hour its own calendar date."
                    );
            found ??= stamps[index].Row;
        }

        return found;
    }

    /// <summary>
    /// A spreadsheet set to the other order swaps day and month up to the 12th and leaves the rest as text. In a whole
    /// year no date then goes missing.
    /// </summary>
    private void CheckMixedDates(List<Stamp> stamps)
    {
        if (_texts.DistinctBy(text => text.Order).Count() > 1 && RowOrder.FirstOutOfOrder(stamps) is { } stamp)
        {
            throw new BadInputException(
                TimePlace with
                {
                    Row = stamp.Row,
                },
                "The dates are written in two ways and are out of order, as when a spreadsheet has swapped day and month in some. Use the file as it was published, or write all dates as 2026-01-31."
            );
        }
    }

    /// <summary>"13:00-14:00" reads as an offset, but no zone's offset follows the clock.</summary>
    private static List<StampText> AsRanges(List<StampText> texts) =>
        texts.TrueForAll(text => text.Offset is null or { Seconds: <= 0 })
        && texts.Select(text => text.Offset).Distinct().Count() > 2
            ? texts.ConvertAll(text => text with { Offset = null, IsRange = true })
            : texts;
}
