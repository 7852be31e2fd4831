using System.Runtime.InteropServices;

namespace HeatSweep.Model;

/// <summary>A plant of a <see cref="GridGroup"/>. With no place and no schedule, it may mix its moves.</summary>
internal sealed record GridMember(Unit Unit)
{
    /// <summary>Its place among the plants that are being scheduled.</summary>
    public int? Place { get; init; }

    public Hourly<int>? Schedule { get; init; }

    public StartPrices? Starts { get; init; }
}

/// <summary>
/// The plants of a site that share a meter or a reserve, as one offer to its merit order. One price for an hour would be
/// loose where an engine's start turns buying into selling, so each joint move gets the exact offer. It is for one thread.
/// </summary>
internal sealed class GridGroup
{
    /// <summary>In place of a move: any mixture of them.</summary>
    public const int AnyMove = -1;

    private readonly Scenario _scenario;
    private readonly GridScope _scope;
    private readonly GridMember[] _members;
    private readonly GridPrices _prices;
    private readonly Func<int, int, Tariff> _tariffOf;
    private readonly AnnexSupply[] _annexes;
    private readonly GroupLp _lp;

    // By member: its annex, if it is lent.
    private readonly AnnexSupply?[] _annexOf;
    private readonly int[] _moves;

    // By meter of the scope.
    private readonly Tariff[] _tariffs;
    private readonly double[] _powerPrices;

    // This hour's offers that took an LP, each after the moves that it is for.
    private readonly List<int> _knownMoves = [];
    private readonly List<Range> _known = [];
    private readonly List<Output> _corners = [];
    private int _hour = -1;

    private GridGroup(
        Scenario scenario,
        GridScope scope,
        IEnumerable<GridMember> members,
        GridPrices prices,
        Func<int, int, Tariff> tariffOf,
        AnnexSupply[] annexes
    )
    {
        (_scenario, _scope, _prices, _tariffOf) = (scenario, scope, prices, tariffOf);
        _members = [.. members.Select(member => member with { Unit = member.Unit.WithoutLevies(scope.Reserves) })];
        (_tariffs, _powerPrices) = (new Tariff[scope.Meters.Length], new double[scope.Meters.Length]);
        (_moves, _lp) = (new int[_members.Length], new(scenario, scope, _members, annexes));
        (_annexes, _annexOf) = (
            annexes,
            Array.ConvertAll(_members, member => Array.Find(annexes, annex => annex.Lends(member.Unit)))
        );
        IsScheduled = Array.Exists(_members, member => member.Place is not null);
    }

    /// <summary>Its offer depends on the plants that are being scheduled.</summary>
    public bool IsScheduled { get; }

    /// <summary>Null if there is nothing to keep together.</summary>
    /// <param name="plants">Those in the scope join it, and those that an annex lends.</param>
    /// <param name="prices">Those that the plants have.</param>
    /// <param name="tariffOf">By meter and hour.</param>
    public static GridGroup? Of(
        Scenario scenario,
        GridScope scope,
        IEnumerable<GridMember> plants,
        GridPrices prices,
        Func<int, int, Tariff> tariffOf,
        AnnexSupply[] annexes
    ) =>
        scope is { Meters: [], Reserves: [] } && annexes is []
            ? null
            : new(
                scenario,
                scope,
                plants.Where(plant => scope.Holds(plant.Unit) || annexes.Any(annex => annex.Lends(plant.Unit))),
                prices,
                tariffOf,
                annexes
            );

    public bool Holds(Unit unit)
    {
        foreach (var member in _members)
        {
            if (member.Unit.Index == unit.Index)
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="scheduled">The moves of the plants that are being scheduled.</param>
    public void Offer(SupplyCurve supply, int hour, ReadOnlySpan<int> scheduled, double heatPrice, Drawing drawing)
    {
        MoveTo(hour);
        for (var index = 0; index < _members.Length; index++)
        {
            _moves[index] = _members[index].Place is { } place
                ? scheduled[place]
                : _members[index].Schedule?[hour] ?? AnyMove;
        }

        if (!CanFillReserve() && TryOnePrice() is { } money)
        {
            OfferApart(supply, money, heatPrice, drawing);
        }
        else if (Solve(drawing) is { IsEmpty: false } corners)
        {
            supply.AddHull(corners);
        }
        else
        {
            OfferApart(supply, TakeGivenPrices(), heatPrice, drawing);
        }
    }

    private void MoveTo(int hour)
    {
        if (hour != _hour)
        {
            _hour = hour;
            _knownMoves.Clear();
            _known.Clear();
            _corners.Clear();
            foreach (var annex in _annexes)
            {
                annex.MoveTo(hour);
            }

            for (var own = 0; own < _tariffs.Length; own++)
            {
                _tariffs[own] = _tariffOf(_scope.Meters[own], hour);
            }
        }
    }

    /// <summary>Each plant keeps a reserve's max by itself, so it takes two to pass it.</summary>
    private bool CanFillReserve()
    {
        foreach (var index in _scope.Reserves)
        {
            var (reserve, holders) = (_scenario.Reserves[index], 0);
            for (var member = 0; member < _members.Length; member++)
            {
                holders +=
                    (_moves[member] != Move.Off || reserve.AllowsStandby)
                    && _members[member].Unit.Reserves.Contains(index)
                        ? 1
                        : 0;
            }

            var pay = Math.Max(reserve.Pay(_hour, isOn: true), reserve.Price[_hour]);
            if (holders > 1 && pay > 0 && reserve.Max[_hour] is > 0 and < double.PositiveInfinity)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>If each meter has one price whatever the loads, takes those, and returns the money that they leave out.</summary>
    private double? TryOnePrice()
    {
        var money = 0.0;
        for (var own = 0; own < _tariffs.Length; own++)
        {
            var (tariff, range) = (_tariffs[own], PowerAt(_scope.Meters[own]));
            if (tariff.HasKinkIn(range))
            {
                return null;
            }

            var middle = (range.Low + range.High) / 2;
            _powerPrices[own] = tariff.PriceAt(middle);
            money += tariff.Money(middle) - _powerPrices[own] * middle;
        }

        return money;
    }

    /// <summary>Any price for a meter overstates what the plants can earn, so it will do where the LP fails.</summary>
    private double TakeGivenPrices()
    {
        var money = 0.0;
        for (var own = 0; own < _tariffs.Length; own++)
        {
            _powerPrices[own] = _tariffs[own].Prices.Nearest(_prices.Power[_scope.Meters[own]][_hour]);
            money += _tariffs[own].BestAt(_powerPrices[own]);
        }

        return money;
    }

    private LoadRange PowerAt(int meter)
    {
        var (low, high) = (0.0, 0.0);
        for (var index = 0; index < _members.Length; index++)
        {
            var unit = _members[index].Unit;
            var range =
                unit.Meter != meter ? default
                : _moves[index] == AnyMove ? unit.GridPower(_hour)
                : unit.GridPowerIn(_moves[index], _hour);
            (low, high) = (low + range.Low, high + range.High);
        }

        return new(low, high);
    }

    private void OfferApart(SupplyCurve supply, double money, double heatPrice, Drawing drawing)
    {
        supply.AddCost(-money);
        OfferPlants(supply, null, heatPrice, drawing);
        foreach (var annex in _annexes)
        {
            OfferPlants(annex.Open(), annex, heatPrice, drawing);
            annex.TradeWith(supply);
        }
    }

    /// <param name="annex">Null for the home's own.</param>
    private void OfferPlants(SupplyCurve supply, AnnexSupply? annex, double heatPrice, Drawing drawing)
    {
        for (var index = 0; index < _members.Length; index++)
        {
            if (_annexOf[index] != annex)
            {
                continue;
            }

            var (unit, move) = (_members[index].Unit, _moves[index]);
            var powerPrice = Array.IndexOf(_scope.Meters, unit.Meter ?? -1) is var own and >= 0
                ? _powerPrices[own]
                : unit.PowerPrice[_hour];
            var (from, to) = move == AnyMove ? (0, unit.WholeMoves) : (move, move + 1);
            unit.OfferMixture(
                supply,
                from..to,
                _hour,
                new(heatPrice, powerPrice, _members[index].Starts?.OnCost(_hour) ?? 0),
                drawing
            );
        }
    }

    /// <summary>Empty if the LP fails.</summary>
    private ReadOnlySpan<Output> Solve(Drawing drawing)
    {
        for (var entry = 0; entry < _known.Count; entry++)
        {
            if (
                CollectionsMarshal.AsSpan(_knownMoves).Slice(entry * _moves.Length, _moves.Length).SequenceEqual(_moves)
            )
            {
                return CollectionsMarshal.AsSpan(_corners)[_known[entry]];
            }
        }

        var first = _corners.Count;
        var count = _lp.Trace(_hour, _moves, _tariffs, drawing, _corners)
            ? Output.KeepUpperHull(CollectionsMarshal.AsSpan(_corners)[first..])
            : 0;
        _knownMoves.AddRange(_moves);
        _known.Add(first..(first + count));
        return CollectionsMarshal.AsSpan(_corners)[_known[^1]];
    }
}
