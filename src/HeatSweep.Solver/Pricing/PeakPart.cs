using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// A peak charge in the relaxation. Each hour's share of it rises with that hour's purchase, and the shares are then brought
/// back to the whole charge: the nearest point of a simplex. The purchase at which a share stays as it is, is the peak.
/// </summary>
/// <param name="purchase">Its price is the share, and its excess the purchase. It is stepped here.</param>
internal sealed class PeakPart(Relaxation owner, int meter, Coupling purchase)
{
    // The threshold starts from the last one, so it seldom needs more than two.
    private const int MostPasses = 20;

    private readonly Track _shares = owner.Tracks[owner.Problem.Layout.Grid.PeakPrice + meter];
    private readonly Row _peak = owner.Tracks[owner.Problem.Layout.Grid.Peak + meter].Now;

    // By step. Those that the window cuts keep their shares.
    private readonly List<(Hours Steps, double Charge)> _periods =
    [
        .. from period in owner.Problem.Scenario.Meters[meter].Peaks
        let days = InWholeDays(period.Hours, owner.Problem.All)
        where days.Count > 0 && days.Within(owner.Hours) == days
        select (new Hours(days.From - owner.Hours.From, days.To - owner.Hours.From), period.Charge),
    ];

    /// <summary>From the nearest midnight to the nearest, as blocks are cut.</summary>
    public static Hours InWholeDays(Hours period, Hours all)
    {
        return new(Nearest(period.From), Nearest(period.To));

        int Nearest(int hour) =>
            hour == all.To ? hour : Math.Min(all.To, (hour + Hours.PerDay / 2) / Hours.PerDay * Hours.PerDay);
    }

    public void Step(Blend blend)
    {
        var stepSize = 1 / purchase.Flexibility;
        foreach (var (steps, charge) in _periods)
        {
            var values = purchase.Excess.Cells(steps.To)[steps.From..];
            for (var step = 0; step < values.Length; step++)
            {
                values[step] = (float)(_shares.Now.Cell(steps.From + step) + stepSize * values[step]);
            }

            var threshold = Threshold(values, charge, stepSize * _peak.Cell(steps.From));
            for (var t = steps.From; t < steps.To; t++)
            {
                _shares.Now.Cell(t) = blend.Of(
                    Math.Max(0, values[t - steps.From] - threshold),
                    _shares.Now.Cell(t),
                    _shares.Anchor.Cell(t)
                );
            }

            _peak.Cells(steps.To)[steps.From..].Fill((float)(threshold / stepSize));
        }

        purchase.Excess.Cells(_shares.Steps + RowPool.Lanes).Clear();
    }

    /// <summary>By Newton's method. It is never under 0, since with no purchase the shares need not reach the charge.</summary>
    private static float Threshold(ReadOnlySpan<float> values, double charge, double guess)
    {
        var (threshold, lastCount) = (guess, -1);
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var (sum, count) = (0.0, 0);
            foreach (var value in values)
            {
                (sum, count) = value > threshold ? (sum + value, count + 1) : (sum, count);
            }

            if (count == lastCount)
            {
                break;
            }

            (threshold, lastCount) = (count == 0 ? 0 : Math.Max(0, (sum - charge) / count), count);
        }

        return (float)threshold;
    }
}
