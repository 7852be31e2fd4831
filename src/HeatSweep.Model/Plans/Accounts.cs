namespace HeatSweep.Model;

/// <summary>From a plan's operating figures to those that a board asks for.</summary>
internal static class Accounts
{
    /// <summary>All costs less all income but heat sales, for each unit of heat served; null if none is.</summary>
    /// <param name="net">Without any imbalance penalty.</param>
    public static double? HeatCost(double net, double heatSales, double served) =>
        served > 0 ? (heatSales - net) / served : null;
}
