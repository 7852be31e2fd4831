using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Reports;

/// <summary>A scenario's row of a sweep's results.</summary>
/// <param name="Figures">Null if it failed or was cancelled.</param>
internal sealed record ScenarioResult(ScenarioSpec Spec, Status Status, Figures? Figures)
{
    public bool Reused { get; init; }
    public string? Error { get; init; }

    /// <summary>The id of the smaller scenario whose plan it took over.</summary>
    public string? PlanFrom { get; init; }

    /// <summary>Other scenarios are set against it.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsReference => Spec.Id.Split('-')[0] == ScenarioSpec.IdOf(Spec.Reference, "");

    /// <summary>Against the reference; null while either has no figures.</summary>
    public Difference? Delta { get; init; }

    /// <summary>
    /// The difference before the imbalance penalty, where either plan pays one. No bound holds for it.
    /// </summary>
    public double? OperatingDelta { get; init; }

    /// <summary>Its capital and fixed costs, less the reference's.</summary>
    public double ChargeDelta { get; init; }

    /// <summary>What it is judged by.</summary>
    public Difference? NetDelta => Delta?.Less(ChargeDelta);

    /// <summary>That as people are shown it, since a penalty is no real money and would swamp the rest.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Difference? ShownDelta =>
        OperatingDelta is { } delta
            ? (Delta! with { Value = delta, Low = delta, High = delta }).Less(ChargeDelta)
            : NetDelta;

    /// <summary>The hours of a moved outage that it is spared by the horizon's edge. With any, it is not ranked.</summary>
    public int LostOutageHours { get; init; }

    public double? ProfitIndex { get; init; }
    public double? TransferIndex { get; init; }
}

/// <summary>What more capacity on a link, or on a chain of them, gains.</summary>
/// <param name="ShadowValue">The added capacity at the base plan's prices.</param>
/// <param name="Curve">For the best few: other amounts of added capacity too, in order.</param>
internal sealed record Bottleneck(
    IReadOnlyList<string> Links,
    int HoursFull,
    double ShadowValue,
    double CapacityAdded,
    Difference Gain,
    IReadOnlyList<GainPoint> Curve
)
{
    /// <summary>By link. Null in what release 0.1.0 stored.</summary>
    public IReadOnlyList<double>? Added { get; init; }

    /// <summary>What a chain's links gain apart; 0 for one link.</summary>
    public double GainOfParts { get; init; }

    /// <summary>Its gain before the imbalance penalty, where either plan pays one.</summary>
    public double? OperatingGain { get; init; }

    /// <summary>The heat that it serves and the control does not.</summary>
    public double HeatServed { get; init; }

    public string Name => string.Join(" + ", Links);

    /// <summary>What it is judged by: a chain counts only for what it adds to its parts.</summary>
    public double OwnGain => Gain.Value - GainOfParts;

    [System.Text.Json.Serialization.JsonIgnore]
    public string AddedByLink =>
        string.Join(" + ", Links.Zip(Added ?? [], (link, added) => $"{added:0.###} on {link}"));

    public double GainPerUnit => Gain.Value / CapacityAdded;
}

internal sealed record GainPoint(double Increase, double CapacityAdded, Difference Gain);

/// <summary>The case that a sweep ran on, as its results name it.</summary>
internal sealed record CaseInfo(
    string Id,
    string Name,
    string Currency,
    string HeatUnit,
    string FirstHour,
    string LastHour,
    int Hours
)
{
    public string FuelUnit { get; init; } = "";

    public string Co2Unit { get; init; } = "";

    public static CaseInfo Of(string id, Scenario scenario) =>
        new(
            id,
            scenario.Name,
            scenario.Currency,
            scenario.HeatUnit,
            scenario.Horizon.Stamp(0),
            scenario.Horizon.Stamp(scenario.Horizon.Count - 1),
            scenario.Horizon.Count
        )
        {
            FuelUnit = scenario.FuelUnit,
            Co2Unit = scenario.Co2Unit,
        };
}

/// <summary>results.json: all that the other files of a sweep's folder are made from.</summary>
/// <param name="Scenarios">Those that have ended, in the sweep's order.</param>
internal sealed record SweepResults(
    string Id,
    string Name,
    CaseInfo Case,
    IReadOnlyList<string> Varied,
    IReadOnlyList<ScenarioResult> Scenarios
)
{
    public int Format { get; init; } = 1;
    public string Version { get; init; } = Product.Version;

    /// <summary>Of a bottleneck study, best first.</summary>
    public IReadOnlyList<Bottleneck>? Bottlenecks { get; init; }
    public double? Increase { get; init; }

    /// <summary>What `check` would say of the reference.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>Worst first.</summary>
    public IReadOnlyList<Failure>? Failures { get; init; }
    public Investments? Investments { get; init; }

    /// <summary>Of a sampled sweep, the reference first.</summary>
    public IReadOnlyList<Risk>? Risks { get; init; }

    /// <summary>The same for the net before any imbalance penalty, where that is not the profit.</summary>
    public IReadOnlyList<Risk>? OperatingRisks { get; init; }

    /// <summary>Where scenarios have cases of their own: how those differ from the reference's.</summary>
    public IReadOnlyList<InputChange>? InputChanges { get; init; }

    /// <summary>Of a single scenario.</summary>
    public BudgetSummary? Budget { get; init; }

    /// <summary>The money that counts as rounding.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public double Noise => Scenarios is [{ Figures: { } reference }, ..] ? reference.Noise : Difference.Cent;

    /// <summary>It has an answer of its own, which matters more than its scenarios do.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsStudy =>
        this is not { Bottlenecks: null, Sensitivity: null, Failures: null, Investments: null, Risks: null };

    /// <summary>The name of its entry of `scenarios`, which a label has before the varied values.</summary>
    public string GroupOf(ScenarioResult row)
    {
        var values = string.Join(", ", Varied.Zip(row.Spec.Values, (key, value) => $"{key}={value}"));
        return row.Spec.Group ?? row.Spec.Label[..^values.Length].TrimEnd(' ', ',');
    }

    /// <summary>The scenario that a row is set against, if that has a plan.</summary>
    public ScenarioResult? ReferenceOf(ScenarioResult row) =>
        row.Spec.Reference < Scenarios.Count
        && Scenarios[row.Spec.Reference] is { IsReference: true, Figures: not null } reference
        && reference.Spec.Reference == row.Spec.Reference
            ? reference
            : null;

    /// <summary>How much more heat a scenario serves of its demand than its reference does.</summary>
    public double HeatServedBy(ScenarioResult row) =>
        ReferenceOf(row)?.Figures!.Shortfall is { } lacking
        && lacking - row.Figures?.Shortfall is { } served
        && Math.Abs(served) > Tolerances.For(lacking)
            ? served
            : 0;

    /// <summary>When assets are taken out on purpose, only the intact case's imbalance is a warning.</summary>
    public bool IsOutOfBalance(ScenarioResult row) =>
        row.Status == Status.Imbalanced && (Failures is null || row.IsReference);

    /// <summary>Only then is transfer what the sweep is about.</summary>
    public bool CapsTransfer() =>
        Scenarios
            .SelectMany(row => row.Spec.Settings)
            .Distinct()
            .Any(setting => ScenarioSettings.Parse([setting]) is { CutRatio: > 0 } or { TransferCap: not null });
}
