namespace HeatSweep.Model;

/// <summary>The part of <see cref="PlanRules"/> that is about reserves. A meter's limits have a price instead.</summary>
internal sealed class ReserveRules(Scenario scenario, Plan plan, Tolerances tolerances, Breaches breaches)
{
    public void Check()
    {
        var plants = scenario.Plants;
        foreach (var (reserve, held) in scenario.Reserves.Zip(plan.Held))
        {
            var tolerance = reserve.Plants.Select(plant => tolerances.OfPower(plants[plant])).DefaultIfEmpty().Max();
            foreach (var t in scenario.Horizon.All.Each())
            {
                if (held.Sum(own => own[t]) is var total && total > reserve.Max[t] + tolerance)
                {
                    breaches.Report(
                        Rule.ReserveMax,
                        reserve.Name,
                        t,
                        $"its plants hold {total}, over its max of {reserve.Max[t]}"
                    );
                }
            }
        }

        var holdings = scenario.Reserves.SelectMany(
            (reserve, r) =>
                reserve.Plants.Select((plant, own) => (Plant: plant, Reserve: reserve, Held: plan.Held[r][own]))
        );
        foreach (var own in holdings.GroupBy(holding => holding.Plant, holding => (holding.Reserve, holding.Held)))
        {
            CheckPlant(plants[own.Key], own.Key, [.. own]);
        }
    }

    private void CheckPlant(Plant plant, int index, (Reserve Reserve, double[] Held)[] holdings)
    {
        var tolerance = tolerances.OfPower(plant);
        foreach (var t in scenario.Horizon.All.Each())
        {
            var (mode, up, down, called) = (plan.ModesOf(index)[t], 0.0, 0.0, 0.0);
            foreach (var (reserve, held) in holdings)
            {
                // No tolerance: a negative holding would make room for another.
                if (held[t] < 0 || (mode == Chp.Off && !reserve.AllowsStandby && held[t] > tolerance))
                {
                    breaches.Report(
                        Rule.Holding,
                        plant.Name,
                        t,
                        $"it holds {held[t]} in {reserve.Name}{(held[t] < 0 ? "" : " while it is off")}"
                    );
                }

                (up, down) = reserve.IsUp ? (up + held[t], down) : (up, down + held[t]);
                called += (reserve.IsUp ? 1 : -1) * reserve.Activation[t] * held[t];
            }

            if (Math.Max(up, down) > plant.ReserveMax[t] + tolerance)
            {
                breaches.Report(
                    Rule.ReserveMax,
                    plant.Name,
                    t,
                    $"it holds {Math.Max(up, down)} in one direction, over its reserve_max of {plant.ReserveMax[t]}"
                );
            }
            else if (mode == Chp.Off && up > plant.StandbyPower(t) + tolerance)
            {
                breaches.Report(
                    Rule.Headroom,
                    plant.Name,
                    t,
                    $"it holds {up} on standby, but could give only {plant.StandbyPower(t)}"
                );
            }
            else if (mode != Chp.Off && up + down > 0)
            {
                var (least, most) = plant.PowerRange(mode, t);
                var uncalled = plant.GridPower(mode, t).ByLoad.At(plan.LoadsOf(index)[t]) - called;
                if (uncalled + up > most + tolerance || uncalled - down < least - tolerance)
                {
                    breaches.Report(
                        Rule.Headroom,
                        plant.Name,
                        t,
                        $"its reserves could take its power from {uncalled - down} to {uncalled + up}, outside {least} to {most}"
                    );
                }
            }
        }
    }
}
