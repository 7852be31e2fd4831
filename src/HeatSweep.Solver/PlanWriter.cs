using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Puts a solver's amounts, which go by site and way, into a plan, which goes by node and link.</summary>
internal sealed class PlanWriter(Problem problem, Plan plan)
{
    /// <summary>Less than this is a solver's tolerance, not heat.</summary>
    public const double Noise = 1e-6;

    private const int Decimals = 9;

    // What rounding to those decimals can take of a plant's room.
    private const double RoomNoise = 1e-8;

    /// <summary>
    /// Drops a solver's last digits, so that a plan is the same in memory, in storage and in its files.
    /// </summary>
    public static double Tidy(double amount) => Math.Abs(amount) < 1e-8 ? 0 : Math.Round(amount, Decimals);

    /// <summary>The move in which a flexible plant is dispatched.</summary>
    public static int FlexibleMove(Unit unit, int hour) => unit.Allows(1, hour) ? 1 : Move.Off;

    public void ClearFlows(int hour)
    {
        foreach (var way in problem.Ways)
        {
            plan.Flow[way.LinkIndex][At(hour)] = 0;
        }

        foreach (var leaf in problem.Map.Leaves)
        {
            SetFeeder(leaf, hour, dumped: 0);
        }
    }

    public void AddFlow(Way way, int hour, double sent) =>
        plan.Flow[way.LinkIndex][At(hour)] = Tidy(plan.Flow[way.LinkIndex][At(hour)] + (way.IsReverse ? -sent : sent));

    /// <param name="dumped">By cooler.</param>
    public void SetSite(Site site, int hour, double shortfall, double surplus, ReadOnlySpan<double> dumped)
    {
        plan.Shortfall[site.Node][At(hour)] = shortfall < Noise ? 0 : Tidy(shortfall);
        plan.Surplus[site.Node][At(hour)] = surplus < Noise ? 0 : Tidy(surplus);
        for (var index = 0; index < dumped.Length; index++)
        {
            var cooler = site.Coolers[index];
            plan.Dump[cooler.Node][At(hour)] = Tidy(dumped[index]);
            if (cooler.Leaf is { } leaf)
            {
                SetFeeder(leaf, hour, plan.Dump[cooler.Node][At(hour)]);
            }
        }
    }

    public void SetLevel(int tank, int hour, double level) => plan.Level[tank][At(hour)] = level;

    /// <summary>A flexible plant is off when it does nothing, unless that could break a rule.</summary>
    public void SetPlant(Unit unit, int hour, int move, Duty duty)
    {
        var load = unit.Loads(move, hour).Nearest(Tidy(duty.Load));
        var (modes, mode) = (plan.ModesOf(unit.Index), unit.Moves[move].Mode);
        var most = move == Move.Off ? 0 : (unit.Plant as Chp)?.Modes[mode].Extraction?.MostAt(load) ?? 0;
        var extracted = Math.Clamp(Tidy(duty.Extraction), 0, most);
        var isIdle =
            unit.IsFlexible && load == 0 && extracted == 0 && unit.Graph.Memory == 1 && unit.Allows(Move.Off, hour);
        plan.LoadsOf(unit.Index)[At(hour)] = load;
        if (modes.Length > 0)
        {
            modes[At(hour)] = isIdle ? Chp.Off : mode;
        }

        if (unit.Plant is Chp && plan.Extraction[unit.Index] is { Length: > 0 } extraction)
        {
            extraction[At(hour)] = extracted;
        }
    }

    /// <summary>After the plant itself. On a curve its true power is not quite an LP's, so holdings are cut to the room that there is.</summary>
    /// <param name="held">For each of the plant's reserves.</param>
    public void SetHoldings(Unit unit, int hour, int move, Span<double> held)
    {
        var (reserves, mode) = (problem.Scenario.Reserves, unit.Moves[move].Mode);
        foreach (ref var amount in held)
        {
            amount = Math.Max(0, Tidy(amount));
        }

        if (move != Move.Off)
        {
            var use = GridUse.Of(unit.Plant, mode, hour, new(plan.LoadsOf(unit.Index)[At(hour)]));
            Fit(held, use.Above, own => reserves[unit.Reserves[own]].ShareAbove(hour));
            Fit(held, use.Below, own => 1 - reserves[unit.Reserves[own]].ShareAbove(hour));
        }

        for (var own = 0; own < held.Length; own++)
        {
            var reserve = unit.Reserves[own];
            plan.Held[reserve][reserves[reserve].Plants.TakeWhile(plant => plant != unit.Index).Count()][At(hour)] =
                held[own];

            // A flexible plant that holds any is on, even at no load.
            plan.ModesOf(unit.Index)[At(hour)] = held[own] > 0 ? mode : plan.ModesOf(unit.Index)[At(hour)];
        }
    }

    private static void Fit(Span<double> held, double room, Func<int, double> shareOf)
    {
        var needed = 0.0;
        for (var own = 0; own < held.Length; own++)
        {
            needed += shareOf(own) * held[own];
        }

        for (var own = 0; own < held.Length && needed > Math.Max(0, room) + RoomNoise; own++)
        {
            held[own] = shareOf(own) > 0 ? Tidy(held[own] * Math.Max(0, room) / needed) : held[own];
        }
    }

    private int At(int hour) => hour - plan.FirstHour;

    private void SetFeeder(Leaf leaf, int hour, double dumped)
    {
        var outward = problem.Scenario.Links[leaf.Link].From == leaf.Node ? 1 : -1;
        plan.Flow[leaf.Link][At(hour)] = Tidy(outward * (leaf.Supply[hour] - dumped));
    }
}
