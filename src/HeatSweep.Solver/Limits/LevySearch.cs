using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>
/// Looks for the levies at which each total just meets its limit. Each has its own step, which follows the secant where
/// the total answers smoothly, and halves a bracket where it jumps.
/// </summary>
internal sealed class LevySearch(Problem problem, double firstStep)
{
    private readonly Probe[][] _probes = problem.ByPeriod(
        (l, p) =>
        {
            var (limit, levy) = (problem.Limits[l], problem.Terms.LimitPrices[l][p]);
            var step = firstStep * Math.Max(Math.Abs(levy), problem.Scales.LimitPrice[l]);
            return new Probe(limit.Periods[p], Levies.Range(problem.Scenario, limit, limit.Periods[p]), levy, step);
        }
    );

    /// <summary>By limit and period.</summary>
    public double[][] Prices => problem.ByPeriod((l, p) => _probes[l][p].Levy);

    /// <summary>Moves the levies, and returns about how much there was to gain in the bound.</summary>
    /// <param name="totals">By limit and period, at the levies so far.</param>
    public double Step(double[][] totals) =>
        _probes.Zip(totals).Sum(ofLimit => ofLimit.First.Zip(ofLimit.Second).Sum(own => own.First.Move(own.Second)));

    private sealed class Probe(Period period, (double Lowest, double Highest) range, double levy, double step)
    {
        private double _step = step;
        private (double Levy, double Excess)? _last;

        // The latest levy at which the total lay on the other side, and the moves toward it since.
        private double? _beyond;
        private int _approaches;

        public double Levy { get; private set; } = levy;

        public double Move(double total)
        {
            var (excess, lastStep) = (Excess(total), _last is null ? 0 : _step);
            if (excess == 0)
            {
                return 0;
            }

            _step = NextStep(excess);
            var (low, high) =
                Levy > 0 ? (0, range.Highest)
                : Levy < 0 ? (range.Lowest, 0)
                : range;
            var next = Math.Clamp(Levy + Math.CopySign(_step, excess), low, high);
            _last = (Levy, excess);
            _step = next == Levy ? _step : Math.Abs(next - Levy);

            // While the steps still grow, more is to come than this one gains.
            var isGrowing = _step > lastStep && _beyond is null;
            var gain = Math.Abs(excess * (next - Levy)) * (isGrowing ? Tuning.LevyGrowth * Tuning.LevyGrowth : 1);
            Levy = next + 0.0;
            return gain;
        }

        /// <summary>How far the total lies above where the levy would be right.</summary>
        private double Excess(double total) =>
            total
            - (
                Levy > 0 ? period.Max
                : Levy < 0 ? period.Min
                : Math.Min(period.Max, Math.Max(period.Min, total))
            );

        private double NextStep(double excess)
        {
            if (_last is not var (lastLevy, lastExcess) || lastLevy == Levy)
            {
                return _step;
            }

            var moved = Math.Abs(Levy - lastLevy);
            if (excess * lastExcess < 0)
            {
                (_beyond, _approaches) = (lastLevy, 0);
                var share = excess / (excess - lastExcess);
                return moved * Math.Clamp(share, Tuning.LeastSecantShare, 1 - Tuning.LeastSecantShare);
            }

            // Other levies move too, so a bracket that is never reached is given up.
            _beyond = ++_approaches > Tuning.MostApproaches ? null : _beyond;
            var bySecant =
                Math.Abs(excess) < Math.Abs(lastExcess)
                    ? moved * excess / (lastExcess - excess)
                    : double.PositiveInfinity;
            var most = _beyond is { } beyond ? Math.Abs(beyond - Levy) / 2 : Tuning.LevyGrowth * moved;
            return Math.Min(most, Math.Max(bySecant, Tuning.LeastSecantShare * moved));
        }
    }
}
