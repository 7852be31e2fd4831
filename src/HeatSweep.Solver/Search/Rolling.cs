using HeatSweep.Model;

namespace HeatSweep.Solver;

/// <summary>Plans and prices a stretch of the horizon window by window, keeping the first days of each.</summary>
internal sealed class Rolling(Problem problem, Guide guide, Draft draft, Effort effort, CancellationToken cancel)
{
    /// <summary>Goes on from the hours before the stretch, which are in the draft.</summary>
    public void Continue(Hours stretch) =>
        Roll(
            stretch,
            Boundary.HorizonStart(problem).Forward(problem, new(0, stretch.From), draft.Prices),
            Position.Of(problem, draft.Plan, stretch.From),
            meetGuide: false
        );

    /// <summary>Needs nothing from the other stretches. It starts and ends where the guide says, and the seams are mended later.</summary>
    public void Alone(Hours stretch)
    {
        var tanks = problem.Scenario.Tanks;
        var (before, start) =
            stretch.From == 0
                ? (Boundary.HorizonStart(problem), Position.Of(problem, draft.Plan, 0))
                : (
                    new(
                        [.. problem.Graphs.Select(graph => new double[graph.States])],
                        [.. tanks.Select((_, k) => guide.ValueAt(problem, k, stretch.From, isBefore: true))]
                    ),
                    new Position(
                        [
                            .. problem.Graphs.Select(graph =>
                                graph
                                    .Commitment.States.Index()
                                    .First(state => state.Item is { IsOn: false, OwesNothing: true })
                                    .Index
                            ),
                        ],
                        [.. tanks.Select((_, k) => guide.LevelAt(k, stretch.From))]
                    )
                );
        Roll(stretch, before, start, meetGuide: stretch.To < problem.All.To);
    }

    private void Roll(Hours stretch, Boundary before, Position start, bool meetGuide)
    {
        var lookAhead = Efforts.LookAheadDays(problem);
        Basis? basis = null;
        for (var from = stretch.From; from < stretch.To; )
        {
            var keep =
                problem.Days(from, effort.Days) is var days && days.To < stretch.To
                    ? days
                    : stretch with
                    {
                        From = from,
                    };
            var hours = problem.Days(from, keep.Days + lookAhead);
            var after = End(hours, start, hasYesterday: from > stretch.From);
            using var window = new Window(problem, hours, effort, before, start, after, basis, cancel);
            var isPriced = window.Price(draft.Prices, keep.To);
            basis = window.SaveBasis();
            foreach (
                var (k, tank) in problem.Scenario.Tanks.Index().Where(tank => meetGuide && Guide.IsSlow(tank.Item))
            )
            {
                // The seam's few days could not make up a difference in such a tank.
                var level = guide.LevelAt(k, stretch.To);
                window.LimitLevel(
                    k,
                    keep.To - 1,
                    Reach.Nearest(
                        Reach.LevelsBefore(tank, (level, level), stretch.To - keep.To),
                        Reach.LevelsAfter(tank, start.Levels[k], keep.Count)
                    )
                );
            }

            if (!isPriced || !window.Plan(draft.Plan, keep.To, after, pinLevels: false))
            {
                throw new InvalidOperationException(
                    $"The LP solver found no way to go on from {problem.Scenario.Horizon.Stamp(from)}."
                );
            }

            (before, start, from) = (
                before.Forward(problem, keep, draft.Prices),
                start.After(problem, draft.Plan, keep),
                keep.To
            );
        }
    }

    private Boundary End(Hours hours, Position start, bool hasYesterday) =>
        new(
            [
                .. problem.Graphs.Select(
                    (graph, plant) =>
                        hasYesterday && graph.StepHours > 1 ? Tomorrow(plant, hours) : problem.Viable(plant, hours.To)
                ),
            ],
            [
                .. problem.Scenario.Tanks.Select(
                    (tank, k) =>
                    {
                        var floor = Math.Min(
                            Reach.Floor(tank, problem.All.To - hours.To),
                            Reach.LevelsAfter(tank, start.Levels[k], hours.Count).High
                        );
                        return hours.To == problem.All.To
                            ? LevelValue.Between(floor, tank.Max)
                            : guide.ValueAt(problem, k, hours.To, isBefore: false).Within(floor, tank.Max);
                    }
                ),
            ]
        );

    /// <summary>What each state is worth for the day after the window, if heat then costs what it did on the day before it.</summary>
    private double[] Tomorrow(int plant, Hours hours)
    {
        var (graph, next) = (problem.Graphs[plant], problem.Days(hours.To, 1));
        var prices = new double[next.To];
        Array.Copy(draft.Prices.Heat[graph.Plant.Node], hours.From - Hours.PerDay, prices, next.From, next.Count);
        return graph.Backward(problem.Viable(plant, next.To), next, new(prices));
    }
}
