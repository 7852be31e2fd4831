namespace HeatSweep.Model;

/// <summary>A plant's mode at an hour's end, and how many more hours it owes.</summary>
/// <param name="ModeLeft">Hours that it must still spend in this mode, or off.</param>
/// <param name="UpLeft">
/// Hours that it must still be on; never fewer than <paramref name="ModeLeft"/> while it runs.
/// </param>
internal readonly record struct CommitmentState(int Mode, int ModeLeft, int UpLeft)
{
    public bool IsOn => Mode != Chp.Off;
}

/// <summary>A plant's minimum times as a state machine that takes one mode an hour.</summary>
internal sealed class Commitment
{
    public const int Illegal = -1;

    private readonly Plant _plant;
    private readonly bool _switchingMatters;
    private readonly int[] _minRun;
    private readonly Dictionary<CommitmentState, int> _numbers = [];
    private readonly List<CommitmentState> _states = [];
    private readonly int[] _next;

    /// <param name="areStartsCounted">Some limit counts them, so they matter even if they cost nothing.</param>
    public Commitment(Plant plant, bool areStartsCounted)
    {
        _plant = plant;
        _switchingMatters = areStartsCounted || plant.StartCost > 0 || plant.StopCost > 0 || plant.HasRamps;
        _minRun = plant is Chp chp ? [.. chp.Modes.Select(mode => mode.MinRun)] : [1];
        InitialMode = !plant.StartsOn ? Chp.Off : (plant as Chp)?.InitialMode ?? Plan.On;
        Initial = Number(After(InitialMode, Math.Abs(plant.InitialHours), plant.InitialHours));

        var next = new List<int>();
        for (var state = 0; state < _states.Count; state++)
        {
            for (var mode = Chp.Off; mode < ModeCount; mode++)
            {
                next.Add(Step(_states[state], mode) is { } after ? Number(after) : Illegal);
            }
        }

        _next = [.. next];
    }

    public IReadOnlyList<CommitmentState> States => _states;
    public int Initial { get; }
    public int InitialMode { get; }
    public int ModeCount => _minRun.Length;

    /// <summary>The longest minimum time: what happened earlier than this no longer matters.</summary>
    public int Memory => Math.Max(Math.Max(_plant.MinUp, _plant.MinDown), _minRun.Max());

    public int Next(int state, int mode) => _next[state * (ModeCount + 1) + mode + 1];

    /// <summary>The state in which a legal schedule leaves the plant just before <paramref name="hour"/>.</summary>
    public int StateBefore(int[] modes, int hour)
    {
        if (hour == 0)
        {
            return Initial;
        }

        var mode = modes[hour - 1];
        var state = After(mode, RunLength(other => other == mode), RunLength(other => other != Chp.Off));
        return _numbers.GetValueOrDefault(Plain(state), Illegal);

        int RunLength(Func<int, bool> continues)
        {
            var length = 0;
            while (length < hour && length < Memory && continues(modes[hour - 1 - length]))
            {
                length++;
            }

            return length == hour && continues(InitialMode) ? length + Math.Abs(_plant.InitialHours) : length;
        }
    }

    private static CommitmentState Running(int mode, int modeLeft, int upLeft) =>
        new(mode, Math.Max(0, modeLeft), Math.Max(0, Math.Max(modeLeft, upLeft)));

    private CommitmentState After(int mode, int hoursInMode, int hoursOn) =>
        mode == Chp.Off
            ? new(mode, Math.Max(0, _plant.MinDown - hoursInMode), 0)
            : Running(mode, _minRun[mode] - hoursInMode, _plant.MinUp - hoursOn);

    private CommitmentState? Step(CommitmentState state, int mode) =>
        state switch
        {
            _ when mode == state.Mode => new(mode, Math.Max(0, state.ModeLeft - 1), Math.Max(0, state.UpLeft - 1)),
            { ModeLeft: > 0 } => null,
            { IsOn: false } => After(mode, 1, 1),
            _ when mode == Chp.Off => state.UpLeft > 0 ? null : After(mode, 1, 0),
            _ => Running(mode, _minRun[mode] - 1, state.UpLeft - 1),
        };

    /// <summary>
    /// With no minimum run the mode need not be remembered, and with no rule or cost for starts, nothing need.
    /// </summary>
    private CommitmentState Plain(CommitmentState state) =>
        Memory == 1 && !_switchingMatters ? new(Chp.Off, 0, 0)
        : state.IsOn && _minRun.Max() == 1 ? state with { Mode = 0 }
        : state;

    private int Number(CommitmentState reached)
    {
        var state = Plain(reached);
        if (_numbers.TryAdd(state, _states.Count))
        {
            _states.Add(state);
        }

        return _numbers[state];
    }
}
