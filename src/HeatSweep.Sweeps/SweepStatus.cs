using System.Text.Json.Serialization;

namespace HeatSweep.Sweeps;

internal enum SweepState
{
    Running,
    Completed,
    Failed,
    Cancelled,
}

/// <param name="Total">Its scenarios; a study's may grow as it chooses them.</param>
internal sealed record SweepStatus(
    string Id,
    string Name,
    string Case,
    SweepState State,
    DateTimeOffset Created,
    int Total
)
{
    /// <summary>Scenarios that have ended, those that failed included. Null in a list.</summary>
    public int? Done { get; init; }
    public int? Failed { get; init; }
    public int? Reused { get; init; }
    public string? Error { get; init; }

    /// <summary>The command that waits for it, if it belongs to one.</summary>
    [JsonIgnore]
    public string? Owner { get; init; }

    /// <summary>While it runs: an estimate, from its pace so far or else from the case's size.</summary>
    public double? SecondsLeft { get; init; }

    [JsonIgnore]
    public IReadOnlyList<string> CaseIds { get; init; } = [];

    [JsonIgnore]
    public DateTimeOffset? Ended { get; init; }

    /// <summary>The estimate at its launch, for one solve on one core.</summary>
    [JsonIgnore]
    public double? SecondsEach { get; init; }
}
