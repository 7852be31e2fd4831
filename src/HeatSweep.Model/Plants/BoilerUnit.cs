namespace HeatSweep.Model;

/// <summary>A boiler, or a curtailable source in the shape of one. Its heat has one cost, so it needs no curve drawn.</summary>
internal sealed class BoilerUnit(Scenario scenario, Boiler boiler, int index) : Unit(scenario, boiler, index)
{
    // They are asked for millions of times, so they are worked out once.
    private Series _heatCost;
    private Series _onCost;

    private Boiler Boiler => (Boiler)Plant;

    public override void Offer(
        SupplyCurve supply,
        int move,
        int hour,
        double heatPrice,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    )
    {
        if (Headroom is not null)
        {
            base.Offer(supply, move, hour, heatPrice, drawing, owner);
        }
        else if (move != Move.Off)
        {
            var (low, high) = Loads(move, hour);
            supply.AddRange(low, high, _heatCost[hour], owner);
            supply.AddCost(_onCost[hour]);
        }
    }

    public override void OfferAnyMove(
        SupplyCurve supply,
        int hour,
        double onCost,
        double heatPrice,
        Drawing drawing,
        int owner = SupplyCurve.NoOwner
    )
    {
        if (Headroom is null && onCost + _onCost[hour] is var spread and >= 0 && Allows(Move.Off, hour))
        {
            var most = Allows(1, hour) ? Loads(1, hour).High : 0;
            supply.AddRange(0, most, _heatCost[hour] + (most > 0 ? spread / most : 0), owner);
        }
        else
        {
            base.OfferAnyMove(supply, hour, onCost, heatPrice, drawing, owner);
        }
    }

    protected override bool CanIdle() => Boiler.IdleFuel.IsZero && (Graph.Memory == 1 || CanStayOn);

    protected override void TakePrices()
    {
        var own = Boiler;
        var isFuelSteady =
            own.FuelPrice.IsConstant && PowerPrice.IsConstant && (own.Co2 == 0 || Scenario.Co2Price.IsConstant);
        _heatCost = Tabulate(isFuelSteady && own.Cost.IsConstant && own.Efficiency.IsConstant, t =>
            Scenario.HeatCost(own, t, PowerPrice[t])
        );
        _onCost = Tabulate(
            own.RunningCost.IsConstant
                && OnGain.IsConstant
                && ((isFuelSteady && own.IdleFuel.IsConstant) || own.IdleFuel.IsZero),
            t => Scenario.OnCost(own, t, PowerPrice[t]) - OnGain[t]
        );

        Series Tabulate(bool isConstant, Func<int, double> cost) =>
            isConstant ? cost(0) : new Series([.. Scenario.Horizon.All.Each().Select(cost)]);
    }

    protected override ModeCurve CurveOf(int mode, int hour, LoadRange loads, double powerPrice)
    {
        var (heatCost, onCost) =
            powerPrice == PowerPrice[hour]
                ? (_heatCost[hour], _onCost[hour])
                : (
                    Scenario.HeatCost(Boiler, hour, powerPrice),
                    Scenario.OnCost(Boiler, hour, powerPrice) - OnGain[hour]
                );
        return new(new(0, 0, 1, 0), new(0, 0, -heatCost, 0 - onCost), loads.Low, loads.High);
    }

    protected override double PlainReward(int move, int hour, double heatPrice)
    {
        var ((min, max), margin) = (Loads(move, hour), heatPrice - _heatCost[hour]);
        return margin * (margin > 0 ? max : min) - _onCost[hour];
    }
}
