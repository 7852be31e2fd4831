using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The reserves in a dispatch LP: each plant's holdings and its room for them, and each reserve's max.</summary>
internal sealed class ReserveRows
{
    private readonly Problem _problem;
    private readonly (Unit Unit, PlantRows Rows)[] _plants;

    // By step, and then by reserve or by plant.
    private readonly int[][] _totals;
    private readonly Holder[][] _holders;

    public ReserveRows(Problem problem, LinearModel model, int length, PlantRows[] plants)
    {
        _problem = problem;
        _plants = [.. problem.Units.Zip(plants).Where(plant => plant.First.Reserves.Length > 0)];
        _totals =
        [
            .. Enumerable.Range(0, length).Select(_ => Reserves.Select(_ => model.AddRow(default, 0, 0)).ToArray()),
        ];
        _holders =
        [
            .. _totals.Select(totals => _plants.Select(plant => AddHolder(model, plant.Unit, totals)).ToArray()),
        ];
    }

    private IReadOnlyList<Reserve> Reserves => _problem.Scenario.Reserves;

    public void Set(Simplex lp, int hour, int step)
    {
        for (var reserve = 0; reserve < Reserves.Count; reserve++)
        {
            lp.SetRow(_totals[step][reserve], double.NegativeInfinity, Reserves[reserve].Max[hour]);
        }

        for (var plant = 0; plant < _plants.Length; plant++)
        {
            SetHolder(lp, _plants[plant].Unit, _plants[plant].Rows, _holders[step][plant], hour);
        }
    }

    public void Write(Simplex lp, int hour, int step, PlanWriter writer)
    {
        for (var plant = 0; plant < _plants.Length; plant++)
        {
            var (unit, rows) = _plants[plant];
            writer.SetHoldings(
                unit,
                hour,
                rows.MoveAt(hour),
                [.. lp.Values.AsSpan(_holders[step][plant].Held, unit.Reserves.Length)]
            );
        }
    }

    private Holder AddHolder(LinearModel model, Unit unit, int[] totals)
    {
        var own = Array.ConvertAll(unit.Reserves, reserve => Reserves[reserve]);
        var holder = new Holder(
            model.Columns.Count,
            Row(true),
            Row(true),
            Row(own.Count(reserve => reserve.IsUp) > 1),
            Row(own.Count(reserve => !reserve.IsUp) > 1)
        );
        foreach (var (index, reserve) in unit.Reserves.Zip(own))
        {
            var (column, side) = (model.AddColumn(default, 0, 0), reserve.IsUp ? holder.Up : holder.Down);
            model.Put(totals[index], column, 1);
            model.Put(side, column, side < 0 ? 0 : 1);
        }

        return holder;

        int Row(bool isNeeded) => isNeeded ? model.AddRow(default, 0, 0) : -1;
    }

    private void SetHolder(Simplex lp, Unit unit, PlantRows rows, Holder holder, int hour)
    {
        var mode = unit.Moves[rows.MoveAt(hour)].Mode;
        var isOn = mode != Chp.Off;
        var eachWay = isOn ? unit.Plant.ReserveMax[hour] : unit.Plant.StandbyPower(hour);
        foreach (var side in (ReadOnlySpan<int>)[holder.Up, holder.Down])
        {
            if (side >= 0)
            {
                lp.SetRow(side, double.NegativeInfinity, eachWay);
            }
        }

        for (var own = 0; own < unit.Reserves.Length; own++)
        {
            var (reserve, column) = (Reserves[unit.Reserves[own]], holder.Held + own);
            var pay = isOn || reserve.AllowsStandby ? reserve.Pay(hour, isOn) : 0;
            lp.SetColumn(column, 0, pay > 0 ? Math.Min(eachWay, reserve.Max[hour]) : 0, pay / _problem.MoneyUnit);
            lp.Vary(holder.Above, column, reserve.ShareAbove(hour));
            lp.Vary(holder.Below, column, 1 - reserve.ShareAbove(hour));
        }

        if (isOn)
        {
            var (power, range) = (rows.PowerAt(hour) with { PerExtraction = 0 }, unit.Plant.PowerRange(mode, hour));

            lp.SetRow(
                holder.Above,
                double.NegativeInfinity,
                range.High - rows.ColumnsAt(hour).Gauge(lp, holder.Above, power, 1)
            );
            lp.SetRow(
                holder.Below,
                double.NegativeInfinity,
                -range.Low - rows.ColumnsAt(hour).Gauge(lp, holder.Below, power, -1)
            );
        }
    }

    /// <param name="Held">The column of its first reserve. The others follow.</param>
    /// <param name="Up">The row for reserve_max, as is the next; −1 where one column's own limit will do.</param>
    private readonly record struct Holder(int Held, int Above, int Below, int Up, int Down);
}
