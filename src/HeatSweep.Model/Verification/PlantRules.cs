namespace HeatSweep.Model;

/// <summary>The part of <see cref="PlanRules"/> that is about boilers and CHPs.</summary>
internal sealed class PlantRules(Scenario scenario, Plan plan, Tolerances tolerances, Breaches breaches)
{
    private int Length => scenario.Horizon.Count;

    public void Check()
    {
        foreach (var (index, plant) in scenario.Plants.Index())
        {
            var (modes, loads) = (plan.ModesOf(index), plan.LoadsOf(index));
            Loads(plant, modes, loads);
            MinimumTimes(plant, modes);
            Ramps(plant, modes, loads);
        }

        foreach (var (c, chp) in scenario.Chps.Index())
        {
            Modes(chp, plan.ChpMode[c]);
            Extraction(chp, c);
            Patterns(chp, c);
        }
    }

    // (2), (3), (7), (8)
    private void Loads(Plant plant, int[] modes, double[] loads)
    {
        var tolerance = tolerances.OfLoad(plant);
        for (var t = 0; t < Length; t++)
        {
            var on = modes[t] != Chp.Off;
            var (low, high) = on ? plant.LoadsAt(modes[t], t) : default;
            if (on && plant.IsOut(t))
            {
                var when = plant.Outages.Contains(t) ? "during an outage" : "while its max is 0 or under its min";
                breaches.Report(Rule.Outage, plant.Name, t, $"it runs {when}");
            }
            else if (Tolerances.IsOutside(loads[t], low, high, tolerance))
            {
                breaches.Report(
                    Rule.Load,
                    plant.Name,
                    t,
                    $"it is {(on ? "on" : "off")} at {loads[t]}, outside {low} to {high}"
                );
            }

            if (!on && plant.IsForced(t))
            {
                breaches.Report(Rule.MustRun, plant.Name, t, $"it is off, though it must run");
            }
        }
    }

    private void Ramps(Plant plant, int[] modes, double[] loads)
    {
        var tolerance = tolerances.OfLoad(plant);
        for (var t = 0; t < Length && plant.HasRamps; t++)
        {
            var (wasOn, isOn) = (t == 0 ? plant.StartsOn : modes[t - 1] != Chp.Off, modes[t] != Chp.Off);
            var (before, load) = (t == 0 ? plant.InitialLoad : loads[t - 1], loads[t]);
            var (rule, amount, most, what, column) = (wasOn, isOn) switch
            {
                (false, true) => (Rule.StartMax, load, plant.StartMax, "starts at", "start_max"),
                (true, false) => (Rule.StopMax, before, plant.StopMax, "stops from", "stop_max"),
                _ when load > before => (Rule.RampUp, load - before, plant.RampUp, "rises by", "ramp_up"),
                _ => (Rule.RampDown, before - load, plant.RampDown, "falls by", "ramp_down"),
            };
            if ((wasOn || isOn) && amount > most + tolerance)
            {
                breaches.Report(rule, plant.Name, t, $"it {what} {amount}, over its {column} of {most}");
            }
        }
    }

    private void Extraction(Chp chp, int index)
    {
        foreach (var (t, extracted) in plan.Extraction[index].Index())
        {
            var mode = plan.ChpMode[index][t];
            var most = mode == Chp.Off ? 0 : chp.Modes[mode].Extraction?.MostAt(plan.ChpLoad[index][t]) ?? 0;
            if (Tolerances.IsOutside(extracted, 0, most, tolerances.Heat))
            {
                breaches.Report(Rule.Extraction, chp.Name, t, $"it extracts {extracted}, outside 0 to {most}");
            }
        }
    }

    // (24) to (26)
    private void Patterns(Chp chp, int index)
    {
        var tolerance = tolerances.OfLoad(chp);
        for (var t = 0; chp.HasPatterns && t < Length; t += Hours.PerDay)
        {
            if (plan.PatternAt(scenario, index, t, tolerance) is null)
            {
                breaches.Report(Rule.Pattern, chp.Name, t, $"the day that starts here is none of its patterns");
            }
        }
    }

    // (4) to (6)
    private void MinimumTimes(Plant plant, int[] modes)
    {
        foreach (
            var (on, length, end) in EndedRuns(t => modes[t] != Chp.Off, plant.StartsOn, Math.Abs(plant.InitialHours))
        )
        {
            if (on && length < plant.MinUp)
            {
                breaches.Report(
                    Rule.MinimumUp,
                    plant.Name,
                    end,
                    $"it stops after {length} h, under its min_up of {plant.MinUp}"
                );
            }
            else if (!on && length < plant.MinDown)
            {
                breaches.Report(
                    Rule.MinimumDown,
                    plant.Name,
                    end,
                    $"it starts after {length} h off, under its min_down of {plant.MinDown}"
                );
            }
        }
    }

    // (13), (14)
    private void Modes(Chp chp, int[] modes)
    {
        foreach (
            var (mode, length, end) in EndedRuns(
                t => modes[t],
                chp.StartsOn ? chp.InitialMode : Chp.Off,
                Math.Abs(chp.InitialHours)
            )
        )
        {
            if (mode != Chp.Off && length < chp.Modes[mode].MinRun)
            {
                breaches.Report(
                    Rule.MinimumRun,
                    chp.Name,
                    end,
                    $"it leaves mode {chp.Modes[mode].Name} after {length} h, under its min_run of {chp.Modes[mode].MinRun}"
                );
            }
        }

        for (var t = 0; t < Length; t++)
        {
            if (modes[t] != Chp.Off && chp.Modes[modes[t]].Restricted.Contains(t))
            {
                breaches.Report(
                    Rule.RestrictedMode,
                    chp.Name,
                    t,
                    $"it runs mode {chp.Modes[modes[t]].Name} in a restricted month"
                );
            }
        }
    }

    /// <summary>The runs that end inside the horizon, with the hours before it counted in.</summary>
    private IEnumerable<(T Value, int Length, int End)> EndedRuns<T>(Func<int, T> valueAt, T before, int hoursBefore)
    {
        var carriesOn = EqualityComparer<T>.Default.Equals(valueAt(0), before);
        if (!carriesOn)
        {
            yield return (before, hoursBefore, 0);
        }

        foreach (var (value, run) in Runs.Of(Length, valueAt).Where(run => run.Hours.To < Length))
        {
            yield return (value, run.Count + (run.From == 0 && carriesOn ? hoursBefore : 0), run.To);
        }
    }
}
