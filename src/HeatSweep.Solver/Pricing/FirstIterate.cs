using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Where the first-order method starts.</summary>
internal static class FirstIterate
{
    /// <summary>From nothing: typical prices, and every plant off.</summary>
    public static Iterate Cold(Problem problem)
    {
        var (iterate, layout) = (new Iterate(problem.Layout, problem.All), problem.Layout);
        foreach (var site in problem.Sites)
        {
            Array.Fill(iterate[layout.Price + site.Index].Values, (float)problem.TypicalPrice);
        }

        foreach (var (index, tank) in problem.Tanks.Index())
        {
            Array.Fill(iterate[layout.Worth + index].Values, (float)problem.TypicalPrice);
            Array.Fill(iterate[layout.Level + index].Values, (float)tank.Initial);
        }

        foreach (var mix in layout.Mixes.OfType<Mix>())
        {
            Array.Fill(iterate[layout.Shares[mix.Unit.Index]].Values, 1);
        }

        foreach (var (m, meter) in problem.Scenario.Meters.Index())
        {
            var buys = !problem.Units.Any(unit => unit.Meter == m && unit.Plant is Chp);
            foreach (var t in problem.All.Each())
            {
                var share = meter.PeakAt(t) is { } period ? period.Charge / period.Hours.Count : 0;
                iterate[layout.Grid.PeakPrice + m][t] = (float)share;
                iterate[layout.Grid.Price + m][t] = (float)(
                    buys ? problem.Scenario.BuyPrice(meter, t) + share : problem.Scenario.SellPrice(meter, t)
                );
            }
        }

        return iterate;
    }

    /// <summary>From the plan and prices of a scenario with the same assets.</summary>
    public static Iterate Warm(Problem problem, Plan plan, Prices prices)
    {
        var (iterate, layout, scenario) = (new Iterate(problem.Layout, problem.All), problem.Layout, problem.Scenario);
        Fill(layout.CapPrice, t => prices.Transfer[t]);
        foreach (var site in problem.Sites)
        {
            Fill(layout.Price + site.Index, t => prices.Heat[site.Node][t]);
        }

        foreach (var way in problem.Ways)
        {
            Fill(layout.Flow + way.Index, t => Math.Min(way.Limit(t), way.Sent(plan, t)));
        }

        foreach (var (index, tank) in problem.Tanks.Index())
        {
            Fill(layout.Level + index, t => plan.Level[index][t]);
            Fill(layout.Charge + index, t => plan.Charge(scenario, index, t));
            Fill(layout.Worth + index, t => prices.Heat[tank.Node][t]);
        }

        foreach (var mix in layout.Mixes.OfType<Mix>())
        {
            TakeSchedule(problem, mix, plan, prices, iterate);
        }

        var peaks = GridTerms.PeaksOf(scenario, plan);
        foreach (var (m, reading) in MeterReading.AllOf(scenario, plan).Index())
        {
            Fill(layout.Grid.Price + m, t => prices.Grid.Power[m][t]);
            Fill(layout.Grid.PeakPrice + m, t => prices.Grid.Peak[m][t]);
            Fill(layout.Grid.Peak + m, t => peaks[m][t]);
            Fill(layout.Grid.Bought + m, reading.Bought);
            Fill(layout.Grid.Sold + m, reading.Sold);
        }

        foreach (var (r, levies) in prices.Grid.Levies.Index())
        {
            Fill(layout.Grid.Levy + r, t => levies[t]);
        }

        return iterate;

        void Fill(int row, Func<int, double> valueAt)
        {
            for (var t = 0; t < problem.All.To; t++)
            {
                iterate[row][t] = (float)valueAt(t);
            }
        }
    }

    private static void TakeSchedule(Problem problem, Mix mix, Plan plan, Prices prices, Iterate iterate)
    {
        var (unit, layout) = (mix.Unit, problem.Layout);
        var (modes, loads) = (plan.ModesOf(unit.Index), plan.LoadsOf(unit.Index));
        var highest = unit.Plant.Max.Range().Highest;
        var starts = new StartPrices(unit, problem.All, new(prices.Heat[unit.Plant.Node]), unit.Plant.StartsOn);
        for (var from = 0; from < problem.All.To; from += mix.StepHours)
        {
            var (nearest, least) = (0, double.PositiveInfinity);
            for (var option = 0; option < mix.Options.Length; option++)
            {
                var distance = Distance(mix.Options[option], from);
                (nearest, least) = distance < least ? (option, distance) : (nearest, least);
            }

            iterate[layout.Shares[unit.Index] + nearest][from / mix.StepHours] = 1;
            iterate[layout.Ties[unit.Index]][from / mix.StepHours] = (float)starts.At(from);
        }

        // Another mode counts as further off than any load.
        double Distance(Option option, int from)
        {
            var sum = 0.0;
            for (var hour = 0; hour < Math.Min(mix.StepHours, problem.All.To - from); hour++)
            {
                var isSameMode = unit.Moves[option.Moves[hour]].Mode == modes[from + hour];
                sum += isSameMode ? Math.Abs(LoadOf(option, hour, from) - loads[from + hour]) : 1 + highest;
            }

            return sum;
        }

        double LoadOf(Option option, int hour, int from) =>
            mix.DutyOf(option, unit.Curve(option.Moves[hour], from + hour)).Load;
    }
}
