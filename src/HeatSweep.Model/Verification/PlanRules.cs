namespace HeatSweep.Model;

/// <summary>
/// Checks a plan against every rule of the model. It reads the plan as runs of hours and shares no logic with the
/// state machines and matrices that make plans. Numbers in brackets are the paper's equations.
/// </summary>
internal sealed class PlanRules
{
    public const double Tolerance = 1e-3;
    private const int MostViolations = 1000;

    private readonly Scenario _scenario;
    private readonly Plan _plan;
    private readonly int _hours;
    private readonly List<Violation> _violations = [];

    private PlanRules(Scenario scenario, Plan plan) =>
        (_scenario, _plan, _hours) = (scenario, plan, scenario.Horizon.Count);

    public static IReadOnlyList<Violation> Check(Scenario scenario, Plan plan)
    {
        // Every comparison with NaN is false, so NaN would keep all the rules.
        if (!plan.Amounts.All(column => Array.TrueForAll(column, double.IsFinite)))
        {
            return [new(Rule.Number, "The plan holds a value that is not a finite number.")];
        }

        var rules = new PlanRules(scenario, plan);
        rules.Boilers();
        rules.Chps();
        rules.Links();
        rules.Tanks();
        rules.Nodes();
        rules.TransferCap();
        return rules._violations;
    }

    private static bool Outside(double value, double low, double high) =>
        value < low - Tolerance || value > high + Tolerance;

    private void Boilers()
    {
        foreach (var (b, boiler) in _scenario.Boilers.Index())
        {
            Loads(boiler, _plan.BoilerMode[b], _plan.BoilerHeat[b]);
            MinimumTimes(boiler, _plan.BoilerMode[b]);
        }
    }

    private void Chps()
    {
        foreach (var (c, chp) in _scenario.Chps.Index())
        {
            Loads(chp, _plan.ChpMode[c], _plan.ChpLoad[c]);
            MinimumTimes(chp, _plan.ChpMode[c]);
            Modes(chp, _plan.ChpMode[c]);
            for (var t = 0; chp.HasPatterns && t < _hours; t += Hours.PerDay)
            {
                if (_plan.PatternAt(_scenario, c, t, Tolerance) is null)
                {
                    Report(Rule.Pattern, chp.Name, t, $"the day that starts here is none of its patterns");
                }
            }
        }
    }

    // (2), (3), (7), (8)
    private void Loads(Plant plant, int[] modes, double[] loads)
    {
        for (var t = 0; t < _hours; t++)
        {
            var on = modes[t] != Chp.Off;
            var (low, high) = on ? (plant.Min, plant.Max) : (0, 0);
            if (Outside(loads[t], low, high))
            {
                Report(Rule.Load, plant.Name, t, $"it is {(on ? "on" : "off")} at {loads[t]}, outside {low} to {high}");
            }

            if (on && plant.Outages.Contains(t))
            {
                Report(Rule.Outage, plant.Name, t, $"it runs during an outage");
            }
        }
    }

    // (4) to (6)
    private void MinimumTimes(Plant plant, int[] modes)
    {
        foreach (
            var (on, length, end) in EndedRuns(t => modes[t] != Chp.Off, plant.StartsOn, Math.Abs(plant.InitialHours))
        )
        {
            if (on && length < plant.MinUp)
            {
                Report(
                    Rule.MinimumUp,
                    plant.Name,
                    end,
                    $"it stops after {length} h, under its min_up of {plant.MinUp}"
                );
            }
            else if (!on && length < plant.MinDown)
            {
                Report(
                    Rule.MinimumDown,
                    plant.Name,
                    end,
                    $"it starts after {length} h off, under its min_down of {plant.MinDown}"
                );
            }
        }
    }

    // (13), (14)
    private void Modes(Chp chp, int[] modes)
    {
        foreach (
            var (mode, length, end) in EndedRuns(
                t => modes[t],
                chp.StartsOn ? chp.InitialMode : Chp.Off,
                Math.Abs(chp.InitialHours)
            )
        )
        {
            if (mode != Chp.Off && length < chp.Modes[mode].MinRun)
            {
                Report(
                    Rule.MinimumRun,
                    chp.Name,
                    end,
                    $"it leaves mode {chp.Modes[mode].Name} after {length} h, under its min_run of {chp.Modes[mode].MinRun}"
                );
            }
        }

        for (var t = 0; t < _hours; t++)
        {
            if (modes[t] != Chp.Off && chp.Modes[modes[t]].Restricted.Contains(t))
            {
                Report(
                    Rule.RestrictedMode,
                    chp.Name,
                    t,
                    $"it runs mode {chp.Modes[modes[t]].Name} in a restricted month"
                );
            }
        }
    }

    /// <summary>The runs that end inside the horizon, with the hours before it counted in.</summary>
    private IEnumerable<(T Value, int Length, int End)> EndedRuns<T>(Func<int, T> valueAt, T before, int hoursBefore)
    {
        var carriesOn = EqualityComparer<T>.Default.Equals(valueAt(0), before);
        if (!carriesOn)
        {
            yield return (before, hoursBefore, 0);
        }

        foreach (var (value, run) in Runs.Of(_hours, valueAt).Where(run => run.Hours.To < _hours))
        {
            yield return (value, run.Count + (run.From == 0 && carriesOn ? hoursBefore : 0), run.To);
        }
    }

    private void Links()
    {
        foreach (var (l, link) in _scenario.Links.Index())
        {
            for (var t = 0; t < _plan.Flow[l].Length; t++)
            {
                var flow = _plan.Flow[l][t];
                if (Outside(flow, -link.ReverseCapacity, link.Capacity))
                {
                    Report(
                        Rule.LinkCapacity,
                        link.Name,
                        t,
                        $"it sends {flow}, outside {0 - link.ReverseCapacity} to {link.Capacity}"
                    );
                }

                if (link.Outages.Contains(t) && Outside(flow, 0, 0))
                {
                    Report(Rule.Outage, link.Name, t, $"it sends {flow} during an outage");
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
                if (Outside(level[t], tank.Min, tank.Max))
                {
                    Report(Rule.TankLevel, tank.Name, t, $"its level is {level[t]}, outside {tank.Min} to {tank.Max}");
                }

                var charge = _plan.Charge(_scenario, k, t);
                if (Outside(charge, -tank.MaxDischarge, tank.MaxCharge))
                {
                    Report(
                        Rule.TankRate,
                        tank.Name,
                        t,
                        $"it {(charge > 0 ? "takes" : "gives")} {Math.Abs(charge)}, over its rate of {(charge > 0 ? tank.MaxCharge : tank.MaxDischarge)}"
                    );
                }
            }

            if (level[^1] < tank.Target - Tolerance)
            {
                Report(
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
        Add(_scenario.Sources, source => source.Node, (s, t) => _scenario.Sources[s].Heat(t));
        Add(_scenario.Boilers, boiler => boiler.Node, (b, t) => _plan.BoilerHeat[b][t]);
        Add(_scenario.Chps, chp => chp.Node, (c, t) => _plan.ChpHeat(_scenario, c, t));
        Add(_scenario.Tanks, tank => tank.Node, (k, t) => -_plan.Charge(_scenario, k, t));
        foreach (var (l, link) in _scenario.Links.Index())
        {
            for (var t = 0; t < _plan.Flow[l].Length; t++)
            {
                var (sender, receiver) = _plan.Flow[l][t] > 0 ? (link.From, link.To) : (link.To, link.From);
                excess[sender][t] -= Math.Abs(_plan.Flow[l][t]);
                excess[receiver][t] += Math.Abs(_plan.Flow[l][t]) * (1 - link.Loss);
            }
        }

        foreach (var (n, node) in _scenario.Nodes.Index())
        {
            for (var t = 0; t < _hours; t++)
            {
                var (dump, shortfall, surplus) = (_plan.Dump[n][t], _plan.Shortfall[n][t], _plan.Surplus[n][t]);
                if (Outside(dump, 0, node.DumpMax))
                {
                    Report(Rule.Dump, node.Name, t, $"it dumps {dump}, outside 0 to {node.DumpMax}");
                }

                // No tolerance: at the penalty's price, a sliver of negative imbalance would be real money.
                if (shortfall < 0 || surplus < 0)
                {
                    Report(Rule.Imbalance, node.Name, t, $"its shortfall or surplus is negative");
                }

                var left = excess[n][t] + shortfall - node.Demand[t] - dump - surplus;
                if (Outside(left, 0, 0))
                {
                    Report(Rule.NodeBalance, node.Name, t, $"heat in less heat out is {left}, not 0");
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
            if (sent > cap[t] + Tolerance)
            {
                Report(Rule.TransferCap, "The transfer links", t, $"they send {sent}, over the cap of {cap[t]}");
            }
        }
    }

    private void Report(Rule rule, string asset, int hour, FormattableString what)
    {
        if (_violations.Count < MostViolations)
        {
            _violations.Add(
                new(rule, $"{asset} at {_scenario.Horizon.Stamp(hour)}: {FormattableString.Invariant(what)}.")
            );
        }
    }
}
