namespace HeatSweep.Tests;

/// <summary>The rules of real plants, each drawn for some of the assets.</summary>
internal sealed partial class RandomCases
{
    /// <param name="isStraight">The curves are straight, so that the MILP is exact.</param>
    public Scenario MakeReal(bool withPatterns, bool isStraight = false)
    {
        var plain = Make(withPatterns);
        var scenario = plain with
        {
            Co2Price = Maybe(30),
            Nodes = [.. plain.Nodes.Select(node => Chance(0.3) ? node with { DumpMax = Wave(0, 8) } : node)],
            Links = [.. plain.Links.Select(link => Chance(0.3) ? link with { Capacity = Wave(2, 12) } : link)],
            Sources = [plain.Sources[0] with { IsCurtailable = Chance(0.5) }],
            Boilers = [.. plain.Boilers.Select(boiler => Real(plain, RealBoiler(boiler)))],
            Chps = [.. plain.Chps.Select(chp => Real(plain, RealChp(chp, isStraight)))],
            Tanks = [.. plain.Tanks.Select(RealTank)],
        };
        return scenario with
        {
            Limits = [.. Enumerable.Range(0, _random.Next(3)).Select(index => Limit(scenario, index))],
        };
    }

    private double Ramp(double low, double high) => Chance(0.4) ? Between(low, high) : double.PositiveInfinity;

    private Boiler RealBoiler(Boiler boiler) =>
        boiler with
        {
            Cost = boiler.Cost.Times(0.5),
            FuelPrice = 20,
            Efficiency = Chance(0.3) ? Wave(0.7, 1.1) : 0.9,
            IdleFuel = Chance(0.3) ? Between(0, 2) : 0,
        };

    private Chp RealChp(Chp chp, bool isStraight) =>
        chp with
        {
            Fuel = 0.05 * (isStraight ? chp.Fuel with { C3 = 0, C2 = 0 } : chp.Fuel),
            FuelPrice = 20,
            PowerCost = Maybe(6) - 2,
            HeatCost = Chance(0.3) ? Wave(-3, 3) : 0,
            Modes = [.. chp.Modes.Select(mode => RealMode(mode, chp.HasPatterns, isStraight))],
        };

    private Mode RealMode(Mode mode, bool hasPatterns, bool isStraight) =>
        mode with
        {
            Power = isStraight ? mode.Power with { C2 = 0 } : mode.Power,
            Heat = isStraight ? mode.Heat with { C2 = 0 } : mode.Heat,
            Min = hasPatterns || Chance(0.7) ? 0 : Between(10, 17),
            Max = hasPatterns || Chance(0.7) ? double.PositiveInfinity : Between(13, 20),
            Fuel = Chance(0.3) ? new(0, 0, Between(2.2, 3.5), Between(0, 9)) : null,
            Extraction =
                Chance(0.6) ? null
                : Chance(0.3) ? new(0, double.PositiveInfinity, Between(1, 9), Maybe(1))
                : new(Between(0.1, 0.6), Between(-1, 2), Ramp(3, 9), Maybe(1)),
        };

    /// <summary>Rules that no schedule could keep together are bad input, so those are taken back.</summary>
    private T Real<T>(Scenario scenario, T plant)
        where T : Plant
    {
        var (min, max) = (plant.Min[0], plant.Max[0]);

        // Inside its day, a pattern must keep start_max and stop_max by itself.
        var lowest = plant is Chp { HasPatterns: true } chp
            ? chp.Patterns.Where(day => day.Name != "steady").Max(day => day.Loads.Max())
            : min;
        var real = plant with
        {
            Min = Chance(0.15) ? Wave(0.7 * min, 1.2 * min) : min,
            Max = Chance(0.3) ? Wave(0.8 * min, 1.3 * max) : max,
            MinUp = Chance(0.3) ? 1 : plant.MinUp,
            MinDown = Chance(0.3) ? 1 : plant.MinDown,
            Co2 = Between(0, 0.4),
            RunningCost = Chance(0.3) ? Wave(-5, 40) : 0,
            StopCost = Chance(0.3) ? Between(0, 150) : 0,
            MustRun = Chance(0.4) ? Outage() : default,
            RampUp = Ramp(0.05 * max, 0.5 * max),
            RampDown = Ramp(0.05 * max, 0.5 * max),
            StartMax = Ramp(lowest, max),
            StopMax = Ramp(lowest, max),
            InitialLoad = plant.StartsOn && Chance(0.6) ? Between(min, max) : null,
        };
        T[] tries =
        [
            real,
            real with
            {
                MustRun = default,
            },
            real with
            {
                MustRun = default,
                InitialHours = Plant.OffForLong,
                InitialLoad = null,
            },
        ];
        return tries.First(own => Leeway.FirstImpossibleHour(Unit.Of(scenario, own, 0), scenario.Horizon.All) is null);
    }

    private Tank RealTank(Tank tank) =>
        tank with
        {
            ChargeEfficiency = Chance(0.5) ? 1 : Between(0.7, 1),
            DischargeEfficiency = Chance(0.5) ? 1 : Between(0.7, 1),
            Cost = Chance(0.3) ? Between(-1, 3) : 0,
            IsCyclic = Chance(0.4),
        };

    private Limit Limit(Scenario scenario, int index)
    {
        var what = (Quantity)_random.Next(Enum.GetValues<Quantity>().Length);
        int[] plants = [.. Enumerable.Range(0, scenario.Plants.Count).Where(plant => Chance(0.6))];
        var (length, isCap) = (Chance(0.5) ? hours : Hours.PerDay, Chance(0.65));
        var usual = what switch
        {
            Quantity.Co2 => 3,
            Quantity.Hours => 0.5,
            Quantity.Starts => 0.03,
            Quantity.Fuel => 16,
            _ => 8,
        };
        var rate = usual * plants.Length * Between(0.3, 1.2);
        var periods =
            from chunk in scenario.Horizon.All.Each().Chunk(length)
            let total = Math.Round(rate * chunk.Length)
            select new Period(
                $"{chunk[0]}",
                new(chunk[0], chunk[^1] + 1),
                isCap ? double.NegativeInfinity : total,
                isCap ? total : 2 * total + 1
            );
        return new($"q{index}", what, [.. periods])
        {
            Plants = plants,
            Sources = what == Quantity.Heat && Chance(0.5) ? [0] : [],
            Penalty = Chance(0.4) ? Between(0, 60) : null,
        };
    }
}
