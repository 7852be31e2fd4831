using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Prices the whole horizon. It is cut into fixed blocks that overlap by a day, each small enough for a core's cache.
/// They run a cycle side by side, and then take their edges from each other, so the result is the same on any number of
/// cores.
/// </summary>
internal static class Pricer
{
    public static void Run(Problem problem, Iterate iterate, int cycles, double priceMovement, ParallelOptions parallel)
    {
        var all = BlocksOf(problem);
        var cells = problem.Layout.StepHours.Sum(hours => (double)problem.All.Count / hours);
        var atOnce =
            cells <= Tuning.MostCellsPricedAtOnce
                ? all.Count
                : (int)Math.Max(Tuning.LeastBlocksAtOnce, all.Count * Tuning.CellsPricedInPart / cells);
        foreach (var tiles in all.Chunk(atOnce))
        {
            Run(problem, iterate, [.. tiles], cycles, priceMovement, parallel);
        }
    }

    /// <summary>A peak charge is shared out among the hours of its period, so one block must hold them all.</summary>
    private static List<Hours> BlocksOf(Problem problem) =>
        problem.Scenario.Meters.Where(meter => meter.Peaks.Count > 0).MinBy(meter => meter.Peaks.Count) is { } longest
            ?
            [
                .. longest
                    .Peaks.Select(period => PeakPart.InWholeDays(period.Hours, problem.All))
                    .Where(days => days.Count > 0),
            ]
            : problem.Tiles(Tuning.PricingBlockDays);

    private static void Run(
        Problem problem,
        Iterate iterate,
        List<Hours> tiles,
        int cycles,
        double priceMovement,
        ParallelOptions parallel
    )
    {
        var blocks = new Relaxation?[tiles.Count];
        try
        {
            for (var cycle = 0; cycle < cycles; cycle++)
            {
                Workers.For(tiles.Count, parallel, tile =>
                {
                    var window = Window.Free(problem, iterate, problem.Widen(tiles[tile], 1, 1));
                    blocks[tile]?.Load(iterate, window);
                    blocks[tile] ??= new(problem, window, iterate, priceMovement);
                    blocks[tile]!.Run(Tuning.PricingCycle, parallel.CancellationToken);
                });
                Workers.For(tiles.Count, parallel, tile => blocks[tile]!.Save(iterate, tiles[tile]));
            }
        }
        finally
        {
            Array.ForEach(blocks, block => block?.Dispose());
        }
    }
}
