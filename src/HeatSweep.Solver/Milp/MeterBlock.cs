using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A meter: what it buys and sells in each hour, within its limits and beyond, and its peaks.</summary>
internal sealed class MeterBlock
{
    private readonly Frame _frame;
    private readonly int _index;

    // By hour. A meter with no peak charge has no rows for that.
    private readonly List<int> _balances = [];
    private readonly List<int> _peaks = [];

    public MeterBlock(Frame frame, int index, PlantBlock[] plants)
    {
        (_frame, _index) = (frame, index);
        var meter = frame.Scenario.Meters[index];
        var peaks = meter.Peaks.ToDictionary(
            period => period,
            period =>
                Model.AddColumn(
                    new(Role.Peak, index, period.Hours.From),
                    0,
                    double.PositiveInfinity,
                    -frame.Gain(period.Charge)
                )
        );
        var behind = Array.FindAll(frame.Problem.Units, unit => unit.Meter == index);
        foreach (var t in frame.Hours.Each())
        {
            var tariff = Tariff.Of(frame.Scenario, index, t);
            var (bought, sold) = (
                AddTrade(Role.Buy, t, tariff.BuyMax, -tariff.Buy),
                AddTrade(Role.Sell, t, tariff.SellMax, tariff.Sell)
            );
            var power = behind.Aggregate(new Sum(), (sum, unit) =>
                sum.Add(plants[unit.Index].Measure(t, mode => unit.Plant.GridPower(mode, t)))
            );
            _balances.Add(
                Model.AddRow(new(Role.Meter, index, t), tariff.Load, tariff.Load, power.Add(bought).Add(sold, -1))
            );
            if (meter.PeakAt(t) is { } period)
            {
                _peaks.Add(
                    Model.AddRow(
                        new(Role.UnderPeak, index, t),
                        double.NegativeInfinity,
                        0,
                        bought.Add(peaks[period], -1)
                    )
                );
            }
        }
    }

    private LinearModel Model => _frame.Model;

    /// <summary>From a solved LP.</summary>
    public void WritePrices(Simplex lp, GridPrices prices)
    {
        foreach (var (t, row) in _balances.Index())
        {
            prices.Power[_index][t] = -lp.Duals[row] * _frame.Problem.MoneyUnit;
            prices.Peak[_index][t] = _peaks.Count > 0 ? lp.Duals[_peaks[t]] * _frame.Problem.MoneyUnit : 0;
        }
    }

    private Sum AddTrade(Role role, int hour, double most, double gain)
    {
        var trade = new Sum().Add(Model.AddColumn(new(role, _index, hour), 0, most, _frame.Gain(gain)));
        return double.IsFinite(most)
            ? trade.Add(
                Model.AddColumn(
                    new(role, _index, hour, 1),
                    0,
                    double.PositiveInfinity,
                    _frame.Gain(gain - _frame.Scenario.PowerPenalty)
                )
            )
            : trade;
    }
}
