namespace HeatSweep.Model;

/// <summary>What a plant can do in one move and hour, as its load goes from Min to Max (9, 10).</summary>
internal readonly record struct ModeCurve(Cubic Heat, Cubic Margin, double Min, double Max)
{
    // Heats nearer than this are the same to a plan, so the load that earns more is taken.
    private const double SameHeat = 1e-8;
    private const int MostCandidates = 3 + 5 * Drawing.MostCurves;

    /// <summary>Null if the move has none. The two cubics are those with none taken.</summary>
    public Extraction? Extraction { get; init; }

    /// <summary>For each unit of heat that is extracted.</summary>
    public double ExtractionCost { get; init; }

    public bool IsStraight => Heat.C2 == 0 && Margin.C2 == 0 && Margin.C3 == 0;

    /// <summary>Margin is concave in heat, so mixing two loads never beats the load that gives the same heat.</summary>
    public bool IsConcave
    {
        get
        {
            // The numerator of the second derivative of margin by heat; heat has no cubic term.
            var constant = 2 * (Margin.C2 * Heat.C1 - Margin.C1 * Heat.C2);
            var bend = new Cubic(0, 6 * Margin.C3 * Heat.C2, 6 * Margin.C3 * Heat.C1, constant);
            var isRising = Heat.Slope(Min) + Heat.Slope(Max) > 0;
            var isMonotone = Heat.Slope(Min) * Heat.Slope(Max) > 0;
            return isMonotone && (isRising ? bend.Max(Min, Max) <= 0 : bend.Min(Min, Max) >= 0);
        }
    }

    public Output At(double load) => new(Heat.At(load), Margin.At(load));

    public Output At(Duty duty) =>
        new(Heat.At(duty.Load) + duty.Extraction, Margin.At(duty.Load) - ExtractionCost * duty.Extraction);

    public Output At(Corner corner) => new(corner.Of(new(Heat, 1)), corner.Of(new(Margin, -ExtractionCost)));

    /// <summary>The part of it in a band, with what reserves earn there.</summary>
    public ModeCurve In(Band band) => this with { Min = band.From, Max = band.To, Margin = Margin + band.Gain };

    /// <summary>The most that it earns when heat sells at a price.</summary>
    public double Reward(double heatPrice)
    {
        if (Extraction is not null)
        {
            return At(Best(heatPrice)).Gain(heatPrice);
        }

        var earnings = Margin + heatPrice * Heat;
        return Min == Max ? earnings.At(Min) : earnings.Max(Min, Max);
    }

    public double BestLoad(double heatPrice) => (Margin + heatPrice * Heat).ArgMax(Min, Max);

    public double MostExtraction(double load) => Extraction?.MostAt(load) ?? 0;

    /// <summary>What earns most when heat sells at a price.</summary>
    public Duty Best(double heatPrice)
    {
        if (Extraction is null || heatPrice <= ExtractionCost)
        {
            return new(BestLoad(heatPrice));
        }

        var (below, above) = FullExtraction();
        var (first, second) = (below.BestLoad(heatPrice), above.BestLoad(heatPrice));
        var load = below.At(first).Gain(heatPrice) >= above.At(second).Gain(heatPrice) ? first : second;
        return new(load, MostExtraction(load));
    }

    /// <summary>The least and the most heat that it can give.</summary>
    public (double Least, double Most) HeatRange()
    {
        var (below, above) = FullExtraction();
        return (
            Heat.Min(Min, Max),
            Math.Max(below.Heat.Max(below.Min, below.Max), above.Heat.Max(above.Min, above.Max))
        );
    }

    /// <summary>The duty that gives this heat, or comes nearest; of several, the one that earns most.</summary>
    public Duty DutyFor(double heat) =>
        Extraction is not null || !Heat.IsLinear ? Search(heat, null)
        : Min == Max ? new(Min)
        : new(Heat.IsConstant ? BestLoad(0) : Math.Clamp((heat - Heat.C0) / Heat.C1, Min, Max));

    /// <summary>The same, but of several, the one nearest to a load.</summary>
    public Duty DutyNear(double heat, double load) => Search(heat, load);

    /// <summary>
    /// Writes the upper hull of the curve, from least heat to most, and returns the count of its points. One corner is
    /// the best load at a price, so the drawing is exact where the plant is likeliest to run.
    /// </summary>
    public int Draw(Drawing drawing, double heatPrice, Span<Output> points)
    {
        var count = DrawLoads(drawing, heatPrice, points);
        if (Extraction is null)
        {
            return count;
        }

        // Every duty lies between the one with no extraction and the one with the most, at the same load.
        var (below, above) = FullExtraction();
        count += below.DrawLoads(drawing, heatPrice, points[count..]);
        count += above.Min < above.Max ? above.DrawLoads(drawing, heatPrice, points[count..]) : 0;
        return Output.KeepUpperHull(points[..count]);
    }

    /// <summary>The load inside the range at which the limit on extraction bends; else the range's end.</summary>
    public double Kink() => Extraction?.Kink is { } kink && kink > Min && kink < Max ? kink : Max;

    /// <summary>The curves with all extraction taken, on each side of the kink.</summary>
    private (ModeCurve Below, ModeCurve Above) FullExtraction() => (Extracting(Min, Kink()), Extracting(Kink(), Max));

    private ModeCurve Extracting(double from, double to)
    {
        var most = Extraction?.Near((from + to) / 2) ?? default;
        return new(Heat + most, Margin + -ExtractionCost * most, from, to);
    }

    /// <summary>
    /// The loads that can give a heat lie in intervals, so the best is at the end of one, or where the goal turns.
    /// </summary>
    private Duty Search(double heat, double? wanted)
    {
        Span<double> loads = stackalloc double[MostCandidates];
        var count = Extraction is null && wanted is null ? 0 : AddTurns(wanted ?? Min, loads);
        count += AddLoadsGiving(heat, loads[count..]);
        if (Extraction is not null)
        {
            var (below, above) = FullExtraction();
            count += below.AddLoadsGiving(heat, loads[count..]);
            count += above.AddLoadsGiving(heat, loads[count..]);
        }

        var (best, bestMiss, bestScore) = (new Duty(Min), double.PositiveInfinity, double.NegativeInfinity);
        foreach (var candidate in loads[..count])
        {
            var load = Math.Clamp(candidate, Min, Max);
            var duty = new Duty(load, Math.Min(MostExtraction(load), Math.Max(0, heat - Heat.At(load))));
            var miss = Math.Max(Math.Abs(At(duty).Heat - heat), SameHeat);
            var score = wanted is { } near ? -Math.Abs(load - near) : At(duty).Margin;
            if (miss < bestMiss || (miss == bestMiss && score > bestScore))
            {
                (best, bestMiss, bestScore) = (duty, miss, score);
            }
        }

        return best;
    }

    private int AddTurns(double guess, Span<double> loads)
    {
        var atOneHeat = Margin + ExtractionCost * Heat;
        (loads[0], loads[1]) = Cubic.QuadraticRoots(3 * atOneHeat.C3, 2 * atOneHeat.C2, atOneHeat.C1);
        loads[2] = guess;
        return 3;
    }

    private int AddLoadsGiving(double heat, Span<double> loads)
    {
        (loads[0], loads[1]) = (Min, Max);
        (loads[2], loads[3]) = Cubic.QuadraticRoots(Heat.C2, Heat.C1, Heat.C0 - heat);
        loads[4] = -Heat.C1 / (2 * Heat.C2);
        return 5;
    }

    private int DrawLoads(Drawing drawing, double heatPrice, Span<Output> points)
    {
        if (Min == Max || Heat.IsConstant)
        {
            points[0] = At(Min == Max ? Min : BestLoad(0));
            return 1;
        }

        var pieces = IsStraight ? 1 : drawing.Pieces;
        var best = pieces > 1 ? BestLoad(heatPrice) : Min;
        var step = (Max - Min) / pieces;
        var nearest = best > Min && best < Max ? Math.Clamp((int)((best - Min) / step + 0.5), 1, pieces - 1) : 0;
        var (count, from) = (1, Min);
        points[0] = At(Min);
        for (var piece = 1; piece <= pieces; piece++)
        {
            var to =
                piece == pieces ? Max
                : piece == nearest ? best
                : Min + piece * step;
            if (drawing.IsOutside && !IsStraight)
            {
                (points[count], points[count + 1]) = ControlPoints(from, to);
                count += 2;
            }

            points[count++] = At(to);
            from = to;
        }

        return Output.KeepUpperHull(points[..count]);
    }

    /// <summary>
    /// Between two loads the curve is a cubic Bézier curve, so it lies in the hull of its ends and these.
    /// </summary>
    private (Output First, Output Second) ControlPoints(double from, double to)
    {
        var third = (to - from) / 3;
        return (Along(from, third), Along(to, -third));
    }

    private Output Along(double load, double step) => new(Heat.Along(load, step), Margin.Along(load, step));
}
