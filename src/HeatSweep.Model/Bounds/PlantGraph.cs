namespace HeatSweep.Model;

/// <summary>
/// Every legal schedule of one plant, as paths through its <see cref="Commitment"/> states. A step is an hour, or a day
/// for a CHP with given patterns; a move is a mode, or a pattern. Move 0 is always "off".
/// </summary>
internal sealed class PlantGraph
{
    private readonly Scenario _scenario;
    private readonly Transitions _wholeStep;
    private readonly Transitions _lastStep;

    // By move and hour of the day: what a pattern makes and burns.
    private readonly (double Heat, double Power, double Fuel)[][] _output = [];

    public PlantGraph(Scenario scenario, Plant plant)
    {
        (_scenario, Plant, Commitment) = (scenario, plant, new Commitment(plant));
        if (plant is Chp { HasPatterns: true } chp)
        {
            Patterns = [Pattern.Idle, .. chp.Patterns];
            _output =
            [
                .. Patterns.Select(pattern =>
                    pattern
                        .Modes.Zip(pattern.Loads, (mode, load) =>
                            mode == Chp.Off
                                ? default
                                : (chp.Modes[mode].Heat.At(load), chp.Modes[mode].Power.At(load), chp.Fuel.At(load))
                        )
                        .ToArray()
                ),
            ];
        }

        StepHours = Patterns.Length > 0 ? Hours.PerDay : 1;
        Moves = Patterns.Length > 0 ? Patterns.Length : Commitment.ModeCount + 1;
        States = Commitment.States.Count;
        _wholeStep = Tabulate(StepHours);
        _lastStep = scenario.Horizon.Count % StepHours is var rest and > 0 ? Tabulate(rest) : _wholeStep;
    }

    public Plant Plant { get; }
    public Commitment Commitment { get; }

    /// <summary>By move; none for a plant that is scheduled by the hour.</summary>
    public Pattern[] Patterns { get; } = [];
    public int StepHours { get; }
    public int Moves { get; }
    public int States { get; }

    /// <summary>CHPs first, then boilers, as in <see cref="Plan.Modes"/>.</summary>
    public static PlantGraph[] AllOf(Scenario scenario) =>
        [.. scenario.Chps.Concat<Plant>(scenario.Boilers).Select(plant => new PlantGraph(scenario, plant))];

    public int ModeOf(int move, int hourOfStep) => StepHours == 1 ? move - 1 : Patterns[move].Modes[hourOfStep];

    public double PatternHeat(int move, int hourOfDay) => _output[move][hourOfDay].Heat;

    public int StepLength(int hour) => Math.Min(StepHours, _scenario.Horizon.Count - hour);

    public Transitions TransitionsAt(int hour) => hour + StepHours > _scenario.Horizon.Count ? _lastStep : _wholeStep;

    /// <summary>Values by state in which only <paramref name="state"/> is possible.</summary>
    public double[] Only(int state)
    {
        var values = new double[States];
        Array.Fill(values, double.NegativeInfinity);
        values[state] = 0;
        return values;
    }

    /// <summary>What each move earns in the step at <paramref name="hour"/>, at its best load; −∞ where it is barred.</summary>
    /// <param name="heatPrice">By hour of the horizon.</param>
    public void Rewards(int hour, Series heatPrice, Span<double> rewards)
    {
        rewards[0] = 0;
        if (Plant is Boiler boiler)
        {
            var margin = heatPrice[hour] - _scenario.HeatCost(boiler, hour);
            rewards[1] = boiler.Outages.Contains(hour)
                ? double.NegativeInfinity
                : margin * (margin > 0 ? boiler.Max : boiler.Min);
        }
        else if (StepHours > 1)
        {
            PatternRewards((Chp)Plant, hour, heatPrice, rewards);
        }
        else
        {
            var chp = (Chp)Plant;
            for (var mode = 0; mode < Moves - 1; mode++)
            {
                rewards[mode + 1] = chp.MayRun(mode, hour)
                    ? (_scenario.Margin(chp, mode, hour) + heatPrice[hour] * chp.Modes[mode].Heat).Max(chp.Min, chp.Max)
                    : double.NegativeInfinity;
            }
        }
    }

    /// <summary>From the most that the plant can have earned in each state before some hours, the same after them.</summary>
    public double[] Forward(double[] before, Hours hours, Series heatPrice)
    {
        double[] values = [.. before],
            next = new double[States],
            rewards = new double[Moves];
        for (var t = hours.From; t < hours.To; t += StepHours)
        {
            Rewards(t, heatPrice, rewards);
            var (successor, startCost) = TransitionsAt(t);
            Array.Fill(next, double.NegativeInfinity);
            for (int state = 0, arc = 0; state < States; state++)
            {
                for (var move = 0; move < Moves; move++, arc++)
                {
                    if (
                        successor[arc] is var to and not Commitment.Illegal
                        && values[state] + rewards[move] - startCost[arc] is var value
                        && value > next[to]
                    )
                    {
                        next[to] = value;
                    }
                }
            }

            (values, next) = (next, values);
        }

        return values;
    }

    /// <summary>From the most that the plant can still earn in each state after some hours, the same before them.</summary>
    public double[] Backward(double[] after, Hours hours, Series heatPrice)
    {
        double[] values = [.. after],
            earlier = new double[States],
            rewards = new double[Moves];
        for (
            var t = hours.From + (hours.Count - 1) / StepHours * StepHours;
            t >= hours.From && hours.Count > 0;
            t -= StepHours
        )
        {
            Rewards(t, heatPrice, rewards);
            var (successor, startCost) = TransitionsAt(t);
            for (int state = 0, arc = 0; state < States; state++)
            {
                var best = double.NegativeInfinity;
                for (var move = 0; move < Moves; move++, arc++)
                {
                    if (
                        successor[arc] is var to and not Commitment.Illegal
                        && values[to] + rewards[move] - startCost[arc] is var value
                        && value > best
                    )
                    {
                        best = value;
                    }
                }

                earlier[state] = best;
            }

            (values, earlier) = (earlier, values);
        }

        return values;
    }

    private void PatternRewards(Chp chp, int from, Series heatPrice, Span<double> rewards)
    {
        rewards.Clear();
        for (var h = 0; h < StepLength(from); h++)
        {
            var t = from + h;
            double price = heatPrice[t],
                powerPrice = _scenario.PowerPrice[t],
                fuelCost = _scenario.FuelCost(chp, t);
            for (var move = 1; move < Moves; move++)
            {
                if (Patterns[move].Modes[h] is var mode and not Chp.Off)
                {
                    var (heat, power, fuel) = _output[move][h];
                    rewards[move] += chp.MayRun(mode, t)
                        ? price * heat + powerPrice * power - fuelCost * fuel
                        : double.NegativeInfinity;
                }
            }
        }
    }

    private Transitions Tabulate(int length)
    {
        var table = new Transitions(new int[States * Moves], new double[States * Moves]);
        for (var arc = 0; arc < States * Moves; arc++)
        {
            var (state, move) = Math.DivRem(arc, Moves);
            for (var h = 0; h < length && state != Commitment.Illegal; h++)
            {
                var mode = ModeOf(move, h);
                table.StartCost[arc] += mode != Chp.Off && !Commitment.States[state].IsOn ? Plant.StartCost : 0;
                state = Commitment.Next(state, mode);
            }

            table.Successor[arc] = state;
        }

        return table;
    }

    /// <summary>By state × <see cref="Moves"/> + move: the state after the step, and what its starts cost.</summary>
    internal sealed record Transitions(int[] Successor, double[] StartCost);
}
