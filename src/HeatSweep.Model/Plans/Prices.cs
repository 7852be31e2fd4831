namespace HeatSweep.Model;

/// <summary>
/// A heat price per node and hour, and a price for the transfer cap: the certificate of the price bound.
/// </summary>
internal sealed class Prices(Scenario scenario)
{
    public double[][] Heat { get; } = [.. scenario.Nodes.Select(_ => new double[scenario.Horizon.Count])];

    public double[] Transfer { get; } = new double[scenario.Horizon.Count];

    public IEnumerable<double[]> Columns => [.. Heat, Transfer];
}
