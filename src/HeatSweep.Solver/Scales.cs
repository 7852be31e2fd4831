using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// How large a scenario's amounts and prices are. Steps and tolerances follow them, not the case's units.
/// </summary>
internal sealed class Scales
{
    private readonly SiteMap _map;

    /// <param name="avoidsImbalance">If not, plans take the imbalance that pays at the stated penalty.</param>
    public Scales(SiteMap map, bool avoidsImbalance)
    {
        _map = map;
        PeakNeed = SizeOfNetwork();
        HeatCapacity = [.. map.Units.Select(unit => Math.Min(unit.MostHeat - unit.LeastHeat, Ample))];
        HeatCost = [.. map.Units.Select(HeatCostOf)];
        double[] costs = [.. HeatCost.Where(cost => cost > 0).Order()];
        var penalty = Scenario.ImbalancePenalty;
        var median = costs.Length > 0 ? costs[costs.Length / 2] : penalty / 100;
        TypicalPrice = Math.Clamp(median, penalty / 1e6, penalty);
        AreCostsLegible = median >= Tuning.LeastLegibleCost * TypicalPrice;
        var isDeterrent = avoidsImbalance && penalty > Tuning.DeterrentPenalty * costs.LastOrDefault();
        PlanningPenalty = Math.Max(penalty, isDeterrent ? Tuning.PlanningPenalty * TypicalPrice : 0);
        var network = Scenario.HasGrid ? Sizes.OfNetwork(Scenario) : 0;
        PowerCapacity =
        [
            .. map.Units.Select(unit => unit.IsOnGrid ? Sizes.OfPower(unit.Plant, Tuning.UsualHeat * network) : 0),
        ];
        TypicalPowerPrice = PowerCapacity.Sum() is var power and > 0
            ? TypicalPrice
                * map.Units.Where(unit => unit.IsOnGrid)
                    .Sum(unit =>
                        Math.Clamp(
                            HeatCapacity[unit.Index],
                            Tuning.LeastHeat,
                            Tuning.UsualHeat * Math.Max(network, Tuning.LeastHeat)
                        )
                    )
                / power
            : TypicalPrice;
        LimitPrice = [.. Scenario.Limits.Select(LimitPriceOf)];
    }

    /// <summary>The size of the network in heat an hour: as a rule, the sum of the sites' peak needs.</summary>
    public double PeakNeed { get; }

    /// <summary>
    /// More heat than any hour has a use for. A limit above it stands for none, and plans keep under it.
    /// </summary>
    public double Ample => Tuning.AmpleHeat * PeakNeed;

    /// <summary>By unit: the most heat that it can make in an hour, up to <see cref="Ample"/>.</summary>
    public double[] HeatCapacity { get; }

    /// <summary>By unit: about what a unit of its heat costs.</summary>
    public double[] HeatCost { get; }

    /// <summary>About what a unit of heat costs here.</summary>
    public double TypicalPrice { get; }

    /// <summary>By unit: about the most power that it makes or draws, if it has a meter or a reserve.</summary>
    public double[] PowerCapacity { get; }

    /// <summary>The price at which that power would be worth as much as the heat that comes with it.</summary>
    public double TypicalPowerPrice { get; }

    /// <summary>If not, the penalty is so far above the costs that a solver's tolerance could hide them.</summary>
    public bool AreCostsLegible { get; }

    /// <summary>The penalty under which plans are sought.</summary>
    public double PlanningPenalty { get; }

    /// <summary>
    /// By limit: the price at which what it counts would cost about as much as the heat that comes with it.
    /// </summary>
    public double[] LimitPrice { get; }

    private Scenario Scenario => _map.Scenario;
    private Hours All => Scenario.Horizon.All;

    /// <summary>In its first mode.</summary>
    private static double FullLoad(Plant plant) =>
        Math.Min(plant.Max.Range().Highest, (plant as Chp)?.Modes[0].Max ?? double.PositiveInfinity);

    /// <summary>Where there is little demand, a plant's least load or a tank's target sets the size instead.</summary>
    private double SizeOfNetwork()
    {
        var need = _map.Sites.Sum(site => Math.Max(site.Need.Max(), -site.Need.Min()));
        var leastLoads = _map.Units.Sum(unit =>
            unit.Moves.Select((_, move) => unit.WidestCurve(move)).Max(curve => Math.Abs(curve.Heat.At(curve.Min)))
        );
        var filling = Scenario.Tanks.Sum(tank =>
            Math.Max(0, tank.Target - tank.Initial) / All.Count + tank.Loss * Math.Max(tank.Min, tank.Target)
        );
        var size = Math.Max(need, Math.Max(leastLoads, filling) / Tuning.UsualHeat);
        var smallestPlant = _map.Units.Select(unit => unit.MostHeat).Where(heat => heat > 0).DefaultIfEmpty(1).Min();
        return size > Tuning.LeastHeat ? size : smallestPlant;
    }

    /// <summary>
    /// Over one hour of each day, a later one each time. Half of a CHP's fuel is put down to its heat.
    /// </summary>
    private double HeatCostOf(Unit unit)
    {
        var hours = Enumerable
            .Range(0, All.Days)
            .Select(day => Math.Min(All.To - 1, day * Hours.PerDay + day % Hours.PerDay));
        return unit.Plant switch
        {
            Boiler boiler => hours.Average(t => Math.Abs(Scenario.HeatCost(boiler, t))),
            Chp chp when unit.MostHeat > 0 && chp.FuelIn(0).At(FullLoad(chp)) is var fuel => hours.Average(t =>
                Math.Abs(Scenario.FuelCost(chp, t) * fuel)
            )
                / unit.MostHeat
                / 2,
            _ => 0,
        };
    }

    private double LimitPriceOf(Limit limit)
    {
        var (heat, counted) = (0.0, 0.0);
        foreach (var unit in Levies.UnitsOf(Scenario, limit).Select(index => _map.Units[index]))
        {
            var share = unit.MostHeat > PeakNeed ? PeakNeed / unit.MostHeat : 1;
            var duty = new Duty(share * FullLoad(unit.Plant));
            var ofHour =
                limit.What == Quantity.Starts
                    ? 1 / Tuning.HoursPerStart
                    : unit.Plant.GaugeOf(limit.What, 0, 0).At(duty);
            heat += ofHour == 0 ? 0 : share * unit.MostHeat;
            counted += Math.Abs(ofHour);
        }

        return heat > 0 ? TypicalPrice * heat / counted : TypicalPrice;
    }
}
