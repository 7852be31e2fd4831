using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>What each plant holds in each reserve, the room that this takes, and each reserve's max.</summary>
internal sealed class ReserveBlock
{
    private readonly Frame _frame;
    private readonly Unit[] _holders;

    // By hour, holder and its reserve: what it holds, running or on standby.
    private readonly List<Sum[][]> _held = [];

    // By hour and reserve.
    private readonly List<int[]> _totals = [];

    public ReserveBlock(Frame frame, PlantBlock[] plants)
    {
        (_frame, _holders) = (frame, Array.FindAll(frame.Problem.Units, unit => unit.Reserves.Length > 0));
        foreach (var t in frame.Hours.Each())
        {
            _held.Add(Array.ConvertAll(_holders, unit => AddHolder(unit, plants[unit.Index], t)));
            _totals.Add([.. frame.Scenario.Reserves.Select((reserve, r) => AddTotal(reserve, r, t))]);
        }
    }

    private LinearModel Model => _frame.Model;

    /// <summary>After the plants.</summary>
    public void Write(double[] values, Plan plan, PlanWriter writer)
    {
        foreach (var t in _frame.Hours.Each())
        {
            foreach (var (unit, held) in _holders.Zip(_held[t]))
            {
                var move = unit.IsFlexible
                    ? PlanWriter.FlexibleMove(unit, t)
                    : unit.MoveOf(plan.ModesOf(unit.Index)[t], plan.LoadsOf(unit.Index)[t], double.PositiveInfinity);
                writer.SetHoldings(unit, t, move, Array.ConvertAll(held, own => own.At(values)));
            }
        }
    }

    /// <summary>From a solved LP.</summary>
    public void WritePrices(Simplex lp, GridPrices prices)
    {
        foreach (var (t, rows) in _totals.Index())
        {
            foreach (var (r, row) in rows.Index().Where(row => row.Item >= 0))
            {
                prices.Levies[r][t] = lp.Duals[row] * _frame.Problem.MoneyUnit;
            }
        }
    }

    private int AddTotal(Reserve reserve, int index, int hour)
    {
        var total = _holders
            .Zip(_held[hour])
            .SelectMany(holder => holder.First.Reserves.Zip(holder.Second))
            .Where(own => own.First == index)
            .Aggregate(new Sum(), (sum, own) => sum.Add(own.Second));
        return double.IsFinite(reserve.Max[hour])
            ? Model.AddRow(new(Role.ReserveMax, index, hour), double.NegativeInfinity, reserve.Max[hour], total)
            : -1;
    }

    private Sum[] AddHolder(Unit unit, PlantBlock block, int hour)
    {
        var (plant, reserves) = (
            unit.Plant,
            Array.ConvertAll(unit.Reserves, reserve => _frame.Scenario.Reserves[reserve])
        );
        Sum[] running = [.. reserves.Select((_, own) => AddColumn(Role.Held, own, isOn: true))];
        Sum[] standing =
        [
            .. reserves.Select(
                (reserve, own) =>
                    reserve.AllowsStandby && plant is Chp ? AddColumn(Role.Standby, own, isOn: false) : new()
            ),
        ];
        var power = block.Measure(hour, mode => plant.GridPower(mode, hour) with { PerExtraction = 0 });
        AddRoom(
            0,
            running,
            reserve => reserve.ShareAbove(hour),
            block.ByMode(hour, mode => plant.PowerRange(mode, hour).High).Add(power, -1)
        );
        AddRoom(
            1,
            running,
            reserve => 1 - reserve.ShareAbove(hour),
            power.Add(block.ByMode(hour, mode => plant.PowerRange(mode, hour).Low), -1)
        );
        if (double.IsFinite(plant.ReserveMax[hour]))
        {
            AddRoom(2, running, reserve => reserve.IsUp ? 1 : 0, new(plant.ReserveMax[hour]));
            AddRoom(3, running, reserve => reserve.IsUp ? 0 : 1, new(plant.ReserveMax[hour]));
        }

        if (Array.Exists(standing, held => held.Terms.Count > 0))
        {
            AddRoom(4, standing, _ => 1, new Sum().Add(block.IsOff(hour), plant.StandbyPower(hour)));
        }

        return [.. running.Zip(standing, (one, other) => one.Add(other))];

        Sum AddColumn(Role role, int own, bool isOn) =>
            reserves[own].Pay(hour, isOn) is var pay and > 0
                ? new Sum().Add(
                    Model.AddColumn(
                        new(role, unit.Index, hour, unit.Reserves[own]),
                        0,
                        double.PositiveInfinity,
                        _frame.Gain(pay)
                    )
                )
                : new();

        void AddRoom(int part, Sum[] held, Func<Reserve, double> share, Sum room)
        {
            var taken = held.Zip(reserves).Aggregate(new Sum(), (sum, own) => sum.Add(own.First, share(own.Second)));
            if (taken.Terms.Count > 0)
            {
                Model.AddRow(
                    new(Role.Headroom, unit.Index, hour, part),
                    double.NegativeInfinity,
                    0,
                    taken.Add(room, -1)
                );
            }
        }
    }
}
