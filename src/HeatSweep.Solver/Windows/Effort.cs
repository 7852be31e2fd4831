namespace HeatSweep.Solver;

/// <summary>How much work a window gets.</summary>
/// <param name="Pulls">A dive is made with each, and the best is kept.</param>
/// <param name="Tries">The most patterns that a dive tries for a CHP's day.</param>
/// <param name="Trials">The most schedules that polishing tries, per day of the window.</param>
internal sealed record Effort(int Days, Detail Detail, double[] Pulls, int Tries, int Trials);
