using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>
/// What fits in this process, so that a case too large for it is refused in words and does not kill it.
/// </summary>
internal static class Memory
{
    public const string Cure =
        "In Azure, deploy with a larger `instanceMemoryMB`; elsewhere, give HeatSweep more memory.";

    // Bytes for each hour of a solve, from the largest cases that were solved in 1 GB.
    private const double PerNode = 80;
    private const double PerPlant = 25;
    private const double PerLink = 35;
    private const double PerTank = 30;

    // What is read has to leave room for making series of it.
    private const double MostForReading = 0.6;

    // A small file is not refused because a solve beside it fills the memory.
    private const double AlwaysFits = 0.02;

    /// <summary>
    /// In bytes: the heap's share of a container's limit if there is one, and otherwise of the machine's memory.
    /// </summary>
    public static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>In bytes, roughly.</summary>
    public static double ToSolve(int hours, int nodes, int plants, int links, int tanks) =>
        hours * (PerNode * nodes + PerPlant * plants + PerLink * links + PerTank * tanks);

    public static double ToSolve(Scenario scenario) =>
        ToSolve(
            scenario.Horizon.Count,
            scenario.Nodes.Count,
            scenario.Plants.Count,
            scenario.Links.Count(link => link.HasCapacity),
            scenario.Tanks.Count
        );

    /// <summary>Whether there is no room for such a solve on each core, and as much again for their results.</summary>
    public static bool IsHeavy(Scenario scenario) => 2 * Environment.ProcessorCount * ToSolve(scenario) > Available;

    /// <exception cref="BadInputException">It would take more than there is.</exception>
    public static void CheckSolve(double bytes)
    {
        if (bytes > Available)
        {
            throw new BadInputException(
                default(Place),
                $"Solving the case would take about {Megabytes(bytes)}, and there is {Megabytes(Available)}. Narrow the horizon with `from` and `to`, or merge small parts. {Cure}"
            );
        }
    }

    /// <summary>Called now and then while a file is read.</summary>
    /// <exception cref="BadInputException">There is no room to go on.</exception>
    public static void CheckReading(Place place) => CheckRoom(place, 0);

    /// <exception cref="BadInputException">There is no room for so many bytes.</exception>
    public static void CheckUnpacking(Place place, double bytes)
    {
        if (bytes > AlwaysFits * Available)
        {
            CheckRoom(place, bytes);
        }
    }

    private static void CheckRoom(Place place, double more)
    {
        var room = MostForReading * Available - more;
        if (GC.GetTotalMemory(forceFullCollection: false) > room && GC.GetTotalMemory(forceFullCollection: true) > room)
        {
            throw new BadInputException(
                place,
                $"It is too large to read in the {Megabytes(Available)} of memory here. Keep only the hours and columns that the case needs. {Cure}"
            );
        }
    }

    /// <summary>Whether it is a refusal or a failure for lack of memory.</summary>
    public static bool IsLack(Exception error) =>
        error is BadInputException bad
            ? bad.Faults.Any(fault => fault.Message.EndsWith(Cure, StringComparison.Ordinal))
            : error.GetBaseException() is OutOfMemoryException;

    /// <summary>
    /// Hands back what is no longer used. The collector would wait, not knowing of the solver's own memory.
    /// </summary>
    public static void Release() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    private static string Megabytes(double bytes) => $"{bytes / (1 << 20):N0} MB";
}
