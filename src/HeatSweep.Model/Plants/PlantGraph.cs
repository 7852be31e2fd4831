namespace HeatSweep.Model;

/// <summary>What a plant does for an hour: a mode, and the loads that it may choose among there.</summary>
internal readonly record struct Move(int Mode, double MinLoad, double MaxLoad)
{
    /// <summary>The number of the move "off", in every plant.</summary>
    public const int Off = 0;

    public bool IsOn => Mode != Chp.Off;
    public LoadRange Loads => new(MinLoad, MaxLoad);
}

/// <summary>An hour's step from one state to another, and what it costs in starts and stops.</summary>
/// <param name="Starts">A bit for each plant that it starts.</param>
internal readonly record struct Arc(int From, int To, int Move, int Starts, double Cost);

/// <summary>
/// Every legal schedule of one plant, as a path that takes one arc an hour. A state is what the plant still owes of its
/// minimum times, whether it is low enough to stop and, with given patterns, which of them the day so far fits. What
/// changes by the hour is left to <see cref="Unit"/>. It keeps the ramps of given patterns, whose loads it knows; of
/// another plant's, it keeps only start_max and stop_max, by moves whose loads end there, and changes of mode that no
/// ramp could bridge.
/// </summary>
internal sealed class PlantGraph
{
    // For a load that is not known, or that the next hour does not depend on.
    private const double Untied = double.NaN;

    private readonly Plant _plant;
    private readonly Commitment _commitment;
    private readonly Layer[] _layers;

    // Some two modes lie further apart than a ramp.
    private readonly bool _remembersMode;

    // By pattern and hour of the day. A plant with no patterns has one for each move, an hour long.
    private readonly int[][] _days;

    public PlantGraph(Plant plant, bool areStartsCounted = false)
    {
        _plant = plant;
        _commitment = new(plant, areStartsCounted);
        var days = DaysOf(plant);
        Moves = [.. days.SelectMany(day => day).Distinct()];
        _days = [.. days.Select(day => day.Select(move => Array.IndexOf(Moves, move)).ToArray())];
        _layers = [.. _days[0].Select(_ => new Layer())];
        _remembersMode =
            Period == 1 && Moves.Any(one => Moves.Any(other => one.IsOn && other.IsOn && !IsInReach(one.Mode, other)));
        Explore();
        Width = _layers.Max(layer => layer.States.Count);
    }

    /// <summary>Off comes first. Without given patterns, each mode with its whole range follows, in order.</summary>
    public Move[] Moves { get; }

    /// <summary>The state before the horizon's first hour.</summary>
    public static int Initial => 0;

    /// <summary>The most states that any hour has. They are numbered from 0 in each.</summary>
    public int Width { get; }

    public int MostArcs => _layers.Max(layer => layer.Arcs.Length);

    /// <summary>The hours after which the graph repeats: a day for given patterns, else one.</summary>
    public int Period => _layers.Length;

    /// <summary>The longest minimum time: what happened earlier than this no longer matters.</summary>
    public int Memory => _commitment.Memory;

    /// <summary>What the plant owes before the horizon's first hour.</summary>
    public CommitmentState Carried => _commitment.States[_commitment.Initial];

    /// <summary>The moves of each given pattern by hour of the day, beginning with the idle day.</summary>
    public IReadOnlyList<int[]> Days => _days;

    /// <summary>The arcs of an hour, from its states to the next hour's.</summary>
    public Arc[] ArcsOf(int hour) => _layers[hour % Period].Arcs;

    public int StatesBefore(int hour) => _layers[hour % Period].States.Count;

    public bool IsOnBefore(int hour, int state) =>
        _commitment.States[_layers[hour % Period].States.GetAt(state).Key.Commitment].IsOn;

    /// <summary>The state in which a plan leaves the plant at a midnight; −1 if no schedule leads there.</summary>
    public int StateBefore(int midnight, int[] modes, double[] loads)
    {
        if (midnight == 0 || StatesBefore(0) == 1)
        {
            return Initial;
        }

        var last = Remembered(modes[midnight - 1], loads[midnight - 1]);
        return _layers[0].States.IndexOf(new(_commitment.StateBefore(modes, midnight), "", last));
    }

    /// <summary>The arc that makes a move from a state, or null if the rules forbid it.</summary>
    public Arc? Step(int hour, int state, int move)
    {
        var layer = _layers[hour % Period];
        for (var arc = layer.FirstArc[state]; arc < layer.FirstArc[state + 1]; arc++)
        {
            if (layer.Arcs[arc].Move == move)
            {
                return layer.Arcs[arc];
            }
        }

        return null;
    }

    /// <summary>Values by state in which only one state is possible.</summary>
    public double[] Only(int state)
    {
        var values = new double[Width];
        Array.Fill(values, double.NegativeInfinity);
        values[state] = 0;
        return values;
    }

    private static List<Move[]> DaysOf(Plant plant)
    {
        if (plant is Chp { HasPatterns: true } patterned)
        {
            var patterns = patterned.Patterns.Prepend(Pattern.Idle);
            return
            [
                .. patterns.Select(day =>
                    day.Modes.Zip(day.Loads, (mode, load) => new Move(mode, load, load)).ToArray()
                ),
            ];
        }

        var widest = new LoadRange(plant.Min.Range().Lowest, plant.Max.Range().Highest);
        var ranges = plant is Chp chp ? chp.Modes.Select(mode => widest.Within(mode.Loads)) : [widest];
        List<Move> whole = [.. ranges.Select((range, mode) => new Move(mode, range.Low, range.High))];
        var capped =
            from cap in (double[])[plant.StartMax, plant.StopMax]
            from move in whole
            where cap >= move.MinLoad
            select move with
            {
                MaxLoad = Math.Min(cap, move.MaxLoad),
            };
        return
        [
            [new(Chp.Off, 0, 0)],
            .. whole.Union(capped).Select(move => new[] { move }),
        ];
    }

    /// <summary>Goes round the day until no new state turns up.</summary>
    private void Explore()
    {
        var arcs = _layers.Select(_ => new List<Arc>()).ToArray();
        var explored = new int[Period];
        Number(
            0,
            _commitment.Initial,
            [],
            Remembered(_commitment.InitialMode, _plant.InitialLoad ?? Untied) with
            {
                Mode = Chp.Off,
            }
        );
        while (explored[0] < _layers[0].States.Count)
        {
            for (var phase = 0; phase < Period; phase++)
            {
                for (; explored[phase] < _layers[phase].States.Count; explored[phase]++)
                {
                    _layers[phase].FirstArc.Add(arcs[phase].Count);
                    AddArcs(phase, explored[phase], arcs[phase]);
                }
            }
        }

        foreach (var (layer, found) in _layers.Zip(arcs))
        {
            layer.FirstArc.Add(found.Count);
            layer.Arcs = [.. found];
        }
    }

    private void AddArcs(int phase, int state, List<Arc> arcs)
    {
        var (key, days) = _layers[phase].States.GetAt(state);
        foreach (var fitting in days.GroupBy(day => _days[day][phase]))
        {
            var move = Moves[fitting.Key];
            var (next, wasOn) = (_commitment.Next(key.Commitment, move.Mode), _commitment.States[key.Commitment].IsOn);

            // Inside a day, a pattern has been checked against the ramps already.
            if (next != Commitment.Illegal && (phase > 0 || MayFollow(wasOn, key.Last, move)))
            {
                var (isStart, isStop) = (move.IsOn && !wasOn, wasOn && !move.IsOn);
                var last = phase == Period - 1 ? Remembered(move.Mode, move.MaxLoad) : LastHour.None;
                var to = Number((phase + 1) % Period, next, [.. fitting], last);
                var cost = (isStart ? _plant.StartCost : 0) + (isStop ? _plant.StopCost : 0);
                arcs.Add(new(state, to, fitting.Key, isStart ? 1 : 0, cost));
            }
        }
    }

    /// <summary>
    /// As much of an hour as the next depends on. An infinite load is any that is too high to stop from.
    /// </summary>
    private LastHour Remembered(int mode, double load) =>
        mode == Chp.Off ? LastHour.None
        : Period > 1 && double.IsFinite(Math.Min(_plant.RampUp, _plant.RampDown)) ? new(Chp.Off, load)
        : new(_remembersMode ? mode : Chp.Off, _plant.MayStopFrom(load) ? Untied : double.PositiveInfinity);

    private bool IsInReach(int mode, Move move) =>
        _plant.MayRamp(Moves[mode + 1].MaxLoad, Math.Max(move.MinLoad, Moves[mode + 1].MaxLoad))
        && _plant.MayRamp(Moves[mode + 1].MinLoad, Math.Min(move.MaxLoad, Moves[mode + 1].MinLoad));

    private bool MayFollow(bool wasOn, LastHour last, Move move)
    {
        var lastLoad = last.Load;
        if (!move.IsOn)
        {
            return _plant.MayStopFrom(lastLoad);
        }

        if (Period > 1)
        {
            return wasOn
                ? !double.IsFinite(lastLoad) || _plant.MayRamp(lastLoad, move.MaxLoad)
                : _plant.MayStartAt(move.MaxLoad);
        }

        // A move needs no arc beside a wider one that leads to the same state.
        var most = Math.Min(Moves[move.Mode + 1].MaxLoad, wasOn ? double.PositiveInfinity : _plant.StartMax);
        var isNeeded = move.MaxLoad == most || move.MaxLoad == Math.Min(most, _plant.StopMax);
        return isNeeded && (last.Mode == Chp.Off || IsInReach(last.Mode, move));
    }

    /// <summary>Days that differ only in what is past make one state, which keeps the graph narrow.</summary>
    private int Number(int phase, int commitment, int[] days, LastHour last)
    {
        var rests = phase == 0 ? [] : days.Select(day => string.Join(' ', _days[day][phase..]));
        var key = new StateKey(commitment, string.Join('|', rests.Distinct().Order(StringComparer.Ordinal)), last);
        var states = _layers[phase].States;
        states.TryAdd(key, phase == 0 ? [.. Enumerable.Range(0, _days.Length)] : days, out var number);
        return number;
    }

    private readonly record struct StateKey(int Commitment, string RestsOfDay, LastHour Last);

    /// <param name="Mode">Off where it does not matter.</param>
    private readonly record struct LastHour(int Mode, double Load)
    {
        public static LastHour None => new(Chp.Off, Untied);
    }

    private sealed class Layer
    {
        /// <summary>Each with the patterns that may still be followed from it.</summary>
        public OrderedDictionary<StateKey, int[]> States { get; } = [];
        public List<int> FirstArc { get; } = [];
        public Arc[] Arcs { get; set; } = [];
    }
}
