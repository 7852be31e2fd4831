using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>A draft's price bound, taken apart by day: what each state is worth at each midnight, and where the gap arises.</summary>
internal sealed class Valuation
{
    private readonly Problem _problem;
    private readonly Boundary[] _before;
    private readonly Lazy<Boundary[]> _after;

    public Valuation(Problem problem, Prices prices)
    {
        _problem = problem;
        _before = new Boundary[problem.All.Days + 1];
        _before[0] = Boundary.HorizonStart(problem);
        for (var day = 0; day < problem.All.Days; day++)
        {
            _before[day + 1] = _before[day].Forward(problem, Day(day), prices);
        }

        Bound =
            Boundary.BestSum(_before[^1], Boundary.HorizonEnd(problem))
            + PriceBound.Network(problem.Scenario, prices, problem.All);
        _after = new(() =>
        {
            var after = new Boundary[problem.All.Days + 1];
            after[^1] = Boundary.HorizonEnd(problem);
            for (var day = problem.All.Days - 1; day >= 0; day--)
            {
                after[day] = after[day + 1].Backward(problem, Day(day), prices);
            }

            return after;
        });
    }

    public double Bound { get; }

    public Boundary Before(int hour) => _before[new Hours(0, hour).Days];

    /// <summary>Worked out on first use, which must come before the prices change.</summary>
    public Boundary After(int hour) => _after.Value[new Hours(0, hour).Days];

    /// <summary>The part of the bound that a window's prices can change, while all others stay.</summary>
    public double BoundAcross(Hours hours, Prices prices) =>
        Boundary.BestSum(Before(hours.From).Forward(_problem, hours, prices), After(hours.To))
        + PriceBound.Network(_problem.Scenario, prices, hours);

    /// <summary>
    /// By day: how much further the plan falls behind the best that the prices allow. That best is the bound of the
    /// hours so far for a plan that must end in this plan's state, so the days add up to the gap.
    /// </summary>
    public double[] Losses(Plan plan, Prices prices)
    {
        var losses = new double[_problem.All.Days];
        var earlier = 0.0;
        for (var day = 0; day < losses.Length; day++)
        {
            var (hours, boundary) = (Day(day), _before[day + 1]);
            var position = Position.Of(_problem, plan, hours.To);
            var best =
                day == losses.Length - 1
                    ? Boundary.BestSum(boundary, Boundary.HorizonEnd(_problem))
                    : boundary.Plants.Zip(position.States, (values, state) => values[state]).Sum()
                        + boundary.Tanks.Zip(position.Levels, (value, level) => value.At(level)).Sum();
            losses[day] =
                best
                - earlier
                + PriceBound.Network(_problem.Scenario, prices, hours)
                - new Ledger(_problem.Scenario, plan, hours).Profit;
            earlier = best;
        }

        return losses;
    }

    private Hours Day(int day) => _problem.Days(day * Hours.PerDay, 1);
}
