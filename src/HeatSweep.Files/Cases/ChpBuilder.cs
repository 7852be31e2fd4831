using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Gives each CHP its modes and patterns.</summary>
internal sealed class ChpBuilder(
    CaseEdits edits,
    ScenarioSettings settings,
    Horizon? horizon,
    IReadOnlySet<string> unreadable,
    Findings findings
)
{
    private readonly ILookup<string, Row> _modes = edits[Schema.Modes]
        .ToLookup(row => row.Text("chp") ?? "", Spelling.Names);
    private readonly ILookup<string, Row> _patterns = edits[Schema.Patterns]
        .ToLookup(row => row.Text("chp") ?? "", Spelling.Names);

    public Chp Complete(Chp chp, Row row)
    {
        var modeRows = _modes[chp.Name].ToList();
        if ((modeRows.Count == 0 && !unreadable.Contains(Schema.Modes.Name)) || modeRows.Count > Limits.ModesPerChp)
        {
            findings.Fault(
                row.At("chp"),
                $"{Quote.Text(chp.Name)} has {modeRows.Count} modes. Give it from 1 to {Limits.ModesPerChp} rows in `modes`."
            );
            return chp;
        }

        foreach (var twin in modeRows.GroupBy(mode => mode.Name, Spelling.Names).SelectMany(twins => twins.Skip(1)))
        {
            findings.Fault(
                twin.At("mode"),
                $"{Quote.Text(chp.Name)} has a mode {Quote.Text(twin.Name)} already. Rename one."
            );
        }

        chp = chp with
        {
            Fuel = new(row.Number("fuel3"), row.Number("fuel2"), row.Number("fuel1"), row.Number("fuel0")),
            Modes = [.. modeRows.Select(Mode)],
        };
        if (chp.Modes.Sum(mode => (long)mode.MinRun) * chp.MinUp > Limits.CommitmentStates)
        {
            findings.Fault(
                row.At("min_up"),
                $"Its modes' min_run added up, times min_up, is over the limit of {Limits.CommitmentStates:N0}. Shorten them."
            );
        }

        return modeRows.Count == 0 ? chp : chp with { InitialMode = InitialMode(chp, row), Patterns = Patterns(chp) };
    }

    /// <summary>A month, or a range that may run over the new year. 0 stands for a word that is neither.</summary>
    private static IEnumerable<int> Months(string word) =>
        word.Split('-')
            .Select(end => StampText.Month(end.EndsWith(".0", StringComparison.Ordinal) ? end[..^2] : end))
            .ToArray() switch
        {
            [var only] => [only],
            [> 0 and var first, > 0 and var last] => Enumerable
                .Range(first, (last - first + 12) % 12 + 1)
                .Select(month => (month - 1) % 12 + 1),
            _ => [0],
        };

    private Mode Mode(Row row)
    {
        if (TableReader.IsOff(row.Name))
        {
            findings.Fault(row.At("mode"), "'off' is kept for a plant that is not running. Rename the mode.");
        }

        var list = string.Join(
            '-',
            (row.Text("restricted_months") ?? "").Split(['-', '–', '~'], StringSplitOptions.TrimEntries)
        );
        var months = list.Split([' ', ',', ';', '/'], StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(Months)
            .ToHashSet();
        if (months.Contains(0))
        {
            findings.Fault(
                row.At("restricted_months"),
                $"{Quote.Text(row.Text("restricted_months")!)} is not a list of months. Write numbers from 1 to 12, such as 12 1 2, or a range such as Dec-Feb."
            );
        }

        bool[]? restricted =
            settings.IsRestricted && months.Count > 0 && horizon is not null
                ?
                [
                    .. horizon
                        .Months()
                        .SelectMany(month => Enumerable.Repeat(months.Contains(month.Month.Month), month.Hours.Count)),
                ]
                : null;
        return new(row.Name, Quadratic("power"), Quadratic("heat"))
        {
            MinRun = AssetBuilder.MinimumTime(row, "min_run", findings),
            Restricted = new(restricted),
        };

        Cubic Quadratic(string of) => new(0, row.Number($"{of}2"), row.Number($"{of}1"), row.Number($"{of}0"));
    }

    private int InitialMode(Chp chp, Row row)
    {
        var named = row.Text("initial_mode") is not null && !TableReader.IsOff(row.Text("initial_mode"));
        if (named && !chp.StartsOn)
        {
            findings.Warn(
                row.At("initial_mode"),
                "It has no effect, since the plant starts off. A positive `initial_hours` has it start on."
            );
        }
        else if (!named && chp.StartsOn && chp.Modes.Count > 1)
        {
            findings.Fault(
                row.At("initial_mode", "initial_hours"),
                $"The plant starts on, so it needs the mode that it is in: {string.Join(", ", chp.Modes.Select(mode => Quote.Bare(mode.Name)))}."
            );
        }

        return named ? ModeOf(chp, row, "initial_mode") ?? 0 : 0;
    }

    private int? ModeOf(Chp chp, Row row, string column)
    {
        var name = row.Text(column);
        var index = chp.Modes.ToList().FindIndex(mode => Spelling.Names.Equals(mode.Name, name));
        if (index < 0 && name is not null)
        {
            findings.Fault(
                row.At(column),
                $"{Quote.Text(chp.Name)} has no mode {Quote.Text(name)}. {Spelling.Hint(name, chp.Modes.Select(mode => mode.Name))}"
            );
        }

        return index < 0 ? null : index;
    }

    private List<Pattern> Patterns(Chp chp)
    {
        var groups = _patterns[chp.Name].GroupBy(row => row.Name, Spelling.Names).ToList();
        if (groups.Count > Limits.PatternsPerChp)
        {
            findings.Fault(
                groups[Limits.PatternsPerChp].First().At("pattern"),
                $"{Quote.Text(chp.Name)} has {groups.Count:N0} patterns; the limit is {Limits.PatternsPerChp:N0}. With none, it may follow any schedule."
            );
            return [];
        }

        // Patterns that the scenario leaves out need not fit the limits that it sets, but their names must be right.
        groups
            .Skip(settings.PatternCount)
            .SelectMany(rows => rows)
            .Where(row => !TableReader.IsOff(row.Text("mode")))
            .ToList()
            .ForEach(row => ModeOf(chp, row, "mode"));
        return [.. groups.Take(settings.PatternCount).Select(rows => Pattern(chp, rows.Key, rows))];
    }

    private Pattern Pattern(Chp chp, string name, IEnumerable<Row> rows)
    {
        var pattern = new Pattern(name, [.. Model.Pattern.Idle.Modes], new double[Hours.PerDay]);
        var owners = new Row?[Hours.PerDay];
        var isWhole = true;
        foreach (var row in rows)
        {
            var (from, to, load) = (row.Number("from_hour"), row.Number("to_hour"), row.Number("load"));
            var mode = TableReader.IsOff(row.Text("mode")) ? Chp.Off : ModeOf(chp, row, "mode");
            if (from < 0 || to > Hours.PerDay || from >= to)
            {
                findings.Fault(
                    row.At(from is < 0 or >= Hours.PerDay ? "from_hour" : "to_hour"),
                    $"Hours {from} to {to} are not a block of a day. Keep 0 ≤ from_hour < to_hour ≤ 24."
                );
            }

            if (mode >= 0 && chp.Min <= chp.Max && (load < chp.Min || load > chp.Max))
            {
                findings.Fault(
                    row.At("load"),
                    $"{load} is outside the limits of {Quote.Text(chp.Name)}, {chp.Min} to {chp.Max}. Mend it, or use patterns=generated."
                );
            }

            if (mode is null || !(from >= 0 && from < to && to <= Hours.PerDay))
            {
                isWhole = false;
                continue;
            }

            if (owners[(int)from..(int)to].FirstOrDefault(owner => owner is not null) is { } other)
            {
                findings.Fault(
                    row.At("from_hour"),
                    $"The block overlaps the one in row {other.Line}. Give each hour of a pattern one row."
                );
            }

            for (var hour = (int)from; hour < to; hour++)
            {
                (owners[hour], pattern.Modes[hour], pattern.Loads[hour]) = (
                    row,
                    mode.Value,
                    mode == Chp.Off ? 0 : load
                );
            }
        }

        if (isWhole)
        {
            CheckMinimumTimes(chp, pattern, owners);
        }

        return pattern;
    }

    /// <summary>
    /// A run that touches midnight may go on in the next or the last day, so only inner runs can be too short.
    /// </summary>
    private void CheckMinimumTimes(Chp chp, Pattern pattern, Row?[] owners)
    {
        foreach (var (on, run) in Runs.Of(Hours.PerDay, hour => pattern.Modes[hour] != Chp.Off))
        {
            Check(run, on ? chp.MinUp : chp.MinDown, on ? "on" : "off", on ? "min_up" : "min_down");
        }

        foreach (
            var (mode, run) in Runs.Of(Hours.PerDay, hour => pattern.Modes[hour]).Where(run => run.Value != Chp.Off)
        )
        {
            Check(run, chp.Modes[mode].MinRun, $"in mode {Quote.Bare(chp.Modes[mode].Name)}", "min_run");
        }

        void Check(Hours run, int least, string state, string rule)
        {
            if (run.From > 0 && run.To < Hours.PerDay && run.Count < least)
            {
                findings.Fault(
                    (owners[run.To - 1] ?? owners[run.From - 1])!.At("to_hour"),
                    $"Pattern {Quote.Text(pattern.Name)} has {Quote.Text(chp.Name)} {state} from hour {run.From} to {run.To}, under its {rule} of {least}. Lengthen that block."
                );
            }
        }
    }
}
