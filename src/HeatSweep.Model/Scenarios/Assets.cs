namespace HeatSweep.Model;

internal sealed record Node([property: Label] string Name)
{
    public Series Demand { get; init; }

    [Looser(With.More)]
    public Series DumpMax { get; init; }
    public double DumpCost { get; init; }

    [Label]
    public (double X, double Y)? Position { get; init; }
}

/// <param name="Capacity">By hour, with the share that a partial outage leaves, as is the reverse one.</param>
internal sealed record Link(
    [property: Label] string Name,
    int From,
    int To,
    [property: Looser(With.More)] Series Capacity,
    [property: Looser(With.More)] Series ReverseCapacity = default
)
{
    public Series Loss { get; init; }

    public double Cost { get; init; }

    /// <summary>Whether it counts toward the transfer cap; a feeder does not.</summary>
    public bool IsTransfer { get; init; } = true;

    [Looser(With.Less)]
    public HourSet Outages { get; init; }

    public bool HasCapacity => !Capacity.IsZero || !ReverseCapacity.IsZero;

    /// <summary>The share of what is sent that arrives.</summary>
    public double Delivery(int hour) => 1 - Loss[hour];

    public double ForwardLimit(int hour) => Outages.Contains(hour) ? 0 : Capacity[hour];

    public double ReverseLimit(int hour) => Outages.Contains(hour) ? 0 : ReverseCapacity[hour];
}

/// <summary>The paper's type A: an incinerator, a neighbour or a solar field.</summary>
internal sealed record Source([property: Label] string Name, int Node, Series Supply)
{
    public Series Cost { get; init; }
    public HourSet Outages { get; init; }

    /// <summary>It may deliver less than its supply.</summary>
    public bool IsCurtailable { get; init; }

    public double Available(int hour) => Outages.Contains(hour) ? 0 : Supply[hour];

    /// <summary>What it delivers whatever the plan.</summary>
    public double FixedHeat(int hour) => IsCurtailable ? 0 : Available(hour);
}

/// <param name="Max">The most that it holds in any hour.</param>
internal sealed record Tank(
    [property: Label] string Name,
    int Node,
    [property: Looser(With.Less)] double Min,
    [property: Looser(With.More)] double Max
)
{
    /// <summary>The most at the end of each hour, where that changes.</summary>
    [Looser(With.More)]
    public Series? HourlyMax { get; init; }

    /// <summary>On the node's side, as is <see cref="MaxDischarge"/>.</summary>
    [Looser(With.More)]
    public double MaxCharge { get; init; } = double.PositiveInfinity;

    [Looser(With.More)]
    public double MaxDischarge { get; init; } = double.PositiveInfinity;
    public double Initial { get; init; }

    [Looser(With.Less)]
    public double Target { get; init; }
    public double Loss { get; init; }
    public double ChargeEfficiency { get; init; } = 1;
    public double DischargeEfficiency { get; init; } = 1;

    /// <summary>For each unit taken from the node.</summary>
    public double Cost { get; init; }

    /// <summary>It starts at the level at which it ends, in place of an initial level and a target.</summary>
    public bool IsCyclic { get; init; }

    /// <summary>The share of its heat that is still there an hour later.</summary>
    public double Retention => 1 - Loss;

    /// <summary>Putting heat in and taking it out again loses some, or costs something.</summary>
    public bool HasFriction => ChargeEfficiency != 1 || DischargeEfficiency != 1 || Cost != 0;

    // No hour can move more than the tank holds, so these are finite and change nothing.
    public double ChargeLimit => Math.Min(MaxCharge, Max / ChargeEfficiency);
    public double DischargeLimit => Math.Min(MaxDischarge, Max * DischargeEfficiency);

    // The same limits, as changes of level.
    public double MostRise => ChargeLimit * ChargeEfficiency;
    public double MostFall => DischargeLimit / DischargeEfficiency;

    /// <summary>At the end of an hour.</summary>
    public double MaxAt(int hour) => HourlyMax is { } most ? Math.Min(Max, most[hour]) : Max;

    /// <summary>What a change of level takes from the node; negative if it gives.</summary>
    public double ChargeFor(double change) => change > 0 ? change / ChargeEfficiency : change * DischargeEfficiency;
}
