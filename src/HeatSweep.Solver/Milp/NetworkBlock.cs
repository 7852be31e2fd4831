using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Links, the transfer cap (28), dumping, shortfall and surplus.</summary>
internal sealed class NetworkBlock
{
    private readonly Frame _frame;

    // By hour, and then by way or by site. A site's columns are its shortfall, its surplus and its coolers.
    private readonly List<int[]> _flows = [];
    private readonly List<int[]> _sites = [];

    public NetworkBlock(Frame frame)
    {
        _frame = frame;
        foreach (var t in frame.Hours.Each())
        {
            _flows.Add([.. Problem.Ways.Select(way => AddWay(way, t))]);
            AddDirections(t);
            AddCap(t);
            _sites.Add([.. Problem.Sites.Select(site => AddSite(site, t))]);
        }
    }

    /// <summary>The columns of transfer links that cost nothing.</summary>
    public IEnumerable<int> FreeTransfer =>
        _flows.SelectMany(flows =>
            Problem.Ways.Where(way => way.Link is { IsTransfer: true, Cost: 0 }).Select(way => flows[way.Index])
        );

    /// <summary>The columns of which a plan may use only one.</summary>
    public IEnumerable<(int Forward, int Reverse)> TwoWay =>
        _flows.SelectMany(
            _ => Problem.TwoWayLinks,
            (flows, link) => (flows[link.Forward.Index], flows[link.Reverse.Index])
        );

    private Problem Problem => _frame.Problem;
    private LinearModel Model => _frame.Model;

    /// <summary>
    /// Among equal plans, prefers the one that sends least. It also keeps a shortfall at the node that lacks the heat.
    /// </summary>
    public void Nudge(Simplex lp)
    {
        foreach (var (flows, way) in _flows.SelectMany(_ => Problem.Ways, (flows, way) => (flows, way)))
        {
            lp.Gain[flows[way.Index]] -= _frame.Gain(Problem.Nudge(way.Link));
        }
    }

    public void Write(double[] values, PlanWriter writer)
    {
        foreach (var t in _frame.Hours.Each())
        {
            writer.ClearFlows(t);
            Array.ForEach(Problem.Ways, way => writer.AddFlow(way, t, values[_flows[t][way.Index]]));
            foreach (var (site, first) in Problem.Sites.Zip(_sites[t]))
            {
                writer.SetSite(
                    site,
                    t,
                    values[first],
                    values[first + 1],
                    values.AsSpan(first + 2, site.Coolers.Length)
                );
            }
        }
    }

    private int AddWay(Way way, int hour)
    {
        var limit = way.IsReverse ? way.Link.ReverseLimit(hour) : way.Link.ForwardLimit(hour);
        var column = Model.AddColumn(
            new(way.IsReverse ? Role.ReverseFlow : Role.Flow, way.LinkIndex, hour),
            0,
            limit,
            -_frame.Gain(way.Link.Cost)
        );
        Model.Put(_frame.Balance(way.Sender, hour), column, -1);
        Model.Put(_frame.Balance(way.Receiver, hour), column, way.Delivery(hour));
        return column;
    }

    /// <summary>A link needs a choice of direction only where running both ways at once could pay.</summary>
    private void AddDirections(int hour)
    {
        foreach (var (forward, reverse) in Problem.TwoWayLinks)
        {
            var (index, link) = (forward.LinkIndex, forward.Link);
            var (most, mostBack) = (_frame.BigM(link.Capacity[hour]), _frame.BigM(link.ReverseCapacity[hour]));
            _frame.NoteSwitch(_flows[hour][forward.Index], link.Capacity[hour]);
            _frame.NoteSwitch(_flows[hour][reverse.Index], link.ReverseCapacity[hour]);
            var isForward = Model.AddColumn(new(Role.Forward, index, hour), 0, 1, isInteger: true);
            Model.AddRow(
                new(Role.Direction, index, hour, 0),
                -most,
                0,
                new Sum().Add(_flows[hour][forward.Index]).Add(isForward, -most)
            );
            Model.AddRow(
                new(Role.Direction, index, hour, 1),
                0,
                mostBack,
                new Sum().Add(_flows[hour][reverse.Index]).Add(isForward, mostBack)
            );
        }
    }

    private void AddCap(int hour)
    {
        if (_frame.Scenario.TransferCap is { } cap)
        {
            Model.AddRow(
                new(Role.Cap, 0, hour),
                0,
                cap[hour],
                Sum.Of(_flows[hour].Where((_, way) => Problem.Ways[way].IsCapped))
            );
        }
    }

    private int AddSite(Site site, int hour)
    {
        var (first, penalty) = (Model.Columns.Count, _frame.Scenario.ImbalancePenalty);
        Add(Role.Shortfall, site.Node, double.PositiveInfinity, penalty, 1);
        Add(Role.Surplus, site.Node, double.PositiveInfinity, penalty, -1);
        Array.ForEach(site.Coolers, cooler => Add(Role.Dump, cooler.Node, cooler.Limit(hour), cooler.Cost, -1));
        return first;

        void Add(Role role, int node, double most, double cost, double heat) =>
            _frame.Supply(node, hour, Model.AddColumn(new(role, node, hour), 0, most, -_frame.Gain(cost)), heat);
    }
}
