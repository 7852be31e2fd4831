namespace HeatSweep.Solver;

/// <summary>The rows of an <see cref="Iterate"/> for meters and reserves. Each property is the first of a run of rows.</summary>
/// <param name="add">Adds some rows, and returns the first.</param>
internal sealed class GridLayout(Problem problem, Func<int, int> add)
{
    /// <summary>Above its power and below, its reserve_max each way, and standby.</summary>
    public const int RoomsOfPlant = 5;

    // By meter.
    public int Price { get; } = add(problem.Scenario.Meters.Count);

    public int Bought { get; } = add(problem.Scenario.Meters.Count);

    public int Sold { get; } = add(problem.Scenario.Meters.Count);

    /// <summary>The part of the peak charge that each hour bears.</summary>
    public int PeakPrice { get; } = add(problem.Scenario.Meters.Count);

    /// <summary>The same in all hours of a period.</summary>
    public int Peak { get; } = add(problem.Scenario.Meters.Count);

    /// <summary>By reserve.</summary>
    public int Levy { get; } = add(problem.Scenario.Reserves.Count);

    /// <summary>By unit: for each of its reserves, what it holds while running and then on standby.</summary>
    public int[] Held { get; } = [.. problem.Units.Select(unit => add(2 * unit.Reserves.Length))];

    /// <summary>By unit: the prices of its rooms.</summary>
    public int[] Rooms { get; } = [.. problem.Units.Select(unit => add(unit.Reserves.Length > 0 ? RoomsOfPlant : 0))];
}
