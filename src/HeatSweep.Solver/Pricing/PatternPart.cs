using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A plant that mixes its patterns day by day; a vector's lanes are days. A pattern is held as the few steps in its
/// heat, each of which earns the prices of the rest of the day, so it costs a few terms rather than 24.
/// </summary>
internal sealed class PatternPart : MixPart
{
    private readonly int _hours;

    // By hour of the day, then by day: the sum of the prices from there on, and the step in the mixture's heat there.
    private readonly Row[] _restOfDay;
    private readonly Row[] _heatSteps;

    // An option earns each of its terms' weight times an input, and adds its share times that weight to the output.
    private readonly (int Port, float Weight)[][] _terms;
    private readonly Vector<float>[] _inputs;
    private readonly Vector<float>[] _outputs;
    private readonly Vector<float>[] _values;

    public PatternPart(Relaxation owner, Mix mix)
        : base(owner, mix)
    {
        _hours = owner.Hours.Count;
        _restOfDay = [.. Enumerable.Range(0, Hours.PerDay).Select(_ => owner.Rows.New(Steps))];
        _heatSteps = [.. _restOfDay.Select(_ => owner.Rows.New(Steps))];
        _terms = [.. mix.Options.Select((_, option) => TermsOf(option).Where(term => term.Weight != 0).ToArray())];
        _inputs = new Vector<float>[NeedPort(mix.Ties.Length)];
        _outputs = new Vector<float>[_inputs.Length];
        _values = new Vector<float>[mix.Options.Length];
    }

    protected override void StepShares(Blend blend)
    {
        SumRestsOfDays();
        for (var day = 0; day < Steps; day += Vector<float>.Count)
        {
            ReadInputs(day);
            MoveShares(day, blend);
            WriteOutputs(day);
        }

        SupplyHeat();
    }

    private static int NeedPort(int tie) => Hours.PerDay + 2 * tie;

    private static int LeavePort(int tie) => NeedPort(tie) + 1;

    private IEnumerable<(int Port, float Weight)> TermsOf(int option)
    {
        var heats = Mix.Options[option].Heats;
        for (var hour = 0; hour < Hours.PerDay; hour++)
        {
            yield return (hour, (float)(heats[hour] - (hour > 0 ? heats[hour - 1] : 0)));
        }

        // Most patterns need and leave most ties. Shares add up to 1, so the few that do not say the same in fewer
        // terms.
        foreach (var (index, tie) in Mix.Ties.Index())
        {
            yield return (NeedPort(index), tie.Needs[option] ? 0 : 1);
            yield return (LeavePort(index), tie.Leaves[option] ? 0 : -1);
        }
    }

    private void SumRestsOfDays()
    {
        var (price, restOfDay) = (Balance.Price, _restOfDay);
        for (var day = 0; day < Steps; day++)
        {
            var (first, sum) = (day * Hours.PerDay, 0f);
            for (var hour = Math.Min(Hours.PerDay, _hours - first) - 1; hour >= 0; hour--)
            {
                sum += price.Cell(first + hour);
                restOfDay[hour].Cell(day) = sum;
            }
        }
    }

    private void ReadInputs(int day)
    {
        for (var hour = 0; hour < Hours.PerDay; hour++)
        {
            _inputs[hour] = _restOfDay[hour][day];
        }

        for (var tie = 0; tie < TiePrices.Length; tie++)
        {
            (_inputs[NeedPort(tie)], _inputs[LeavePort(tie)]) = (TiePrices[tie].Now[day], TiePrices[tie].Now[day + 1]);
        }
    }

    private void MoveShares(int day, Blend blend)
    {
        var (shares, gains, terms, values, inputs, outputs) = (Shares, Gains, _terms, _values, _inputs, _outputs);
        var top = new Vector<float>(float.MinValue);
        for (var option = 0; option < values.Length; option++)
        {
            var gain = gains[option][day];
            foreach (var (port, weight) in terms[option])
            {
                gain += weight * inputs[port];
            }

            values[option] = shares[option].Now[day] + StepSize * gain;
            top = Vector.MaxNative(top, values[option]);
        }

        foreach (ref var value in values.AsSpan())
        {
            value -= top;
        }

        var threshold = Threshold(values);
        Array.Clear(outputs);
        for (var option = 0; option < values.Length; option++)
        {
            var ahead = Move(shares[option], day, values[option] - threshold, blend);

            // Most patterns are out of the running on all of these days.
            if (ahead != Vector<float>.Zero)
            {
                foreach (var (port, weight) in terms[option])
                {
                    outputs[port] += weight * ahead;
                }
            }
        }
    }

    private void WriteOutputs(int day)
    {
        for (var hour = 0; hour < Hours.PerDay; hour++)
        {
            _heatSteps[hour][day] = _outputs[hour];
        }

        for (var tie = 0; tie < TiePrices.Length; tie++)
        {
            Needed[tie][day] = Vector<float>.One - _outputs[NeedPort(tie)];
            Left[tie][day] = Vector<float>.One + _outputs[LeavePort(tie)];
        }
    }

    private void SupplyHeat()
    {
        var (lack, heatSteps) = (Balance.Lack, _heatSteps);
        for (var day = 0; day < Steps; day++)
        {
            var (first, heat) = (day * Hours.PerDay, 0f);
            for (var hour = 0; hour < Math.Min(Hours.PerDay, _hours - first); hour++)
            {
                heat += heatSteps[hour].Cell(day);
                lack.Cell(first + hour) -= heat;
            }
        }
    }
}
