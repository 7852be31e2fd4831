namespace HeatSweep.Model;

/// <summary>A connection to the power grid. Behind it, what one plant makes another may use, free of the grid's fees.</summary>
internal sealed record Meter([property: Label] string Name)
{
    public Series BuyFee { get; init; }

    public Series SellFee { get; init; }

    /// <summary>Used there whatever the plan.</summary>
    public Series Load { get; init; }

    [Looser(With.More)]
    public Series BuyMax { get; init; } = double.PositiveInfinity;

    [Looser(With.More)]
    public Series SellMax { get; init; } = double.PositiveInfinity;

    /// <summary>In order. They cover the horizon, or there are none.</summary>
    public IReadOnlyList<PeakPeriod> Peaks { get; init; } = [];

    /// <summary>Null if it has no peak charge.</summary>
    public PeakPeriod? PeakAt(int hour)
    {
        for (var period = 0; period < Peaks.Count; period++)
        {
            if (hour < Peaks[period].Hours.To)
            {
                return Peaks[period];
            }
        }

        return null;
    }
}

/// <summary>Some hours, and the charge for each unit of their highest purchase.</summary>
internal sealed record PeakPeriod([property: Label] string Name, Hours Hours, double Charge);
