using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Turns rows into a CHP's given patterns, and checks each within its own day.</summary>
internal sealed class PatternBuilder(CaseEdits edits, ScenarioSettings settings, Findings findings)
{
    private readonly ILookup<string, Row> _patterns = edits[Schema.Patterns]
        .ToLookup(row => row.Text("chp") ?? "", Spelling.Names);

    /// <summary>The mode that a cell names; null if there is none.</summary>
    public static int? ModeOf(Chp chp, Row row, string column, Findings findings)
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

    /// <param name="own">
    /// The CHP's row. Limits that change by the hour bar a pattern on some days, and are no fault.
    /// </param>
    public List<Pattern> Of(Chp chp, Row own)
    {
        var (min, max) = (own.Constant("min"), own.Constant("max"));
        var loads = new LoadRange(double.IsNaN(min) ? 0 : min, double.IsNaN(max) ? double.PositiveInfinity : max);
        var count = edits.PatternCounts.GetValueOrDefault(chp.Name, settings.PatternCount);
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
            .Skip(count)
            .SelectMany(rows => rows)
            .Where(row => !TableReader.IsOff(row.Text("mode")))
            .ToList()
            .ForEach(row => ModeOf(chp, row, "mode", findings));
        return [.. groups.Take(count).Select(rows => Pattern(chp, loads, rows.Key, rows))];
    }

    private Pattern Pattern(Chp chp, LoadRange loads, string name, IEnumerable<Row> rows)
    {
        var pattern = new Pattern(name, [.. Model.Pattern.Idle.Modes], new double[Hours.PerDay]);
        var owners = new Row?[Hours.PerDay];
        var isWhole = true;
        foreach (var row in rows)
        {
            var (from, to, load) = (row.Number("from_hour"), row.Number("to_hour"), row.Number("load"));
            var mode = TableReader.IsOff(row.Text("mode")) ? Chp.Off : ModeOf(chp, row, "mode", findings);
            if (from < 0 || to > Hours.PerDay || from >= to)
            {
                findings.Fault(
                    row.At(from is < 0 or >= Hours.PerDay ? "from_hour" : "to_hour"),
                    $"Hours {from} to {to} are not a block of a day. Keep 0 ≤ from_hour < to_hour ≤ 24."
                );
            }

            if (
                mode >= 0
                && !loads.IsEmpty
                && loads.Within(chp.Modes[mode.Value].Loads) is var (min, max)
                && (load < min || load > max)
            )
            {
                var whose = Quote.Text(chp.Name) + (loads == new LoadRange(min, max) ? "" : " in this mode");
                findings.Fault(
                    row.At("load"),
                    $"{load} is outside the limits of {whose}, {min} to {max}. Mend it, or use patterns=generated."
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
            CheckRamps(chp, pattern, owners);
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

    /// <summary>The step at midnight depends on the day before, and is left to the plan.</summary>
    private void CheckRamps(Chp chp, Pattern pattern, Row?[] owners)
    {
        for (var hour = 1; hour < Hours.PerDay; hour++)
        {
            var (wasOn, isOn) = (pattern.Modes[hour - 1] != Chp.Off, pattern.Modes[hour] != Chp.Off);
            var (before, load) = (pattern.Loads[hour - 1], pattern.Loads[hour]);
            var breach = (wasOn, isOn) switch
            {
                (false, true) when !chp.MayStartAt(load) => $"start at {load}, over its start_max of {chp.StartMax}",
                (true, false) when !chp.MayStopFrom(before) =>
                    $"stop from {before}, over its stop_max of {chp.StopMax}",
                (true, true) when chp.MayRamp(before, load) => null,
                (true, true) when load > before => $"rise from {before} to {load}, over its ramp_up of {chp.RampUp}",
                (true, true) when load < before =>
                    $"fall from {before} to {load}, over its ramp_down of {chp.RampDown}",
                _ => null,
            };
            if (breach is not null && !double.IsNaN(before + load + chp.RampUp + chp.RampDown + chp.StartMax))
            {
                findings.Fault(
                    owners[isOn ? hour : hour - 1]!.At("load"),
                    $"At hour {hour}, pattern {Quote.Text(pattern.Name)} has {Quote.Text(chp.Name)} {breach}. Add a block between, or use patterns=generated."
                );
            }
        }
    }
}
