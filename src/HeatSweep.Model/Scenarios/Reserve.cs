namespace HeatSweep.Model;

/// <summary>A market that pays for power held ready.</summary>
/// <param name="IsUp">A call is for more power into the grid, rather than less.</param>
/// <param name="Plants">By their place in <see cref="Scenario.Plants"/>.</param>
internal sealed record Reserve([property: Label] string Name, bool IsUp, IReadOnlyList<int> Plants, Series Price)
{
    /// <summary>For all its plants together.</summary>
    [Looser(With.More)]
    public Series Max { get; init; } = double.PositiveInfinity;

    /// <summary>The share of what is held that is expected to be called.</summary>
    public Series Activation { get; init; }

    public Series Premium { get; init; }

    /// <summary>A CHP that is off may hold it, for the price alone.</summary>
    public bool AllowsStandby { get; init; }

    /// <summary>What a unit held earns.</summary>
    public double Pay(int hour, bool isOn) => Price[hour] + (isOn ? Activation[hour] * Premium[hour] : 0);

    /// <summary>
    /// A plan's power includes the expected calls. So of each unit held, this share must be free above that power, and the
    /// rest below it.
    /// </summary>
    public double ShareAbove(int hour) => IsUp ? 1 - Activation[hour] : Activation[hour];
}
