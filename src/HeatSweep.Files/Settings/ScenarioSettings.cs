using System.Globalization;

namespace HeatSweep.Files;

internal enum CutBasis
{
    Hourly,
    Peak,
}

/// <summary>
/// A scenario's settings, understood. Those that name parts of a case are checked when they are applied to one.
/// </summary>
internal sealed record ScenarioSettings
{
    public const string CutRatioKey = "cut_ratio";
    public const string OutKey = "out";
    public const string BuildKey = "build";
    public const string YearKey = "year";
    public const string GapKey = "gap";
    public const string TimeLimitKey = "time_limit";

    private const double DefaultGap = 0.01;

    /// <summary>
    /// Each setting is read and written here and nowhere else. Their order is part of a result's key.
    /// </summary>
    private static readonly Option[] Options =
    [
        new(
            CutRatioKey,
            (old, given) => old with { CutRatio = Share(given) },
            own => own.CutRatio > 0 ? Text(own.CutRatio) : null,
            ChangesModel: false
        ),
        new(
            "cut_basis",
            (old, given) => old with { CutBasis = IsSecond(given, "hourly", "peak") ? CutBasis.Peak : CutBasis.Hourly },
            own => own.CutRatio > 0 && own.CutBasis == CutBasis.Peak ? "peak" : null,
            ChangesModel: false
        ),
        new(
            "transfer_cap",
            (old, given) => old with { TransferCap = Named(given, "transfer_cap") },
            own => own.TransferCap?.Value
        ),
        new(
            "mode_set",
            (old, given) => old with { IsRestricted = IsSecond(given, "full", "restricted") },
            own => own.IsRestricted ? "restricted" : null
        ),
        new(
            "patterns",
            (old, given) => old with { PatternCount = Patterns(given) },
            own =>
                own.PatternCount == int.MaxValue ? null
                : own.PatternCount == 0 ? "generated"
                : Text(own.PatternCount)
        ),
        new(
            "decomposition",
            (old, given) => old with { IsMonthly = !IsSecond(given, "monthly", "none") },
            own => own.IsMonthly ? null : "none",
            ChangesModel: false
        ),
        new(
            GapKey,
            (old, given) => old with { Gap = Share(given) },
            own => own.Gap == DefaultGap ? null : Text(own.Gap),
            ChangesModel: false
        ),
        new(
            TimeLimitKey,
            (old, given) => old with { TimeLimit = IsNone(given) ? null : Seconds(given) },
            own => own.TimeLimit is { } limit ? Text(limit) : null,
            ChangesModel: false
        ),
        new(OutKey, (old, given) => old with { Out = Named(given, OutKey) }, own => own.Out?.Value),
        new(BuildKey, (old, given) => old with { Build = Named(given, BuildKey) }, own => own.Build?.Value),
        new(YearKey, (old, given) => old with { Year = Named(given, YearKey) }, own => own.Year?.Value),
    ];

    /// <summary>Those that need no table's name before them.</summary>
    public static IEnumerable<string> Keys => [.. Options.Select(option => option.Key), "from", "to"];

    public double CutRatio { get; init; }
    public CutBasis CutBasis { get; init; }
    public Setting? TransferCap { get; init; }
    public bool IsRestricted { get; init; }

    /// <summary>How many of each CHP's given patterns may be used; 0 has them generated.</summary>
    public int PatternCount { get; init; } = int.MaxValue;
    public bool IsMonthly { get; init; } = true;
    public double Gap { get; init; } = DefaultGap;
    public double? TimeLimit { get; init; }

    /// <summary>The assets that are out for the whole horizon.</summary>
    public Setting? Out { get; init; }

    /// <summary>The options that are built.</summary>
    public Setting? Build { get; init; }

    /// <summary>Which of the case's other years stands in for its demand and series.</summary>
    public Setting? Year { get; init; }

    /// <summary>Changes to the case's own values, to be applied in order.</summary>
    public IReadOnlyList<Setting> Overrides { get; init; } = [];

    /// <summary>The same scenario with no cut, whose transfer is TARGET.</summary>
    public ScenarioSettings Baseline => this with { CutRatio = 0, CutBasis = default };

    /// <summary>Its settings in one spelling, without defaults: equal scenarios give equal lists.</summary>
    public IReadOnlyList<Setting> Canonical => Written(Options);

    /// <summary>
    /// Equal for settings that build the same <see cref="Model.Scenario"/>, however it is then solved or cut.
    /// </summary>
    public string ModelKey => string.Join('\n', Written(Options.Where(option => option.ChangesModel)));

    public static ScenarioSettings Parse(IEnumerable<Setting> settings)
    {
        var findings = new Findings();
        var parsed = Parse(settings, findings);
        findings.ThrowIfAny();
        return parsed;
    }

    /// <summary>
    /// Leaves out the settings that are at fault, so that the rest can still be checked against the case.
    /// </summary>
    public static ScenarioSettings Parse(IEnumerable<Setting> settings, Findings findings) =>
        settings.Aggregate(new ScenarioSettings(), (parsed, setting) =>
            findings.Try(() => parsed.With(setting)) ?? parsed
        );

    /// <summary>A share such as 0.2 or 20%.</summary>
    public static double Share(Setting setting, double most = 1) =>
        setting.Number(out _) is var share && share >= 0 && share <= most
            ? share + 0.0
            : throw Bad(setting, $"a share from 0 to {most:0%}, such as 0.2 or 20%");

    /// <summary>How many of a CHP's given patterns may be used.</summary>
    public static int Patterns(Setting setting) =>
        Spelling.Keyword(setting.Value) switch
        {
            "given" => int.MaxValue,
            "generated" => 0,
            var text
                when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0 =>
                count,
            _ => throw Bad(setting, "given, generated, or how many of each CHP's patterns to use"),
        };

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    private static BadInputException Bad(Setting setting, string right) =>
        new(setting.Place, $"{Quote.Text(setting.Value)} will not do. Write {right}.");

    private static bool IsSecond(Setting setting, string first, string second) =>
        Spelling.Keyword(setting.Value) is var word && (word == first || word == second)
            ? word == second
            : throw Bad(setting, $"{first} or {second}");

    private static bool IsNone(Setting setting) => Spelling.Keyword(setting.Value) is "" or "none";

    private static Setting? Named(Setting setting, string key) => IsNone(setting) ? null : setting with { Key = key };

    private static double Seconds(Setting setting)
    {
        var seconds = (setting with { Value = setting.Value.TrimEnd('s', ' ') }).Number(out var isPercent);
        return seconds is > 0 and < 1e9 && !isPercent
            ? seconds
            : throw Bad(setting, "a number of seconds above 0, or none");
    }

    private List<Setting> Written(IEnumerable<Option> options) =>
        [
            .. from option in options
            let value = option.Write(this)
            where value is not null
            select new Setting(option.Key, value),
            .. Overrides,
        ];

    private ScenarioSettings With(Setting setting) =>
        Spelling.Keyword(setting.Key) switch
        {
            var key when Array.Find(Options, option => option.Key == key) is { } option => option.Read(this, setting),
            var key when key is "from" or "to" => this with { Overrides = [.. Overrides, setting with { Key = key }] },
            "case" => throw new BadInputException(
                setting.Place,
                "Only an entry of a sweep's `scenarios` may name its own case. For two cases, use `compare`."
            ),
            _ when setting.Key.Contains('.', StringComparison.Ordinal) => this with
            {
                Overrides = [.. Overrides, setting],
            },
            var key => throw new BadInputException(
                setting.Place,
                Spelling.SlipFor(key, Schema.Settings.ColumnNames.Except(Keys)) is { } own
                    ? $"There is no such setting. Did you mean 'settings.{own}'?"
                    : $"There is no such setting. {Spelling.Hint(setting.Key, Keys)} A part of the case goes by its table, as in series.{Quote.Bare(setting.Key)}."
            ),
        };

    /// <param name="Write">Null at the default.</param>
    /// <param name="ChangesModel">If not, it says only how a scenario is cut or solved.</param>
    private sealed record Option(
        string Key,
        Func<ScenarioSettings, Setting, ScenarioSettings> Read,
        Func<ScenarioSettings, string?> Write,
        bool ChangesModel = true
    );
}
