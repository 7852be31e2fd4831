namespace HeatSweep.Model;

/// <summary>What a line of a budget is for, in the budget's order.</summary>
internal enum BudgetKind
{
    HeatSales,
    HeatNotServed,
    PowerSales,
    Reserve,
    Fuel,
    PowerBought,
    GridFees,
    PeakCharges,
    Carbon,
    HeatFromSources,
    VariableCostOfHeat,
    VariableCostOfPower,
    RunningCosts,
    Starts,
    Stops,
    Pipes,
    Tanks,
    DumpedHeat,
    MissedLimits,
    Capital,
    FixedCost,
}

/// <param name="Amount">Income is positive and cost negative. Null for heat that is not served.</param>
internal sealed record BudgetLine(BudgetKind Kind, string Asset, double? Quantity, double? Amount)
{
    /// <summary>A fuel's label, or the name of a reserve or a fixed cost; empty for a line that goes by its kind.</summary>
    public string Label { get; init; } = "";
}

/// <summary>A plan's money over some hours, asset by asset. It adds up to the net, without any imbalance penalty.</summary>
internal sealed class Budget(Scenario scenario, Plan plan, Hours hours)
{
    public IEnumerable<BudgetLine> Lines() =>
        scenario
            .Nodes.SelectMany(OfNode)
            .Concat(scenario.Plants.SelectMany(OfPlant))
            .Concat(MeterReading.AllOf(scenario, plan).SelectMany(OfMeter))
            .Concat(scenario.Reserves.SelectMany(OfReserve))
            .Concat(OfNetwork())
            .Concat(OfCharges())
            .Where(line => line is not { Quantity: 0 or null, Amount: 0 or null })
            .OrderBy(line => line.Kind);

    private IEnumerable<BudgetLine> OfNode(Node node, int index) =>
        [
            Income(BudgetKind.HeatSales, node.Name, t => node.Demand[t], t => scenario.HeatPrice[t]),
            new(BudgetKind.HeatNotServed, node.Name, hours.Each().Sum(t => plan.Shortfall[index][t]), null),
            Cost(BudgetKind.DumpedHeat, node.Name, t => plan.Dump[index][t], _ => node.DumpCost),
        ];

    private IEnumerable<BudgetLine> OfPlant(Plant plant, int index)
    {
        var heatCost = plant is Boiler boiler ? boiler.Cost : ((Chp)plant).HeatCost;
        var powerCost = (plant as Chp)?.PowerCost ?? default;
        var fuel = Cost(BudgetKind.Fuel, plant.Name, Of(Quantity.Fuel), t => plant.FuelPrice[t]);
        BudgetLine[] extras =
        [
            Cost(BudgetKind.VariableCostOfHeat, plant.Name, Of(Quantity.Heat), t => heatCost[t]),
            Cost(BudgetKind.VariableCostOfPower, plant.Name, Of(Quantity.Power), t => powerCost[t]),
            Cost(BudgetKind.RunningCosts, plant.Name, Of(Quantity.Hours), t => plant.RunningCost[t]),
            Cost(BudgetKind.Starts, plant.Name, Of(Quantity.Starts), _ => plant.StartCost),
            Cost(BudgetKind.Stops, plant.Name, Stops, _ => plant.StopCost),
        ];

        // A boiler with a plain cost has no fuel to speak of, and one behind a meter has that buy its power.
        var hasFuel = (plant.FuelLabel.Length > 0 && plant is not Boiler { Meter: not null }) || fuel.Amount != 0;
        return
        [
            Income(BudgetKind.PowerSales, plant.Name, plant.Meter is null ? Of(Quantity.Power) : _ => 0, t =>
                scenario.PowerPrice[t]
            ),
            .. hasFuel ? [fuel with { Label = plant.FuelLabel }] : Array.Empty<BudgetLine>(),
            Cost(BudgetKind.Carbon, plant.Name, Of(Quantity.Co2), t => scenario.Co2Price[t]),
            .. extras.Where(line => line.Amount != 0),
        ];

        Func<int, double> Of(Quantity what) => t => plan.Measure(what, plant, index, t);

        double Stops(int hour) => plan.WasOn(plant, index, hour) && plan.ModesOf(index)[hour] == Chp.Off ? 1 : 0;
    }

    private IEnumerable<BudgetLine> OfMeter(MeterReading reading)
    {
        var meter = reading.Meter;
        var peaks = reading.PeriodsEndingIn(hours).Sum(period => period.Charge * reading.Peak(period.Hours));
        BudgetLine[] extras =
        [
            Cost(BudgetKind.GridFees, meter.Name, reading.Bought, t => meter.BuyFee[t]) with
            {
                Label = "fees on power bought",
            },
            Cost(BudgetKind.GridFees, meter.Name, reading.Sold, t => meter.SellFee[t]) with
            {
                Label = "fees on power sold",
            },
            new(BudgetKind.PeakCharges, meter.Name, null, -peaks),
        ];
        return
        [
            Income(BudgetKind.PowerSales, meter.Name, reading.Sold, t => scenario.PowerPrice[t]),
            Cost(BudgetKind.PowerBought, meter.Name, reading.Bought, t => scenario.PowerPrice[t]),
            .. extras.Where(line => line.Amount != 0),
        ];
    }

    private IEnumerable<BudgetLine> OfReserve(Reserve reserve, int index) =>
        reserve.Plants.Select(
            (plant, own) =>
                new BudgetLine(
                    BudgetKind.Reserve,
                    scenario.Plants[plant].Name,
                    hours.Each().Sum(t => plan.Held[index][own][t]),
                    hours.Each().Sum(t => plan.ReservePay(scenario, index, own, t))
                )
                {
                    Label = reserve.Name,
                }
        );

    private IEnumerable<BudgetLine> OfNetwork() =>
        [
            .. scenario.Sources.Select(
                (source, s) =>
                    Cost(
                        BudgetKind.HeatFromSources,
                        source.Name,
                        t => plan.Delivered(scenario, s, t),
                        t => source.Cost[t]
                    )
            ),
            .. from link in scenario.Links.Zip(plan.Flow)
            where link.First is { HasCapacity: true, Cost: not 0 }
            select Cost(BudgetKind.Pipes, link.First.Name, t => Math.Abs(link.Second[t]), _ => link.First.Cost),
            .. from tank in scenario.Tanks.Index()
            where tank.Item.Cost != 0
            select Cost(
                BudgetKind.Tanks,
                tank.Item.Name,
                t => Math.Max(0, plan.Charge(scenario, tank.Index, t)),
                _ => tank.Item.Cost
            ),
            .. from total in LimitTotal.EndingIn(scenario, plan, hours)
            where total.Limit.Penalty is not null
            group total.Miss by total.Limit into misses
            select new BudgetLine(
                BudgetKind.MissedLimits,
                misses.Key.Name,
                misses.Sum(),
                -misses.Sum() * misses.Key.Penalty
            ),
        ];

    private IEnumerable<BudgetLine> OfCharges() =>
        [
            .. scenario.Capital.Select(option => new BudgetLine(
                BudgetKind.Capital,
                option.Name,
                null,
                -option.Over(hours)
            )),
            .. scenario.FixedCosts.Select(cost => new BudgetLine(BudgetKind.FixedCost, "", null, -cost.Over(hours))
            {
                Label = cost.Name,
            }),
        ];

    private BudgetLine Cost(BudgetKind kind, string asset, Func<int, double> quantity, Func<int, double> price) =>
        Income(kind, asset, quantity, t => -price(t));

    private BudgetLine Income(BudgetKind kind, string asset, Func<int, double> quantity, Func<int, double> price)
    {
        var (total, amount) = (0.0, 0.0);
        for (var t = hours.From; t < hours.To; t++)
        {
            var ofHour = quantity(t);
            total += ofHour;
            amount += ofHour * price(t);
        }

        return new(kind, asset, total, amount);
    }
}
