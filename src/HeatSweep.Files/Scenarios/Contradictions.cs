using HeatSweep.Model;

namespace HeatSweep.Files;

/// <summary>
/// Finds rules that no plan could keep together. Shortfall, surplus and misses cover everything else.
/// </summary>
internal sealed class Contradictions(Scenario scenario, OutageBook outages, Findings findings)
{
    private const int MostRowsNamed = 3;

    private Horizon Horizon => scenario.Horizon;

    public void Check(CaseEdits rows)
    {
        foreach (var (tank, row) in scenario.Tanks.Zip(rows[Schema.Tanks]))
        {
            CheckTank(tank, row);
        }

        // A plant that starts off, and need never run, can always stay off.
        var plants = scenario.Plants.Zip(rows[Schema.Chps].Concat(rows[Schema.Boilers])).Index();
        foreach (
            var (index, (plant, row)) in plants.Where(own => own.Item.First.StartsOn || !own.Item.First.MustRun.IsEmpty)
        )
        {
            if (Leeway.FirstImpossibleHour(Unit.Of(scenario, plant, index), Horizon.All) is { } hour)
            {
                Explain(plant, row, hour);
            }
        }
    }

    private void CheckTank(Tank tank, Row row)
    {
        const double Slack = 1e-9;
        var highest = tank.IsCyclic && tank.HourlyMax is not null ? tank.Min : tank.Initial;
        var lowest = highest;
        for (var hour = 0; hour < Horizon.Count; hour++)
        {
            lowest = Math.Max(tank.Min, lowest * tank.Retention - tank.MostFall);
            if (lowest > tank.MaxAt(hour) + Slack)
            {
                findings.Fault(
                    row.At("max", "max_discharge", "initial"),
                    $"Discharging at {tank.MaxDischarge} cannot bring the level under its max of {tank.MaxAt(hour)} by {Horizon.Stamp(hour)}. Raise max_discharge, or lower initial."
                );
                return;
            }

            highest = Math.Min(tank.MaxAt(hour), highest * tank.Retention + tank.MaxCharge * tank.ChargeEfficiency);
            if (highest < tank.Min - Slack)
            {
                findings.Fault(
                    row.At("max_charge", "loss", "min"),
                    $"Charging at {tank.MaxCharge} cannot make up for the loss: the level falls under min at {Horizon.Stamp(hour)}. Raise max_charge, or lower min or loss."
                );
                return;
            }
        }

        if (tank.Target > tank.MaxAt(Horizon.Count - 1))
        {
            findings.Fault(
                row.At("target", "max"),
                $"The tank must end at {tank.Target}, but then holds at most {tank.MaxAt(Horizon.Count - 1)}. Write a lower target."
            );
        }
        else if (highest < tank.Target - Slack)
        {
            findings.Fault(
                row.At("target", "max_charge", "initial", "loss"),
                $"Charging at {tank.MaxCharge} for all {Horizon.Count} hours reaches only {highest:0.###}, not {tank.Target}. Lower target or raise max_charge."
            );
        }
    }

    /// <summary>The rule to blame is the one without which the plant would get past the hour.</summary>
    private void Explain(Plant plant, Row row, int hour)
    {
        var free = double.PositiveInfinity;
        var unramped = plant with { RampUp = free, RampDown = free, StartMax = free, StopMax = free };
        var (isDuty, isRamp) = (GetsPast(plant with { MustRun = default }), GetsPast(unramped));
        var (isResting, hasPatterns) = (
            !plant.StartsOn && hour < plant.MinDown + plant.InitialHours,
            plant is Chp { HasPatterns: true }
        );
        var when = hasPatterns
            ? $"on the day from {Horizon.Stamp(hour - hour % Hours.PerDay)}"
            : $"at {Horizon.Stamp(hour)}";
        var obstacle = Obstacle(plant, hour) is { } rows ? $", with the outage in {rows}" : "";
        if (isResting)
        {
            findings.Fault(
                row.At("must_run", "initial_hours", "min_down"),
                $"The plant must run at {Horizon.Stamp(hour)}, but after {-plant.InitialHours} h off it still owes some of its min_down of {plant.MinDown}. Let must_run begin later, or lengthen the rest in initial_hours."
            );
        }
        else if (isRamp)
        {
            var from = plant.InitialLoad is { } load && !isDuty ? $"From its initial_load of {load}, the" : "The";
            findings.Fault(
                row.At(isDuty ? "must_run" : "initial_load", "ramp_up", "ramp_down", "start_max", "stop_max"),
                $"{from} plant's ramps, start_max and stop_max cannot take it to where it must be {when}{obstacle}. Loosen them, or lift what is in the way."
            );
        }
        else if (isDuty)
        {
            var rules = hasPatterns ? "patterns, minimum times" : "minimum times";
            findings.Fault(
                row.At("must_run", "min_up", "min_down"),
                $"The plant cannot keep must_run together with its {rules} and the hours that it is out, {when}{obstacle}. Change must_run there, or lift what is in the way."
            );
        }
        else
        {
            var forbids = hasPatterns
                ? "none of its patterns allows that"
                : "an outage, its max or a restricted month forbids that";
            findings.Fault(
                row.At("initial_hours", "min_up"),
                $"After {plant.InitialHours} h on, the plant must keep running for its minimum times, but {forbids} {when}{obstacle}. Raise initial_hours, or lift what is in the way."
            );
        }

        bool GetsPast(Plant looser) =>
            !(
                Leeway.FirstImpossibleHour(
                    Unit.Of(scenario with { Limits = [], Reserves = [] }, looser, 0),
                    Horizon.All
                ) <= hour
            );
    }

    /// <summary>The rows of the outages that lie near enough to an hour to bear on it.</summary>
    private string? Obstacle(Plant plant, int hour)
    {
        var reach = Math.Max(
            Math.Max(plant.MinUp, plant.MinDown),
            plant is Chp { HasPatterns: true } ? Hours.PerDay : 1
        );
        var rows = outages.RowsOf(plant.Name, new(hour - reach, hour + 1)).Take(MostRowsNamed).ToList();
        return rows.Count == 0 ? null : $"{rows[0].File}, row {string.Join(" and ", rows.Select(row => row.Line))}";
    }
}
