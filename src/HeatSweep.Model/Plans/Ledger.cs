namespace HeatSweep.Model;

/// <summary>The money and energy of a plan over some hours, by the true curves (23, 27).</summary>
internal sealed class Ledger
{
    /// <param name="booksPeriods">A limit's penalty, or a peak charge, falls in its period's last hour, so that months add up.</param>
    public Ledger(Scenario scenario, Plan plan, Hours hours, bool booksPeriods = true)
    {
        BookNodes(scenario, plan, hours);
        BookSources(scenario, plan, hours);
        for (var index = 0; index < scenario.Chps.Count + scenario.Boilers.Count; index++)
        {
            BookPlant(scenario, plan, index, hours);
        }

        BookLinks(scenario, plan, hours);
        BookTanks(scenario, plan, hours);
        Grid = new(scenario, plan, hours, booksPeriods);
        PowerRevenue += Grid.SaleRevenue;
        BookLimits(booksPeriods ? LimitTotal.EndingIn(scenario, plan, hours) : []);
        ImbalanceCost = scenario.ImbalancePenalty * (Shortfall + Surplus + Miss) + scenario.PowerPenalty * Grid.Excess;
    }

    private Ledger() { }

    public double HeatRevenue { get; private set; }

    /// <summary>At the power price, for what is sold. Power that is used behind its meter earns nothing here.</summary>
    public double PowerRevenue { get; private set; }

    public GridLedger Grid { get; } = GridLedger.None;

    public double ReserveRevenue => Grid.ReserveRevenues.Sum();
    public double SourceCost { get; private set; }
    public double BoilerCost { get; private set; }
    public double ChpFuelCost { get; private set; }

    /// <summary>For each unit of power and of heat.</summary>
    public double ChpOutputCost { get; private set; }
    public double RunningCost { get; private set; }
    public double StartCost { get; private set; }
    public double StopCost { get; private set; }
    public double TankCost { get; private set; }

    /// <summary>For missing the limits that have a penalty of their own.</summary>
    public double LimitCost { get; private set; }
    public double LinkCost { get; private set; }
    public double DumpCost { get; private set; }
    public double ImbalanceCost { get; }

    /// <summary>It is part of the boilers' cost and the CHPs' fuel, and no term of its own.</summary>
    public double CarbonCost { get; private set; }

    /// <summary>The CHPs' part of that.</summary>
    public double ChpCarbonCost { get; private set; }

    public double FuelUsed { get; private set; }
    public double Co2 { get; private set; }
    public double Demand { get; private set; }
    public double SourceHeat { get; private set; }
    public double BoilerHeat { get; private set; }
    public double ChpHeat { get; private set; }
    public double Power { get; private set; }
    public double Transfer { get; private set; }
    public double Dump { get; private set; }
    public double Shortfall { get; private set; }
    public double Surplus { get; private set; }

    /// <summary>By how much the limits with no penalty of their own are missed, each in its own unit.</summary>
    public double Miss { get; private set; }

    public bool IsImbalanced => Shortfall + Surplus + Miss + Grid.Excess > 0;

    public double Cost => Costs.Sum();
    public double Profit => HeatRevenue + PowerRevenue + ReserveRevenue - Cost;

    /// <summary>Before the imbalance penalty.</summary>
    public double OperatingProfit => Profit + ImbalanceCost;

    /// <summary>The size of the sums behind the profit, which sets how far rounding can move it.</summary>
    public double Turnover =>
        Math.Abs(HeatRevenue) + Math.Abs(PowerRevenue) + Math.Abs(ReserveRevenue) + Costs.Sum(Math.Abs);

    private double[] Costs =>
        [
            SourceCost,
            BoilerCost,
            ChpFuelCost,
            StartCost,
            LinkCost,
            DumpCost,
            ImbalanceCost,
            ChpOutputCost,
            RunningCost,
            StopCost,
            TankCost,
            LimitCost,
            Grid.PurchaseCost,
            Grid.Fees,
            Grid.PeakCost,
        ];

    /// <summary>One plant's part, over the horizon, without its <see cref="GridShare"/>.</summary>
    public static Ledger OfPlant(Scenario scenario, Plan plan, int index)
    {
        var ledger = new Ledger();
        ledger.BookPlant(scenario, plan, index, scenario.Horizon.All);
        return ledger;
    }

    private void BookNodes(Scenario scenario, Plan plan, Hours hours)
    {
        foreach (var (n, node) in scenario.Nodes.Index())
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                Demand += node.Demand[t];
                HeatRevenue += scenario.HeatPrice[t] * node.Demand[t];
                Dump += plan.Dump[n][t];
                DumpCost += node.DumpCost * plan.Dump[n][t];
                Shortfall += plan.Shortfall[n][t];
                Surplus += plan.Surplus[n][t];
            }
        }
    }

    private void BookSources(Scenario scenario, Plan plan, Hours hours)
    {
        foreach (var (s, source) in scenario.Sources.Index())
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                var heat = plan.Delivered(scenario, s, t);
                SourceHeat += heat;
                SourceCost += source.Cost[t] * heat;
            }
        }
    }

    private void BookPlant(Scenario scenario, Plan plan, int index, Hours hours)
    {
        Plant plant =
            index < scenario.Chps.Count ? scenario.Chps[index] : scenario.Boilers[index - scenario.Chps.Count];
        var modes = plan.ModesOf(index);
        BookSwitching(plant, modes, hours);
        for (var t = hours.From; t < hours.To; t++)
        {
            if (modes[t] == Chp.Off)
            {
                continue;
            }

            var (heat, fuel) = (
                plan.Measure(Quantity.Heat, plant, index, t),
                plan.Measure(Quantity.Fuel, plant, index, t)
            );
            FuelUsed += fuel;
            Co2 += plant.Co2 * fuel;
            var carbon = scenario.Co2Price[t] * plant.Co2 * fuel;
            CarbonCost += carbon;
            if (plant is Chp chp)
            {
                var power = plan.ChpPower(scenario, index, t);
                Power += power;
                PowerRevenue += chp.Meter is null ? scenario.PowerPrice[t] * power : 0;
                ChpHeat += heat;
                ChpCarbonCost += carbon;
                ChpFuelCost += scenario.FuelCost(chp, t) * fuel;
                ChpOutputCost += chp.PowerCost[t] * power + chp.HeatCost[t] * heat;
            }
            else
            {
                BoilerHeat += heat;
                BoilerCost += ((Boiler)plant).Cost[t] * heat + scenario.FuelCost(plant, t) * fuel;
            }
        }
    }

    private void BookSwitching(Plant plant, int[] modes, Hours hours)
    {
        for (var t = hours.From; t < hours.To; t++)
        {
            var (wasOn, isOn) = (t == 0 ? plant.StartsOn : modes[t - 1] != Chp.Off, modes[t] != Chp.Off);
            StartCost += isOn && !wasOn ? plant.StartCost : 0;
            StopCost += wasOn && !isOn ? plant.StopCost : 0;
            RunningCost += isOn ? plant.RunningCost[t] : 0;
        }
    }

    private void BookTanks(Scenario scenario, Plan plan, Hours hours)
    {
        foreach (var (k, tank) in scenario.Tanks.Index().Where(tank => tank.Item.Cost != 0))
        {
            TankCost += tank.Cost * hours.Each().Sum(t => Math.Max(0, plan.Charge(scenario, k, t)));
        }
    }

    private void BookLimits(IEnumerable<LimitTotal> totals)
    {
        foreach (var total in totals)
        {
            LimitCost += total.Miss * total.Limit.Penalty ?? 0;
            Miss += total.Limit.Penalty is null ? total.Limit.Weight * total.Miss : 0;
        }
    }

    private void BookLinks(Scenario scenario, Plan plan, Hours hours)
    {
        foreach (var (l, link) in scenario.Links.Index().Where(link => link.Item.HasCapacity))
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                var sent = Math.Abs(plan.Flow[l][t]);
                LinkCost += link.Cost * sent;
                Transfer += link.IsTransfer ? sent : 0;
            }
        }
    }
}
