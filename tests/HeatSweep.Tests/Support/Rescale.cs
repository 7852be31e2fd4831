namespace HeatSweep.Tests;

/// <summary>The same network in other units, or with limits that stand for none. It shares no code with the solver.</summary>
internal static class Rescale
{
    /// <summary>Every amount of heat, fuel, power, CO₂ and load times one factor, and all money times another.</summary>
    public static Scenario By(Scenario s, double heat, double money)
    {
        var price = money / heat;
        return s with
        {
            ImbalancePenalty = s.ImbalancePenalty * price,
            HeatPrice = s.HeatPrice.Times(price),
            PowerPrice = s.PowerPrice.Times(price),
            Co2Price = s.Co2Price.Times(price),
            TransferCap = s.TransferCap?.Times(heat),
            Nodes =
            [
                .. s.Nodes.Select(n =>
                    n with
                    {
                        Demand = n.Demand.Times(heat),
                        DumpMax = n.DumpMax.Times(heat),
                        DumpCost = n.DumpCost * price,
                    }
                ),
            ],
            Links =
            [
                .. s.Links.Select(l =>
                    l with
                    {
                        Capacity = l.Capacity.Times(heat),
                        ReverseCapacity = l.ReverseCapacity.Times(heat),
                        Cost = l.Cost * price,
                    }
                ),
            ],
            Sources = [.. s.Sources.Select(a => a with { Supply = a.Supply.Times(heat), Cost = a.Cost.Times(price) })],
            Boilers =
            [
                .. s.Boilers.Select(b =>
                    Plant(b) with
                    {
                        Cost = b.Cost.Times(price),
                        IdleFuel = b.IdleFuel.Times(heat),
                    }
                ),
            ],
            Chps = [.. s.Chps.Select(Chp)],
            Tanks = [.. s.Tanks.Select(Tank)],
            Limits = [.. s.Limits.Select(Limit)],
            Meters =
            [
                .. s.Meters.Select(m =>
                    m with
                    {
                        BuyFee = m.BuyFee.Times(price),
                        SellFee = m.SellFee.Times(price),
                        Load = m.Load.Times(heat),
                        BuyMax = m.BuyMax.Times(heat),
                        SellMax = m.SellMax.Times(heat),
                        Peaks = [.. m.Peaks.Select(p => p with { Charge = p.Charge * price })],
                    }
                ),
            ],
            Reserves =
            [
                .. s.Reserves.Select(r =>
                    r with
                    {
                        Price = r.Price.Times(price),
                        Premium = r.Premium.Times(price),
                        Max = r.Max.Times(heat),
                    }
                ),
            ],
        };

        Cubic Curve(Cubic c) => new(c.C3 / heat / heat, c.C2 / heat, c.C1, c.C0 * heat);

        T Plant<T>(T p)
            where T : Plant =>
            p with
            {
                Min = p.Min.Times(heat),
                Max = p.Max.Times(heat),
                InitialLoad = p.InitialLoad * heat,
                RampUp = p.RampUp * heat,
                RampDown = p.RampDown * heat,
                StartMax = p.StartMax * heat,
                StopMax = p.StopMax * heat,
                StartCost = p.StartCost * money,
                StopCost = p.StopCost * money,
                RunningCost = p.RunningCost.Times(money),
                FuelPrice = p.FuelPrice.Times(price),
                ReserveMax = p.ReserveMax.Times(heat),
            };

        Chp Chp(Chp c) =>
            Plant(c) with
            {
                Fuel = Curve(c.Fuel),
                PowerCost = c.PowerCost.Times(price),
                HeatCost = c.HeatCost.Times(price),
                Patterns =
                [
                    .. c.Patterns.Select(day => day with { Loads = [.. day.Loads.Select(load => load * heat)] }),
                ],
                Modes = [.. c.Modes.Select(Mode)],
            };

        Mode Mode(Mode m) =>
            m with
            {
                Min = m.Min * heat,
                Max = m.Max * heat,
                Heat = Curve(m.Heat),
                Power = Curve(m.Power),
                Fuel = m.Fuel is { } fuel ? Curve(fuel) : null,
                Extraction = m.Extraction is { } e ? e with { AtNoLoad = e.AtNoLoad * heat, Max = e.Max * heat } : null,
            };

        Tank Tank(Tank t) =>
            t with
            {
                Min = t.Min * heat,
                Max = t.Max * heat,
                HourlyMax = t.HourlyMax?.Times(heat),
                MaxCharge = t.MaxCharge * heat,
                MaxDischarge = t.MaxDischarge * heat,
                Initial = t.Initial * heat,
                Target = t.Target * heat,
                Cost = t.Cost * price,
            };

        // Hours and starts keep their unit, so the imbalance penalty on them is stated as their own.
        Limit Limit(Limit l) =>
            l.What is Quantity.Hours or Quantity.Starts
                ? l with
                {
                    Penalty = (l.Penalty ?? s.ImbalancePenalty) * money,
                }
                : l with
                {
                    Penalty = l.Penalty * price,
                    Periods = [.. l.Periods.Select(p => p with { Min = p.Min * heat, Max = p.Max * heat })],
                };
    }

    /// <summary>Multiplies a plan's amounts in place.</summary>
    public static Plan By(Plan plan, double heat)
    {
        foreach (var column in plan.Amounts)
        {
            Array.ConvertAll(column, amount => amount * heat).CopyTo(column, 0);
        }

        return plan;
    }

    /// <summary>About half of the boilers, tanks, links and coolers get this limit.</summary>
    public static Scenario Unlimited(Scenario s, int seed, double limit)
    {
        var random = new Random(seed);
        return s with
        {
            Boilers = Some(s.Boilers, b => b with { Max = limit }),
            Tanks = Some(s.Tanks, t =>
                t with
                {
                    Max = limit,
                    MaxCharge = limit,
                    MaxDischarge = double.PositiveInfinity,
                    Cost = Math.Abs(t.Cost),
                }
            ),
            Links = Some(s.Links, l => l with { Capacity = limit, ReverseCapacity = limit }),
            Nodes = Some(s.Nodes, n => n.DumpMax.IsZero ? n : n with { DumpMax = limit }),
        };

        List<T> Some<T>(IEnumerable<T> assets, Func<T, T> change) =>
            [.. assets.Select(asset => random.Next(2) == 0 ? change(asset) : asset)];
    }
}
