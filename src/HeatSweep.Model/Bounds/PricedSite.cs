namespace HeatSweep.Model;

/// <summary>
/// A site as the site bound sees it. Its links trade at the certificate's prices, but for those to its satellites,
/// which are balanced with it. What the programme does not follow is relaxed: a plant may mix its moves, and a plant
/// with patterns, or a tank outside the store, trades like a link.
/// </summary>
internal sealed class PricedSite : ISiteSupply
{
    private readonly Scenario _scenario;
    private readonly Site _site;
    private readonly Prices _prices;
    private readonly SiteCertificate _certificate;
    private readonly Way[] _priced;
    private readonly Satellite[] _satellites;
    private readonly PricedSite[] _annexes;
    private readonly (Unit Unit, StartPrices Starts)[] _mixing;
    private readonly Unit[] _tradingPlants;
    private readonly int[] _tradingTanks;
    private readonly SupplyCurve _theirs = new();
    private readonly double[] _taken;

    public PricedSite(Piece piece, Scenario scenario, BoundPrices given, SiteCertificate certificate, Hours hours)
    {
        var (prices, grid) = given;
        (_scenario, _site, _prices, _certificate) = (scenario, piece.Site, prices, certificate);
        _satellites =
        [
            .. piece.Satellites.Select(satellite => new Satellite(
                new(satellite, scenario, given, certificate, hours),
                Array.Find(_site.Sending, way => way.LinkIndex == satellite.Link),
                Array.Find(_site.Receiving, way => way.LinkIndex == satellite.Link)
            )),
        ];
        _annexes = [.. piece.Annexes.Select(annex => new PricedSite(annex.Piece, scenario, given, certificate, hours))];
        var inner = piece
            .Satellites.Concat(piece.Annexes.Select(annex => annex.Piece))
            .Select(part => part.Link)
            .Append(piece.Link)
            .ToList();
        _priced = [.. _site.Sending.Concat(_site.Receiving).Where(way => !inner.Contains(way.LinkIndex))];
        _taken = new double[_priced.Length + 2 * _satellites.Length];

        var own = _site.Units.Except(piece.Lent).Concat(piece.Annexes.SelectMany(annex => annex.Annex.Lent));
        var relaxed = own.Except(piece.Scheduled).ToLookup(unit => unit.HasPatterns);
        _mixing =
        [
            .. relaxed[false]
                .Select(unit =>
                    (unit, new StartPrices(unit, hours, new(prices.Heat[unit.Plant.Node]), unit.Plant.StartsOn))
                ),
        ];
        GridMember[] members =
        [
            .. piece.Scheduled.Select((unit, place) => new GridMember(unit) { Place = place }),
            .. _mixing.Select(plant => new GridMember(plant.Unit) { Starts = plant.Starts }),
        ];
        AnnexSupply[] annexes =
        [
            .. piece.Annexes.Zip(_annexes, (annex, rest) =>
                new AnnexSupply(
                    annex.Annex,
                    rest.Fill,
                    (way, hour) => PassageOf(way, hour, SupplyCurve.NoOwner),
                    Penalty
                )
            ),
        ];
        Group = GridGroup.Of(
            scenario,
            piece.Scope,
            members,
            grid,
            (meter, hour) => given.TariffOf(scenario, meter, hour),
            annexes
        );
        _tradingPlants = [.. relaxed[true]];
        _tradingTanks = [.. _site.Tanks.Except(piece.Store.Tanks)];
    }

    public GridGroup? Group { get; }

    private double Penalty => _scenario.ImbalancePenalty;

    public void Fill(SupplyCurve supply, int hour)
    {
        _site.Open(supply, hour);
        AddPricedWays(supply, hour);
        AddSatellites(supply, hour);
        AddRelaxedParts(supply, hour);
    }

    /// <summary>The most that the relaxed parts can earn over the horizon, beside what the programme counts.</summary>
    public double EarnedApart() =>
        _mixing.Sum(plant => plant.Starts.Refund)
        + _tradingPlants.Sum(unit => unit.BestAt(new(_prices.Heat[_site.Node])))
        + _tradingTanks.Sum(tank =>
            LevelValue.BestAt(
                _scenario.Tanks[tank],
                _scenario.Horizon.All,
                new(_certificate.Tanks[tank]),
                _prices.Cycles[tank]
            )
        )
        + _satellites.Sum(satellite => satellite.Site.EarnedApart())
        + _annexes.Sum(annex => annex.EarnedApart());

    /// <summary>
    /// Adds what is asked of each priced way, and takes off what is offered to it, when an hour must net some heat.
    /// </summary>
    /// <param name="excess">By way.</param>
    public void AddTrades(SupplyCurve supply, int hour, double net, Hourly<double>[] excess)
    {
        Array.Clear(_taken);
        supply.Share(net, Penalty, _taken);
        for (var owner = 0; owner < _priced.Length; owner++)
        {
            var way = _priced[owner];
            excess[way.Index][hour] +=
                way.Sender == _site.Index ? _taken[owner] - way.UsefulLimit(hour) : _taken[owner] / way.Delivery(hour);
        }

        for (var index = 0; index < _satellites.Length; index++)
        {
            var (satellite, sending, receiving) = _satellites[index];
            var brought = receiving is null ? 0 : _taken[ImportOwner(index)] / receiving.Delivery(hour);
            var given = sending is null
                ? 0
                : (sending.Limit(hour) - _taken[ImportOwner(index) + 1]) * sending.Delivery(hour);
            satellite.Fill(_theirs, hour);
            satellite.AddTrades(_theirs, hour, brought - given, excess);
        }
    }

    private int ImportOwner(int satellite) => _priced.Length + 2 * satellite;

    private void AddPricedWays(SupplyCurve supply, int hour)
    {
        for (var owner = 0; owner < _priced.Length; owner++)
        {
            var way = _priced[owner];
            var (price, toll, useful) = (
                _certificate.PriceOf(way)[hour],
                way.Toll(_prices.Transfer[hour]),
                way.UsefulLimit(hour)
            );
            if (way.Receiver == _site.Index)
            {
                supply.AddRange(0, useful * way.Delivery(hour), (price + toll) / way.Delivery(hour), owner);
            }
            else
            {
                // What is sent beyond the useful can only be surplus at the other end, and the sender answers for it.
                supply.AddRange(-useful, 0, price, owner);
                supply.AddRange(useful - way.Limit(hour), 0, -Penalty * way.Delivery(hour) - toll);
            }
        }
    }

    private void AddSatellites(SupplyCurve supply, int hour)
    {
        for (var index = 0; index < _satellites.Length; index++)
        {
            var (satellite, sending, receiving) = _satellites[index];
            satellite.Fill(_theirs, hour);
            supply.AddGainOf(_theirs, Penalty);
            if (receiving is not null)
            {
                Trade.AddImports(supply, _theirs, PassageOf(receiving, hour, ImportOwner(index)), Penalty);
            }

            if (sending is not null)
            {
                Trade.AddExports(
                    supply,
                    _theirs,
                    PassageOf(sending, hour, ImportOwner(index) + 1),
                    Penalty,
                    double.PositiveInfinity
                );
            }
        }
    }

    private Passage PassageOf(Way way, int hour, int owner) =>
        new(way.Limit(hour), way.Delivery(hour), way.Toll(_prices.Transfer[hour]), owner);

    private void AddRelaxedParts(SupplyCurve supply, int hour)
    {
        var heatPrice = _prices.Heat[_site.Node][hour];
        var drawing = new Drawing(_certificate.Detail.Pieces, IsOutside: true);
        foreach (var (unit, starts) in _mixing)
        {
            if (Group?.Holds(unit) != true)
            {
                unit.OfferAnyMove(supply, hour, starts.OnCost(hour), heatPrice, drawing);
            }
        }

        if (Group is { IsScheduled: false })
        {
            Group.Offer(supply, hour, [], heatPrice, drawing);
        }

        foreach (var unit in _tradingPlants)
        {
            supply.AddRange(unit.LeastHeat, unit.MostHeat, heatPrice);
        }

        foreach (var index in _tradingTanks)
        {
            var tank = _scenario.Tanks[index];
            supply.AddRange(-tank.ChargeLimit, tank.DischargeLimit, _certificate.Tanks[index][hour]);
        }
    }

    private sealed record Satellite(PricedSite Site, Way? Out, Way? In);
}
