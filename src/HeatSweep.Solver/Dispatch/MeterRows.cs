using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A meter in a dispatch LP: its balance in each hour, and its peaks. Its plants trade at the terms' price already, so its own
/// columns carry only the difference.
/// </summary>
internal sealed class MeterRows
{
    // No month has fewer.
    private const int HoursOfShortestMonth = 671;

    private readonly Problem _problem;
    private readonly int _index;
    private readonly Meter _meter;
    private readonly (Unit Unit, PlantRows Rows)[] _plants;
    private readonly Step[] _steps;
    private readonly int[] _peaks;

    // By step: by how much the true curves give more power than the LP's chords.
    private readonly double[] _errors;
    private Hours _hours;
    private int _firstHour;

    public MeterRows(Problem problem, LinearModel model, int index, int length, PlantRows[] plants)
    {
        (_problem, _index, _meter, _errors) = (problem, index, problem.Scenario.Meters[index], new double[length]);
        _plants = [.. problem.Units.Zip(plants).Where(plant => plant.First.Meter == index)];
        _steps = [.. Enumerable.Range(0, length).Select(_ => AddStep(model))];
        var periods = Math.Min(_meter.Peaks.Count, 2 + length / HoursOfShortestMonth);
        _peaks = [.. Enumerable.Range(0, periods).Select(_ => model.AddColumn(default, 0, 0))];
    }

    public void Begin(Hours hours, int firstHour)
    {
        (_hours, _firstHour) = (hours, firstHour);
        Array.Clear(_errors);
    }

    public void Set(Simplex lp)
    {
        for (var t = _hours.From; t < _hours.To; t++)
        {
            var (step, tariff, price) = (
                _steps[t - _firstHour],
                Tariff.Of(_problem.Scenario, _index, t),
                _problem.Grid.Prices.Power[_index][t]
            );
            var penalty = _problem.Scenario.PowerWeight * _problem.PlanningPenalty;
            var needed = tariff.Load - _errors[t - _firstHour];
            foreach (var (_, rows) in _plants)
            {
                needed -= rows.ColumnsAt(t).Gauge(lp, step.Balance, rows.PowerAt(t), 1);
            }

            var margin = _errors[t - _firstHour] == 0 ? 0 : Tuning.MeterMargin * Math.Abs(_errors[t - _firstHour]);
            lp.SetRow(step.Balance, needed, needed);
            SetTrade(lp, step.Buy, tariff.BuyMax - margin, price - tariff.Buy, penalty);
            SetTrade(lp, step.Buy + 2, tariff.SellMax - margin, tariff.Sell - price, penalty);
        }

        foreach (var (period, column) in _meter.Peaks.Where(period => period.Hours.Overlaps(_hours)).Zip(_peaks))
        {
            lp.SetColumn(
                column,
                _problem.Grid.PeakFor(_index, period, _hours),
                double.PositiveInfinity,
                -period.Charge / _problem.MoneyUnit
            );
            foreach (var row in period.Hours.Within(_hours).Each().Select(t => _steps[t - _firstHour].Peak))
            {
                lp.SetRow(row, double.NegativeInfinity, 0);
                lp.Vary(row, column, -1);
            }
        }
    }

    /// <summary>Notes the hours in which the true curves pass a limit that the LP's chords keep. False if there are none.</summary>
    public bool TryCorrect(Simplex lp)
    {
        var isNew = false;
        for (var t = _hours.From; t < _hours.To && Array.Exists(_plants, plant => plant.Unit.IsCurved); t++)
        {
            var (drawn, real) = (-_meter.Load[t], -_meter.Load[t]);
            foreach (var (_, rows) in _plants)
            {
                drawn += rows.ColumnsAt(t).Measure(lp, rows.PowerAt(t));
                real += rows.PowerAt(t).At(rows.ColumnsAt(t).Read(lp));
            }

            var buy = _steps[t - _firstHour].Buy;
            if (
                lp.Values[buy + 1] + lp.Values[buy + 3] < PlanWriter.Noise
                && Math.Max(real - _meter.SellMax[t], -real - _meter.BuyMax[t]) > Tuning.LevelNoise
            )
            {
                (_errors[t - _firstHour], isNew) = (real - drawn, true);
            }
        }

        return isNew;
    }

    /// <summary>What is traded within a limit, and then what passes it.</summary>
    private void SetTrade(Simplex lp, int column, double most, double gain, double penalty)
    {
        lp.SetColumn(column, 0, Math.Max(0, most), gain / _problem.MoneyUnit);
        lp.SetColumn(
            column + 1,
            0,
            double.IsFinite(most) ? double.PositiveInfinity : 0,
            (gain - penalty) / _problem.MoneyUnit
        );
    }

    private Step AddStep(LinearModel model)
    {
        var step = new Step(
            model.AddRow(default, 0, 0),
            _meter.Peaks.Count > 0 ? model.AddRow(default, 0, 0) : -1,
            model.Columns.Count
        );
        foreach (var sign in (double[])[1, 1, -1, -1])
        {
            var column = model.AddColumn(default, 0, 0);
            model.Put(step.Balance, column, sign);
            model.Put(step.Peak, column, step.Peak >= 0 && sign > 0 ? 1 : 0);
        }

        return step;
    }

    /// <param name="Buy">The first of its columns for buying, which those for selling follow.</param>
    private readonly record struct Step(int Balance, int Peak, int Buy);
}
