namespace HeatSweep.Solver;

/// <summary>How much work a window gets.</summary>
/// <param name="Pulls">A dive is made with each, and the best is kept.</param>
/// <param name="Tries">The most patterns that a dive tries for a CHP's day.</param>
/// <param name="Trials">The most schedules that polishing tries, per day of the window.</param>
internal sealed record Effort(int Days, Detail Detail, double[] Pulls, int Tries, int Trials)
{
    /// <summary>A day that loses less money than this to rounding is not polished.</summary>
    public double BearableLoss { get; init; }

    /// <summary>The charge on a pattern that ends owing time, in hours of the plant's full heat at a typical price.</summary>
    public double DebtCharge { get; init; } = 1;

    /// <summary>Nodes that do not balance get schedules from a MILP of their own.</summary>
    public bool SolvesNodes { get; init; }
}
