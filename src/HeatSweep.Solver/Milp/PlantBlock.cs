using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A plant's part of the MILP. Start costs and minimum times (4–6, 13, 14) are written here once for every kind of
/// plant, as Rajan and Takriti's turn-on inequalities: what entered a condition within its minimum time is still in it.
/// </summary>
internal abstract class PlantBlock(Frame frame, Unit unit)
{
    /// <summary>The condition of being on in any mode. The others are <see cref="Chp.Off"/> and each mode.</summary>
    protected const int Running = -2;

    protected Frame Frame { get; } = frame;
    protected Unit Unit { get; } = unit;
    protected Hours Hours => Frame.Hours;
    protected LinearModel Model => Frame.Model;

    public abstract void Write(double[] values, PlanWriter writer);

    protected static bool Meets(int mode, int condition) => condition == Running ? mode != Chp.Off : mode == condition;

    /// <summary>1 when the plant is in a condition in an hour.</summary>
    protected abstract Sum Presence(int condition, int hour);

    /// <summary>1 when it enters the condition inside a day, where its pattern decides that.</summary>
    protected virtual Sum EntryWithinDay(int condition, int hour) => new();

    protected void AddCommitment()
    {
        var (plant, carried) = (Unit.Plant, Unit.Graph.Carried);
        var modeBefore = !plant.StartsOn ? Chp.Off : (plant as Chp)?.InitialMode ?? Plan.On;
        Add(Running, plant.MinUp, plant.StartCost, carried.UpLeft);
        Add(Chp.Off, plant.MinDown, 0, carried.ModeLeft);
        foreach (var (index, mode) in ((plant as Chp)?.Modes ?? []).Index())
        {
            Add(index, mode.MinRun, 0, carried.ModeLeft);
        }

        void Add(int condition, int least, double cost, int owed)
        {
            var wasIn = Meets(modeBefore, condition);
            if (least > 1 || cost > 0)
            {
                var entries = AddEntries(condition, cost, wasIn);
                AddMinimumTime(condition, least, entries, wasIn ? owed : 0);
            }
        }
    }

    /// <summary>By hour: 1 when the plant enters a condition, which costs something.</summary>
    private List<Sum> AddEntries(int condition, double cost, bool wasIn)
    {
        var entries = new List<Sum>();
        foreach (var t in Hours.Each())
        {
            if (t % Unit.Graph.Period == 0)
            {
                var entry = Model.AddColumn(new(Role.Entry, Unit.Index, t, condition - Running), 0, 1);
                var before = t == 0 ? new Sum(wasIn ? 1 : 0) : Presence(condition, t - 1);
                Model.AddRow(
                    new(Role.Enters, Unit.Index, t, condition - Running),
                    0,
                    2,
                    before.Add(Presence(condition, t), -1).Add(entry)
                );
                entries.Add(new Sum().Add(entry));
            }
            else
            {
                entries.Add(EntryWithinDay(condition, t));
            }

            foreach (var (column, _) in entries[^1].Terms)
            {
                Model.AddGain(column, -Frame.Gain(cost));
            }
        }

        return entries;
    }

    /// <param name="owed">The hours for which it must stay in the condition at the horizon's start.</param>
    private void AddMinimumTime(int condition, int least, List<Sum> entries, int owed)
    {
        Sum? previous = null;

        // Deeper into a day than the minimum time, only its own pattern matters, and patterns are legal in themselves.
        foreach (var t in Hours.Each().Where(t => least > 1 && t % Unit.Graph.Period < least))
        {
            var recent = entries[Math.Max(0, t + 1 - least)..(t + 1)];
            var row = recent
                .Aggregate(new Sum(t < owed ? 1 : 0), (sum, entry) => sum.Add(entry))
                .Add(Presence(condition, t), -1);
            if (!row.SameAs(previous))
            {
                Model.AddRow(new(Role.MinimumTime, Unit.Index, t, condition - Running), -1, 0, row);
                previous = row;
            }
        }
    }
}
