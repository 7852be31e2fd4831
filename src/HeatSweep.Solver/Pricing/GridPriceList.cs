using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Turns rough prices for the meters and reserves into ones that lose nothing needless in a bound.</summary>
internal sealed class GridPriceList(Problem problem)
{
    private readonly Scenario _scenario = problem.Scenario;

    public void Write(GridPrices rough, GridPrices prices)
    {
        foreach (var (m, meter) in _scenario.Meters.Index())
        {
            meter.Peaks.ToList().ForEach(period => ShareOut(period, rough.Peak[m], prices.Peak[m]));
            var behind = Array.FindAll(problem.Units, unit => unit.Meter == m);
            foreach (var t in problem.All.Each())
            {
                prices.Power[m][t] =
                    UsefulPrices(prices.TariffOf(_scenario, m, t), behind, t).Nearest(rough.Power[m][t]) + 0.0;
            }
        }

        foreach (var (r, reserve) in _scenario.Reserves.Index())
        {
            foreach (
                var t in problem.All.Each().Where(t => reserve.Plants.Count > 1 && double.IsFinite(reserve.Max[t]))
            )
            {
                prices.Levies[r][t] =
                    Math.Clamp(
                        rough.Levies[r][t],
                        0,
                        Math.Max(0, Math.Max(reserve.Price[t], reserve.Pay(t, isOn: true)))
                    ) + 0.0;
            }
        }
    }

    /// <summary>A bound is lowest with all of the charge borne.</summary>
    private static void ShareOut(PeakPeriod period, double[] rough, double[] shares)
    {
        var sum = period.Hours.Each().Sum(t => Math.Max(0, rough[t]));
        foreach (var t in period.Hours.Each())
        {
            shares[t] = period.Charge * (sum > 0 ? Math.Max(0, rough[t]) / sum : 1.0 / period.Hours.Count) + 0.0;
        }
    }

    /// <summary>The price lies between those at the most and the least that the plants can give.</summary>
    private static LoadRange UsefulPrices(Tariff tariff, Unit[] behind, int hour)
    {
        var (least, most) = (0.0, 0.0);
        foreach (var range in behind.Select(unit => unit.GridPower(hour)))
        {
            (least, most) = (least + range.Low, most + range.High);
        }

        var (lowest, highest) = (tariff.PriceAt(most > least ? Math.BitDecrement(most) : most), tariff.PriceAt(least));
        return new(Math.Min(lowest, highest), highest);
    }
}
