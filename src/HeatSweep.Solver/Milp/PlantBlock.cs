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

    private List<Sum> _starts = [];

    protected Frame Frame { get; } = frame;
    protected Unit Unit { get; } = unit;
    protected Hours Hours => Frame.Hours;
    protected LinearModel Model => Frame.Model;

    public abstract void Write(double[] values, PlanWriter writer);

    /// <summary>How much of a quantity the plant comes to in an hour.</summary>
    public Sum Measure(Quantity what, int hour) =>
        what == Quantity.Starts ? _starts[hour] : Measure(hour, mode => Unit.Plant.GaugeOf(what, mode, hour));

    /// <param name="gaugeOf">By mode.</param>
    public abstract Sum Measure(int hour, Func<int, Gauge> gaugeOf);

    /// <summary>1 when the plant is off.</summary>
    public Sum IsOff(int hour) => Presence(Chp.Off, hour);

    /// <summary>A figure of the mode that it is in, or 0 if it is off.</summary>
    public Sum ByMode(int hour, Func<int, double> figure) =>
        Unit.IsFlexible
            ? new(Unit.Allows(1, hour) ? figure(0) : 0)
            : Measure(hour, mode => new(new(0, 0, 0, figure(mode)), 0));

    protected static bool Meets(int mode, int condition) => condition == Running ? mode != Chp.Off : mode == condition;

    /// <summary>1 when the plant is in a condition in an hour.</summary>
    protected abstract Sum Presence(int condition, int hour);

    protected virtual double MostLoad(int hour) => Unit.Plant.Max[hour];

    /// <summary>1 when it enters the condition inside a day, where its pattern decides that.</summary>
    protected virtual Sum EntryWithinDay(int condition, int hour) => new();

    protected void AddCommitment()
    {
        var (plant, carried) = (Unit.Plant, Unit.Graph.Carried);
        var modeBefore = !plant.StartsOn ? Chp.Off : (plant as Chp)?.InitialMode ?? Plan.On;
        Add(Running, plant.MinUp, plant.StartCost, carried.UpLeft);
        Add(Chp.Off, plant.MinDown, plant.StopCost, carried.ModeLeft);
        foreach (var (index, mode) in ((plant as Chp)?.Modes ?? []).Index())
        {
            Add(index, mode.MinRun, 0, carried.ModeLeft);
        }

        AddDuties();
        AddRamps();

        void Add(int condition, int least, double cost, int owed)
        {
            var wasIn = Meets(modeBefore, condition);
            var isCounted = condition == Running && Unit.Counted.Contains(Quantity.Starts);
            if (least > 1 || cost > 0 || isCounted)
            {
                var entries = AddEntries(condition, cost, wasIn, isCounted);
                _starts = isCounted ? entries : _starts;
                AddMinimumTime(condition, least, entries, wasIn ? owed : 0);
            }
        }
    }

    /// <summary>The hours in which the plant may not be off.</summary>
    private void AddDuties()
    {
        foreach (var t in Hours.Each().Where(Unit.Plant.IsForced))
        {
            Model.AddRow(new(Role.MustRun, Unit.Index, t), 1, 1, Presence(Running, t));
        }
    }

    /// <summary>
    /// A step up is within ramp_up if the plant was on, and within start_max if not; and the same for a step down.
    /// Inside a day, a pattern keeps them by itself.
    /// </summary>
    private void AddRamps()
    {
        var plant = Unit.Plant;
        foreach (var t in Hours.Each().Where(t => plant.HasRamps && t % Unit.Graph.Period == 0))
        {
            var (wasOn, before, mostBefore) =
                t > 0
                    ? (Presence(Running, t - 1), Load(t - 1), MostLoad(t - 1))
                    : (new Sum(plant.StartsOn ? 1 : 0), new Sum(plant.InitialLoad ?? 0), plant.InitialLoad ?? 0);
            if (t > 0 || !plant.StartsOn || plant.InitialLoad is not null)
            {
                AddStep(Role.RampUp, t, Load(t).Add(before, -1), wasOn, (plant.RampUp, plant.StartMax), MostLoad(t));
                AddStep(
                    Role.RampDown,
                    t,
                    before.Add(Load(t), -1),
                    Presence(Running, t),
                    (plant.RampDown, plant.StopMax),
                    mostBefore
                );
            }
        }

        Sum Load(int hour) => Measure(hour, _ => Gauge.Load);
    }

    /// <param name="isOn">1 when the plant is on at the step's lower end.</param>
    private void AddStep(Role role, int hour, Sum step, Sum isOn, (double IfOn, double IfOff) most, double mostLoad)
    {
        var (ifOn, ifOff) = (Math.Min(most.IfOn, mostLoad), Math.Min(most.IfOff, mostLoad));
        if (Math.Min(ifOn, ifOff) < mostLoad)
        {
            Model.AddRow(new(role, Unit.Index, hour), double.NegativeInfinity, ifOff, step.Add(isOn, ifOff - ifOn));
        }
    }

    /// <summary>By hour: 1 when the plant enters a condition, which costs something.</summary>
    /// <param name="isExact">If not, an entry that costs nothing may be 1 when it need not.</param>
    private List<Sum> AddEntries(int condition, double cost, bool wasIn, bool isExact)
    {
        var entries = new List<Sum>();
        foreach (var t in Hours.Each())
        {
            if (t % Unit.Graph.Period == 0)
            {
                var entry = Model.AddColumn(new(Role.Entry, Unit.Index, t, condition - Running), 0, 1);
                var before = t == 0 ? new Sum(wasIn ? 1 : 0) : Presence(condition, t - 1);
                if (isExact)
                {
                    Model.AddRow(new(Role.OnlyEnters, Unit.Index, t), 0, 1, new Sum().Add(before).Add(entry));
                    Model.AddRow(new(Role.OnlyEnters, Unit.Index, t, 1), 0, 1, Presence(condition, t).Add(entry, -1));
                }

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
