using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>Finds rules that no plan could keep together. Shortfall and surplus cover everything else.</summary>
internal static class Contradictions
{
    public static void Check(Scenario scenario, CaseEdits rows, Findings findings)
    {
        foreach (var (tank, row) in scenario.Tanks.Zip(rows[Schema.Tanks]))
        {
            CheckTank(tank, row, scenario.Horizon, findings);
        }

        // A plant that starts off can always stay off.
        foreach (
            var (plant, row) in scenario
                .Chps.Concat<Plant>(scenario.Boilers)
                .Zip(rows[Schema.Chps].Concat(rows[Schema.Boilers]))
                .Where(pair => pair.First.StartsOn)
        )
        {
            CheckCarriedRun(new(scenario, plant, 0), row, scenario.Horizon, findings);
        }
    }

    private static void CheckTank(Tank tank, Row row, Horizon horizon, Findings findings)
    {
        const double Slack = 1e-9;
        var highest = tank.Initial;
        for (var hour = 0; hour < horizon.Count; hour++)
        {
            highest = Math.Min(tank.Max, highest * tank.Retention + tank.MaxCharge);
            if (highest < tank.Min - Slack)
            {
                findings.Fault(
                    row.At("max_charge", "loss", "min"),
                    $"Charging at {tank.MaxCharge} cannot make up for the loss: the level falls under min at {horizon.Stamp(hour)}. Raise max_charge, or lower min or loss."
                );
                return;
            }
        }

        if (highest < tank.Target - Slack)
        {
            findings.Fault(
                row.At("target", "max_charge", "initial", "loss"),
                $"Charging at {tank.MaxCharge} for all {horizon.Count} hours reaches only {highest:0.###}, not {tank.Target}. Lower target or raise max_charge."
            );
        }
    }

    private static void CheckCarriedRun(Unit unit, Row row, Horizon horizon, Findings findings)
    {
        var graph = unit.Graph;
        var (values, next) = (graph.Only(PlantGraph.Initial), new double[graph.Width]);
        for (var hour = 0; hour < horizon.Count; hour++)
        {
            unit.Advance(hour, 0, values, next);
            (values, next) = (next, values);
            var reached = Enumerable.Range(0, graph.Width).Where(state => double.IsFinite(values[state])).ToList();
            if (reached.Count == 0)
            {
                var obstacle = unit.HasPatterns
                    ? "none of its patterns allows that on the day from"
                    : "an outage or a restricted month forbids that at";
                findings.Fault(
                    row.At("initial_hours", "min_up"),
                    $"After {unit.Plant.InitialHours} h on, the plant must keep running for its minimum times, but "
                        + $"{obstacle} {horizon.Stamp(hour - hour % graph.Period)}. Raise initial_hours, or lift what is in the way."
                );
                return;
            }

            // Off at a day's end, it can stay off for good.
            if ((hour + 1) % graph.Period == 0 && reached.Exists(state => !graph.IsOnBefore(hour + 1, state)))
            {
                return;
            }
        }
    }
}
