namespace HeatSweep.Model;

/// <summary>
/// A price for each rule that ties assets together: the certificate of the price bound.
/// </summary>
internal sealed class Prices(Scenario scenario)
{
    public double[][] Heat { get; } = [.. scenario.Nodes.Select(_ => new double[scenario.Horizon.Count])];

    public double[] Transfer { get; } = new double[scenario.Horizon.Count];

    /// <summary>
    /// By limit and period: what a unit is charged. It is negative where a total is held up to its min.
    /// </summary>
    public double[][] Limits { get; } = [.. scenario.Limits.Select(limit => new double[limit.Periods.Count])];

    /// <summary>By tank: what a cyclic one pays for a unit of its first level, and is paid for its last.</summary>
    public double[] Cycles { get; } = new double[scenario.Tanks.Count];

    public GridPrices Grid { get; } = GridPrices.None(scenario);

    /// <summary>Those that go by the hour.</summary>
    public IEnumerable<double[]> Columns => [.. Heat, Transfer, .. Grid.Columns];

    /// <summary>The others, where the scenario has a use for them.</summary>
    public IEnumerable<double[]> Lists => scenario.Tanks.Any(tank => tank.IsCyclic) ? [.. Limits, Cycles] : Limits;
}
