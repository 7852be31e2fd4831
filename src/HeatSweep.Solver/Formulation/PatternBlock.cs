using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A CHP with given patterns: a column for each pattern and day, of which one is chosen (24–26).</summary>
internal sealed class PatternBlock : PlantBlock
{
    private const int Barred = -1;

    // By day and move.
    private readonly int[][] _columns;

    public PatternBlock(Frame frame, int plant, double[] before, int pinned, double[] after)
        : base(frame, plant)
    {
        _columns = new int[Steps][];
        var margins = new double[Graph.Moves];
        for (var day = 0; day < Steps; day++)
        {
            var from = HourOf(day);
            Graph.Rewards(from, 0, margins);
            _columns[day] =
            [
                .. margins.Select(
                    (margin, move) =>
                        double.IsFinite(margin)
                            ? Model.AddColumn(
                                new(Role.Pattern, plant, from, move),
                                0,
                                1,
                                frame.Gain(margin),
                                isInteger: true
                            )
                            : Barred
                ),
            ];
            Model.AddRow(new(Role.OneOf, plant, from), 1, 1, Patterns(from, _ => true));
            AddHeat(day);
        }

        AddCommitment(before, pinned, after, upAndDown: true, runs: true);
    }

    public double Share(double[] values, int step, int move) =>
        _columns[step][move] is var column and not Barred ? values[column] : 0;

    public double ReducedGain(Simplex lp, int step, int move) =>
        _columns[step][move] is var column and not Barred ? lp.ReducedGains[column] : 0;

    public bool IsOpen(Simplex lp, int step, int move) =>
        _columns[step][move] is var column and not Barred && lp.Upper(column) > 0;

    /// <summary>
    /// A pattern that ends owing time on leaves the next day few patterns to choose from. The LP can mix those few to fit and
    /// a plan cannot, so planning charges for the debt.
    /// </summary>
    public void ChargeForDebt(Simplex lp, double hours, bool onLastDay)
    {
        var (states, unit) = (
            Graph.Commitment.States,
            Frame.Gain(Frame.Problem.TypicalPrice * Frame.Problem.HeatCapacity[Index])
        );
        for (var move = 0; move < Graph.Moves; move++)
        {
            var end = Enumerable
                .Range(0, Graph.States)
                .Select(from => Graph.TransitionsAt(Hours.From).Successor[from * Graph.Moves + move])
                .Where(to => to != Commitment.Illegal)
                .Select(to => states[to])
                .DefaultIfEmpty()
                .MinBy(to => to.ModeLeft + to.UpLeft);
            foreach (
                var column in _columns[..^(onLastDay ? 0 : 1)]
                    .Select(day => day[move])
                    .Where(column => column != Barred && end is { IsOn: true, OwesNothing: false })
            )
            {
                lp.AdjustGain(column, -hours * unit);
            }
        }
    }

    public override double Heat(double[] values, int hour)
    {
        var (day, hourOfDay) = Math.DivRem(hour - Hours.From, Hours.PerDay);
        var heat = 0.0;
        for (var move = 1; move < Graph.Moves; move++)
        {
            heat += Share(values, day, move) * Graph.PatternHeat(move, hourOfDay);
        }

        return heat;
    }

    public override void Fix(Simplex lp, int step, int move, double heatPrice) =>
        Relax(lp, step, [.. Enumerable.Range(0, Graph.Moves).Select(other => other == move)]);

    public override void Relax(Simplex lp, int step, ReadOnlySpan<bool> allowed)
    {
        foreach (var (move, column) in _columns[step].Index().Where(entry => entry.Item != Barred))
        {
            lp.Bound(column, 0, allowed[move] ? 1 : 0);
        }
    }

    public override int? MoveIn(double[] values, int step) =>
        Array.FindIndex(_columns[step], column => column != Barred && values[column] > 1 - 1e-6) is var move and >= 0
            ? move
            : null;

    public override void Write(double[] values, Plan plan, int step, int move)
    {
        var (from, length) = (HourOf(step), Graph.StepLength(HourOf(step)));
        Array.Copy(Graph.Patterns[move].Modes, 0, plan.ChpMode[Index], from, length);
        Array.Copy(Graph.Patterns[move].Loads, 0, plan.ChpLoad[Index], from, length);
    }

    protected override Sum Presence(int condition, int hour) =>
        Patterns(hour, modes => Meets(modes[hour % Hours.PerDay], condition));

    protected override Sum EntryWithinStep(int condition, int hour) =>
        Patterns(hour, modes =>
            Meets(modes[hour % Hours.PerDay], condition) && !Meets(modes[hour % Hours.PerDay - 1], condition)
        );

    protected override IEnumerable<(int Column, double Gain)> EndGains(double[] after)
    {
        var successor = Graph.TransitionsAt(HourOf(Steps - 1)).Successor;
        var worth = Enumerable
            .Range(0, Graph.Moves)
            .Select(move =>
                Enumerable
                    .Range(0, Graph.States)
                    .Max(state =>
                        successor[state * Graph.Moves + move] is var next and not Commitment.Illegal
                            ? after[next]
                            : double.NegativeInfinity
                    )
            )
            .ToList();
        var (best, worst) = (worth.Max(), worth.Where(double.IsFinite).DefaultIfEmpty().Min());
        return _columns[^1]
            .Zip(worth, (column, value) =>
                (column, double.IsFinite(best) ? Frame.Gain(Math.Max(value, worst) - best) : 0)
            )
            .Where(entry => entry.column != Barred);
    }

    protected override bool CanLeaveEarly(int condition, int least) =>
        least > Hours.PerDay
        || Graph.Patterns.Any(pattern =>
            Meets(pattern.Modes[0], condition) && pattern.Modes.Take(least).Any(mode => !Meets(mode, condition))
        );

    /// <summary>Patterns enter by the steps in their heat, not by their 24 hours: a few entries a column keep the simplex fast.</summary>
    private void AddHeat(int day)
    {
        var (from, heat, most) = (HourOf(day), Barred, Frame.Problem.HeatCapacity[Index] + 1);
        for (var hour = 0; hour < Graph.StepLength(from); hour++)
        {
            var steps = new Sum();
            for (var move = 1; move < Graph.Moves; move++)
            {
                if (
                    _columns[day][move] != Barred
                    && Graph.PatternHeat(move, hour) - (hour == 0 ? 0 : Graph.PatternHeat(move, hour - 1))
                        is var step
                            and not 0
                )
                {
                    steps.Add(_columns[day][move], step);
                }
            }

            if (steps.Terms.Count > 0)
            {
                var next = Model.AddColumn(new(Role.PatternHeat, Index, from + hour), -most, most);
                Model.AddRow(
                    new(Role.Load, Index, from + hour),
                    0,
                    0,
                    (heat == Barred ? steps : steps.Add(heat)).Add(next, -1)
                );
                heat = next;
            }

            if (heat != Barred)
            {
                Frame.Supply(Graph.Plant.Node, from + hour, heat, 1);
            }
        }
    }

    private Sum Patterns(int hour, Func<int[], bool> where)
    {
        var (sum, columns) = (new Sum(), _columns[(hour - Hours.From) / Hours.PerDay]);
        for (var move = 0; move < columns.Length; move++)
        {
            if (columns[move] != Barred && where(Graph.Patterns[move].Modes))
            {
                sum.Add(columns[move]);
            }
        }

        return sum;
    }
}
