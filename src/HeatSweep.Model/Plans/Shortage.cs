namespace HeatSweep.Model;

/// <summary>The heat that a plan does not serve.</summary>
/// <param name="Peak">The most in one hour, over all nodes.</param>
/// <param name="WorstNode">The one that lacks most over the horizon.</param>
/// <param name="Unavoidable">How much of it is proven to be lacking in every plan.</param>
internal sealed record Shortage(int Hours, double Peak, string WorstNode, double Unavoidable)
{
    /// <summary>Null if all heat is served.</summary>
    public static Shortage? Of(Scenario scenario, Plan plan)
    {
        double[] byHour = [.. scenario.Horizon.All.Each().Select(t => plan.Shortfall.Sum(node => node[t]))];
        if (byHour.Max() == 0)
        {
            return null;
        }

        var worst = scenario.Nodes.Zip(plan.Shortfall).MaxBy(node => node.Second.Sum()).First;
        var unavoidable = Math.Clamp(ShortfallBound.Of(scenario, plan), 0, byHour.Sum());
        return new(byHour.Count(amount => amount > 0), byHour.Max(), worst.Name, unavoidable);
    }
}
