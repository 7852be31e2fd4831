using NodaTime;

namespace HeatSweep.Tests;

/// <summary>A small plan that keeps every rule, and the means to vary it.</summary>
public abstract class LegalPlanFixture
{
    private protected const int Length = 12;

    private protected static (Scenario Scenario, Plan Plan) Legal()
    {
        var scenario = new Scenario(
            new(Instant.FromUtc(2026, 1, 1, 0, 0), Length, DateTimeZone.Utc),
            [new("works") { DumpMax = 1 }, new("town") { Demand = 30 }],
            1000
        )
        {
            HeatPrice = 50,
            PowerPrice = 7,
            Co2Price = 10,
            Links = [new("pipe", 0, 1, 6, 2) { Loss = 0.1, Cost = 0.5 }],
            Sources = [new("waste", 0, 2) { Cost = 4 }, new("sun", 0, 3) { Cost = 5, IsCurtailable = true }],
            Boilers =
            [
                new("boiler", 1, 5, 20)
                {
                    MinUp = 3,
                    MinDown = 2,
                    StartCost = 9,
                    Cost = 1,
                    FuelPrice = 6,
                    Co2 = 0.2,
                    Efficiency = 0.8,
                },
            ],
            Chps =
            [
                new("chp", 0, 4, 10)
                {
                    MinUp = 6,
                    MinDown = 2,
                    StartCost = 100,
                    Fuel = new(0.5, 0, 0, 4),
                    FuelPrice = 2,
                    Co2 = 0.1,
                    Modes =
                    [
                        new("I", new(0, 0, 1, 0), new(0, 0, 1, 1)) { MinRun = 3, Extraction = new(0.5, 1, 4, 0.25) },
                        new("III", new(0, 0, 2, 0), default) { MinRun = 3 },
                    ],
                },
            ],
            Tanks =
            [
                new("tank", 0, 0, 20)
                {
                    Initial = 10,
                    Target = 10,
                    Loss = 0.1,
                },
            ],
        };
        var plan = new Plan(scenario);
        foreach (var hour in (int[])[2, 3, 4, 7, 8, 9, 10, 11])
        {
            (plan.BoilerMode[0][hour], plan.BoilerHeat[0][hour]) = (Model.Plan.On, 10);
        }

        Day(load: 8).Modes[..Length].CopyTo(plan.ChpMode[0], 0);
        Day(load: 8).Loads[..Length].CopyTo(plan.ChpLoad[0], 0);
        Array.Fill(plan.Level[0], 10);

        // The tank takes 12.2 − 9 = 3.2, and then gives 10.98 − 10 = 0.98.
        (plan.Flow[0][3], plan.Level[0][5]) = (5, 12.2);
        return (scenario, plan);
    }

    private protected static Pattern Day(double load) =>
        new(
            "day",
            [.. Enumerable.Range(0, 24).Select(hour => hour is < 2 or > 7 ? -1 : hour / 5)],
            [.. Enumerable.Range(0, 24).Select(hour => hour is < 2 or > 7 ? 0 : load)]
        );

    /// <summary>
    /// Makes up each node's difference with shortfall or surplus, so that the balance is not what breaks.
    /// </summary>
    private protected static Scenario Balanced(Scenario scenario, Plan plan)
    {
        for (var t = 0; t < Length; t++)
        {
            var (flow, tank) = (plan.Flow[0][t], scenario.Tanks[0]);
            var change =
                plan.Level[0][t]
                - 0.9
                    * (
                        t > 0 ? plan.Level[0][t - 1]
                        : tank.IsCyclic ? plan.Level[0][^1]
                        : 10
                    );
            var charge = change > 0 ? change / tank.ChargeEfficiency : change * tank.DischargeEfficiency;
            double[] excess =
            [
                2
                    + plan.SourceHeat[1][t]
                    + (plan.ChpMode[0][t] == 0 ? plan.ChpLoad[0][t] + 1 : 0)
                    + (plan.ChpMode[0][t] >= 0 ? plan.Extraction[0][t] : 0)
                    - charge
                    - plan.Dump[0][t]
                    - (flow > 0 ? flow : 0.9 * flow),
                plan.BoilerHeat[0][t] - 30 + (flow > 0 ? 0.9 * flow : flow),
            ];
            foreach (var (node, amount) in excess.Index())
            {
                (plan.Shortfall[node][t], plan.Surplus[node][t]) = (Math.Max(0, -amount), Math.Max(0, amount));
            }
        }

        return scenario;
    }

    private protected static HourSet Only(int hour) =>
        new([.. Enumerable.Range(0, Length).Select(other => other == hour)]);

    private protected static Series Except(double usual, int hour, double value) =>
        new([.. Enumerable.Range(0, Length).Select(other => other == hour ? value : usual)]);

    private protected static Func<Scenario, Plan, Scenario> Both(
        Func<Scenario, Plan, Scenario> first,
        Func<Scenario, Plan, Scenario> second
    ) => (scenario, plan) => second(first(scenario, plan), plan);

    private protected static Func<Scenario, Plan, Scenario> Plan(Action<Plan> change) =>
        (scenario, plan) =>
        {
            change(plan);
            return scenario;
        };

    private protected static Func<Scenario, Plan, Scenario> Boiler(Func<Boiler, Boiler> change) =>
        (scenario, _) => scenario with { Boilers = [change(scenario.Boilers[0])] };

    private protected static Func<Scenario, Plan, Scenario> Chp(Func<Chp, Chp> change) =>
        (scenario, _) => scenario with { Chps = [change(scenario.Chps[0])] };

    private protected static Func<Scenario, Plan, Scenario> Tank(Func<Tank, Tank> change) =>
        (scenario, _) => scenario with { Tanks = [change(scenario.Tanks[0])] };
}
