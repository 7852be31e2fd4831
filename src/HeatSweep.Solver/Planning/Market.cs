using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// What surrounds some plants that are being scheduled: the rest of their site, and what each neighbour can send or
/// take. A firm market offers only what the neighbours' running plants can do, so whatever is scheduled against it can
/// be dispatched. A soft one also counts on their tanks and other links, at a price that worsens with the amount.
/// </summary>
internal sealed class Market : ISiteSupply
{
    private readonly Problem _problem;
    private readonly Operation _operation;
    private readonly Site _site;
    private readonly Party _own;
    private readonly Connection[] _connections;
    private readonly SupplyCurve _theirs = new();
    private readonly int _cappedLinks;

    // How steeply a soft market's prices worsen; 0 in a firm one.
    private readonly double _stiffness;

    /// <param name="stiffness">Null for a firm market.</param>
    public Market(Problem problem, Operation operation, Site site, Unit[] scheduled, double? stiffness, double penalty)
    {
        Penalty = penalty;
        var annexes = problem.Annexes.Where(annex => annex.Home.Index == site.Index).ToList();
        (_problem, _operation, _site, _stiffness) = (problem, operation, site, stiffness ?? 0);
        var others = site
            .Units.Concat(annexes.SelectMany(annex => annex.Lent))
            .ExceptBy(scheduled.Select(unit => unit.Index), unit => unit.Index)
            .ToList();
        Group = problem.Scenario.HasGrid ? GroupOf(scheduled, others, annexes) : null;
        _own = PartyOf(
            site,
            others.Where(unit => Group?.Holds(unit) != true),
            site.Tanks.Except(Store.Of(site, problem.Scenario).Tanks),
            []
        );
        _connections =
        [
            .. site
                .Sending.Concat(site.Receiving)
                .Where(way => annexes.TrueForAll(annex => annex.Link != way.LinkIndex))
                .GroupBy(way => way.LinkIndex, ConnectionOf),
        ];
        _cappedLinks = _connections.Count(connection => (connection.Out ?? connection.In)!.IsCapped);
        Taken = new double[FirstPlantOwner + scheduled.Length];
    }

    /// <summary>
    /// By owner, for <see cref="SupplyCurve.Share"/>. <see cref="Fill"/> starts each export at minus its most.
    /// </summary>
    public double[] Taken { get; }

    /// <summary>The owners from here on are free for the plants that are being scheduled.</summary>
    public int FirstPlantOwner => 2 * _connections.Length;

    /// <summary>What a unit of a neighbour's imbalance costs.</summary>
    private double Penalty { get; }

    public GridGroup? Group { get; }

    private bool IsFirm => _stiffness == 0;

    public void Fill(SupplyCurve supply, int hour)
    {
        Array.Clear(Taken);
        FillParty(supply, _own, hour);
        if (Group is { IsScheduled: false })
        {
            Group.Offer(supply, hour, [], _operation.Price[_site.Index][hour], Tuning.PlanningCurves);
        }

        var spare = IsFirm && _cappedLinks > 0 ? SpareTransfer(hour) / _cappedLinks : double.PositiveInfinity;
        for (var index = 0; index < _connections.Length; index++)
        {
            AddTrade(supply, index, hour, spare);
        }
    }

    /// <summary>Gives the operation the flows of an hour, once <see cref="Taken"/> has its shares.</summary>
    public void SetFlows(int hour)
    {
        for (var index = 0; index < _connections.Length; index++)
        {
            var (sending, receiving, _) = _connections[index];
            var gained = Taken[ImportOwner(index)] + Taken[ExportOwner(index)];
            if (sending is not null)
            {
                _operation.Flow[sending.Index][hour] = Math.Max(0, -gained);
            }

            if (receiving is not null)
            {
                _operation.Flow[receiving.Index][hour] = Math.Max(0, gained) / receiving.Delivery(hour);
            }
        }
    }

    private static int ImportOwner(int connection) => 2 * connection;

    private static int ExportOwner(int connection) => 2 * connection + 1;

    /// <summary>A group cannot tell a ramped plant its share, nor mix patterns, so their meters and reserves are priced.</summary>
    private GridGroup? GroupOf(Unit[] scheduled, List<Unit> others, List<Annex> annexes)
    {
        GridMember[] plants =
        [
            .. scheduled
                .Select((unit, place) => new GridMember(unit) { Place = place })
                .Where(plant => !plant.Unit.IsRamped),
            .. from unit in others
            where unit.IsOnGrid && (!unit.HasPatterns || _operation.Moves[unit.Index] is not null)
            select new GridMember(_operation.Units[unit.Index])
            {
                Schedule = _operation.Moves[unit.Index],
                Starts = StartsOf(_problem.Sites[_problem.Map.SiteOf[unit.Plant.Node]], unit),
            },
        ];
        var scope = GridScope.Within(_problem.Scenario, Array.ConvertAll(plants, plant => plant.Unit));
        return GridGroup.Of(_problem.Scenario, scope, plants, _operation.Grid, TariffOf, [.. annexes.Select(SupplyOf)]);
    }

    private AnnexSupply SupplyOf(Annex annex)
    {
        var site = annex.Site;
        var rest = PartyOf(
            site,
            site.Units.Except(annex.Lent),
            site.Tanks,
            [.. site.Sending.Concat(site.Receiving).Where(way => way.LinkIndex != annex.Link)]
        );
        return new(
            annex,
            (supply, hour) => FillParty(supply, rest, hour),
            (way, hour) => PassageOf(way, hour, double.PositiveInfinity, SupplyCurve.NoOwner),
            Penalty
        );
    }

    /// <summary>Any hour that raises the peak is charged for all of that.</summary>
    private Tariff TariffOf(int meter, int hour)
    {
        var tariff = Tariff.Of(_problem.Scenario, meter, hour) with
        {
            Penalty = _problem.Scenario.PowerWeight * _problem.PlanningPenalty,
        };
        return _problem.Scenario.Meters[meter].PeakAt(hour) is { } period
            ? tariff with
            {
                Peak = _problem.Grid.Peaks[meter][hour],
                PeakCharge = period.Charge,
            }
            : tariff;
    }

    private Connection ConnectionOf(int link, IEnumerable<Way> ways)
    {
        var sending = ways.FirstOrDefault(way => way.Sender == _site.Index);
        var receiving = ways.FirstOrDefault(way => way.Receiver == _site.Index);
        var other = _problem.Sites[sending?.Receiver ?? receiving!.Sender];
        Way[] further = [.. other.Sending.Concat(other.Receiving).Where(way => way.LinkIndex != link)];
        return new(sending, receiving, PartyOf(other, other.Units, other.Tanks, further));
    }

    private Party PartyOf(Site site, IEnumerable<Unit> units, IEnumerable<int> tanks, Way[] ways) =>
        new(
            site,
            [.. units.Select(unit => (_operation.Units[unit.Index], StartsOf(site, unit)))],
            [.. tanks.Select(tank => (tank, _problem.Tanks[tank].ChargeLimit, _problem.Tanks[tank].DischargeLimit))],
            ways
        );

    private StartPrices? StartsOf(Site site, Unit unit) =>
        _operation.Moves[unit.Index] is null && !unit.HasPatterns && unit.PaysForSwitching
            ? new(
                _operation.Units[unit.Index],
                _operation.Hours,
                _operation.Price[site.Index],
                _operation.Window.StartsOn(unit)
            )
            : null;

    /// <summary>A party's merit order, with its tanks, ways and mixed patterns where the operation has them.</summary>
    private void FillParty(SupplyCurve supply, Party party, int hour)
    {
        var (operation, site) = (_operation, party.Site);
        var price = operation.Price[site.Index][hour];
        var slack = default(Slack);
        site.Open(supply, hour);
        foreach (var (unit, starts) in party.Units)
        {
            if (operation.Moves[unit.Index] is { } moves)
            {
                unit.Offer(supply, moves[hour], hour, price, Tuning.PlanningCurves);
            }
            else if (unit.HasPatterns)
            {
                slack.Add(
                    operation.MixedHeat[unit.Index][hour],
                    0,
                    _problem.HeatCapacity[unit.Index],
                    Tuning.PatternReadiness
                );
            }
            else
            {
                unit.OfferAnyMove(supply, hour, starts?.OnCost(hour) ?? 0, price, Tuning.PlanningCurves);
            }
        }

        foreach (var (index, charge, discharge) in party.Tanks)
        {
            slack.Add(-operation.Charge[index][hour], -charge, discharge);
        }

        foreach (var way in party.Ways)
        {
            var (flow, limit) = (operation.Flow[way.Index][hour], way.UsefulLimit(hour));
            var share = way.IsCapped ? Tuning.CappedLinkReadiness : 1;
            if (way.Sender == site.Index)
            {
                slack.Add(-flow, -limit, 0, share);
            }
            else
            {
                slack.Add(flow * way.Delivery(hour), 0, limit * way.Delivery(hour), share);
            }
        }

        supply.AddRange(slack.Heat, slack.Heat, 0);
        if (!IsFirm)
        {
            AddLadder(supply, slack, price);
        }
    }

    private void AddLadder(SupplyCurve supply, Slack slack, double price)
    {
        var (more, less) = (slack.More, slack.Less);
        var scale = Math.Min(slack.Scale, _problem.PeakNeed);
        foreach (var (share, premium) in Tuning.MarketLadder)
        {
            var (up, down) = (Math.Min(more, share * scale), Math.Min(less, share * scale));
            supply.AddRange(0, up, price + _stiffness * premium * _problem.TypicalPrice);
            supply.AddRange(-down, 0, price - _stiffness * premium * _problem.TypicalPrice);
            (more, less) = (more - up, less - down);
        }
    }

    private void AddTrade(SupplyCurve supply, int connection, int hour, double spare)
    {
        var (sending, receiving, neighbour) = _connections[connection];
        FillParty(_theirs, neighbour, hour);
        var cheapest = receiving is null
            ? double.PositiveInfinity
            : Trade.AddImports(supply, _theirs, PassageOf(receiving, hour, spare, ImportOwner(connection)), Penalty);
        if (sending is not null)
        {
            // No export earns more than an import costs, or heat would be sent both ways to burn it.
            var passage = PassageOf(sending, hour, spare, ExportOwner(connection));
            Trade.AddExports(supply, _theirs, passage, Penalty, cheapest);
            Taken[passage.Owner] = -passage.Limit;
        }
    }

    /// <param name="spare">How much more than now it may send under the cap.</param>
    private Passage PassageOf(Way way, int hour, double spare, int owner)
    {
        var limit = double.MinNative(way.Limit(hour), _problem.Scales.Ample);
        var allowed = way.IsCapped ? double.MinNative(limit, _operation.Flow[way.Index][hour] + spare) : limit;
        return new(
            allowed,
            way.Delivery(hour),
            way.Toll(IsFirm ? 0 : _operation.CapPrice[hour]) + _problem.Nudge(way.Link),
            owner
        );
    }

    private double SpareTransfer(int hour)
    {
        var spare = _problem.Scenario.TransferCap!.Value[hour];
        foreach (var way in _problem.Ways)
        {
            spare -= way.IsCapped ? _operation.Flow[way.Index][hour] : 0;
        }

        return Math.Max(0, spare);
    }

    /// <summary>A site's parts that are not being scheduled.</summary>
    private sealed record Party(
        Site Site,
        (Unit Unit, StartPrices? Starts)[] Units,
        (int Index, double Charge, double Discharge)[] Tanks,
        Way[] Ways
    );

    private sealed record Connection(Way? Out, Way? In, Party Neighbour);

    /// <summary>The heat that some parts give a site, how much more or less they could, and how readily.</summary>
    private struct Slack
    {
        public double Heat { get; private set; }
        public double More { get; private set; }
        public double Less { get; private set; }
        public double Scale { get; private set; }

        public void Add(double heat, double low, double high, double readiness = 1)
        {
            Heat += heat;
            More += double.MaxNative(0, high - heat);
            Less += double.MaxNative(0, heat - low);
            Scale += readiness * (high - low) / 2;
        }
    }
}
