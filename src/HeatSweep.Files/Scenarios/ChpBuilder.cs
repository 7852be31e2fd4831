using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Gives each CHP its modes, and has it given its patterns.</summary>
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
    private readonly PatternBuilder _patterns = new(edits, settings, findings);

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

        foreach (var twin in modeRows.Twins())
        {
            findings.Fault(
                twin.At("mode"),
                $"{Quote.Text(chp.Name)} has a mode {Quote.Text(twin.Name)} already. Rename one."
            );
        }

        chp = chp with { Fuel = Fuel(row) ?? default, Modes = [.. modeRows.Select(mode => Mode(mode, chp))] };
        if (chp.Modes.Sum(mode => (long)mode.MinRun) * chp.MinUp > Limits.CommitmentStates)
        {
            findings.Fault(
                row.At("min_up"),
                $"Its modes' min_run added up, times min_up, is over the limit of {Limits.CommitmentStates:N0}. Shorten them."
            );
        }

        if (
            chp.Max.IsZero
            && chp.Modes.Any(mode => mode.Heat.C0 != 0 || mode.Power.C0 != 0)
            && row["max"]?.SetBy is null
        )
        {
            findings.Warn(
                row.At("max"),
                "With a max of 0 the plant is always off. For a fixed output, write the same load above 0 as its min and its max."
            );
        }

        return modeRows.Count == 0
            ? chp
            : chp with
            {
                InitialMode = InitialMode(chp, row),
                Patterns = _patterns.Of(chp, row),
            };
    }

    /// <summary>Null if the row gives no part of it.</summary>
    private static Cubic? Fuel(Row row) =>
        ((string[])["fuel3", "fuel2", "fuel1", "fuel0"]).Select(column => row[column]?.Number).ToArray() is var parts
        && Array.Exists(parts, part => part is not null)
            ? new Cubic(parts[0] ?? 0, parts[1] ?? 0, parts[2] ?? 0, parts[3] ?? 0)
            : null;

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

    private Mode Mode(Row row, Chp chp)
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
        var loads = new LoadRange(chp.Min.Range().Lowest, chp.Max.Range().Highest);
        var own = loads.Within(new(row.Number("min"), row.Number("max")));
        if (AssetBuilder.CheckRange(row, findings) && own.IsEmpty && !loads.IsEmpty)
        {
            findings.Warn(
                row.At("min", "max"),
                $"The mode can never run: its loads lie outside its plant's, {loads.Low} to {loads.High}."
            );
        }

        return new(row.Name, Quadratic("power"), Quadratic("heat"))
        {
            MinRun = PlantBuilder.MinimumTime(row, "min_run", findings),
            Restricted = new(restricted),
            Min = row.Number("min"),
            Max = row.Number("max"),
            Fuel = Fuel(row),
            Extraction = Extraction(row, own),
        };

        Cubic Quadratic(string of) => new(0, row.Number($"{of}2"), row.Number($"{of}1"), row.Number($"{of}0"));
    }

    private Extraction? Extraction(Row row, LoadRange loads)
    {
        var hasSlope = row["extraction1"] is not null || row["extraction0"] is not null;
        var extraction = new Extraction(
            row["extraction1"]?.Number ?? 0,
            hasSlope ? row["extraction0"]?.Number ?? 0 : double.PositiveInfinity,
            row["extraction_max"]?.Number ?? double.PositiveInfinity,
            row.Number("power_loss")
        );
        var isGiven = hasSlope || double.IsFinite(extraction.Max);
        if (!isGiven && extraction.PowerLoss != 0)
        {
            findings.Warn(
                row.At("power_loss"),
                "It has no effect, since the mode has no extraction. Give it `extraction1` or `extraction_max`."
            );
        }

        var worst = extraction.Slope > 0 ? loads.Low : loads.High;
        if (!loads.IsEmpty && extraction.Slope * worst + extraction.AtNoLoad is var limit && limit < -Plant.LoadNoise)
        {
            findings.Fault(
                row.At("extraction0", "extraction1", "min", "max"),
                $"The limit on extraction is {limit:G6} at a load of {worst}, and may not be negative. Raise extraction0, or narrow the mode with min and max."
            );
        }

        return isGiven ? extraction : null;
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

        return named ? PatternBuilder.ModeOf(chp, row, "initial_mode", findings) ?? 0 : 0;
    }
}
