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
    public const string GapKey = "gap";
    public const string TimeLimitKey = "time_limit";

    private static readonly string[] Keys =
    [
        CutRatioKey,
        "cut_basis",
        "transfer_cap",
        "mode_set",
        "patterns",
        "decomposition",
        "from",
        "to",
        GapKey,
        TimeLimitKey,
    ];

    public double CutRatio { get; init; }
    public CutBasis CutBasis { get; init; }
    public Setting? TransferCap { get; init; }
    public bool IsRestricted { get; init; }

    /// <summary>How many of each CHP's given patterns may be used; 0 has them generated.</summary>
    public int PatternCount { get; init; } = int.MaxValue;
    public bool IsMonthly { get; init; } = true;
    public double Gap { get; init; } = 0.01;
    public double? TimeLimit { get; init; }

    /// <summary>Changes to the case's own values, to be applied in order.</summary>
    public IReadOnlyList<Setting> Overrides { get; init; } = [];

    /// <summary>The same scenario with no cut, whose transfer is TARGET.</summary>
    public ScenarioSettings Baseline => this with { CutRatio = 0, CutBasis = default };

    /// <summary>Its settings in one spelling, without defaults: equal scenarios give equal lists.</summary>
    public IReadOnlyList<Setting> Canonical =>
        [
            .. new[]
            {
                CutRatio > 0 ? new Setting(CutRatioKey, Text(CutRatio)) : null,
                CutRatio > 0 && CutBasis == CutBasis.Peak ? new("cut_basis", "peak") : null,
                TransferCap,
                IsRestricted ? new("mode_set", "restricted") : null,
                PatternCount == int.MaxValue
                    ? null
                    : new("patterns", PatternCount == 0 ? "generated" : Text(PatternCount)),
                IsMonthly ? null : new("decomposition", "none"),
                Gap == 0.01 ? null : new(GapKey, Text(Gap)),
                TimeLimit is { } limit ? new(TimeLimitKey, Text(limit)) : null,
            }.OfType<Setting>(),
            .. Overrides,
        ];

    /// <summary>
    /// Equal for settings that build the same <see cref="Model.Scenario"/>, however it is then solved or cut.
    /// </summary>
    public string ModelKey =>
        string.Join('\n', (Baseline with { IsMonthly = true, Gap = 0.01, TimeLimit = null }).Canonical);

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

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    private static BadInputException Bad(Setting setting, string right) =>
        new(setting.Place, $"{Quote.Text(setting.Value)} will not do. Write {right}.");

    private static bool IsSecond(Setting setting, string first, string second) =>
        Spelling.Keyword(setting.Value) is var word && (word == first || word == second)
            ? word == second
            : throw Bad(setting, $"{first} or {second}");

    private ScenarioSettings With(Setting setting) =>
        Spelling.Keyword(setting.Key) switch
        {
            CutRatioKey => this with { CutRatio = Share(setting) },
            "cut_basis" => this with
            {
                CutBasis = IsSecond(setting, "hourly", "peak") ? CutBasis.Peak : CutBasis.Hourly,
            },
            "transfer_cap" => this with
            {
                TransferCap = Spelling.Keyword(setting.Value) is "" or "none"
                    ? null
                    : setting with
                    {
                        Key = "transfer_cap",
                    },
            },
            "mode_set" => this with { IsRestricted = IsSecond(setting, "full", "restricted") },
            "decomposition" => this with { IsMonthly = !IsSecond(setting, "monthly", "none") },
            GapKey => this with { Gap = Share(setting) },
            "patterns" => this with
            {
                PatternCount = Spelling.Keyword(setting.Value) switch
                {
                    "given" => int.MaxValue,
                    "generated" => 0,
                    var text => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                    && count > 0
                        ? count
                        : throw Bad(setting, "given, generated, or how many of each CHP's patterns to use"),
                },
            },
            TimeLimitKey => this with
            {
                TimeLimit =
                    Spelling.Keyword(setting.Value) is "" or "none" ? null
                    : (setting with { Value = setting.Value.TrimEnd('s', ' ') }).Number(out var isPercent)
                        is var seconds
                            and > 0
                            and < 1e9
                    && !isPercent
                        ? seconds
                    : throw Bad(setting, "a number of seconds above 0, or none"),
            },
            var key when key is "from" or "to" => this with { Overrides = [.. Overrides, setting with { Key = key }] },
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
}
