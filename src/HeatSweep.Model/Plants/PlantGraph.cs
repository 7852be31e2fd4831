namespace HeatSweep.Model;

/// <summary>What a plant does for an hour: a mode, and the loads that it may choose among there.</summary>
internal readonly record struct Move(int Mode, double MinLoad, double MaxLoad)
{
    /// <summary>The number of the move "off", in every plant.</summary>
    public const int Off = 0;

    public bool IsOn => Mode != Chp.Off;
}

/// <summary>An hour's step from one state to another, and what it costs in starts.</summary>
internal readonly record struct Arc(int From, int To, int Move, double Cost);

/// <summary>
/// Every legal schedule of one plant, as a path that takes one arc an hour. A state is what the plant still owes of its
/// minimum times and, with given patterns, which of them the day so far fits. Outages are left to <see cref="Unit"/>.
/// </summary>
internal sealed class PlantGraph
{
    private readonly Plant _plant;
    private readonly Commitment _commitment;
    private readonly Layer[] _layers;

    // By pattern and hour of the day. A plant with no patterns has one for each move, an hour long.
    private readonly int[][] _days;

    public PlantGraph(Plant plant)
    {
        _plant = plant;
        _commitment = new(plant);
        var days = DaysOf(plant);
        Moves = [.. days.SelectMany(day => day).Distinct()];
        _days = [.. days.Select(day => day.Select(move => Array.IndexOf(Moves, move)).ToArray())];
        _layers = [.. _days[0].Select(_ => new Layer())];
        Explore();
        Width = _layers.Max(layer => layer.States.Count);
    }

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
    public int StateBefore(int midnight, int[] modes) =>
        _layers[0].States.IndexOf(new(_commitment.StateBefore(modes, midnight), ""));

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

        var modes = Enumerable.Range(0, plant is Chp chp ? chp.Modes.Count : 1);
        return
        [
            [new(Chp.Off, 0, 0)],
            .. modes.Select(mode => new[] { new Move(mode, plant.Min, plant.Max) }),
        ];
    }

    /// <summary>Goes round the day until no new state turns up.</summary>
    private void Explore()
    {
        var arcs = _layers.Select(_ => new List<Arc>()).ToArray();
        var explored = new int[Period];
        Number(0, _commitment.Initial, []);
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
            var next = _commitment.Next(key.Commitment, move.Mode);
            if (next != Commitment.Illegal)
            {
                var isStart = move.IsOn && !_commitment.States[key.Commitment].IsOn;
                var to = Number((phase + 1) % Period, next, [.. fitting]);
                arcs.Add(new(state, to, fitting.Key, isStart ? _plant.StartCost : 0));
            }
        }
    }

    /// <summary>Days that differ only in what is past make one state, which keeps the graph narrow.</summary>
    private int Number(int phase, int commitment, int[] days)
    {
        var rests = phase == 0 ? [] : days.Select(day => string.Join(' ', _days[day][phase..]));
        var key = new StateKey(commitment, string.Join('|', rests.Distinct().Order(StringComparer.Ordinal)));
        var states = _layers[phase].States;
        states.TryAdd(key, phase == 0 ? [.. Enumerable.Range(0, _days.Length)] : days, out var number);
        return number;
    }

    private readonly record struct StateKey(int Commitment, string RestsOfDay);

    private sealed class Layer
    {
        /// <summary>Each with the patterns that may still be followed from it.</summary>
        public OrderedDictionary<StateKey, int[]> States { get; } = [];
        public List<int> FirstArc { get; } = [];
        public Arc[] Arcs { get; set; } = [];
    }
}
