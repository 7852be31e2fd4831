namespace HeatSweep.Files;

/// <summary>One KEY=VALUE of a scenario, as the user wrote it.</summary>
internal sealed record Setting(string Key, string Value)
{
    public Place Place => new(Key: Key);

    public static Setting Parse(string text) =>
        text.Split('=', 2) is [var key, var value] && key.Trim().Length > 0
            ? new(key.Trim(), value.Trim())
            : throw new BadInputException(new Place(Key: text), "A setting is KEY=VALUE, such as cut_ratio=20%.");

    /// <summary>The settings in order, where a key given again replaces its earlier value.</summary>
    public static List<Setting> Merge(IEnumerable<Setting> settings) =>
        [.. settings.Reverse().DistinctBy(setting => setting.Key, Spelling.Names).Reverse()];

    /// <summary>
    /// Some settings and then this one. A key given twice would replace its first value, so this one's takes a space
    /// to differ, and both apply.
    /// </summary>
    public List<Setting> After(IReadOnlyList<Setting> settings) =>
        settings.Any(other => Spelling.Names.Equals(other.Key, Key))
            ? (this with { Key = Key.Insert(Key.LastIndexOf('.') + 1, " ") }).After(settings)
            : [.. settings, this];

    /// <summary>The value as a number; NaN if it is none. With no file to go by, 1.234 has a decimal point.</summary>
    public double Number(out bool isPercent) => NumberOf(Value, out isPercent);

    /// <summary>The 1.2 of x1.2, if the value is a factor.</summary>
    public double? Factor() =>
        Value is ['x' or 'X' or '×' or '*', .. var rest]
        && NumberOf(rest.Trim(), out _) is var factor and not double.NaN
            ? factor
            : null;

    /// <summary>Whether another value is this one, however it is written: 0.2 is 20%.</summary>
    public bool MeansTheSame(string value) =>
        this with { Value = value } is var other
        && (
            Spelling.Names.Equals(Value, value)
            || (Factor() is { } factor ? factor == other.Factor() : Number(out _) == other.Number(out _))
        );

    /// <summary>Whether a name in a key, which may be *, stands for a name.</summary>
    public static bool Fits(string pattern, string? name) => pattern == "*" || Spelling.Names.Equals(pattern, name);

    /// <summary>Whether it gives a new value, and not a factor, to all that an earlier key names.</summary>
    public bool Overwrites(string earlier)
    {
        var (own, other) = (PartsOf(Key), PartsOf(earlier));
        return Factor() is null
            && (own.Table, own.Column) == (other.Table, other.Column)
            && (
                own.Name is "*" or "*.*"
                || Spelling.Names.Equals(own.Name, other.Name)
                || (own.Table is "modes" or "patterns" && Covers(own.Name, other.Name))
            );

        // A mode or pattern goes by its own name, its CHP's, or both.
        static bool Covers(string wide, string narrow) =>
            (wide.Split('.'), narrow.Split('.')) switch
            {
                ([var name], [_, _] names) => names.Contains(name, Spelling.Names),
                ([var chp, var mode], [var ownChp, var ownMode]) => Fits(chp, ownChp) && Fits(mode, ownMode),
                ([_, _] names, [var name]) => names.Contains("*") && names.Contains(name, Spelling.Names),
                _ => false,
            };

        static (string Table, string Name, string Column) PartsOf(string key)
        {
            var parts = key.Split('.', StringSplitOptions.TrimEntries).ToList();
            var hasColumn = Spelling.Keyword(parts[0]) is not (Schema.Series or Schema.Demand);
            return (
                Spelling.Keyword(parts[0]),
                string.Join('.', parts.Skip(1).SkipLast(hasColumn ? 1 : 0)),
                hasColumn ? Spelling.Keyword(parts[^1]) : ""
            );
        }
    }

    public override string ToString() => $"{Key}={Value}";

    private double NumberOf(string text, out bool isPercent)
    {
        var number = NumberText.Of(text);
        isPercent = number.IsPercent;
        return number.IsAmbiguous && text.Contains(',', StringComparison.Ordinal)
            ? throw new BadInputException(
                Place,
                $"{Quote.Text(text)} could be {number.WithComma} or {number.WithPoint}. Write one of those."
            )
            : number.Value;
    }
}
