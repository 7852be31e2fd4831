using NodaTime;

namespace HeatSweep.Tests;

/// <summary>Small networks that use every rule of the paper, from a seed.</summary>
internal sealed partial class RandomCases(int seed, int hours)
{
    private readonly Random _random = new(seed);

    /// <summary>
    /// As many as CI has time for, times HEATSWEEP_SEEDS for a deeper look at a change to the solver.
    /// </summary>
    public static IEnumerable<int> Seeds(int first, int count) =>
        Enumerable.Range(
            first,
            count * (int.TryParse(Environment.GetEnvironmentVariable("HEATSWEEP_SEEDS"), out var times) ? times : 1)
        );

    /// <summary>It starts on 20 January, so a long one has a month's end in it.</summary>
    public Scenario Make(bool withPatterns)
    {
        var count = _random.Next(1, 4);
        Node[] nodes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(n => new Node($"n{n}")
                {
                    Demand = Wave(4, 22),
                    DumpMax = Maybe(6),
                    DumpCost = Maybe(4),
                }),
        ];
        var leaf = new Node("leaf")
        {
            Demand = Wave(0, Maybe(6)),
            DumpMax = Maybe(9),
            DumpCost = 2,
        };
        return new(
            new(Instant.FromUtc(2026, 1, 20, 0, 0), hours, DateTimeZone.Utc),
            [.. nodes, leaf],
            Chance(0.2) ? 90 : 5000
        )
        {
            HeatPrice = 60,
            PowerPrice = Wave(-15, 110),
            TransferCap = Chance(0.3) ? Wave(0, 9) : (Series?)null,
            Links =
            [
                .. Enumerable.Range(1, count - 1).Select(Link),
                new("feeder", count, 0, 8, Chance(0.5) ? 7 : 0) { IsTransfer = false },
            ],
            Sources = [new("waste", count, Wave(0, 7)) { Cost = 8, Outages = Outage() }],
            Boilers =
            [
                .. Enumerable
                    .Range(0, count + _random.Next(2))
                    .Select(b =>
                        Committed(new Boiler($"b{b}", b % count, Maybe(8), Between(15, 45)) { Cost = Wave(35, 70) })
                    ),
            ],
            Chps = [.. Enumerable.Range(0, _random.Next(1, 3)).Select(c => Chp(c, _random.Next(count), withPatterns))],
            Tanks = [.. Enumerable.Range(0, _random.Next(3)).Select(k => Tank(k, _random.Next(count)))],
        };
    }

    private bool Chance(double share) => _random.NextDouble() < share;

    private double Between(double low, double high) => Math.Round(low + (high - low) * _random.NextDouble(), 2);

    private double Maybe(double most) => Chance(0.4) ? 0 : Between(0, most);

    private Series Wave(double low, double high)
    {
        var phase = Between(0, 6);
        return new([
            .. Enumerable
                .Range(0, hours)
                .Select(t =>
                    Math.Round(
                        low + (high - low) * (0.35 + 0.35 * Math.Sin(phase + t * Math.PI / 12) + Between(0, 0.3)),
                        2
                    )
                ),
        ]);
    }

    // Never in the first day, where it could clash with a run that is carried in.
    private HourSet Outage()
    {
        var (from, length) = (_random.Next(24, Math.Max(25, hours)), Chance(0.4) ? _random.Next(1, 30) : 0);
        return new([.. Enumerable.Range(0, hours).Select(t => t >= from && t < from + length)]);
    }

    private Link Link(int to) =>
        new($"l{to}", _random.Next(to), to, Between(2, 14), Maybe(12))
        {
            Loss = Maybe(0.1),
            Cost = Maybe(1),
            Outages = Outage(),
        };

    private Tank Tank(int index, int node)
    {
        var (size, rate) = Chance(0.25)
            ? (900, 3)
            : (Between(20, 80), Chance(0.3) ? double.PositiveInfinity : Between(4, 14));
        var initial = Between(2, size);
        return new($"t{index}", node, 2, size)
        {
            MaxCharge = rate,
            MaxDischarge = rate,
            Initial = initial,
            Target = Between(0, Math.Min(size, initial + 2)),
            Loss = size > 100 ? 0 : Maybe(0.02),
        };
    }

    private T Committed<T>(T plant)
        where T : Plant =>
        plant with
        {
            MinUp = _random.Next(1, 7),
            MinDown = _random.Next(1, 6),
            StartCost = Maybe(250),
            InitialHours = Chance(0.5) ? Plant.OffForLong : _random.Next(1, 5) * (Chance(0.5) ? 1 : -1),
            Outages = Outage(),
        };

    private Chp Chp(int index, int node, bool withPatterns)
    {
        var chp = Committed(
            new Chp($"c{index}", node, 10, 20)
            {
                Fuel = new(Between(0, 0.03), Between(-0.3, 0.4), Between(45, 70), 150),
                FuelPrice = 1,
                Modes =
                [
                    new("heat", new(0, 0.002, 1.2, 0.5), new(0, Between(-0.03, 0.01), 1.2, 3))
                    {
                        MinRun = _random.Next(1, 5),
                    },
                    new("power", new(0, 0.002, 1.5, 0.5), Chance(0.5) ? default : new(0, 0, 0.4, 1))
                    {
                        MinRun = _random.Next(1, 5),
                        Restricted = Outage(),
                    },
                ],
            }
        );

        // Blocks of 6 hours or more keep every rule inside the day. At midnight they may owe time.
        return !withPatterns
            ? chp
            : chp with
            {
                Patterns =
                [
                    Day("steady", 0, 24, 0),
                    .. Enumerable
                        .Range(0, 5)
                        .Select(p =>
                            _random.Next(0, 19) is var from
                                ? Day($"p{p}", from, _random.Next(Math.Min(24, from + 6), 25), _random.Next(2))
                                : null
                        ),
                    Day("late", 22, 24, 0),
                    Day("early", 0, 6, 0),
                ],
            };
    }

    private Pattern Day(string name, int from, int to, int mode)
    {
        var (hoursOfDay, load) = (
            Enumerable.Range(0, 24).Select(hour => hour >= from && hour < to).ToList(),
            Between(10, 20)
        );
        return new(
            name,
            [.. hoursOfDay.Select(on => on ? mode : Model.Chp.Off)],
            [.. hoursOfDay.Select(on => on ? load : 0)]
        );
    }
}
