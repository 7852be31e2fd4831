namespace HeatSweep.Model;

/// <summary>How large a scenario's amounts are in its own units, whether those are kW or GW.</summary>
internal static class Sizes
{
    /// <summary>
    /// In heat an hour: the nodes' peak demands, or what sources, least loads or tanks force on the network if that is
    /// more. An upper limit counts only where there is nothing else, since it may stand for no limit.
    /// </summary>
    public static double OfNetwork(Scenario scenario)
    {
        double[] forced =
        [
            scenario.Nodes.Sum(node => node.Demand.Range().Highest),
            scenario.Sources.Where(source => !source.IsCurtailable).Sum(source => source.Supply.Range().Highest),
            scenario.Plants.Select(LeastHeat).DefaultIfEmpty().Max(),
            scenario.Tanks.Sum(tank => Math.Abs(tank.Target - tank.Initial)) / scenario.Horizon.Count,
        ];
        return forced.Max() is var size and > 0
            ? size
            : scenario.Plants.Select(plant => plant.MostHeat()).Where(heat => heat > 0).DefaultIfEmpty(1).Min();
    }

    /// <summary>A CHP's load has a unit of its own. This is its most, or what would serve the whole network.</summary>
    public static double OfLoad(Chp chp, double network)
    {
        var (load, heat) = (chp.Max.Range().Highest, (chp with { Modes = Plain(chp) }).MostHeat());
        return heat > network ? Math.Max(chp.Min.Range().Highest, load * network / heat) : load;
    }

    /// <summary>So has power. This is about a plant's most, or what would come with the whole network's heat.</summary>
    public static double OfPower(Plant plant, double network) =>
        plant is Chp chp
            ? chp.PowerScale.Range().Highest
                * chp.Modes.Select(mode => Math.Abs(mode.Power.At(OfLoad(chp, network)))).DefaultIfEmpty().Max()
            : Math.Min(plant.MostHeat(), network) / ((Boiler)plant).Efficiency.Range().Lowest;

    private static List<Mode> Plain(Chp chp) => [.. chp.Modes.Select(mode => mode with { Extraction = null })];

    private static double LeastHeat(Plant plant) =>
        plant is Chp chp
            ? chp.Modes.Select(mode => Math.Abs(mode.Heat.At(chp.Min.Range().Highest))).DefaultIfEmpty().Max()
            : plant.Min.Range().Highest;
}
