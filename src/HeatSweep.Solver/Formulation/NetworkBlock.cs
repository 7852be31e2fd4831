using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Links, the transfer cap (28), dumping, shortfall and surplus.</summary>
internal sealed class NetworkBlock
{
    private const int None = -1;
    private const double Noise = 1e-7;

    // Too small to outweigh any real cost, and large enough for the simplex to see.
    private const double Nudge = 1e-5;

    private readonly Frame _frame;
    private readonly Network _network;
    private readonly List<(int Link, int Hour, int Forward, int Reverse)> _flows = [];
    private readonly List<(int Node, int Hour, int Column)> _dumps = [];
    private readonly List<(int Node, int Hour, int Shortfall, int Surplus)> _imbalances = [];
    private readonly List<int> _caps = [];

    public NetworkBlock(Frame frame)
    {
        (_frame, _network) = (frame, frame.Problem.Network);
        var (scenario, model) = (frame.Scenario, frame.Model);
        var penalty = frame.Gain(scenario.ImbalancePenalty);
        foreach (var t in frame.Hours.Each())
        {
            _caps.Add(scenario.TransferCap is { } cap ? model.AddRow(new(Role.Cap, 0, t), 0, cap[t]) : None);
            foreach (var link in _network.Links)
            {
                AddLink(link, t);
            }

            foreach (var (node, leaf) in _network.Dumps)
            {
                _dumps.Add(
                    (
                        node,
                        t,
                        Add(
                            Role.Dump,
                            node,
                            t,
                            _network.DumpLimit(node, leaf, t),
                            -frame.Gain(scenario.Nodes[node].DumpCost),
                            -1
                        )
                    )
                );
            }

            // With every column bounded, any basis is a start for the dual simplex.
            foreach (var (hub, node) in _network.Hubs.Index())
            {
                var most = frame.IsExact ? double.PositiveInfinity : 1 + 2 * frame.Problem.Throughput[hub];
                _imbalances.Add(
                    (
                        node,
                        t,
                        Add(Role.Shortfall, node, t, most, -penalty, 1),
                        Add(Role.Surplus, node, t, most, -penalty, -1)
                    )
                );
            }

            model.Offset += frame.Gain(frame.Problem.FixedProfit(t));
        }

        int Add(Role role, int node, int hour, double most, double gain, double heat)
        {
            var column = model.AddColumn(new(role, node, hour), 0, most, gain);
            frame.Supply(node, hour, column, heat);
            return column;
        }
    }

    /// <summary>The columns of transfer links that cost nothing.</summary>
    public IEnumerable<int> FreeTransfer =>
        _flows
            .Where(flow => _frame.Scenario.Links[flow.Link] is { IsTransfer: true, Cost: 0 })
            .SelectMany(flow => new[] { flow.Forward, flow.Reverse })
            .Where(column => column != None);

    /// <summary>Among equal plans, prefers the one that sends least. It also keeps a shortfall at the node that lacks the heat.</summary>
    public void PrepareForPlanning(Simplex lp, double penalty)
    {
        foreach (var (link, _, forward, reverse) in _flows)
        {
            if (_frame.Scenario.Links[link] is { Cost: 0, IsTransfer: var isTransfer })
            {
                Array.ForEach(Array.FindAll([forward, reverse], column => column != None), column =>
                    lp.AdjustGain(column, isTransfer ? -Nudge : -Nudge / 10)
                );
            }
        }

        var extra = _frame.Gain(_frame.Scenario.ImbalancePenalty - penalty);
        foreach (var (_, _, shortfall, surplus) in _imbalances)
        {
            lp.AdjustGain(shortfall, extra);
            lp.AdjustGain(surplus, extra);
        }
    }

    /// <summary>The relaxation can burn heat by running a lossy link both ways. Closes the lesser way wherever it does.</summary>
    public bool StopCounterflow(Simplex lp, int until)
    {
        var found = false;
        foreach (var (link, hour, forward, reverse) in _flows)
        {
            if (
                hour < until
                && forward != None
                && reverse != None
                && Math.Min(lp.Values[forward], lp.Values[reverse]) > Noise
                && PaysBothWays(_frame.Scenario.Links[link])
            )
            {
                lp.Fix(lp.Values[forward] >= lp.Values[reverse] ? reverse : forward, 0);
                found = true;
            }
        }

        return found;
    }

    public void ReopenLinks(Simplex lp)
    {
        foreach (var (_, _, forward, reverse) in _flows.Where(flow => flow.Forward != None && flow.Reverse != None))
        {
            lp.Bound(forward, 0, _frame.Model.Columns[forward].Upper);
            lp.Bound(reverse, 0, _frame.Model.Columns[reverse].Upper);
        }
    }

    public double Imbalance(double[] values, int until) =>
        _imbalances.Sum(entry => entry.Hour < until ? values[entry.Shortfall] + values[entry.Surplus] : 0);

    public void Write(double[] values, Plan plan, int until)
    {
        foreach (var (link, hour, forward, reverse) in _flows.Where(flow => flow.Hour < until))
        {
            plan.Flow[link][hour] = Frame.Tidy(
                (forward == None ? 0 : values[forward]) - (reverse == None ? 0 : values[reverse])
            );
        }

        foreach (var (node, hour, column) in _dumps.Where(dump => dump.Hour < until))
        {
            plan.Dump[node][hour] = Frame.Tidy(values[column]);
        }

        foreach (var (node, hour, shortfall, surplus) in _imbalances.Where(entry => entry.Hour < until))
        {
            (plan.Shortfall[node][hour], plan.Surplus[node][hour]) = (Real(values[shortfall]), Real(values[surplus]));
        }

        foreach (var leaf in _network.Leaves)
        {
            var outward = _frame.Scenario.Links[leaf.Link].From == leaf.Node ? 1 : -1;
            for (var t = _frame.Hours.From; t < until; t++)
            {
                plan.Flow[leaf.Link][t] = Frame.Tidy(
                    outward * (_network.NetSupply[leaf.Node][t] - plan.Dump[leaf.Node][t])
                );
                (plan.Shortfall[leaf.Node][t], plan.Surplus[leaf.Node][t]) = (0, 0);
            }
        }

        // Less than this is the solver's tolerance, not a lack of heat.
        static double Real(double amount) => amount < 10 * Noise ? 0 : Frame.Tidy(amount);
    }

    public void WritePrices(double[] duals, Prices prices, int until)
    {
        var penalty = _frame.Scenario.ImbalancePenalty;
        var digits = Math.Clamp(10 - (int)Math.Log10(_frame.Problem.TypicalPrice), 0, 15);
        for (var t = _frame.Hours.From; t < until; t++)
        {
            foreach (var node in _network.Hubs)
            {
                prices.Heat[node][t] =
                    Math.Clamp(Math.Round(_frame.HeatPrice(duals, node, t), digits), -penalty, penalty) + 0.0;
            }

            foreach (var leaf in _network.Leaves)
            {
                prices.Heat[leaf.Node][t] =
                    Math.Clamp(_network.LeafPrice(leaf, t, prices.Heat[leaf.Parent][t]), -penalty, penalty) + 0.0;
            }

            prices.Transfer[t] = _caps[t - _frame.Hours.From] is var cap and not None
                ? Math.Max(0, Math.Round(duals[cap] * _frame.Problem.MoneyUnit, digits))
                : 0;
        }
    }

    private static bool PaysBothWays(Link link) => link.Loss > 0 || link.Cost < 0;

    private void AddLink(int index, int hour)
    {
        var (link, model) = (_frame.Scenario.Links[index], _frame.Model);
        var forward = Way(Role.Flow, link.From, link.To, link.ForwardLimit(hour));
        var reverse = Way(Role.ReverseFlow, link.To, link.From, link.ReverseLimit(hour));
        _flows.Add((index, hour, forward, reverse));
        if (forward == None || reverse == None || !PaysBothWays(link) || _frame.Detail < Detail.Tight)
        {
            return;
        }

        var isForward = model.AddColumn(new(Role.Forward, index, hour), 0, 1, isInteger: true);
        model.AddRow(
            new(Role.Direction, index, hour, 0),
            -link.Capacity,
            0,
            new Sum().Add(forward).Add(isForward, -link.Capacity)
        );
        model.AddRow(
            new(Role.Direction, index, hour, 1),
            0,
            link.ReverseCapacity,
            new Sum().Add(reverse).Add(isForward, link.ReverseCapacity)
        );

        int Way(Role role, int sender, int receiver, double limit)
        {
            if (limit == 0)
            {
                return None;
            }

            var column = model.AddColumn(new(role, index, hour), 0, limit, -_frame.Gain(link.Cost));
            _frame.Supply(sender, hour, column, -1);
            _frame.Supply(receiver, hour, column, 1 - link.Loss);
            if (link.IsTransfer && _caps[^1] != None)
            {
                model.Put(_caps[^1], column, 1);
            }

            return column;
        }
    }
}
