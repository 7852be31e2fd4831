using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A plant that mixes its patterns day by day; a vector's lanes are days.
/// </summary>
internal sealed class PatternPart : MixPart
{
    // Its heat, and then each of its ports.
    private readonly DayChannel[] _channels;

    // An option earns each of its terms' weight times an input, and adds its share times that weight to the output.
    private readonly (int Slot, float Weight)[][] _terms;
    private readonly Vector<float>[] _inputs;
    private readonly Vector<float>[] _outputs;
    private readonly Vector<float>[] _values;

    // The options that some day allows.
    private int[] _open;

    public PatternPart(Relaxation owner, Mix mix)
        : base(owner, mix)
    {
        var (hours, scale) = (owner.Hours, ((Chp)mix.Unit.Plant).PowerScale);
        var heatShares = owner.Rows.New(hours.Count, step => mix.Unit.HeatShare(hours.From + step));
        var powerShares = owner.Rows.New(hours.Count, step =>
            scale[TypicalHour] > 0 ? scale[hours.From + step] / scale[TypicalHour] : 1
        );
        _channels =
        [
            new(owner, Balance.Price, Balance.Lack, heatShares, [.. mix.Options.Select(option => option.Heats)]),
            .. Ports.Select(port => new DayChannel(
                owner,
                port.Coupling.Price,
                port.Coupling.Excess,
                powerShares,
                [.. Uses.Select(day => Array.ConvertAll(day, use => -port.Use(use, TypicalHour)))]
            )),
        ];
        _terms = [.. mix.Options.Select((_, option) => TermsOf(option).Where(term => term.Weight != 0).ToArray())];
        _inputs = new Vector<float>[NeedSlot(mix.Ties.Length)];
        _outputs = new Vector<float>[_inputs.Length];
        _values = new Vector<float>[mix.Options.Length];
        _open = [.. Enumerable.Range(0, mix.Options.Length)];
    }

    public override void Hold(Hourly<int> moves, Hours hours)
    {
        base.Hold(moves, hours);
        foreach (var option in _open.Where(IsBarred))
        {
            Shares[option].Now.Cells(Steps).Clear();
        }

        _open = Array.FindAll(_open, option => !IsBarred(option));
    }

    protected override void StepShares(Blend blend)
    {
        Array.ForEach(_channels, channel => channel.SumRestsOfDays());
        for (var day = 0; day < Steps; day += Vector<float>.Count)
        {
            ReadInputs(day);
            MoveShares(day, blend);
            WriteOutputs(day);
        }

        Array.ForEach(_channels, channel => channel.Supply());
    }

    private int NeedSlot(int tie) => Hours.PerDay * _channels.Length + 2 * tie;

    private int LeaveSlot(int tie) => NeedSlot(tie) + 1;

    private IEnumerable<(int Slot, float Weight)> TermsOf(int option)
    {
        for (var slot = 0; slot < NeedSlot(0); slot++)
        {
            yield return (slot, (float)_channels[slot / Hours.PerDay].StepOf(option, slot % Hours.PerDay));
        }

        // Most patterns need and leave most ties. Shares add up to 1, so the few that do not say the same in fewer
        // terms.
        foreach (var (index, tie) in Mix.Ties.Index())
        {
            yield return (NeedSlot(index), tie.Needs[option] ? 0 : 1);
            yield return (LeaveSlot(index), tie.Leaves[option] ? 0 : -1);
        }
    }

    private void ReadInputs(int day)
    {
        for (var channel = 0; channel < _channels.Length; channel++)
        {
            _channels[channel].Read(day, _inputs.AsSpan(Hours.PerDay * channel));
        }

        for (var tie = 0; tie < TiePrices.Length; tie++)
        {
            (_inputs[NeedSlot(tie)], _inputs[LeaveSlot(tie)]) = (TiePrices[tie].Now[day], TiePrices[tie].Now[day + 1]);
        }
    }

    private void MoveShares(int day, Blend blend)
    {
        var (shares, gains, terms, open, inputs, outputs) = (Shares, Gains, _terms, _open, _inputs, _outputs);
        var values = _values.AsSpan(0, open.Length);
        var top = new Vector<float>(float.MinValue);
        for (var place = 0; place < values.Length; place++)
        {
            var option = open[place];
            var gain = gains[option][day];
            foreach (var (slot, weight) in terms[option])
            {
                gain += weight * inputs[slot];
            }

            values[place] = shares[option].Now[day] + StepSize * gain;
            top = Vector.MaxNative(top, values[place]);
        }

        foreach (ref var value in values)
        {
            value -= top;
        }

        var threshold = Threshold(values);
        Array.Clear(outputs);
        for (var place = 0; place < values.Length; place++)
        {
            var option = open[place];
            var ahead = Move(shares[option], day, values[place] - threshold, blend);

            // Most patterns are out of the running on all of these days.
            if (ahead != Vector<float>.Zero)
            {
                foreach (var (slot, weight) in terms[option])
                {
                    outputs[slot] += weight * ahead;
                }
            }
        }
    }

    private void WriteOutputs(int day)
    {
        for (var channel = 0; channel < _channels.Length; channel++)
        {
            _channels[channel].Write(day, _outputs.AsSpan(Hours.PerDay * channel));
        }

        for (var tie = 0; tie < TiePrices.Length; tie++)
        {
            Needed[tie][day] = Vector<float>.One - _outputs[NeedSlot(tie)];
            Left[tie][day] = Vector<float>.One + _outputs[LeaveSlot(tie)];
        }
    }
}
