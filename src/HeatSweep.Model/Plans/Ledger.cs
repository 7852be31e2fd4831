namespace HeatSweep.Model;

/// <summary>The money and energy of a plan over some hours, by the true curves (23, 27).</summary>
internal sealed class Ledger
{
    public Ledger(Scenario scenario, Plan plan, Hours hours)
    {
        BookNodes(scenario, plan, hours);
        BookSources(scenario, hours);
        BookBoilers(scenario, plan, hours);
        BookChps(scenario, plan, hours);
        BookLinks(scenario, plan, hours);
        ImbalanceCost = scenario.ImbalancePenalty * (Shortfall + Surplus);
    }

    public double HeatRevenue { get; private set; }
    public double PowerRevenue { get; private set; }
    public double SourceCost { get; private set; }
    public double BoilerCost { get; private set; }
    public double ChpFuelCost { get; private set; }
    public double StartCost { get; private set; }
    public double LinkCost { get; private set; }
    public double DumpCost { get; private set; }
    public double ImbalanceCost { get; }

    public double Demand { get; private set; }
    public double SourceHeat { get; private set; }
    public double BoilerHeat { get; private set; }
    public double ChpHeat { get; private set; }
    public double Power { get; private set; }
    public double Transfer { get; private set; }
    public double Dump { get; private set; }
    public double Shortfall { get; private set; }
    public double Surplus { get; private set; }

    public double Profit => HeatRevenue + PowerRevenue - Costs.Sum();

    /// <summary>The size of the sums behind the profit, which sets how far rounding can move it.</summary>
    public double Turnover => Math.Abs(HeatRevenue) + Math.Abs(PowerRevenue) + Costs.Sum(Math.Abs);

    private double[] Costs => [SourceCost, BoilerCost, ChpFuelCost, StartCost, LinkCost, DumpCost, ImbalanceCost];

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

    private void BookSources(Scenario scenario, Hours hours)
    {
        foreach (var source in scenario.Sources)
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                SourceHeat += source.Heat(t);
                SourceCost += source.Cost[t] * source.Heat(t);
            }
        }
    }

    private void BookBoilers(Scenario scenario, Plan plan, Hours hours)
    {
        foreach (var (b, boiler) in scenario.Boilers.Index())
        {
            BookStarts(boiler, plan.BoilerMode[b], hours);
            for (var t = hours.From; t < hours.To; t++)
            {
                BoilerHeat += plan.BoilerHeat[b][t];
                BoilerCost += scenario.HeatCost(boiler, t) * plan.BoilerHeat[b][t];
            }
        }
    }

    private void BookChps(Scenario scenario, Plan plan, Hours hours)
    {
        foreach (var (c, chp) in scenario.Chps.Index())
        {
            BookStarts(chp, plan.ChpMode[c], hours);
            for (var t = hours.From; t < hours.To; t++)
            {
                if (plan.ChpMode[c][t] != Chp.Off)
                {
                    var power = plan.ChpPower(scenario, c, t);
                    Power += power;
                    PowerRevenue += scenario.PowerPrice[t] * power;
                    ChpHeat += plan.ChpHeat(scenario, c, t);
                    ChpFuelCost += scenario.FuelCost(chp, t) * chp.Fuel.At(plan.ChpLoad[c][t]);
                }
            }
        }
    }

    private void BookStarts(Plant plant, int[] modes, Hours hours)
    {
        for (var t = hours.From; t < hours.To; t++)
        {
            var wasOn = t == 0 ? plant.StartsOn : modes[t - 1] != Chp.Off;
            StartCost += modes[t] != Chp.Off && !wasOn ? plant.StartCost : 0;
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
