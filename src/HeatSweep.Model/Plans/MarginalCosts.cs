namespace HeatSweep.Model;

/// <summary>
/// What one more unit of demand would cost at each node and hour, with every schedule held as planned. It is the
/// cheapest way to that place from a plant with room, through links and tanks with room, forward or back in time.
/// That is exact for the best dispatch. In a plan a little short of it, one slack hour would set the cost for months.
/// Where that shows, the search starts again, and prefers heat from hours near by.
/// </summary>
internal sealed class MarginalCosts
{
    // Less room than this share of the verifier's tolerance is none, and a plant's slope is taken over such a step.
    private const double RoomShare = 0.01;
    private const double Improvement = 1e-9;
    private const int Nowhere = -1;

    // A place is seldom improved twice. This ends the search where a plan is far from its best.
    private const int MostSpreads = 20;

    // In typical prices: what an hour's distance counts for, and how far a plant may be from its best load unnoticed.
    private const double Friction = 0.02;

    private readonly SiteMap _map;
    private readonly Plan _plan;
    private readonly Prices _prices;
    private readonly int _hours;
    private readonly double _room;
    private readonly double[] _transfer;

    // By place: each site's hours, and then each tank's.
    private readonly double[] _costs;
    private readonly int[] _cameFrom;
    private readonly byte[] _spreads;
    private readonly bool _prefersNear;
    private readonly double _friction;

    // By place: what ways to it are compared by. It is the cost, unless near hours are preferred.
    private readonly double[] _ranks;
    private readonly PriorityQueue<int, double> _waiting = new();
    private bool _hasRing;

    private MarginalCosts(Scenario scenario, Solution solution, bool prefersNear)
    {
        (_plan, _prices, _hours) = (solution.Plan, solution.Prices, scenario.Horizon.Count);
        (_map, _transfer) = (
            new SiteMap(scenario).Under(_prices.Limits).Under(GridMargins.Of(scenario, solution)),
            _plan.Transfer(scenario)
        );
        var places = (_map.Sites.Length + scenario.Tanks.Count) * _hours;
        (_costs, _cameFrom, _spreads) = (new double[places], new int[places], new byte[places]);
        Array.Fill(_costs, scenario.ImbalancePenalty);
        Array.Fill(_cameFrom, Nowhere);
        (_prefersNear, _ranks, _room) = (prefersNear, [.. _costs], RoomShare * new Tolerances(scenario).Heat);
        _friction = Friction * _prices.Heat.Average(node => node.Select(Math.Abs).Order().ElementAt(_hours / 2));
    }

    private Scenario Scenario => _map.Scenario;

    /// <summary>By node and hour. A limit, or the transfer cap, counts at its price.</summary>
    public static double[][] Of(Scenario scenario, Solution solution)
    {
        var search = new MarginalCosts(scenario, solution, prefersNear: false);
        search.Run();
        if (search._hasRing || search._map.Sites.Any(search.CouldGiveWay))
        {
            search = new(scenario, solution, prefersNear: true);
            search.Run();
        }

        return
        [
            .. search._map.SiteOf.Select(site =>
                search._costs[search.SitePlace(site, 0)..search.SitePlace(site + 1, 0)]
            ),
        ];
    }

    /// <summary>
    /// Whether a ramp ties two hours of the plan together. Heat in one hour may then change what another needs, which
    /// the search leaves out.
    /// </summary>
    public static bool MeetsRamp(Scenario scenario, Plan plan)
    {
        var tolerances = new Tolerances(scenario);
        return scenario.Plants.Index().Any(own => own.Item.HasRamps && IsTied(own.Item, own.Index));

        bool IsTied(Plant plant, int index)
        {
            var (modes, loads, tolerance) = (plan.ModesOf(index), plan.LoadsOf(index), tolerances.OfLoad(plant));
            return plant is not Chp { HasPatterns: true }
                && Enumerable
                    .Range(1, modes.Length - 1)
                    .Where(t => modes[t - 1] != Chp.Off && modes[t] != Chp.Off)
                    .Select(t => loads[t] - loads[t - 1])
                    .Any(rise => rise >= plant.RampUp - tolerance || -rise >= plant.RampDown - tolerance);
        }
    }

    private int SitePlace(int site, int hour) => site * _hours + hour;

    private int TankPlace(int tank, int hour) => SitePlace(_map.Sites.Length + tank, hour);

    private bool IsTank(int place) => place >= TankPlace(0, 0);

    private void Run()
    {
        Array.ForEach(_map.Sites, OfferOwn);
        OfferLastLevels();
        SpreadAll();
    }

    private void OfferOwn(Site site)
    {
        for (var t = 0; t < _hours; t++)
        {
            var cost = _plan.Surplus[site.Node][t] > _room ? -Scenario.ImbalancePenalty : double.PositiveInfinity;
            foreach (var cooler in site.Coolers)
            {
                cost = _plan.Dump[cooler.Node][t] > _room ? Math.Min(cost, 0 - cooler.Cost) : cost;
            }

            foreach (var unit in site.Units)
            {
                cost = Math.Min(cost, Slope(unit, t, 2 * _room) ?? cost);
            }

            Offer(Nowhere, SitePlace(site.Index, t), cost);
        }
    }

    /// <summary>Heat that a tank ends with beyond its target is free.</summary>
    private void OfferLastLevels()
    {
        foreach (var (k, tank) in Scenario.Tanks.Index())
        {
            if (!tank.IsCyclic && _plan.Level[k][^1] > Math.Max(tank.Min, tank.Target) + _room)
            {
                Offer(Nowhere, TankPlace(k, _hours - 1), 0);
            }
        }
    }

    /// <summary>Whether a plant there would save more by making less than other heat would cost.</summary>
    private bool CouldGiveWay(Site site) =>
        site.Units.Any(unit =>
            Scenario
                .Horizon.All.Each()
                .Any(t => Slope(unit, t, -2 * _room) > _costs[SitePlace(site.Index, t)] + _friction)
        );

    /// <summary>
    /// What a step in a plant's heat costs for each unit; null if it has no room for it. A plant that can follow any
    /// demand from zero has no schedule to hold, so it counts even while off.
    /// </summary>
    private double? Slope(Unit unit, int hour, double step)
    {
        var duty = _plan.DutyOf(unit.Index, hour);
        var move = unit.IsFlexible
            ? 1
            : unit.MoveOf(_plan.ModesOf(unit.Index)[hour], duty.Load, double.PositiveInfinity);
        if (move <= Move.Off || !unit.Allows(move, hour))
        {
            return null;
        }

        var loads = unit.Loads(move, hour)
            .Within(unit.Plant.HasRamps ? RampRoom(unit, hour) : LoadRange.Any, double.MaxValue);
        var curve = unit.Curve(move, hour) with { Min = loads.Low, Max = loads.High };
        var heat = curve.At(duty).Heat;
        var (now, then) = (WithReserves(curve.DutyFor(heat)), WithReserves(curve.DutyFor(heat + step)));
        return Math.Abs(then.Heat - now.Heat) > _room ? now.PriceTo(then) : null;

        Output WithReserves(Duty own) =>
            new(curve.At(own).Heat, curve.At(own).Margin + unit.ReserveGain(move, hour, own.Load));
    }

    /// <summary>What its ramps leave an hour, with the hours on each side as they are.</summary>
    private LoadRange RampRoom(Unit unit, int hour)
    {
        var (plant, modes, loads) = (unit.Plant, _plan.ModesOf(unit.Index), _plan.LoadsOf(unit.Index));
        var fromBefore =
            !_plan.WasOn(plant, unit.Index, hour) ? new(0, plant.StartMax)
            : (hour > 0 ? loads[hour - 1] : plant.InitialLoad) is { } before
                ? LoadRange.Only(before).Widened(plant.RampDown, plant.RampUp)
            : LoadRange.Any;
        var toAfter =
            hour + 1 == _hours ? LoadRange.Any
            : modes[hour + 1] == Chp.Off ? new(0, plant.StopMax)
            : LoadRange.Only(loads[hour + 1]).Widened(plant.RampUp, plant.RampDown);
        return fromBefore.Within(toAfter, double.MaxValue);
    }

    private void SpreadAll()
    {
        while (!_hasRing && _waiting.TryDequeue(out var place, out var rank))
        {
            if (rank == _ranks[place])
            {
                var cost = _costs[place];
                _spreads[place]++;
                var (owner, hour) = Math.DivRem(place, _hours);
                if (owner < _map.Sites.Length)
                {
                    SpreadFromSite(_map.Sites[owner], hour, cost);
                }
                else
                {
                    SpreadFromTank(owner - _map.Sites.Length, hour, cost);
                }
            }
        }
    }

    private void SpreadFromSite(Site site, int hour, double cost)
    {
        var place = SitePlace(site.Index, hour);
        var capPrice = _transfer[hour] > Scenario.TransferCap?[hour] - _room ? _prices.Transfer[hour] : 0;
        foreach (var way in site.Sending)
        {
            var sent = (way.IsReverse ? -1 : 1) * _plan.Flow[way.LinkIndex][hour];
            if (sent > -_room && sent < way.Limit(hour) - _room)
            {
                Offer(place, SitePlace(way.Receiver, hour), (cost + way.Toll(capPrice)) / way.Delivery(hour));
            }
        }

        foreach (var way in site.Receiving)
        {
            if (way.Sent(_plan, hour) > _room)
            {
                Offer(place, SitePlace(way.Sender, hour), cost * way.Delivery(hour) - way.Toll(capPrice));
            }
        }

        foreach (var index in site.Tanks)
        {
            var (tank, charge) = (Scenario.Tanks[index], _plan.Charge(Scenario, index, hour));
            if (charge < tank.ChargeLimit - _room)
            {
                Offer(
                    place,
                    TankPlace(index, hour),
                    charge < -_room ? cost * tank.DischargeEfficiency : (cost + tank.Cost) / tank.ChargeEfficiency
                );
            }
        }
    }

    private void SpreadFromTank(int index, int hour, double cost)
    {
        var (tank, place, charge) = (
            Scenario.Tanks[index],
            TankPlace(index, hour),
            _plan.Charge(Scenario, index, hour)
        );
        if (charge > _room - tank.DischargeLimit)
        {
            var atNode = charge > _room ? cost * tank.ChargeEfficiency - tank.Cost : cost / tank.DischargeEfficiency;
            Offer(place, SitePlace(_map.SiteOf[tank.Node], hour), atNode);
        }

        if ((hour + 1 < _hours || tank.IsCyclic) && _plan.Level[index][hour] < tank.MaxAt(hour) - _room)
        {
            Offer(place, TankPlace(index, (hour + 1) % _hours), cost / tank.Retention);
        }

        if ((hour > 0 || tank.IsCyclic) && _plan.LevelBefore(Scenario, index, hour) > tank.Min + _room)
        {
            Offer(place, TankPlace(index, (hour + _hours - 1) % _hours), cost * tank.Retention);
        }
    }

    private void Offer(int from, int to, double cost)
    {
        var rank =
            !_prefersNear || from == Nowhere
                ? cost
                : _ranks[from] + Math.Max(0, cost - _costs[from]) + (IsTank(from) && IsTank(to) ? _friction : 0);
        if (_spreads[to] == MostSpreads || !(rank < _ranks[to] - Improvement * Math.Abs(rank)))
        {
            return;
        }

        if (_spreads[to] > 0 && Passes(from, to))
        {
            _hasRing = true;
            return;
        }

        (_costs[to], _ranks[to], _cameFrom[to]) = (cost, rank, from);
        _waiting.Enqueue(to, rank);
    }

    private bool Passes(int end, int place)
    {
        while (end != Nowhere && end != place)
        {
            end = _cameFrom[end];
        }

        return end == place;
    }
}
