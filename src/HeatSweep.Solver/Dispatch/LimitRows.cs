using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// The limits in a dispatch LP: a row for each period that a stretch touches. The plants pay a levy for what it counts
/// already, so a row's own columns carry only the difference to what a unit costs under, within and over its allowance.
/// </summary>
internal sealed class LimitRows
{
    private readonly Problem _problem;
    private readonly PlantRows[] _plants;

    // By limit: its units, and rows with the first of their three columns.
    private readonly int[][] _units;
    private readonly (int Row, int Under)[][] _slots;
    private readonly List<Entry> _entries = [];

    public LimitRows(Problem problem, LinearModel model, int length, PlantRows[] plants)
    {
        (_problem, _plants) = (problem, plants);
        _units = [.. problem.Limits.Select(limit => Levies.UnitsOf(problem.Scenario, limit).ToArray())];
        _slots =
        [
            .. problem.Limits.Select(limit =>
                Enumerable.Range(0, MostPeriods(limit, length)).Select(_ => AddRow(model)).ToArray()
            ),
        ];
    }

    /// <summary>Loads can change it. Hours and starts follow from the schedules alone.</summary>
    public static bool IsContinuous(Quantity what) => what is not (Quantity.Hours or Quantity.Starts);

    public void Begin(Allowances allowances, Hours hours)
    {
        _entries.Clear();
        foreach (
            var ofLimit in allowances
                .In(hours)
                .Where(own => own.Account.IsContinuous)
                .GroupBy(own => own.Account.LimitIndex)
        )
        {
            _entries.AddRange(
                ofLimit.Zip(_slots[ofLimit.Key], (own, slot) =>
                    new Entry(own, own.Account.Period.Hours.Within(hours), slot.Row, slot.Under)
                )
            );
        }
    }

    public void Set(Simplex lp)
    {
        foreach (var entry in _entries)
        {
            var (account, (least, most)) = (entry.Allowance.Account, entry.Allowance.Left(Margin(entry)));
            var known = entry.Error + LimitTotal.Fixed(_problem.Scenario, account.Limit, entry.Hours);
            foreach (var (columns, gauge) in Gauged(entry))
            {
                known += columns.Gauge(lp, entry.Row, gauge, 1);
            }

            var levy = _problem.Terms.LimitPrices[account.LimitIndex][account.PeriodIndex];
            lp.SetRow(entry.Row, -known, -known);
            lp.SetColumn(
                entry.Under,
                0,
                double.IsFinite(least) ? double.PositiveInfinity : 0,
                Gain(account.PriceUnder - levy)
            );
            lp.SetColumn(entry.Under + 1, least, most, Gain(levy - account.PriceWithin));
            lp.SetColumn(
                entry.Under + 2,
                0,
                double.IsFinite(most) ? double.PositiveInfinity : 0,
                Gain(levy - account.PriceOver)
            );
        }
    }

    /// <summary>
    /// Notes by how much the true curves count for more than the LP's chords. False if that is known already.
    /// </summary>
    public bool TryCorrect(Simplex lp)
    {
        var isNew = false;
        foreach (var entry in _entries.Where(entry => Margin(entry) > 0))
        {
            var error = Gauged(entry)
                .Sum(own => own.Gauge.At(own.Columns.Read(lp)) - own.Columns.Measure(lp, own.Gauge));
            var (least, most) = entry.Allowance.Left(0);
            var counted = lp.Values[entry.Under + 1] + lp.Values[entry.Under + 2] - lp.Values[entry.Under];
            var real = counted + error - entry.Error;
            isNew |= (counted <= most && real > most) || (counted >= least && real < least);
            entry.Error = error;
        }

        return isNew;
    }

    private static int MostPeriods(Limit limit, int length) =>
        !IsContinuous(limit.What) ? 0
        : limit.Periods.Count <= 2 ? limit.Periods.Count
        : Math.Min(
            limit.Periods.Count,
            2 + length / limit.Periods.Skip(1).SkipLast(1).Min(period => period.Hours.Count)
        );

    private static (int Row, int Under) AddRow(LinearModel model)
    {
        var (row, under) = (model.AddRow(default, 0, 0), model.Columns.Count);
        foreach (var sign in (double[])[1, -1, -1])
        {
            model.Put(row, model.AddColumn(default, 0, 0), sign);
        }

        return (row, under);
    }

    private double Gain(double money) => money / _problem.MoneyUnit;

    /// <summary>How far inside its allowance the LP aims, since with curves it cannot hit it exactly.</summary>
    private double Margin(Entry entry)
    {
        var account = entry.Allowance.Account;
        var isInexact = Array.Exists(_units[account.LimitIndex], unit => _problem.Units[unit].IsCurved);
        return isInexact ? Tuning.LimitMargin * account.Size : 0;
    }

    private IEnumerable<(PlantColumns Columns, Gauge Gauge)> Gauged(Entry entry) =>
        from unit in _units[entry.Allowance.Account.LimitIndex]
        from t in entry.Hours.Each()
        select (_plants[unit].ColumnsAt(t), _plants[unit].GaugeAt(entry.Allowance.Account.Limit.What, t));

    private sealed record Entry(Allowance Allowance, Hours Hours, int Row, int Under)
    {
        public double Error { get; set; }
    }
}
