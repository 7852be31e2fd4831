using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Writes a scenario, or a solution of it, in other units.</summary>
internal sealed class Conversion(WorkingUnits units)
{
    // What a number is multiplied by, for each kind that is common.
    private readonly double _heat = 1 / units.Heat;
    private readonly double _money = 1 / units.Money;
    private readonly double _price = 1 / units.Price;
    private readonly double _power = 1 / units.Power;
    private readonly double _powerPrice = units.Power / units.Money;

    public Scenario Of(Scenario scenario) =>
        scenario with
        {
            ImbalancePenalty = scenario.ImbalancePenalty * _price,
            HeatPrice = scenario.HeatPrice.Times(_price),
            PowerPrice = scenario.PowerPrice.Times(_powerPrice),
            PowerWeight = scenario.PowerWeight * units.Power * _heat,
            Co2Price = scenario.Co2Price.Times(units.Co2 * _money),
            TransferCap = scenario.TransferCap?.Times(_heat),
            Nodes = [.. scenario.Nodes.Select(Of)],
            Links = [.. scenario.Links.Select(Of)],
            Sources = [.. scenario.Sources.Select(Of)],
            Boilers = [.. scenario.Boilers.Select(Of)],
            Chps = [.. scenario.Chps.Zip(units.Loads, Of)],
            Tanks = [.. scenario.Tanks.Select(Of)],
            Limits = [.. scenario.Limits.Select(Of)],
            Meters = [.. scenario.Meters.Select(Of)],
            Reserves = [.. scenario.Reserves.Select(Of)],
        };

    /// <summary>A copy. Its site bound is left to be worked out afresh.</summary>
    /// <param name="shape">Its scenario, in either units.</param>
    public Solution Of(Solution solution, Scenario shape) =>
        new(Of(solution.Plan, shape), Of(solution.Prices, shape))
        {
            Certificate = solution.Certificate is { } certificate ? Of(certificate) : null,
            OtherBound = solution.OtherBound is { } other ? (other.Value * _money, other.Source) : null,
        };

    private static double[] Times(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);

    private static double[][] Times(double[][] columns, double factor) =>
        Array.ConvertAll(columns, column => Times(column, factor));

    private static Cubic Curve(Cubic curve, double load, double unit) =>
        1 / unit * new Cubic(curve.C3 * load * load * load, curve.C2 * load * load, curve.C1 * load, curve.C0);

    private Plan Of(Plan plan, Scenario shape)
    {
        var copy = Excerpt.Copy(shape, plan);
        foreach (var (from, to) in plan.Amounts.Zip(copy.Amounts))
        {
            var chp = Array.IndexOf(plan.ChpLoad, from);
            var isHeld = plan.Held.Any(plants => plants.Contains(from));
            Times(
                    from,
                    isHeld ? _power
                        : chp < 0 ? _heat
                        : 1 / units.Loads[chp]
                )
                .CopyTo(to, 0);
        }

        return copy;
    }

    private Prices Of(Prices prices, Scenario shape)
    {
        var copy = new Prices(shape);
        foreach (var (from, to) in prices.Columns.Append(prices.Cycles).Zip(copy.Columns.Append(copy.Cycles)))
        {
            Times(from, prices.Grid.Columns.Contains(from) ? _powerPrice : _price).CopyTo(to, 0);
        }

        foreach (var (index, limit) in shape.Limits.Index())
        {
            copy.Limits[index] = Times(prices.Limits[index], units.Of(limit.What) * _money);
        }

        return copy;
    }

    private SiteCertificate Of(SiteCertificate certificate) =>
        new(
            certificate.Detail with
            {
                Tolerance = certificate.Detail.Tolerance * _money,
                Peaks = certificate.Detail.Peaks?.Select(own => own with { Cuts = Times(own.Cuts, _power) }).ToList(),
            },
            Times(certificate.Forward, _price),
            Times(certificate.Reverse, _price),
            Times(certificate.Tanks, _price)
        );

    private Node Of(Node node) =>
        node with
        {
            Demand = node.Demand.Times(_heat),
            DumpMax = node.DumpMax.Times(_heat),
            DumpCost = node.DumpCost * _price,
        };

    private Link Of(Link link) =>
        link with
        {
            Capacity = link.Capacity.Times(_heat),
            ReverseCapacity = link.ReverseCapacity.Times(_heat),
            Cost = link.Cost * _price,
        };

    private Source Of(Source source) =>
        source with
        {
            Supply = source.Supply.Times(_heat),
            Cost = source.Cost.Times(_price),
        };

    private Tank Of(Tank tank) =>
        tank with
        {
            Min = tank.Min * _heat,
            Max = tank.Max * _heat,
            HourlyMax = tank.HourlyMax?.Times(_heat),
            MaxCharge = tank.MaxCharge * _heat,
            MaxDischarge = tank.MaxDischarge * _heat,
            Initial = tank.Initial * _heat,
            Target = tank.Target * _heat,
            Cost = tank.Cost * _price,
        };

    private T OfPlant<T>(T plant, double load)
        where T : Plant =>
        plant with
        {
            Min = plant.Min.Times(1 / load),
            Max = plant.Max.Times(1 / load),
            InitialLoad = plant.InitialLoad / load,
            RampUp = plant.RampUp / load,
            RampDown = plant.RampDown / load,
            StartMax = plant.StartMax / load,
            StopMax = plant.StopMax / load,
            StartCost = plant.StartCost * _money,
            StopCost = plant.StopCost * _money,
            RunningCost = plant.RunningCost.Times(_money),
            FuelPrice = plant.FuelPrice.Times(units.Fuel * _money),
            ReserveMax = plant.ReserveMax.Times(_power),
            Co2 = plant.Co2 * units.Fuel / units.Co2,
        };

    private Boiler Of(Boiler boiler) =>
        OfPlant(boiler, units.Heat) with
        {
            Cost = boiler.Cost.Times(_price),
            Efficiency = boiler.Efficiency.Times(units.Fuel * _heat),
            IdleFuel = boiler.IdleFuel.Times(1 / units.Fuel),
        };

    private Chp Of(Chp chp, double load) =>
        OfPlant(chp, load) with
        {
            Fuel = Curve(chp.Fuel, load, units.Fuel),
            PowerCost = chp.PowerCost.Times(_powerPrice),
            HeatCost = chp.HeatCost.Times(_price),
            Modes = [.. chp.Modes.Select(mode => Of(mode, load))],
            Patterns = [.. chp.Patterns.Select(pattern => pattern with { Loads = Times(pattern.Loads, 1 / load) })],
        };

    private Mode Of(Mode mode, double load) =>
        mode with
        {
            Min = mode.Min / load,
            Max = mode.Max / load,
            Power = Curve(mode.Power, load, units.Power),
            Heat = Curve(mode.Heat, load, units.Heat),
            Fuel = mode.Fuel is { } fuel ? Curve(fuel, load, units.Fuel) : null,
            Extraction = mode.Extraction is var (slope, atNoLoad, max, powerLoss)
                ? new(slope * load * _heat, atNoLoad * _heat, max * _heat, powerLoss * units.Heat / units.Power)
                : null,
        };

    private Meter Of(Meter meter) =>
        meter with
        {
            BuyFee = meter.BuyFee.Times(_powerPrice),
            SellFee = meter.SellFee.Times(_powerPrice),
            Load = meter.Load.Times(_power),
            BuyMax = meter.BuyMax.Times(_power),
            SellMax = meter.SellMax.Times(_power),
            Peaks = [.. meter.Peaks.Select(period => period with { Charge = period.Charge * _powerPrice })],
        };

    private Reserve Of(Reserve reserve) =>
        reserve with
        {
            Price = reserve.Price.Times(_powerPrice),
            Max = reserve.Max.Times(_power),
            Premium = reserve.Premium.Times(_powerPrice),
        };

    private Limit Of(Limit limit)
    {
        var unit = units.Of(limit.What);
        return limit with
        {
            Periods =
            [
                .. limit.Periods.Select(period => period with { Min = period.Min / unit, Max = period.Max / unit }),
            ],
            Penalty = limit.Penalty * unit * _money,
            Weight = limit.Weight * unit * _heat,
        };
    }
}
