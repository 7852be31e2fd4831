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
        var all = problem.Tiles(Tuning.PricingBlockDays);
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
