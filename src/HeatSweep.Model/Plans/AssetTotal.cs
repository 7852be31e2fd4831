using System.Text.Json.Serialization;

namespace HeatSweep.Model;

/// <summary>What one asset does over the horizon. Demand pays for heat, so an asset's revenue is its power's and its reserves'.</summary>
/// <param name="Heat">What a plant or source makes, a tank gives out, or a link sends.</param>
/// <param name="HoursFull">At its most load, supply, level or capacity.</param>
internal sealed record AssetTotal(string Asset, string Kind, double Heat, int HoursOn, int HoursFull, double Cost)
{
    public double Power { get; init; }
    public double FuelUsed { get; init; }
    public double Co2 { get; init; }
    public int Starts { get; init; }
    public double Revenue { get; init; }

    /// <summary>The most that a plant or source can make in an hour. Null for the others, and before format 3.</summary>
    public double? MostHeat { get; init; }

    /// <summary>It makes heat, unlike a tank or a link.</summary>
    [JsonIgnore]
    public bool IsPlant => Kind is "chp" or "boiler" or "source";

    [JsonIgnore]
    public double? FullLoadHours => MostHeat > 0 ? Heat / MostHeat : null;

    /// <summary>Its cost less its revenue, for each unit of its heat.</summary>
    [JsonIgnore]
    public double? HeatCost => Heat > 0 ? (Cost - Revenue) / Heat : null;

    /// <summary>Plants, sources, tanks, the links that have any capacity, and the meters that have a load of their own.</summary>
    public static IReadOnlyList<AssetTotal> Of(Scenario scenario, Plan plan)
    {
        var (tolerances, shares) = (new Tolerances(scenario), GridShare.AllOf(scenario, plan));
        IEnumerable<AssetTotal> all =
        [
            .. scenario.Plants.Select(
                (plant, index) => OfPlant(scenario, plan, plant, index, tolerances.OfLoad(plant)).With(shares[index])
            ),
            .. scenario.Sources.Select(
                (source, s) =>
                    Tally(
                        source.Name,
                        "source",
                        scenario,
                        t => plan.Delivered(scenario, s, t),
                        source.Available,
                        t => source.Cost[t],
                        tolerances.Heat
                    ) with
                    {
                        MostHeat = source.Supply.Range().Highest,
                    }
            ),
            .. scenario.Tanks.Select((tank, k) => OfTank(scenario, plan, tank, k, tolerances.Heat)),
            .. scenario
                .Links.Index()
                .Where(link => link.Item.HasCapacity)
                .Select(link => OfLink(scenario, link.Item, plan.Flow[link.Index], tolerances.Heat)),
            .. from reading in MeterReading.AllOf(scenario, plan)
            where !reading.Meter.Load.IsZero
            select new AssetTotal(reading.Meter.Name, "meter", 0, 0, 0, 0).With(GridShare.OfLoad(scenario, reading)),
        ];
        return [.. all.Where(total => !scenario.Unbuilt.Contains(total.Asset))];
    }

    private AssetTotal With(GridShare share) =>
        this with
        {
            Revenue = Revenue + share.Revenue,
            Cost = Cost + share.Cost,
        };

    private static AssetTotal OfPlant(Scenario scenario, Plan plan, Plant plant, int index, double tolerance)
    {
        var (hours, modes, loads) = (scenario.Horizon.All.Each(), plan.ModesOf(index), plan.LoadsOf(index));
        var (ledger, fuel) = (Ledger.OfPlant(scenario, plan, index), Sum(Quantity.Fuel));
        var full = hours.Count(t =>
            modes[t] != Chp.Off && loads[t] > 0 && loads[t] >= plant.LoadsAt(modes[t], t).High - tolerance
        );
        return new(
            plant.Name,
            plant is Chp ? "chp" : "boiler",
            ledger.ChpHeat + ledger.BoilerHeat,
            (int)Sum(Quantity.Hours),
            full,
            ledger.Cost
        )
        {
            Power = ledger.Power,
            FuelUsed = fuel,
            Co2 = plant.Co2 * fuel,
            Starts = (int)Sum(Quantity.Starts),
            Revenue = ledger.PowerRevenue,
            MostHeat = plant.MostHeat(),
        };

        double Sum(Quantity what) => hours.Sum(t => plan.Measure(what, plant, index, t));
    }

    private static AssetTotal OfTank(Scenario scenario, Plan plan, Tank tank, int index, double tolerance)
    {
        double[] charges = [.. scenario.Horizon.All.Each().Select(t => plan.Charge(scenario, index, t))];
        return new(
            tank.Name,
            "tank",
            charges.Sum(charge => Math.Max(0, -charge)),
            charges.Count(charge => Math.Abs(charge) > tolerance),
            plan.Level[index].Where((level, t) => level > 0 && level >= tank.MaxAt(t) - tolerance).Count(),
            tank.Cost * charges.Sum(charge => Math.Max(0, charge))
        );
    }

    private static AssetTotal OfLink(Scenario scenario, Link link, double[] flow, double tolerance) =>
        Tally(
            link.Name,
            "link",
            scenario,
            t => Math.Abs(flow[t]),
            t => flow[t] < 0 ? link.ReverseLimit(t) : link.ForwardLimit(t),
            _ => link.Cost,
            tolerance
        );

    private static AssetTotal Tally(
        string name,
        string kind,
        Scenario scenario,
        Func<int, double> heat,
        Func<int, double> most,
        Func<int, double> cost,
        double tolerance
    )
    {
        var on = scenario.Horizon.All.Each().Where(t => heat(t) > 0).ToList();
        return new(
            name,
            kind,
            on.Sum(heat),
            on.Count,
            on.Count(t => heat(t) >= most(t) - tolerance),
            on.Sum(t => cost(t) * heat(t))
        );
    }
}
