using System.Numerics;
using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A tank in the relaxation: its level, its charge, and the worth of its heat, which ties the two together.
/// </summary>
internal sealed class TankPart : IPart
{
    private readonly Tank _tank;
    private readonly Balance _balance;
    private readonly Track _level;
    private readonly Track _charge;
    private readonly Track _worth;
    private readonly Row _low;
    private readonly Row _high;
    private readonly Row _levelAhead;
    private readonly float _levelStepSize;
    private readonly float _chargeStepSize;
    private readonly float _worthStepSize;

    public TankPart(Relaxation owner, int index)
    {
        var (problem, hours, layout) = (owner.Problem, owner.Hours, owner.Problem.Layout);
        _tank = problem.Tanks[index];
        _balance = owner.Balances[problem.Map.SiteOf[_tank.Node]];
        (_level, _charge, _worth) = (
            owner.Tracks[layout.Level + index],
            owner.Tracks[layout.Charge + index],
            owner.Tracks[layout.Worth + index]
        );
        var limits = owner.Window.Levels(problem, index);
        _low = owner.Rows.New(hours.Count, step => limits[hours.From + step].Low);
        _high = owner.Rows.New(hours.Count, step => limits[hours.From + step].High);
        _levelAhead = owner.Rows.New(hours.Count);

        var ofCharge = owner.Flexibility(Math.Max(_tank.ChargeLimit, _tank.DischargeLimit));
        var ofLevel = Tuning.LevelStep * ofCharge;
        _balance.Flexibility += ofCharge;
        (_chargeStepSize, _levelStepSize) = ((float)(ofCharge * _tank.DischargeEfficiency / 2), (float)(ofLevel / 2));
        _worthStepSize = (float)(1 / (ofCharge / _tank.DischargeEfficiency + 2 * ofLevel));
    }

    public void Step(in Blend blend)
    {
        var worthAfter = _worth.Now.Cell(_worth.Steps);
        _levelAhead.Cell(-1) = _level.Now.Cell(-1);
        StepLevel(blend);
        if (_tank.HasFriction)
        {
            StepWithFriction(blend);
        }
        else
        {
            StepChargeAndWorth(blend);
        }

        _worth.Now.Cell(_worth.Steps) = worthAfter;
    }

    private void StepLevel(Blend blend)
    {
        var (level, anchor, steps) = _level;
        var (worth, low, high, ahead) = (_worth.Now, _low, _high, _levelAhead);
        var (stepSize, retention) = (new Vector<float>(_levelStepSize), new Vector<float>((float)_tank.Retention));
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var now = level[t];
            var next = Vector.ClampNative(now + stepSize * (retention * worth[t + 1] - worth[t]), low[t], high[t]);
            ahead[t] = next + next - now;
            level[t] = blend.Of(next, now, anchor[t]);
        }
    }

    private void StepChargeAndWorth(Blend blend)
    {
        var (charge, chargeAnchor, steps) = _charge;
        var (worth, worthAnchor, price, lack, level) = (
            _worth.Now,
            _worth.Anchor,
            _balance.Price,
            _balance.Lack,
            _levelAhead
        );
        var (chargeStepSize, worthStepSize) = (new Vector<float>(_chargeStepSize), new Vector<float>(_worthStepSize));
        var (low, high) = (
            new Vector<float>((float)-_tank.DischargeLimit),
            new Vector<float>((float)_tank.ChargeLimit)
        );
        var retention = new Vector<float>((float)_tank.Retention);
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var (now, worthNow) = (charge[t], worth[t]);
            var next = Vector.ClampNative(now + chargeStepSize * (worthNow - price[t]), low, high);
            var ahead = next + next - now;
            lack[t] += ahead;
            charge[t] = blend.Of(next, now, chargeAnchor[t]);
            var fromNowhere = level[t] - retention * level[t - 1] - ahead;
            worth[t] = blend.Of(worthNow + worthStepSize * fromNowhere, worthNow, worthAnchor[t]);
        }
    }

    /// <summary>
    /// The same, where charging and discharging each have their own price, with rest between the two.
    /// </summary>
    private void StepWithFriction(Blend blend)
    {
        var (charge, chargeAnchor, steps) = _charge;
        var (worth, worthAnchor, price, lack, level) = (
            _worth.Now,
            _worth.Anchor,
            _balance.Price,
            _balance.Lack,
            _levelAhead
        );
        var (low, high) = (
            new Vector<float>((float)-_tank.DischargeLimit),
            new Vector<float>((float)_tank.ChargeLimit)
        );
        var (stored, drawn) = ((float)_tank.ChargeEfficiency, (float)(1 / _tank.DischargeEfficiency));
        var (retention, cost, zero) = (
            (float)_tank.Retention,
            new Vector<float>((float)_tank.Cost),
            Vector<float>.Zero
        );
        for (var t = 0; t < steps; t += Vector<float>.Count)
        {
            var (now, worthNow) = (charge[t], worth[t]);
            var next =
                Vector.ClampNative(now + _chargeStepSize * (stored * worthNow - price[t] - cost), zero, high)
                + Vector.ClampNative(now + _chargeStepSize * (drawn * worthNow - price[t]), low, zero);
            lack[t] += next + next - now;
            charge[t] = blend.Of(next, now, chargeAnchor[t]);
            var (changeNext, changeNow) = (Change(next, stored, drawn), Change(now, stored, drawn));
            var fromNowhere = level[t] - retention * level[t - 1] - (changeNext + changeNext - changeNow);
            worth[t] = blend.Of(worthNow + _worthStepSize * fromNowhere, worthNow, worthAnchor[t]);
        }

        static Vector<float> Change(Vector<float> charge, float stored, float drawn) =>
            stored * Vector.MaxNative(charge, Vector<float>.Zero)
            + drawn * Vector.MinNative(charge, Vector<float>.Zero);
    }
}
