namespace HeatSweep.Model;

/// <summary>A node with its plants, its tanks and its leaves, which have one heat balance between them.</summary>
/// <param name="Need">By hour: demand, less what sources must deliver.</param>
internal sealed record Site(int Index, int Node, double[] Need)
{
    public required Cooler[] Coolers { get; init; }
    public required Unit[] Units { get; init; }
    public required int[] Tanks { get; init; }
    public required Way[] Sending { get; init; }
    public required Way[] Receiving { get; init; }

    public bool IsIsolated => Sending.Length + Receiving.Length == 0;

    /// <summary>Starts an hour's supply curve with the site's need and its coolers.</summary>
    public void Open(SupplyCurve supply, int hour)
    {
        supply.Reset(-Need[hour]);
        foreach (var cooler in Coolers)
        {
            supply.AddRange(-cooler.Limit(hour), 0, -cooler.Cost);
        }
    }

    /// <summary>The most heat that the site can find a use for in an hour, without sending any away.</summary>
    public double OwnIntake(Scenario scenario, int hour)
    {
        var intake = Need[hour];
        foreach (var cooler in Coolers)
        {
            intake += cooler.Limit(hour);
        }

        foreach (var tank in Tanks)
        {
            intake += scenario.Tanks[tank].ChargeLimit;
        }

        foreach (var unit in Units)
        {
            intake -= unit.LeastHeat;
        }

        return intake;
    }

    /// <summary>Tells each way into the site how much of what it could bring can be used there or sent on.</summary>
    public void MeasureIntake(Scenario scenario)
    {
        for (var t = 0; t < Need.Length && Receiving.Length > 0; t++)
        {
            var own = OwnIntake(scenario, t);
            foreach (var way in Receiving)
            {
                var intake = own;
                for (var next = 0; next < Sending.Length && intake < way.Limit(t); next++)
                {
                    intake += Sending[next].LinkIndex == way.LinkIndex ? 0 : Sending[next].Limit(t);
                }

                way.LimitUse(t, Math.Max(0, intake) / way.Delivery(t), Need.Length);
            }
        }
    }
}

/// <summary>A node that shares its parent's balance.</summary>
/// <param name="Inflow">The most that its feeder can bring to it.</param>
/// <param name="Supply">By hour: what its sources deliver, less its demand.</param>
internal sealed record Leaf(int Node, int Parent, int Link, double Inflow, double[] Supply);

/// <summary>Where a site can dump heat.</summary>
internal sealed record Cooler(int Node, Node Place, Leaf? Leaf)
{
    public double Cost => Place.DumpCost;

    /// <summary>A leaf can dump only its own heat and what its feeder can bring.</summary>
    public double Limit(int hour) =>
        Leaf is null ? Place.DumpMax[hour] : Math.Clamp(Leaf.Supply[hour] + Leaf.Inflow, 0, Place.DumpMax[hour]);
}

/// <summary>One direction of a link between two sites.</summary>
/// <param name="Cap">The transfer cap, if there is one and the link counts toward it.</param>
internal sealed record Way(int Index, int LinkIndex, Link Link, bool IsReverse, int Sender, int Receiver, Series? Cap)
{
    // By hour; null while the receiver has a use for all that can come.
    private double[]? _useful;

    /// <summary>Its highest in any hour.</summary>
    public double Capacity { get; } = (IsReverse ? Link.ReverseCapacity : Link.Capacity).Range().Highest;

    public bool IsCapped => Cap is not null;

    public double Delivery(int hour) => Link.Delivery(hour);

    /// <summary>No one link can send more than the cap allows them all.</summary>
    public double Limit(int hour)
    {
        var capacity = IsReverse ? Link.ReverseLimit(hour) : Link.ForwardLimit(hour);
        return Cap is { } cap ? Math.Min(capacity, cap[hour]) : capacity;
    }

    /// <summary>
    /// The part of <see cref="Limit"/> that the receiver could have a use for. More would be surplus there.
    /// </summary>
    public double UsefulLimit(int hour) => _useful is null ? Limit(hour) : double.MinNative(Limit(hour), _useful[hour]);

    public void LimitUse(int hour, double useful, int hours)
    {
        if (useful < Limit(hour))
        {
            _useful ??= [.. Enumerable.Repeat(double.PositiveInfinity, hours)];
            _useful[hour] = useful;
        }
    }

    public int OtherEnd(Site site) => Sender == site.Index ? Receiver : Sender;

    public double Sent(Plan plan, int hour) => Math.Max(0, (IsReverse ? -1 : 1) * plan.Flow[LinkIndex][hour]);

    /// <summary>What sending a unit costs, when the cap has a price.</summary>
    public double Toll(double capPrice) => Link.Cost + (IsCapped ? capPrice : 0);
}
