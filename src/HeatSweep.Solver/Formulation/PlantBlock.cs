using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A plant's part of a window's model. Start costs and minimum times (4–6, 13, 14) are written here once for every kind
/// of plant, as Rajan and Takriti's turn-on inequalities: what entered a condition within its minimum time is still in it.
/// </summary>
internal abstract class PlantBlock(Frame frame, int plant)
{
    /// <summary>The condition of being on in any mode. The others are <see cref="Chp.Off"/> and each mode.</summary>
    protected const int Running = -2;

    private const int MostStates = 40;

    private readonly List<(int State, int Column)> _states = [];

    // By column: what the window's end was worth when the model was built.
    private readonly Dictionary<int, double> _endGains = [];

    public int Index { get; } = plant;
    public PlantGraph Graph { get; } = frame.Problem.Graphs[plant];
    public int Steps => (Hours.Count + Graph.StepHours - 1) / Graph.StepHours;

    protected Frame Frame { get; } = frame;
    protected Hours Hours => Frame.Hours;
    protected LinearModel Model => Frame.Model;

    public int HourOf(int step) => Hours.From + step * Graph.StepHours;

    public abstract double Heat(double[] values, int hour);

    /// <summary>Holds a step to one move. Loads stay free where the plant's own are.</summary>
    /// <param name="heatPrice">Where a curve is best drawn finely.</param>
    public abstract void Fix(Simplex lp, int step, int move, double heatPrice);

    /// <summary>Lets a step mix the moves that are allowed, as far as the block can tell them apart.</summary>
    public abstract void Relax(Simplex lp, int step, ReadOnlySpan<bool> allowed);

    /// <summary>The move that a solution makes in a step, or null if it is a mixture.</summary>
    public abstract int? MoveIn(double[] values, int step);

    public abstract void Write(double[] values, Plan plan, int step, int move);

    /// <summary>Starts the window in one state, and values its end anew.</summary>
    public void Pin(Simplex lp, int state, double[] after)
    {
        _states.ForEach(entry => lp.Fix(entry.Column, entry.State == state ? 1 : 0));
        foreach (var (column, gain) in _endGains.Count > 0 ? EndGains(after) : [])
        {
            lp.AdjustGain(column, gain - _endGains[column]);
        }
    }

    /// <summary>Holds the plant to a mode in one hour. The model must tell its modes apart.</summary>
    public void Require(int mode, int hour) =>
        Model.AddRow(new(Role.Required, Index, hour), 1, 1, Presence(mode, hour));

    protected static bool Meets(int mode, int condition) => condition == Running ? mode != Chp.Off : mode == condition;

    /// <summary>1 when the plant is in a condition in an hour of the window.</summary>
    protected abstract Sum Presence(int condition, int hour);

    /// <summary>1 when it enters the condition inside a step, where the move itself decides that.</summary>
    protected virtual Sum EntryWithinStep(int condition, int hour) => new();

    /// <summary>Whether a condition that is entered as a step begins could be left within its minimum time.</summary>
    protected virtual bool CanLeaveEarly(int condition, int least) => true;

    /// <summary>What the state after the window is worth, put on columns of the last step.</summary>
    protected virtual IEnumerable<(int Column, double Gain)> EndGains(double[] after)
    {
        var worth = Best(on: true) - Best(on: false);
        return Presence(Running, Hours.To - 1)
            .Terms.Select(term => (term.Column, double.IsFinite(worth) ? Frame.Gain(worth) : 0));

        double Best(bool on) =>
            after
                .Where((_, state) => Graph.Commitment.States[state].IsOn == on)
                .DefaultIfEmpty(double.NegativeInfinity)
                .Max();
    }

    /// <param name="pinned">A state that <see cref="Pin"/> may ask for later.</param>
    protected void AddCommitment(double[] before, int pinned, double[] after, bool upAndDown, bool runs)
    {
        AddStates(before, pinned, upAndDown);
        AddCondition(Running, upAndDown ? Graph.Plant.MinUp : 1, Graph.Plant.StartCost);
        AddCondition(Chp.Off, upAndDown ? Graph.Plant.MinDown : 1, 0);
        foreach (var (index, mode) in (runs && Graph.Plant is Chp chp ? chp.Modes : []).Index())
        {
            AddCondition(index, mode.MinRun, 0);
        }

        foreach (var (column, gain) in EndGains(after))
        {
            Model.AddGain(column, gain);
            _endGains[column] = gain;
        }
    }

    private void AddStates(double[] before, int pinned, bool oweTime)
    {
        var states = Graph.Commitment.States;
        var possible = Enumerable
            .Range(0, before.Length)
            .Where(state => double.IsFinite(before[state]))
            .OrderByDescending(state => before[state])
            .ToList();

        // The best state of each mode that owes nothing keeps the model feasible, however few of the others are kept.
        var kept = oweTime
            ? possible.Take(MostStates).Concat(possible.Where(state => states[state].OwesNothing))
            : possible.DistinctBy(state => states[state].IsOn);
        foreach (var state in kept.Append(pinned).Distinct())
        {
            var isPossible = double.IsFinite(before[state]);
            var gain = isPossible ? Frame.Gain(before[state] - before[possible[0]]) : 0;
            _states.Add(
                (state, Model.AddColumn(new(Role.State, Index, Hours.From, state), 0, isPossible ? 1 : 0, gain))
            );
        }

        Model.AddRow(new(Role.OneState, Index, Hours.From), 1, 1, Sum.Of(_states.Select(entry => entry.Column)));
    }

    private void AddCondition(int condition, int least, double cost)
    {
        if (least == 1 && cost == 0)
        {
            return;
        }

        var (part, needsEntry) = (condition - Running, cost > 0 || CanLeaveEarly(condition, least));
        var (entries, present, previous) = (
            new List<Sum>(),
            StatesThat(state => Meets(state.Mode, condition)),
            (Sum?)null
        );
        foreach (var t in Hours.Each())
        {
            var sinceStep = (t - Hours.From) % Graph.StepHours;
            var wasPresent = present;
            present = sinceStep < least || sinceStep == Graph.StepHours - 1 ? Presence(condition, t) : present;
            if (sinceStep == 0 && needsEntry)
            {
                var entry = Model.AddColumn(new(Role.Entry, Index, t, part), 0, 1);
                Model.AddRow(
                    new(Role.Enters, Index, t, part),
                    0,
                    2,
                    new Sum().Add(wasPresent).Add(present, -1).Add(entry)
                );
                entries.Add(new Sum().Add(entry));
            }
            else
            {
                entries.Add(sinceStep == 0 ? new() : EntryWithinStep(condition, t));
            }

            foreach (var (column, _) in entries[^1].Terms)
            {
                Model.AddGain(column, -Frame.Gain(cost));
            }

            // Deeper into a step than the minimum time, only its own move matters, and moves are legal in themselves.
            if (least == 1 || sinceStep >= least)
            {
                continue;
            }

            var owed = StatesThat(state =>
                Meets(state.Mode, condition) && (condition == Running ? state.UpLeft : state.ModeLeft) > t - Hours.From
            );
            var row = entries.TakeLast(least).Aggregate(owed, (sum, entry) => sum.Add(entry)).Add(present, -1);
            if (!row.SameAs(previous) && (row.Constant > 0 || row.Terms.Any(term => term.Value > 0)))
            {
                Model.AddRow(new(Role.MinimumTime, Index, t, part), -1, 0, previous = row);
            }
        }
    }

    private Sum StatesThat(Func<CommitmentState, bool> holds) =>
        Sum.Of(_states.Where(entry => holds(Graph.Commitment.States[entry.State])).Select(entry => entry.Column));
}
