using System.Runtime.InteropServices;

namespace HeatSweep.Model;

/// <summary>
/// One hour of a <see cref="GridGroup"/> as an LP. Each plant starts at the first of its corners and may move shares to the
/// others, so all at 0 is a solution. Power is counted in the widest swing of any plant, to keep the entries near 1.
/// </summary>
internal sealed class GroupLp(Scenario scenario, GridScope scope, GridMember[] members, AnnexSupply[] annexes)
{
    private const int NoRow = -1;

    // A plan's curves have no corner at the best load here, and get more pieces instead.
    private const int PiecesPerInnerPiece = 2;

    private readonly ParametricLp _lp = new();
    private readonly List<(Output Output, GridUse Use)> _corners = [];
    private readonly Range[] _cornersOf = new Range[members.Length];

    // By member: the place of its meter in the scope, or −1.
    private readonly int[] _meterOf =
    [
        .. members.Select(member => Array.IndexOf(scope.Meters, member.Unit.Meter ?? -1)),
    ];

    // By member: the place of its annex, or −1.
    private readonly int[] _annexOf =
    [
        .. members.Select(member => Array.FindIndex(annexes, annex => annex.Lends(member.Unit))),
    ];

    // For each meter of the scope, and then for each annex's heat.
    private readonly List<KinkRows> _sums = [];
    private readonly PointPool _scratch = new();
    private readonly int[] _reserveRows = new int[scope.Reserves.Length];
    private int _hour;
    private double _unit;

    /// <summary>Adds the corners of the group's offer. False if the LP fails.</summary>
    /// <param name="moves">By member.</param>
    /// <param name="tariffs">By meter of the scope.</param>
    public bool Trace(int hour, int[] moves, Tariff[] tariffs, Drawing drawing, List<Output> offer)
    {
        _hour = hour;
        _lp.Clear();
        while (_sums.Count < tariffs.Length + annexes.Length)
        {
            _sums.Add(new(_lp));
        }

        FindCorners(moves, drawing);
        var origin = default(Output);
        for (var meter = 0; meter < tariffs.Length; meter++)
        {
            origin = origin with { Margin = origin.Margin + AddMeter(meter, tariffs[meter]) };
        }

        for (var annex = 0; annex < annexes.Length; annex++)
        {
            origin = origin with { Margin = origin.Margin + AddAnnex(annex) };
        }

        for (var own = 0; own < _reserveRows.Length; own++)
        {
            var most = scenario.Reserves[scope.Reserves[own]].Max[hour];
            _reserveRows[own] = double.IsFinite(most) ? _lp.AddRow(most / _unit) : NoRow;
        }

        for (var member = 0; member < members.Length; member++)
        {
            var first = CornersOf(member)[0].Output;
            origin = new(origin.Heat + (_annexOf[member] < 0 ? first.Heat : 0), origin.Margin + first.Margin);
            AddPlant(member);
        }

        return _lp.Trace(origin, offer);
    }

    private ReadOnlySpan<(Output Output, GridUse Use)> CornersOf(int member) =>
        CollectionsMarshal.AsSpan(_corners)[_cornersOf[member]];

    private void FindCorners(int[] moves, Drawing drawing)
    {
        _corners.Clear();
        for (var member = 0; member < members.Length; member++)
        {
            var (unit, first, isFree) = (members[member].Unit, _corners.Count, moves[member] == GridGroup.AnyMove);
            for (var move = isFree ? 0 : moves[member]; move < (isFree ? unit.WholeMoves : moves[member] + 1); move++)
            {
                // A flexible plant can do all that it could while off.
                var isNeedless = unit.IsFlexible && move == Move.Off && unit.Allows(1, _hour);
                if (!isFree || (unit.Allows(move, _hour) && !isNeedless))
                {
                    AddCorners(member, move, drawing);
                }
            }

            _cornersOf[member] = first.._corners.Count;
        }

        _unit = 0;
        foreach (var (_, use) in _corners)
        {
            _unit = Math.Max(_unit, Math.Max(Math.Abs(use.Power), Math.Max(use.Above + use.Below, use.Standby)));
        }

        _unit = _unit > 0 ? _unit : 1;
    }

    private void AddCorners(int member, int move, Drawing drawing)
    {
        var unit = members[member].Unit;
        var curve = unit.Curve(move, _hour, _meterOf[member] < 0 ? unit.PowerPrice[_hour] : 0);
        var onCost = move == Move.Off ? 0 : members[member].Starts?.OnCost(_hour) ?? 0;
        curve = curve with { Margin = curve.Margin + new Cubic(0, 0, 0, -onCost) };
        var mode = unit.Moves[move].Mode;
        var pieces =
            !unit.IsCurved ? 1
            : drawing.IsOutside ? drawing.Pieces
            : PiecesPerInnerPiece * drawing.Pieces;
        Add(new(curve.Min));
        AddStretch(curve.Min, curve.Kink());
        AddStretch(curve.Kink(), curve.Max);

        // The limit on extraction is straight on each side of its kink.
        void AddStretch(double low, double high)
        {
            for (var piece = 0; piece < pieces && low < high; piece++)
            {
                var (from, to) = (
                    low + (high - low) * piece / pieces,
                    piece == pieces - 1 ? high : low + (high - low) * (piece + 1) / pieces
                );
                if (drawing.IsOutside && unit.IsCurved)
                {
                    Add(new(from, (to - from) / 3));
                    Add(new(to, (from - to) / 3));
                }

                Add(new(to));
            }
        }

        void Add(Corner corner)
        {
            _corners.Add((curve.At(corner), GridUse.Of(unit.Plant, mode, _hour, corner)));
            if (corner.Extraction == 0 && curve.MostExtraction(corner.Load + corner.Step) is var most and > 0)
            {
                Add(corner with { Extraction = most });
            }
        }
    }

    /// <summary>Returns the meter's money at the first corners.</summary>
    private double AddMeter(int meter, Tariff tariff)
    {
        var (first, range) = SumOver(_meterOf, meter, corner => corner.Use.Power);
        _sums[meter].Begin(first, tariff.PriceAt(first), _unit);
        for (var kink = 0; kink < Tariff.Kinks; kink++)
        {
            if (tariff.Kink(kink) is (var power, > 0 and var fall) && power > range.Low && power <= range.High)
            {
                _sums[meter].AddKink(power, fall);
            }
        }

        return tariff.Money(first);
    }

    /// <summary>Adds its link, and what the heat that it gets is worth to it. Returns that money at the first corners.</summary>
    private double AddAnnex(int index)
    {
        var (annex, sum) = (annexes[index], _sums[scope.Meters.Length + index]);
        var (first, range) = SumOver(_annexOf, index, corner => corner.Output.Heat);
        range = range.Widened(annex.In.Limit, annex.Out.Limit * annex.Out.Delivery);
        var money = _scratch.Reserve(annex.Rest.Offers.Length + 4);
        money = money[
            ..annex.Rest.GainByDischarge(Math.Max(0, -range.Low), Math.Max(0, range.High), annex.Penalty, money)
        ];
        var right = 1;
        while (right < money.Length - 1 && money[right].X <= first)
        {
            right++;
        }

        sum.Begin(first, money.Length > 1 ? Slope(money, right) : 0, range.Width > 0 ? range.Width : 1);
        for (var corner = 1; corner < money.Length - 1; corner++)
        {
            sum.AddKink(money[corner].X, Math.Max(0, Slope(money, corner) - Slope(money, corner + 1)));
        }

        AddWay(annex.Out, -1, annex.Out.Delivery);
        AddWay(annex.In, annex.In.Delivery, -1);
        return Polyline.At(money, first);

        static double Slope(ReadOnlySpan<Point> line, int end) =>
            (line[end].Y - line[end - 1].Y) / (line[end].X - line[end - 1].X);

        void AddWay(Passage way, double toHome, double toAnnex)
        {
            if (way.Limit > 0)
            {
                var column = _lp.AddColumn(new(toHome * way.Limit, -way.Toll * way.Limit));
                _lp.Put(_lp.AddRow(1), column, 1);
                sum.Put(column, toAnnex * way.Limit);
            }
        }
    }

    /// <summary>An amount of the members that belong to a meter or an annex: at their first corners, and at any.</summary>
    private (double First, LoadRange Range) SumOver(
        int[] ownerOf,
        int owner,
        Func<(Output Output, GridUse Use), double> amount
    )
    {
        var (first, low, high) = (0.0, 0.0, 0.0);
        for (var member = 0; member < members.Length; member++)
        {
            if (ownerOf[member] == owner)
            {
                var own = LoadRange.None;
                foreach (var corner in CornersOf(member))
                {
                    own = new(Math.Min(own.Low, amount(corner)), Math.Max(own.High, amount(corner)));
                }

                (first, low, high) = (first + amount(CornersOf(member)[0]), low + own.Low, high + own.High);
            }
        }

        return (first, new(low, high));
    }

    private void AddPlant(int member)
    {
        var corners = CornersOf(member);
        var (meter, annex, (origin, first)) = (_meterOf[member], _annexOf[member], corners[0]);
        var (shares, firstColumn) = (corners.Length > 1 ? _lp.AddRow(1) : NoRow, 0);
        for (var corner = 1; corner < corners.Length; corner++)
        {
            var (output, use) = corners[corner];
            var column = _lp.AddColumn(new(annex < 0 ? output.Heat - origin.Heat : 0, output.Margin - origin.Margin));
            firstColumn = corner == 1 ? column : firstColumn;
            _lp.Put(shares, column, 1);
            if (meter >= 0)
            {
                _sums[meter].Put(column, use.Power - first.Power);
            }

            if (annex >= 0)
            {
                _sums[scope.Meters.Length + annex].Put(column, output.Heat - origin.Heat);
            }
        }

        if (members[member].Unit.Headroom is { } headroom)
        {
            AddHoldings(member, headroom, firstColumn, isOn: true);
            AddHoldings(member, headroom, firstColumn, isOn: false);
        }
    }

    /// <param name="firstColumn">That of the member's second corner. The others follow.</param>
    private void AddHoldings(int member, Headroom headroom, int firstColumn, bool isOn)
    {
        var (above, below, up, down, standby) = (NoRow, NoRow, NoRow, NoRow, NoRow);
        var (eachWay, isPossible) = (headroom.Plant.ReserveMax[_hour], false);
        foreach (var (_, use) in CornersOf(member))
        {
            isPossible |= (isOn ? use.Above + use.Below : use.Standby) > 0;
        }

        for (var own = 0; own < headroom.Reserves.Length && isPossible; own++)
        {
            if (headroom.Worth(own, _hour, isOn) is not (var worth and > 0))
            {
                continue;
            }

            var (reserve, held) = (headroom.Reserves[own], _lp.AddColumn(new(0, worth * _unit)));
            var shared = Array.IndexOf(scope.Reserves, members[member].Unit.Reserves[own]);
            _lp.Put(
                shared >= 0 ? _reserveRows[shared]
                    : reserve.Max[_hour] < _unit ? _lp.AddRow(reserve.Max[_hour] / _unit)
                    : NoRow,
                held,
                1
            );
            if (!isOn)
            {
                Take(ref standby, held, 1, use => use.Standby, 1);
                continue;
            }

            Take(ref above, held, reserve.ShareAbove(_hour), use => use.Above, 1);
            Take(ref below, held, 1 - reserve.ShareAbove(_hour), use => use.Below, 1);
            Take(ref reserve.IsUp ? ref up : ref down, held, eachWay < _unit ? 1 : 0, use => use.On, eachWay);
        }

        // A row is made when it is first needed. What it allows moves with the plant's shares.
        void Take(ref int row, int held, double share, Func<GridUse, double> room, double factor)
        {
            if (share == 0)
            {
                return;
            }

            if (row == NoRow)
            {
                var corners = CornersOf(member);
                row = _lp.AddRow(factor * room(corners[0].Use) / _unit);
                for (var corner = 1; corner < corners.Length; corner++)
                {
                    _lp.Put(
                        row,
                        firstColumn + corner - 1,
                        factor * (room(corners[0].Use) - room(corners[corner].Use)) / _unit
                    );
                }
            }

            _lp.Put(row, held, share);
        }
    }
}
