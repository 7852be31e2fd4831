using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The gap to the price bound, split by day. It shows where planning again is likeliest to pay.</summary>
internal static class Losses
{
    public static double[] ByDay(Problem problem, Plan plan, Prices prices, Iterate iterate)
    {
        var (days, book) = (problem.Tiles(1), new LimitBook(problem, plan));
        var (grid, readings) = (prices.Grid.FittedTo(problem.Scenario), MeterReading.AllOf(problem.Scenario, plan));
        double[] losses =
        [
            .. days.Select(day =>
                PriceBound.Network(problem.Scenario, prices, day)
                + grid.Allowance(problem.Scenario, day, GridScope.None)
                - problem.Merit(plan, day)
                + readings.Index().Sum(own => PeakAdjustment(problem, own.Index, own.Item, grid, day))
                + book.In(day).Sum(account => account.Levy * book.Use(account, day))
            ),
        ];
        foreach (var unit in problem.Map.Under(grid).Units)
        {
            AddUnit(unit, days, plan, prices.Heat[unit.Plant.Node], losses);
        }

        foreach (var (index, tank) in problem.Tanks.Index())
        {
            var worth = iterate[problem.Layout.Worth + index];
            foreach (var (day, hours) in days.Index())
            {
                var carriedIn =
                    tank.Retention * worth[hours.From] * plan.LevelBefore(problem.Scenario, index, hours.From);
                var carriedOut =
                    hours.To < problem.All.To ? tank.Retention * worth[hours.To] * plan.Level[index][hours.To - 1] : 0;
                losses[day] +=
                    carriedIn - carriedOut + BestOfTank(problem, index, hours, prices.Heat[tank.Node], worth);
            }
        }

        return losses;
    }

    /// <summary>
    /// A day's share is by how much the plant's best prospects fall over it, along the plan's own states.
    /// </summary>
    private static void AddUnit(Unit unit, List<Hours> days, Plan plan, double[] price, double[] losses)
    {
        var graph = unit.Graph;
        double[] later = new double[graph.Width],
            earlier = new double[graph.Width],
            rewards = new double[unit.Moves.Length];
        var prospects = 0.0;
        for (var day = days.Count - 1; day >= 0; day--)
        {
            for (var t = days[day].To - 1; t >= days[day].From; t--)
            {
                unit.Rewards(t, price[t], rewards);
                Array.Fill(earlier, double.NegativeInfinity);
                foreach (var arc in graph.ArcsOf(t))
                {
                    earlier[arc.From] = double.MaxNative(
                        earlier[arc.From],
                        rewards[arc.Move] - unit.CostOf(arc, t) + later[arc.To]
                    );
                }

                (later, earlier) = (earlier, later);
            }

            var fromHere = later[graph.StateBefore(days[day].From, plan.ModesOf(unit.Index), plan.LoadsOf(unit.Index))];
            losses[day] += fromHere - prospects;
            prospects = fromHere;
        }
    }

    /// <summary>A day's merit bears each peak charge whole. In the bound it bears only its hours' shares.</summary>
    private static double PeakAdjustment(
        Problem problem,
        int meter,
        MeterReading reading,
        GridPrices grid,
        Hours day
    ) =>
        day.Each().Sum(t => grid.Peak[meter][t] * problem.Grid.Peaks[meter][t])
        - reading
            .Meter.Peaks.Where(period => period.Hours.Overlaps(day))
            .Sum(period => period.Charge * problem.Grid.Peaks[meter][period.Hours.From]);

    private static double BestOfTank(Problem problem, int index, Hours hours, double[] price, Hourly<float> worth)
    {
        var (tank, sum) = (problem.Tanks[index], 0.0);
        for (var t = hours.From; t < hours.To; t++)
        {
            var (ofCharge, ofDischarge) = (
                tank.ChargeEfficiency * worth[t] - price[t] - tank.Cost,
                price[t] - worth[t] / tank.DischargeEfficiency
            );
            var levels = problem.Levels(index, t);
            var ofLevel = (t + 1 < problem.All.To ? tank.Retention * worth[t + 1] : 0) - worth[t];
            sum += Math.Max(0, Math.Max(ofCharge * tank.ChargeLimit, ofDischarge * tank.DischargeLimit));
            sum += Math.Max(ofLevel * levels.High, ofLevel * levels.Low);
        }

        return sum;
    }
}
