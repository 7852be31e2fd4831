using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A boiler (2, 3). In a loose model its heat is its only column.</summary>
internal sealed class BoilerBlock : PlantBlock
{
    private const double Noise = 1e-7;

    private readonly Boiler _boiler;
    private readonly int[] _heat;
    private readonly int[]? _on;

    public BoilerBlock(Frame frame, int plant, double[] before, int pinned, double[] after)
        : base(frame, plant)
    {
        _boiler = (Boiler)Graph.Plant;
        _heat =
        [
            .. Hours
                .Each()
                .Select(t =>
                    Model.AddColumn(
                        new(Role.Heat, plant, t),
                        0,
                        _boiler.Outages.Contains(t) ? 0 : _boiler.Max,
                        -frame.Gain(frame.Scenario.HeatCost(_boiler, t))
                    )
                ),
        ];
        Hours.Each().Zip(_heat).ToList().ForEach(hour => frame.Supply(_boiler.Node, hour.First, hour.Second, 1));

        var isTight = frame.Detail >= Detail.Tight;
        if (
            !frame.IsExact
            && !(isTight && (_boiler.Min > 0 || _boiler.StartCost > 0))
            && !(frame.Detail == Detail.Starts && _boiler.StartCost > 0)
        )
        {
            return;
        }

        _on =
        [
            .. Hours
                .Each()
                .Select(t =>
                    Model.AddColumn(new(Role.On, plant, t), 0, _boiler.Outages.Contains(t) ? 0 : 1, isInteger: true)
                ),
        ];
        foreach (var (step, t) in Hours.Each().Index())
        {
            Model.AddRow(
                new(Role.Load, plant, t, 0),
                -_boiler.Max,
                0,
                new Sum().Add(_heat[step]).Add(_on[step], -_boiler.Max)
            );
            if (_boiler.Min > 0)
            {
                Model.AddRow(
                    new(Role.Load, plant, t, 1),
                    0,
                    _boiler.Max,
                    new Sum().Add(_heat[step]).Add(_on[step], -_boiler.Min)
                );
            }
        }

        AddCommitment(before, pinned, after, upAndDown: isTight, runs: false);
    }

    /// <summary>Whether the LP's objective counts its starts.</summary>
    public bool PaysForStarts => _on is not null;

    public override double Heat(double[] values, int hour) => values[_heat[hour - Hours.From]];

    public override void Fix(Simplex lp, int step, int move, double heatPrice) =>
        Allow(lp, step, off: move == 0, on: move == 1);

    public override void Relax(Simplex lp, int step, ReadOnlySpan<bool> allowed) =>
        Allow(lp, step, allowed[0], allowed[1]);

    public override int? MoveIn(double[] values, int step) =>
        _on is not null
            ? values[_on[step]] switch
            {
                < 1e-6 when values[_heat[step]] < 1e-5 || Frame.IsExact => 0,
                > 1 - 1e-6 => 1,
                _ => null,
            }
        : values[_heat[step]] < Noise ? 0
        : values[_heat[step]] > _boiler.Min - Noise ? 1
        : null;

    public override void Write(double[] values, Plan plan, int step, int move)
    {
        var (boiler, hour) = (Index - Frame.Scenario.Chps.Count, HourOf(step));
        plan.BoilerMode[boiler][hour] = move == 0 ? Chp.Off : Plan.On;
        plan.BoilerHeat[boiler][hour] =
            move == 0 ? 0 : Math.Clamp(Frame.Tidy(values[_heat[step]]), _boiler.Min, _boiler.Max);
    }

    protected override Sum Presence(int condition, int hour) =>
        condition == Chp.Off ? new Sum(1).Add(_on![hour - Hours.From], -1) : new Sum().Add(_on![hour - Hours.From]);

    private void Allow(Simplex lp, int step, bool off, bool on)
    {
        lp.Bound(_heat[step], off ? 0 : _boiler.Min, on ? _boiler.Max : 0);
        if (_on is not null)
        {
            lp.Bound(_on[step], off ? 0 : 1, on ? 1 : 0);
        }
    }
}
