namespace HeatSweep.Model;

/// <summary>
/// Checks a plan against every rule of the model. It reads the plan as runs of hours and shares no logic with the
/// state machines and matrices that make plans. Numbers in brackets are the paper's equations.
/// </summary>
internal sealed class PlanRules
{
    private readonly Scenario _scenario;
    private readonly Plan _plan;
    private readonly int _hours;
    private readonly Breaches _breaches;
    private readonly double _tolerance;

    private PlanRules(Scenario scenario, Plan plan, double tolerance)
    {
        (_scenario, _plan, _tolerance) = (scenario, plan, tolerance);
        (_hours, _breaches) = (scenario.Horizon.Count, new(scenario.Horizon));
    }

    public static IReadOnlyList<Violation> Check(Scenario scenario, Plan plan)
    {
        // Every comparison with NaN is false, so NaN would keep all the rules.
        if (!plan.Amounts.All(column => Array.TrueForAll(column, double.IsFinite)))
        {
            return [new(Rule.Number, "The plan holds a value that is not a finite number.")];
        }

        var tolerances = new Tolerances(scenario);
        var rules = new PlanRules(scenario, plan, tolerances.Heat);
        new PlantRules(scenario, plan, tolerances, rules._breaches).Check();
        new ReserveRules(scenario, plan, tolerances, rules._breaches).Check();
        rules.Sources();
        rules.Links();
        rules.Tanks();
        rules.Nodes();
        rules.TransferCap();
        return rules._breaches.All;
    }

    private bool Outside(double value, double low, double high) => Tolerances.IsOutside(value, low, high, _tolerance);

    // (1)
    private void Sources()
    {
        foreach (var (s, source) in _scenario.Sources.Index())
        {
            foreach (var (t, heat) in _plan.SourceHeat[s].Index())
            {
                if (Outside(heat, 0, source.Available(t)))
                {
                    _breaches.Report(
                        Rule.Supply,
                        source.Name,
                        t,
                        $"it delivers {heat}, outside 0 to {source.Available(t)}"
                    );
                }
            }
        }
    }

    private void Links()
    {
        foreach (var (l, link) in _scenario.Links.Index())
        {
            for (var t = 0; t < _plan.Flow[l].Length; t++)
            {
                var flow = _plan.Flow[l][t];
                if (Outside(flow, -link.ReverseCapacity[t], link.Capacity[t]))
                {
                    _breaches.Report(
                        Rule.LinkCapacity,
                        link.Name,
                        t,
                        $"it sends {flow}, outside {0 - link.ReverseCapacity[t]} to {link.Capacity[t]}"
                    );
                }

                if (link.Outages.Contains(t) && Outside(flow, 0, 0))
                {
                    _breaches.Report(Rule.Outage, link.Name, t, $"it sends {flow} during an outage");
                }
            }
        }
    }

    // (16) to (22)
    private void Tanks()
    {
        foreach (var (k, tank) in _scenario.Tanks.Index())
        {
            var level = _plan.Level[k];
            for (var t = 0; t < _hours; t++)
            {
                if (Outside(level[t], tank.Min, tank.MaxAt(t)))
                {
                    _breaches.Report(
                        Rule.TankLevel,
                        tank.Name,
                        t,
                        $"its level is {level[t]}, outside {tank.Min} to {tank.MaxAt(t)}"
                    );
                }

                var charge = _plan.Charge(_scenario, k, t);
                if (Outside(charge, -tank.MaxDischarge, tank.MaxCharge))
                {
                    _breaches.Report(
                        Rule.TankRate,
                        tank.Name,
                        t,
                        $"it {(charge > 0 ? "takes" : "gives")} {Math.Abs(charge)}, over its rate of {(charge > 0 ? tank.MaxCharge : tank.MaxDischarge)}"
                    );
                }
            }

            if (!tank.IsCyclic && level[^1] < tank.Target - _tolerance)
            {
                _breaches.Report(
                    Rule.TankTarget,
                    tank.Name,
                    _hours - 1,
                    $"it ends at {level[^1]}, under its target of {tank.Target}"
                );
            }
        }
    }

    // (1), (9), (10), (15)
    private void Nodes()
    {
        double[][] excess = [.. _scenario.Nodes.Select(_ => new double[_hours])];
        Add(_scenario.Sources, source => source.Node, (s, t) => _plan.Delivered(_scenario, s, t));
        Add(_scenario.Boilers, boiler => boiler.Node, (b, t) => _plan.BoilerHeat[b][t]);
        Add(_scenario.Chps, chp => chp.Node, (c, t) => _plan.ChpHeat(_scenario, c, t));
        Add(_scenario.Tanks, tank => tank.Node, (k, t) => -_plan.Charge(_scenario, k, t));
        foreach (var (l, link) in _scenario.Links.Index())
        {
            for (var t = 0; t < _plan.Flow[l].Length; t++)
            {
                var (sender, receiver) = _plan.Flow[l][t] > 0 ? (link.From, link.To) : (link.To, link.From);
                excess[sender][t] -= Math.Abs(_plan.Flow[l][t]);
                excess[receiver][t] += Math.Abs(_plan.Flow[l][t]) * link.Delivery(t);
            }
        }

        foreach (var (n, node) in _scenario.Nodes.Index())
        {
            for (var t = 0; t < _hours; t++)
            {
                var (dump, shortfall, surplus) = (_plan.Dump[n][t], _plan.Shortfall[n][t], _plan.Surplus[n][t]);
                if (Outside(dump, 0, node.DumpMax[t]))
                {
                    _breaches.Report(Rule.Dump, node.Name, t, $"it dumps {dump}, outside 0 to {node.DumpMax[t]}");
                }

                // No tolerance: at the penalty's price, a sliver of negative imbalance would be real money.
                if (shortfall < 0 || surplus < 0)
                {
                    _breaches.Report(Rule.Imbalance, node.Name, t, $"its shortfall or surplus is negative");
                }

                var left = excess[n][t] + shortfall - node.Demand[t] - dump - surplus;
                if (Outside(left, 0, 0))
                {
                    _breaches.Report(Rule.NodeBalance, node.Name, t, $"heat in less heat out is {left}, not 0");
                }
            }
        }

        void Add<T>(IReadOnlyList<T> assets, Func<T, int> nodeOf, Func<int, int, double> heat)
        {
            foreach (var (index, asset) in assets.Index())
            {
                var node = excess[nodeOf(asset)];
                for (var t = 0; t < _hours; t++)
                {
                    node[t] += heat(index, t);
                }
            }
        }
    }

    // (28)
    private void TransferCap()
    {
        if (_scenario.TransferCap is not { } cap)
        {
            return;
        }

        foreach (var (t, sent) in _plan.Transfer(_scenario).Index())
        {
            if (sent > cap[t] + _tolerance)
            {
                _breaches.Report(
                    Rule.TransferCap,
                    "The transfer links",
                    t,
                    $"they send {sent}, over the cap of {cap[t]}"
                );
            }
        }
    }
}
