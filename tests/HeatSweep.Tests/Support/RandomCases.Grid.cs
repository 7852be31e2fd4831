namespace HeatSweep.Tests;

/// <summary>Meters, reserves, and coefficients that change by the hour.</summary>
internal sealed partial class RandomCases
{
    /// <param name="isStraight">The curves are straight, so that the MILP is exact.</param>
    public Scenario MakeWithGrid(bool withPatterns, bool isStraight = false)
    {
        var plain = MakeReal(withPatterns, isStraight);

        // Ramps and limits keep a meter out of the site programme, or loosen the bounds, so half of the cases do without.
        plain = Chance(0.5)
            ? plain
            : plain with
            {
                Limits = [],
                Boilers = [.. plain.Boilers.Select(Unramped)],
                Chps = [.. plain.Chps.Select(Unramped)],
            };
        var isByNode = Chance(0.6);
        var count = isByNode ? plain.Nodes.Count - 1 : _random.Next(1, 3);
        var scenario = plain with
        {
            Meters = [.. Enumerable.Range(0, count).Select(Meter)],
            Links =
            [
                .. plain.Links.Select(link =>
                    link.IsTransfer && Chance(0.4) ? link with { Loss = Wave(0, 0.15) } : link
                ),
            ],
            Tanks = [.. plain.Tanks.Select(tank => Chance(0.4) ? Shrinking(tank) : tank)],
            Chps = [.. plain.Chps.Select(chp => Connected(Scaled(chp), 0.7))],
            Boilers = [.. plain.Boilers.Select(boiler => Electric(Connected(boiler, 0.6)))],
        };
        return scenario with
        {
            Reserves = [.. Enumerable.Range(0, _random.Next(4)).Select(index => Reserve(scenario, index))],
        };

        T Connected<T>(T plant, double share)
            where T : Plant =>
            plant with
            {
                Meter =
                    !Chance(share) ? null
                    : isByNode ? plant.Node
                    : _random.Next(count),
                ReserveMax = Chance(0.3) ? Wave(0, 8) : double.PositiveInfinity,
            };
    }

    private static T Unramped<T>(T plant)
        where T : Plant =>
        plant with
        {
            RampUp = double.PositiveInfinity,
            RampDown = double.PositiveInfinity,
            StartMax = double.PositiveInfinity,
            StopMax = double.PositiveInfinity,
        };

    private Series Scale() => Chance(0.4) ? Wave(0.8, 1.1) : 1;

    private Chp Scaled(Chp chp) => chp with { PowerScale = Scale(), HeatScale = Scale(), FuelScale = Scale() };

    private Boiler Electric(Boiler boiler) =>
        boiler.Meter is null
            ? boiler
            : boiler with
            {
                Cost = Maybe(5),
                FuelPrice = Maybe(6),
                Efficiency = Chance(0.5) ? Wave(2, 4) : 0.99,
                IdleFuel = Chance(0.3) ? Wave(-0.2, 0.6) : 0,
            };

    /// <summary>It never holds less than it starts or must end with.</summary>
    private Tank Shrinking(Tank tank) =>
        Wave(Math.Max(tank.Initial, tank.Target) + 0.01, tank.Max + 5) is var room
            ? tank with
            {
                HourlyMax = room,
                Max = room.Range().Highest,
            }
            : tank;

    private Meter Meter(int index)
    {
        var (charge, length) = (Chance(0.5) ? Between(1, 8) : 0, Chance(0.5) ? hours : Math.Max(5, hours / 3));
        return new($"m{index}")
        {
            BuyFee = Chance(0.5) ? Wave(4, 45) : Between(4, 30),
            SellFee = Maybe(8) - 3,
            Load = Chance(0.5) ? Wave(-3, 6) : 0,
            BuyMax = Chance(0.3) ? Wave(3, 20) : double.PositiveInfinity,
            SellMax = Chance(0.3) ? Between(5, 30) : double.PositiveInfinity,
            Peaks =
            [
                .. from chunk in Enumerable.Range(0, charge > 0 ? hours : 0).Chunk(length)
                select new PeakPeriod($"{chunk[0]}", new(chunk[0], chunk[^1] + 1), charge * chunk.Length),
            ],
        };
    }

    private Reserve Reserve(Scenario scenario, int index)
    {
        var isUp = Chance(0.6);
        int[] plants =
        [
            .. from plant in scenario.Plants.Index()
            where plant.Item is Model.Chp or { Meter: not null } && (plant.Index == 0 || Chance(0.7))
            select plant.Index,
        ];
        return new($"r{index}", isUp, plants, Wave(-2, 35))
        {
            Max = Chance(0.6) ? Wave(0, 14) : double.PositiveInfinity,
            Activation =
                Chance(0.4) ? 0
                : Chance(0.15) ? 1
                : Wave(0, 0.9),
            Premium = Chance(0.5) ? Wave(-10, 40) : 0,
            AllowsStandby = isUp && Chance(0.4),
        };
    }
}
