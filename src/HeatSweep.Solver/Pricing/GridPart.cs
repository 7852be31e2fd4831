using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The meters and reserves in the relaxation: their amounts, and the couplings that tie the plants to them.</summary>
internal sealed class GridPart : IPart
{
    private readonly Relaxation _owner;
    private readonly List<Amount> _amounts = [];
    private readonly List<Coupling> _couplings = [];
    private readonly List<PeakPart> _peaks = [];
    private readonly Coupling[] _meters;
    private readonly Coupling?[] _totals;

    public GridPart(Relaxation owner)
    {
        _owner = owner;
        _meters = [.. Scenario.Meters.Select(AddMeter)];
        _totals = [.. Scenario.Reserves.Select(AddTotal)];
        Ports = [.. owner.Problem.Units.Select(PortsOf)];
    }

    /// <summary>By unit.</summary>
    public Port[][] Ports { get; }

    private Scenario Scenario => _owner.Problem.Scenario;

    private GridLayout Layout => _owner.Problem.Layout.Grid;

    /// <summary>After the plants.</summary>
    public void Step(in Blend blend)
    {
        foreach (var amount in _amounts)
        {
            amount.Step(blend);
        }

        foreach (var coupling in _couplings)
        {
            coupling.Step(blend);
        }

        foreach (var peak in _peaks)
        {
            peak.Step(blend);
        }
    }

    private Row ByHour(Func<int, double> valueAt) =>
        _owner.Rows.New(_owner.Hours.Count, step => valueAt(_owner.Hours.From + step));

    private double Flexibility(double power)
    {
        var scales = _owner.Problem.Scales;
        var heatPerPower = scales.TypicalPowerPrice / scales.TypicalPrice;
        return Math.Max(Tuning.LeastHeat, power) / (_owner.PriceScale * heatPerPower);
    }

    private Coupling NewCoupling(int row, Func<int, double> fixedExcess, Func<int, LoadRange> prices) =>
        new(
            _owner.Tracks[row],
            ByHour(_ => 0),
            ByHour(fixedExcess),
            ByHour(t => prices(t).Low),
            ByHour(t => prices(t).High)
        );

    /// <summary>One that need only not be passed, so its price is never negative.</summary>
    private Coupling AddLimit(int row, Func<int, double> most)
    {
        _couplings.Add(NewCoupling(row, t => -Math.Min(most(t), float.MaxValue / 1e10), _ => new(0, float.MaxValue)));
        return _couplings[^1];
    }

    /// <summary>A side with no limit and no peak needs no amount: the price stops there.</summary>
    private Coupling AddMeter(Meter meter, int index)
    {
        var (lowestLoad, highestLoad) = meter.Load.Range();
        var behind = _owner
            .Problem.Units.Where(unit => unit.Meter == index)
            .ToLookup(unit => unit.Plant is Chp, unit => _owner.Problem.Scales.PowerCapacity[unit.Index]);
        var (drawn, made) = (
            behind[false].Sum() + Math.Max(0, highestLoad),
            behind[true].Sum() + Math.Max(0, -lowestLoad)
        );
        var balance = NewCoupling(Layout.Price + index, t => meter.Load[t], Prices);
        balance.Flexibility = Tuning.LeastFlexibility * Flexibility(drawn + made);
        _couplings.Add(balance);
        List<(Coupling, Row)> buying = [(balance, ByHour(_ => -1))];
        if (meter.Peaks.Count > 0)
        {
            buying.Add((NewCoupling(Layout.PeakPrice + index, _ => 0, _ => default), ByHour(_ => 1)));
            _peaks.Add(new(_owner, index, buying[^1].Item1));
        }

        if (meter.Peaks.Count > 0 || double.IsFinite(meter.BuyMax[0]))
        {
            _amounts.Add(
                new(
                    _owner.Tracks[Layout.Bought + index],
                    ByHour(t => -Scenario.BuyPrice(meter, t)),
                    ByHour(t => meter.BuyMax[t]),
                    Tuning.TradeStep * Flexibility(drawn),
                    buying
                )
            );
        }

        if (double.IsFinite(meter.SellMax[0]))
        {
            _amounts.Add(
                new(
                    _owner.Tracks[Layout.Sold + index],
                    ByHour(t => Scenario.SellPrice(meter, t)),
                    ByHour(t => meter.SellMax[t]),
                    Tuning.TradeStep * Flexibility(made),
                    [(balance, ByHour(_ => 1))]
                )
            );
        }

        return balance;

        LoadRange Prices(int hour) =>
            Tariff.Of(Scenario, index, hour).Prices.Widened(0, meter.PeakAt(hour)?.Charge ?? 0);
    }

    /// <summary>One plant keeps a max by itself.</summary>
    private Coupling? AddTotal(Reserve reserve, int index) =>
        reserve.Plants.Count > 1 && double.IsFinite(reserve.Max[0])
            ? AddLimit(Layout.Levy + index, t => reserve.Max[t])
            : null;

    private Port[] PortsOf(Unit unit)
    {
        var flexibility = Tuning.ShareStep * Flexibility(_owner.Problem.Scales.PowerCapacity[unit.Index]);
        var rooms = new Port?[GridLayout.RoomsOfPlant];
        for (var own = 0; own < unit.Reserves.Length; own++)
        {
            AddHoldings(unit, own, Room);
        }

        return
        [
            .. unit.Meter is { } meter
                ? [new Port(_meters[meter], (use, _) => -use.Power, flexibility)]
                : Array.Empty<Port>(),
            .. rooms.OfType<Port>(),
        ];

        // A room is made when it is first needed.
        Coupling Room(int place, Func<GridUse, int, double> room) =>
            (
                rooms[place] ??= new(
                    AddLimit(Layout.Rooms[unit.Index] + place, _ => 0),
                    (use, hour) => -room(use, hour),
                    flexibility
                )
            ).Coupling;
    }

    /// <summary>
    /// A mixture of loads stands for the load between them, but one of patterns does not. So a pattern offers only the room that it
    /// could use by itself: no more than fills its reserves, nor than goes with its room on the other side.
    /// </summary>
    private double UsefulRoom(Unit unit, GridUse use, int hour, bool isAbove)
    {
        var (room, other) = isAbove ? (use.Above, use.Below) : (use.Below, use.Above);
        var useful = unit.HasPatterns ? 0 : room;
        foreach (var index in unit.HasPatterns ? unit.Reserves : [])
        {
            var reserve = Scenario.Reserves[index];
            var share = isAbove ? reserve.ShareAbove(hour) : 1 - reserve.ShareAbove(hour);
            var most = Math.Min(
                Math.Min(reserve.Max[hour], unit.Plant.ReserveMax[hour]),
                share < 1 ? other / (1 - share) : room
            );
            useful += share * most;
        }

        return Math.Min(Math.Min(room, useful), _owner.Problem.Scales.PowerCapacity[unit.Index]);
    }

    /// <param name="room">By its place among the plant's, and how much of it an hour leaves.</param>
    private void AddHoldings(Unit unit, int own, Func<int, Func<GridUse, int, double>, Coupling> room)
    {
        var (reserve, plant, power) = (
            Scenario.Reserves[unit.Reserves[own]],
            unit.Plant,
            _owner.Problem.Scales.PowerCapacity[unit.Index]
        );
        var isSteady = reserve.Activation.IsZero;
        List<(Coupling, Row)> shared = _totals[unit.Reserves[own]] is { } total ? [(total, ByHour(_ => 1))] : [];
        List<(Coupling, Row)> running = [.. shared];
        if (reserve.IsUp || !isSteady)
        {
            running.Add((room(0, (use, t) => UsefulRoom(unit, use, t, isAbove: true)), ByHour(reserve.ShareAbove)));
        }

        if (!reserve.IsUp || !isSteady)
        {
            running.Add(
                (room(1, (use, t) => UsefulRoom(unit, use, t, isAbove: false)), ByHour(t => 1 - reserve.ShareAbove(t)))
            );
        }

        if (plant.ReserveMax.Range().Lowest < power)
        {
            running.Add(
                (room(reserve.IsUp ? 2 : 3, (use, t) => use.On * Math.Min(plant.ReserveMax[t], power)), ByHour(_ => 1))
            );
        }

        Add(0, isOn: true, running);
        if (reserve.AllowsStandby && plant is Chp)
        {
            Add(1, isOn: false, [.. shared, (room(4, (use, _) => Math.Min(use.Standby, power)), ByHour(_ => 1))]);
        }

        void Add(int place, bool isOn, List<(Coupling, Row)> uses) =>
            _amounts.Add(
                new(
                    _owner.Tracks[Layout.Held[unit.Index] + 2 * own + place],
                    ByHour(t => reserve.Pay(t, isOn)),
                    ByHour(t => reserve.Max[t]),
                    Tuning.TradeStep * Flexibility(Math.Min(power, reserve.Max.Range().Highest)),
                    uses
                )
            );
    }
}
