using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The whole horizon as one LP of averaged steps, with no commitment. It proves nothing; it only makes the <see cref="Guide"/>.</summary>
internal sealed class CoarsePass
{
    private const int RowBudget = 12_000;

    private static readonly int[] StepLengths = [1, 2, 3, 4, 6, 8, 12];

    private readonly Problem _problem;
    private readonly Scenario _scenario;
    private readonly LinearModel _model = new();
    private int _balances;

    private CoarsePass(Problem problem) => (_problem, _scenario) = (problem, problem.Scenario);

    public static Guide Solve(Problem problem, CancellationToken cancel) => new CoarsePass(problem).Run(cancel);

    private static double Mean(Hours step, Func<int, double> value)
    {
        var sum = 0.0;
        for (var t = step.From; t < step.To; t++)
        {
            sum += value(t);
        }

        return sum / step.Count;
    }

    private Guide Run(CancellationToken cancel)
    {
        // Whole days where the network is large, and several of them only where that is still too much.
        var (all, tanks) = (_problem.All, _scenario.Tanks);
        var wanted =
            tanks.Count == 0 ? all.Count : (double)all.Count * (_problem.Network.Hubs.Length + tanks.Count) / RowBudget;
        var length = StepLengths.FirstOrDefault(
            hours => hours >= wanted,
            Hours.PerDay * Math.Clamp((int)(wanted / (1.5 * Hours.PerDay)), 1, 7)
        );
        List<Hours> steps = [.. all.Each().Chunk(length).Select(hours => new Hours(hours[0], hours[^1] + 1))];

        var stores = new List<(int Level, int Row)[]>();
        foreach (var step in steps)
        {
            AddNetwork(step);
            AddPlants(step);
            stores.Add([
                .. tanks.Select((tank, k) => AddTank(tank, step, stores.Count > 0 ? stores[^1][k].Level : null)),
            ]);
        }

        using var lp = new Simplex(_model, cancel);
        if (!lp.Solve())
        {
            throw new InvalidOperationException("The coarse pass found the tanks' targets out of reach.");
        }

        var hoursOfDays = Enumerable
            .Range(0, all.Days + 1)
            .Select(day => Math.Min(all.To, day * Hours.PerDay))
            .ToList();
        return new(
            [.. tanks.Select((tank, k) => hoursOfDays.Select(hour => LevelAt(k, hour)).ToArray())],
            [.. tanks.Select((_, k) => hoursOfDays.Select(hour => WorthAt(k, hour)).ToArray())],
            lp.Objective * _problem.MoneyUnit + all.Each().Sum(_problem.FixedProfit)
        );

        double LevelAt(int k, int hour)
        {
            var index = Math.Min(hour / length, steps.Count - 1);
            var (first, last) = (
                index == 0 ? tanks[k].Initial : lp.Values[stores[index - 1][k].Level],
                lp.Values[stores[index][k].Level]
            );
            return Math.Clamp(
                first
                    + (last - first)
                        * Gathered(tanks[k], hour - steps[index].From)
                        / Gathered(tanks[k], steps[index].Count),
                tanks[k].Min,
                tanks[k].Max
            );
        }

        // Between two steps: the mean of what heat is worth in each.
        double WorthAt(int k, int hour) =>
            new[] { Math.Max(0, hour - 1), Math.Min(hour, all.To - 1) }.Average(near =>
                lp.Duals[stores[near / length][k].Row]
            ) * _problem.MoneyUnit;
    }

    /// <summary>What is left of one unit charged in each of some hours.</summary>
    private static double Gathered(Tank tank, int hours) =>
        tank.Loss < 1e-9 ? hours : (1 - Math.Pow(tank.Retention, hours)) / tank.Loss;

    private void AddNetwork(Hours step)
    {
        var network = _problem.Network;
        var need = new double[network.Hubs.Length];
        foreach (var (node, net) in network.NetSupply.Index())
        {
            need[network.HubOf[node]] -= Mean(step, t => net[t]);
        }

        _balances = _model.Rows.Count;
        Array.ForEach(need, amount => _model.AddRow(default, amount, amount));
        foreach (var (hub, node) in network.Hubs.Index())
        {
            Add(step, node, 1, 1 + 2 * _problem.Throughput[hub], _scenario.ImbalancePenalty);
            Add(step, node, -1, 1 + 2 * _problem.Throughput[hub], _scenario.ImbalancePenalty);
        }

        foreach (var (node, leaf) in network.Dumps)
        {
            Add(step, node, -1, Mean(step, t => network.DumpLimit(node, leaf, t)), _scenario.Nodes[node].DumpCost);
        }

        int? cap = _scenario.TransferCap is { } limit ? _model.AddRow(default, 0, Mean(step, t => limit[t])) : null;
        foreach (var link in network.Links.Select(index => _scenario.Links[index]))
        {
            foreach (
                var (sender, receiver, most) in new[]
                {
                    (link.From, link.To, Mean(step, link.ForwardLimit)),
                    (link.To, link.From, Mean(step, link.ReverseLimit)),
                }
            )
            {
                var flow = Add(step, sender, -1, most, link.Cost);
                _model.Put(Balance(receiver), flow, 1 - link.Loss);
                if (cap is { } row && link.IsTransfer)
                {
                    _model.Put(row, flow, 1);
                }
            }
        }
    }

    private void AddPlants(Hours step)
    {
        foreach (var boiler in _scenario.Boilers)
        {
            Add(
                step,
                boiler.Node,
                1,
                Mean(step, t => boiler.Outages.Contains(t) ? 0 : boiler.Max),
                Mean(step, t => _scenario.HeatCost(boiler, t))
            );
        }

        // Each CHP is the upper hull of being off and of its modes at the step's mean prices, as segments of heat.
        foreach (var (c, chp) in _scenario.Chps.Index())
        {
            var (power, fuel, share) = (
                Mean(step, t => _scenario.PowerPrice[t]),
                Mean(step, t => _scenario.FuelCost(chp, t)),
                Mean(step, t => chp.Outages.Contains(t) ? 0 : 1)
            );
            List<ModeCurve> curves =
            [
                default,
                .. chp
                    .Modes.Where(mode => !mode.Restricted.Contains(step.From))
                    .Select(mode => new ModeCurve(mode.Heat, power * mode.Power + -fuel * chp.Fuel, chp.Min, chp.Max)),
            ];
            var hull = ModeCurve.Envelope(
                curves,
                _scenario.ImbalancePenalty,
                0.01 * _problem.TypicalPrice * _problem.HeatCapacity[c]
            );
            _model.Put(
                Balance(chp.Node),
                _model.AddColumn(default, 1, 1, share * hull[0].Margin * step.Count / _problem.MoneyUnit),
                share * hull[0].Heat
            );
            foreach (var (left, right) in hull.Zip(hull.Skip(1)))
            {
                Add(step, chp.Node, 1, share * (right.Heat - left.Heat), -ModeCurve.Slope(left, right));
            }
        }
    }

    private (int Level, int Row) AddTank(Tank tank, Hours step, int? previous)
    {
        var kept = Math.Pow(tank.Retention, step.Count);
        var carried = previous is null ? kept * tank.Initial : 0;
        var row = _model.AddRow(default, carried, carried);

        // No higher than can be reached, which rounding in the check of the input may have let through.
        var floor = step.To == _problem.All.To ? Math.Max(tank.Min, tank.Target - 1e-8) : tank.Min;
        var level = _model.AddColumn(default, floor, tank.Max);
        var charge = _model.AddColumn(default, -tank.DischargeLimit, tank.ChargeLimit);
        _model.Put(Balance(tank.Node), charge, -1);
        _model.Put(row, level, 1);
        _model.Put(row, charge, -Gathered(tank, step.Count));
        if (previous is { } column)
        {
            _model.Put(row, column, -kept);
        }

        return (level, row);
    }

    private int Add(Hours step, int node, double heat, double most, double cost)
    {
        var column = _model.AddColumn(default, 0, most, -cost * step.Count / _problem.MoneyUnit);
        _model.Put(Balance(node), column, heat);
        return column;
    }

    private int Balance(int node) => _balances + _problem.Network.HubOf[node];
}
