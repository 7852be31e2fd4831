using HeatSweep.Files;

namespace HeatSweep.Reports;

/// <summary>What a scenario's settings do, in words.</summary>
internal static class ChangeWords
{
    /// <summary>How it differs from its reference, with its own dates if they differ too.</summary>
    public static string Of(ScenarioResult row, ScenarioResult reference)
    {
        var (own, others) = (row.Spec.Settings, reference.Spec.Settings);
        var dropped = others.ExceptBy(own.Select(setting => setting.Key), setting => setting.Key, Spelling.Names);
        List<string> changes =
        [
            .. row.Spec.Case == reference.Spec.Case ? Array.Empty<string>() : ["it has its own case"],
            .. own.Except(others).Select(Of),
            .. dropped.Select(setting => $"{setting} does not apply"),
        ];
        if (row.Figures?.Totals?.Dates is { } dates && dates != reference.Figures?.Totals?.Dates)
        {
            changes.Add($"it runs from {dates.FirstHour} to {dates.LastHour}, {Wording.Count(dates.Hours, "hour")}");
        }

        var text = string.Join("; ", changes.DefaultIfEmpty("nothing"));
        return $"{Wording.Capitalised(text)}.";
    }

    /// <summary>It starts with a word of ours, so a capital changes no name.</summary>
    public static string Of(Setting setting)
    {
        var (value, word) = (setting.Value, Spelling.Keyword(setting.Value));
        var isNone = word is "" or NameList.None;
        return Spelling.Keyword(setting.Key) switch
        {
            ScenarioSettings.CutRatioKey => $"transfer is cut by {100 * ScenarioSettings.Share(setting):G6}%",
            ScenarioSettings.OutKey => isNone ? "no asset is taken out" : $"it does without {value}",
            ScenarioSettings.BuildKey => isNone ? "nothing is built" : $"it builds {value}",
            ScenarioSettings.YearKey => isNone ? "the year is the case's own" : $"the year is {value}",
            "mode_set" => word == "full" ? "all modes are open" : "modes are barred in their restricted months",
            "patterns" => word is "given" or "generated"
                ? $"patterns are {word}"
                : $"each CHP has its first {value} patterns",
            "from" => $"it starts on {value}",
            "to" => $"it ends with {value}",
            _ => $"{Subject(setting.Key)} is {Predicate(setting)}",
        };
    }

    /// <summary>A key as a phrase: "the cost of every boiler".</summary>
    public static string Subject(string key)
    {
        var parts = key.Split('.', StringSplitOptions.TrimEntries);
        var (table, column) = (
            Spelling.Keyword(parts[0]),
            parts[^1].Replace('_', ' ').Replace("co2", "CO₂", StringComparison.Ordinal)
        );
        var name = string.Join('.', table is Schema.Series or Schema.Demand ? parts[1..] : parts.Skip(1).SkipLast(1));
        return (table, name) switch
        {
            (Schema.Demand, "*") => "all demand",
            (Schema.Demand, _) => $"the demand of {name}",
            (Schema.Series, "*") => "every series",
            (Schema.Series, _) => $"the series {name}",
            (_, "") => $"the {column}",
            ("outages", _) => $"the {column} of {(name == "*" ? "every" : $"{name}'s")} outage",
            (_, "*") => $"the {column} of every {(table == "chps" ? "CHP" : table[..^1].Replace('_', ' '))}",
            _ => $"the {column} of {name}",
        };
    }

    private static string Predicate(Setting setting) =>
        setting.Factor() switch
        {
            null => setting.Value,
            1 => "as in the case",
            > 0 and < 2 and var factor => $"{100 * Math.Abs(factor - 1):G6}% {(factor < 1 ? "lower" : "higher")}",
            var factor => $"{factor:G6} times the case's",
        };
}
