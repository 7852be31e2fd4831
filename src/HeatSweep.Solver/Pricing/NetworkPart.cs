using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>The flows of the relaxation, and the price of the transfer cap.</summary>
internal sealed class NetworkPart : IPart
{
    private readonly Pipe[] _pipes;
    private readonly Track _capPrice;
    private readonly Row _cap;
    private readonly Row _sent;
    private readonly float _capStepSize;

    public NetworkPart(Relaxation owner)
    {
        var (problem, hours, rows) = (owner.Problem, owner.Hours, owner.Rows);
        _capPrice = owner.Tracks[problem.Layout.CapPrice];
        _cap = rows.New(hours.Count, step => problem.Scenario.TransferCap?[hours.From + step] ?? 0);
        _sent = rows.New(hours.Count);
        _pipes = new Pipe[problem.Ways.Length];
        var capFlexibility = 0.0;
        foreach (var way in problem.Ways)
        {
            var limit = rows.New(hours.Count, step => way.Limit(hours.From + step));
            var delivery = rows.New(hours.Count, step => way.Delivery(hours.From + step));
            var flexibility = Tuning.FlowStep * owner.Flexibility(way.Capacity);
            var (sender, receiver) = (owner.Balances[way.Sender], owner.Balances[way.Receiver]);
            sender.Flexibility += flexibility;
            receiver.Flexibility += flexibility;
            capFlexibility += way.IsCapped ? flexibility : 0;
            var stepSize = flexibility / (way.IsCapped ? 3 : 2);
            _pipes[way.Index] = new(
                way,
                owner.Tracks[problem.Layout.Flow + way.Index],
                limit,
                delivery,
                sender,
                receiver,
                (float)stepSize
            );
        }

        _capStepSize = capFlexibility > 0 ? (float)(1 / capFlexibility) : 0;
    }

    public void Step(in Blend blend)
    {
        foreach (var pipe in _pipes)
        {
            StepFlow(pipe, blend);
        }

        if (_capStepSize > 0)
        {
            StepCapPrice(blend);
        }
    }

    private void StepFlow(Pipe pipe, Blend blend)
    {
        var (flow, anchor, steps) = pipe.Flow;
        var (limit, capPrice, sent, isCapped) = (pipe.Limit, _capPrice.Now, _sent, pipe.Way.IsCapped);
        var (senderPrice, senderLack) = (pipe.Sender.Price, pipe.Sender.Lack);
        var (receiverPrice, receiverLack) = (pipe.Receiver.Price, pipe.Receiver.Lack);
        var stepSize = new Vector<float>(pipe.StepSize);
        var deliveries = pipe.Delivery;
        var cost = new Vector<float>((float)pipe.Way.Link.Cost);
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var (now, delivery) = (flow[t], deliveries[t]);
            var margin = delivery * receiverPrice[t] - senderPrice[t] - (isCapped ? cost + capPrice[t] : cost);
            var next = Vector.ClampNative(now + stepSize * margin, Vector<float>.Zero, limit[t]);
            var ahead = next + next - now;
            senderLack[t] += ahead;
            receiverLack[t] -= delivery * ahead;
            flow[t] = blend.Of(next, now, anchor[t]);
            if (isCapped)
            {
                sent[t] += ahead;
            }
        }
    }

    private void StepCapPrice(Blend blend)
    {
        var (price, anchor, steps) = _capPrice;
        var (sent, stepSize) = (_sent, new Vector<float>(_capStepSize));
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var next = Vector.MaxNative(price[t] + stepSize * (sent[t] - _cap[t]), Vector<float>.Zero);
            price[t] = blend.Of(next, price[t], anchor[t]);
            sent[t] = Vector<float>.Zero;
        }
    }

    private sealed record Pipe(
        Way Way,
        Track Flow,
        Row Limit,
        Row Delivery,
        Balance Sender,
        Balance Receiver,
        float StepSize
    );
}
