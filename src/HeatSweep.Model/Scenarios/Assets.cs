namespace HeatSweep.Model;

internal sealed record Node(string Name)
{
    public Series Demand { get; init; }
    public double DumpMax { get; init; }
    public double DumpCost { get; init; }
    public (double X, double Y)? Position { get; init; }
}

internal sealed record Link(string Name, int From, int To, double Capacity, double ReverseCapacity = 0)
{
    public double Loss { get; init; }
    public double Cost { get; init; }

    /// <summary>Whether it counts toward the transfer cap; a feeder does not.</summary>
    public bool IsTransfer { get; init; } = true;
    public HourSet Outages { get; init; }

    public bool HasCapacity => Capacity > 0 || ReverseCapacity > 0;

    public double ForwardLimit(int hour) => Outages.Contains(hour) ? 0 : Capacity;

    public double ReverseLimit(int hour) => Outages.Contains(hour) ? 0 : ReverseCapacity;
}

/// <summary>The paper's type A: an incinerator or a neighbour whose heat must be taken.</summary>
internal sealed record Source(string Name, int Node, Series Supply)
{
    public Series Cost { get; init; }
    public HourSet Outages { get; init; }

    public double Heat(int hour) => Outages.Contains(hour) ? 0 : Supply[hour];
}

internal sealed record Tank(string Name, int Node, double Min, double Max)
{
    public double MaxCharge { get; init; } = double.PositiveInfinity;
    public double MaxDischarge { get; init; } = double.PositiveInfinity;
    public double Initial { get; init; }
    public double Target { get; init; }
    public double Loss { get; init; }

    /// <summary>The share of its heat that is still there an hour later.</summary>
    public double Retention => 1 - Loss;

    // No hour can move more than the tank holds, so these are finite and change nothing.
    public double ChargeLimit => Math.Min(MaxCharge, Max);
    public double DischargeLimit => Math.Min(MaxDischarge, Max);
}

/// <summary>A plant that is switched on and off, with the rules for doing so.</summary>
internal abstract record Plant(string Name, int Node, double Min, double Max)
{
    /// <summary>The <see cref="InitialHours"/> of a plant that has been off for longer than any minimum time.</summary>
    public const int OffForLong = -1_000_000;

    public int MinUp { get; init; } = 1;
    public int MinDown { get; init; } = 1;
    public double StartCost { get; init; }

    /// <summary>Hours on before the horizon if positive, hours off if negative.</summary>
    public int InitialHours { get; init; } = OffForLong;
    public Series FuelPrice { get; init; }
    public double Co2 { get; init; }
    public HourSet Outages { get; init; }

    public bool StartsOn => InitialHours > 0;
}

/// <summary>The paper's type B. Its limits are on heat.</summary>
internal sealed record Boiler(string Name, int Node, double Min, double Max) : Plant(Name, Node, Min, Max)
{
    public Series Cost { get; init; }
    public Series Efficiency { get; init; } = 1;
}

/// <summary>The paper's type C. Its limits are on the gas turbine's load.</summary>
internal sealed record Chp(string Name, int Node, double Min, double Max) : Plant(Name, Node, Min, Max)
{
    /// <summary>The mode of a plant that is not running.</summary>
    public const int Off = -1;

    public Cubic Fuel { get; init; }
    public IReadOnlyList<Mode> Modes { get; init; } = [];
    public int InitialMode { get; init; }

    /// <summary>The operators' patterns; none when the plant's patterns are generated.</summary>
    public IReadOnlyList<Pattern> Patterns { get; init; } = [];

    public bool HasPatterns => Patterns.Count > 0;

    public bool MayRun(int mode, int hour) => !Outages.Contains(hour) && !Modes[mode].Restricted.Contains(hour);
}

internal sealed record Mode(string Name, Cubic Power, Cubic Heat)
{
    public int MinRun { get; init; } = 1;

    /// <summary>The hours in which the scenario's mode set bars it.</summary>
    public HourSet Restricted { get; init; }
}

/// <summary>A CHP's day: a mode and a load for each of 24 hours.</summary>
internal sealed record Pattern(string Name, int[] Modes, double[] Loads)
{
    public static Pattern Idle { get; } =
        new("off", [.. Enumerable.Repeat(Chp.Off, Hours.PerDay)], new double[Hours.PerDay]);

    /// <summary>Whether a day, which the horizon's end may have cut short, runs this pattern.</summary>
    public bool Matches(ReadOnlySpan<int> modes, ReadOnlySpan<double> loads, double tolerance)
    {
        for (var hour = 0; hour < modes.Length; hour++)
        {
            if (modes[hour] != Modes[hour] || Math.Abs(loads[hour] - Loads[hour]) > tolerance)
            {
                return false;
            }
        }

        return true;
    }
}
