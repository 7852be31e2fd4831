using System.Collections.Concurrent;
using NodaTime;

namespace HeatSweep.Files;

/// <summary>A row's time, not yet placed in a zone.</summary>
/// <param name="Elapsed">
/// For numbered periods: the time since the day began, which differs from the clock's on the day it changes.
/// </param>
/// <param name="Length">In seconds, where a range states it.</param>
internal readonly record struct Stamp(
    int Row,
    LocalDateTime Local,
    bool HasTime,
    Offset? Offset = null,
    Duration? Elapsed = null,
    int? Length = null
);

internal enum ZoneSource
{
    Header,
    Title,
}

/// <summary>The times of a table's rows, shared by its columns.</summary>
/// <param name="Place">The time column.</param>
/// <param name="AreEnds">Stamps name the end of their step.</param>
/// <param name="OwnZone">The file's zone, where it is not the case's.</param>
internal sealed record Stamps(
    Place Place,
    IReadOnlyList<Stamp> Rows,
    bool AreMonths,
    bool AreEnds,
    DateTimeZone? OwnZone
)
{
    private readonly ConcurrentDictionary<DateTimeZone, Timeline> _timelines = new();

    /// <summary>Null unless the file itself names its zone.</summary>
    public ZoneSource? ZoneNamedIn { get; init; }

    /// <summary>One that the file mentions, and that is not used.</summary>
    public string? UnheededZone { get; init; }

    public Timeline In(DateTimeZone caseZone) => _timelines.GetOrAdd(caseZone, zone => new Timeline(this, zone));
}
