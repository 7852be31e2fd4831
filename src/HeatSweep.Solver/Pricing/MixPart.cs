using System.Numerics;
using System.Runtime.CompilerServices;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A plant in the relaxation: the shares of its options, and the prices of its ties.</summary>
internal abstract class MixPart : IPart
{
    // Far below any real gain, and far from overflow.
    private const float Barred = -1e30f;

    // Shares that add up to 1 within this are left as they are.
    private const float ShareNoise = 1e-5f;

    private readonly float _tieStepSize;
    private readonly (float Lowest, Row Highest)[] _tieRanges;

    protected MixPart(Relaxation owner, Mix mix)
    {
        Ports = owner.Grid?.Ports[mix.Unit.Index] ?? [];
        var most = mix.Unit.Plant.Max;
        TypicalHour =
            Ports.Length == 0
                ? 0
                : owner
                    .Hours.Each()
                    .MaxBy(t =>
                        (
                            mix.Unit.Plant.IsOut(t) ? 0 : most[t],
                            mix.Unit.Reserves.Sum(own => owner.Problem.Scenario.Reserves[own].Max[t])
                        )
                    );
        Uses =
            Ports.Length == 0
                ? []
                :
                [
                    .. mix.Options.Select(option =>
                        option.Moves.Select((_, hour) => mix.UseOf(option, hour, TypicalHour)).ToArray()
                    ),
                ];
        var (problem, hours, unit) = (owner.Problem, owner.Hours, mix.Unit);
        (Mix, Balance) = (mix, owner.Balances[problem.Map.SiteOf[unit.Plant.Node]]);
        Shares = owner.Tracks.AsSpan(problem.Layout.Shares[unit.Index], mix.Options.Length).ToArray();
        TiePrices = owner.Tracks.AsSpan(problem.Layout.Ties[unit.Index], mix.Ties.Length).ToArray();
        Steps = Shares[0].Steps;
        Gains =
        [
            .. mix.Options.Select(option =>
                owner.Rows.New(Steps, step => mix.Gain(option, hours.From + step * mix.StepHours, hours.To) ?? Barred)
            ),
        ];
        Needed = [.. mix.Ties.Select(_ => owner.Rows.New(Steps))];
        Left = [.. mix.Ties.Select(_ => owner.Rows.New(Steps))];

        // The steps are as long as they can be with the method sure to converge.
        var flexibility = Tuning.ShareStep * owner.Flexibility(problem.HeatCapacity[unit.Index]);
        var tieStep =
            Tuning.TieStep
            * Math.Max(unit.Plant.StartCost + unit.Plant.StopCost, owner.PriceScale * problem.HeatCapacity[unit.Index]);
        _tieStepSize = (float)tieStep;

        // A price under 0 is one for stopping.
        var lowest = 0 - unit.Plant.StopCost;
        var starts = owner.Rows.New(Steps, step => Math.Max(lowest, unit.StartCost(hours.From + step * mix.StepHours)));
        _tieRanges =
        [
            ((float)lowest, starts),
            .. mix.Ties.Skip(1).Select(tie => (0f, owner.Rows.New(Steps, _ => tie.Limit))),
        ];
        var ofHeat = Spread([.. mix.Options.Select(option => option.Heats)]) / flexibility;
        var ofNeeds = Spread([
            .. mix.Options.Select((_, option) => mix.Ties.Select(tie => tie.Needs[option] ? 1.0 : 0).ToArray()),
        ]);
        var ofLeaves = Spread([
            .. mix.Options.Select((_, option) => mix.Ties.Select(tie => tie.Leaves[option] ? 1.0 : 0).ToArray()),
        ]);
        var ofPorts = Ports.Sum(port =>
            Spread([.. Uses.Select(day => Array.ConvertAll(day, use => port.Use(use, TypicalHour)))]) / port.Flexibility
        );
        Array.ForEach(Ports, port => port.Coupling.Flexibility += port.Flexibility);
        StepSize = (float)(1 / Math.Max(ofHeat + ofPorts + 2 * (ofNeeds + ofLeaves) * tieStep, 1e-9));
        Balance.Flexibility += flexibility;
    }

    public Mix Mix { get; }

    protected Balance Balance { get; }

    /// <summary>What ties it to its meter and its reserves.</summary>
    protected Port[] Ports { get; }

    /// <summary>An hour of the window in which its range is widest, and then its reserves.</summary>
    protected int TypicalHour { get; }

    /// <summary>By option and hour of its step, as in that hour.</summary>
    protected GridUse[][] Uses { get; }

    protected int Steps { get; }
    protected float StepSize { get; }
    protected Track[] Shares { get; }
    protected Track[] TiePrices { get; }
    protected Row[] Gains { get; }

    /// <summary>By tie: the share that needs it in this iteration, and the share that leaves it.</summary>
    protected Row[] Needed { get; }
    protected Row[] Left { get; }

    /// <summary>
    /// The amount to take off every value so that those left above zero add up to 1: the nearest point of a simplex.
    /// Each lane takes its own Newton steps, whatever the others need.
    /// </summary>
    /// <param name="values">With their highest at 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Threshold(ReadOnlySpan<Vector<float>> values)
    {
        var threshold = -Vector<float>.One;
        for (var pass = 0; pass < values.Length; pass++)
        {
            var (excess, count) = (-Vector<float>.One, Vector<int>.Zero);
            foreach (var value in values)
            {
                excess += Vector.MaxNative(value - threshold, Vector<float>.Zero);
                count -= Vector.GreaterThan(value, threshold);
            }

            var isOver = Vector.GreaterThan(excess, new(ShareNoise));
            if (isOver == Vector<int>.Zero)
            {
                break;
            }

            threshold += Vector.ConditionalSelect(isOver, excess / Vector.ConvertToSingle(count), Vector<float>.Zero);
        }

        return threshold;
    }

    /// <summary>Takes what the step before the window left, from its shares or from a pinned state.</summary>
    public void Join(bool? wasOn)
    {
        foreach (var (index, tie) in Mix.Ties.Index())
        {
            var left = Shares.Where((_, option) => tie.Leaves[option]).Sum(share => share.Now.Cell(-1));
            Left[index].Cell(-1) =
                wasOn is null ? left
                : wasOn == true || index > 0 ? 1
                : 0;
        }
    }

    /// <summary>The heat of the mixture in each hour of the window.</summary>
    public void WriteHeat(Span<double> heat, int firstHour)
    {
        heat.Clear();
        foreach (var (option, share) in Mix.Options.Zip(Shares))
        {
            for (var hour = 0; hour < heat.Length; hour++)
            {
                var (step, hourOfStep) = Math.DivRem(hour, option.Heats.Length);
                heat[hour] += share.Now.Cell(step) * option.Heats[hourOfStep] * Mix.Unit.HeatShare(firstHour + hour);
            }
        }
    }

    /// <summary>Bars the options that are not of a schedule's modes, or its patterns.</summary>
    public virtual void Hold(Hourly<int> moves, Hours hours)
    {
        var unit = Mix.Unit;
        foreach (var (option, gains) in Mix.Options.Zip(Gains))
        {
            for (var t = hours.From; t < hours.To; t++)
            {
                var (step, hour) = Math.DivRem(t - hours.From, Mix.StepHours);
                var fits = unit.HasPatterns
                    ? option.Moves[hour] == moves[t]
                    : unit.Moves[option.Moves[hour]].Mode == unit.Moves[moves[t]].Mode;
                gains.Cell(step) = fits ? gains.Cell(step) : Barred;
            }
        }
    }

    public void Step(in Blend blend)
    {
        StepShares(blend);
        for (var tie = 0; tie < TiePrices.Length; tie++)
        {
            StepTiePrice(tie, blend);
        }
    }

    /// <summary>Moves a share toward a value, or to 0 if that is negative, and returns where it is heading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector<float> Move(Track share, int step, Vector<float> value, in Blend blend)
    {
        var (row, next) = (share.Now, Vector.MaxNative(value, Vector<float>.Zero));
        var now = row[step];
        row[step] = blend.Of(next, now, share.Anchor[step]);
        return next + next - now;
    }

    /// <summary>
    /// Moves the shares, takes their heat off the site's lack, and fills <see cref="Needed"/> and <see cref="Left"/>.
    /// </summary>
    protected abstract void StepShares(Blend blend);

    protected bool IsBarred(int option) => !Gains[option].Cells(Steps).ContainsAnyExcept(Barred);

    /// <summary>
    /// How far some vectors, one for each option, lie from their mean: the square of that matrix's norm.
    /// </summary>
    private static double Spread(double[][] vectors)
    {
        const int PowerIterations = 20;
        var (mix, norm) = (vectors.Select((_, option) => 1.0 + option * option % 7).ToArray(), 0.0);
        var image = new double[vectors[0].Length];
        for (var iteration = 0; iteration <= PowerIterations; iteration++)
        {
            var mean = mix.Average();
            norm = Math.Sqrt(mix.Sum(share => (share - mean) * (share - mean)));
            Array.Clear(image);
            for (var option = 0; option < mix.Length && norm > 0; option++)
            {
                for (var entry = 0; entry < image.Length; entry++)
                {
                    image[entry] += vectors[option][entry] * (mix[option] - mean) / norm;
                }
            }

            for (var option = 0; option < mix.Length; option++)
            {
                mix[option] = 0;
                for (var entry = 0; entry < image.Length; entry++)
                {
                    mix[option] += vectors[option][entry] * image[entry];
                }
            }
        }

        return norm;
    }

    private void StepTiePrice(int tie, Blend blend)
    {
        var (price, anchor, steps) = TiePrices[tie];
        var (needed, left, after) = (Needed[tie], Left[tie], price.Cell(steps));
        var (stepSize, lowest, highest) = (
            new Vector<float>(_tieStepSize),
            new Vector<float>(_tieRanges[tie].Lowest),
            _tieRanges[tie].Highest
        );
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var next = Vector.ClampNative(price[t] + stepSize * (needed[t] - left[t - 1]), lowest, highest[t]);
            price[t] = blend.Of(next, price[t], anchor[t]);
        }

        price.Cell(steps) = after;
    }
}
