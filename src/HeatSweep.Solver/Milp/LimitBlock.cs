using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A row for each period of each limit, which may be missed at the limit's penalty.</summary>
internal sealed class LimitBlock(Frame frame, PlantBlock[] plants)
{
    // By limit and period.
    private readonly int[][] _rows = frame.Problem.ByPeriod(
        (l, p) => AddRow(frame, plants, l, frame.Scenario.Limits[l].Periods[p])
    );

    /// <summary>By limit and period, from a solved LP.</summary>
    public double[][] Prices(Simplex lp) =>
        frame.Problem.ByPeriod((l, p) => PriceOf(lp, frame.Scenario.Limits[l], p, _rows[l][p]));

    /// <summary>
    /// Gives every limit a sliver more room. Where several prices prove the optimum, as at a cap of 0, the LP then has the
    /// one that one more unit is worth.
    /// </summary>
    public void Loosen(Simplex lp)
    {
        var scales = frame.Problem.Scales;
        foreach (var (rows, price) in _rows.Zip(scales.LimitPrice))
        {
            var room = Tuning.RoomForMarginalPrice * scales.PeakNeed * scales.TypicalPrice / price;
            Array.ForEach(rows, row => lp.SetRow(row, lp.RowLower[row] - room, lp.RowUpper[row] + room));
        }
    }

    private static int AddRow(Frame frame, PlantBlock[] plants, int index, Period period)
    {
        var (scenario, limit, first) = (frame.Scenario, frame.Scenario.Limits[index], period.Hours.From);
        var total = new Sum(LimitTotal.Fixed(scenario, limit, period.Hours));
        foreach (var unit in Levies.UnitsOf(scenario, limit).Order())
        {
            foreach (var t in period.Hours.Each())
            {
                total.Add(plants[unit].Measure(limit.What, t));
            }
        }

        var gain = -frame.Gain(scenario.PenaltyOf(limit));
        total.Add(frame.Model.AddColumn(new(Role.Over, index, first), 0, double.PositiveInfinity, gain), -1);
        total.Add(frame.Model.AddColumn(new(Role.Under, index, first), 0, double.PositiveInfinity, gain));
        return frame.Model.AddRow(new(Role.Limit, index, first), period.Min, period.Max, total);
    }

    private double PriceOf(Simplex lp, Limit limit, int period, int row)
    {
        var (lowest, highest) = Levies.Range(frame.Scenario, limit, limit.Periods[period]);
        return Math.Clamp(lp.Duals[row] * frame.Problem.MoneyUnit, lowest, highest) + 0.0;
    }
}
