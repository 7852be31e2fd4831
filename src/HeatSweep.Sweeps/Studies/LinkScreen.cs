using HeatSweep.Model;

namespace HeatSweep.Sweeps;

/// <summary>Picks the links, and the chains of links, that are worth solving again with more capacity.</summary>
internal sealed class LinkScreen
{
    private const int MostLinksToTryAll = 20;
    private const int LongestChain = 8;
    private const int ChainsOfSmall = 40;
    private const int ChainsOfLarge = 3;
    private const int MostChainsLookedAt = 5_000;

    private readonly Scenario _scenario;
    private readonly double _increase;
    private readonly double _tolerance;
    private readonly List<Way> _ways;

    public LinkScreen(Scenario scenario, Solution solution, double increase)
    {
        (_scenario, _increase, _tolerance) = (scenario, increase, new Tolerances(scenario).Heat);
        _ways =
        [
            .. scenario
                .Links.Index()
                .SelectMany(link => new[] { WayOf(link.Index, 1), WayOf(link.Index, -1) })
                .OfType<Way>(),
        ];

        Way? WayOf(int index, int sign)
        {
            var link = scenario.Links[index];
            var capacity = sign > 0 ? link.Capacity : link.ReverseCapacity;
            var hours = scenario.Horizon.All.Each();
            return capacity.IsZero
                ? null
                : new(
                    index,
                    sign > 0 ? link.From : link.To,
                    sign > 0 ? link.To : link.From,
                    capacity,
                    [.. hours.Select(t => sign * solution.Plan.Flow[index][t])],
                    [
                        .. hours.Select(t =>
                            link.Outages.Contains(t) ? 0
                            : PriceBound.LinkMargins(scenario, solution.Prices, link, t) is var margin && sign > 0
                                ? margin.Forward
                            : margin.Reverse
                        ),
                    ]
                );
        }
    }

    public bool TriesAll => TriesAllOf(_scenario);

    public static bool TriesAllOf(Scenario scenario) =>
        scenario.Links.Count(link => link.HasCapacity) <= MostLinksToTryAll;

    /// <summary>The most that <see cref="Trials"/> can give.</summary>
    public static int MostTrials(Scenario scenario, int top)
    {
        var links = scenario.Links.Count(link => link.HasCapacity);
        return TriesAllOf(scenario)
            ? Math.Min(links + ChainsOfSmall, (1 << links) - 1)
            : Math.Min(links, top + 2 + top / 5 + ChainsOfLarge * LongestChain) + ChainsOfLarge;
    }

    /// <summary>Single links first, then chains.</summary>
    public List<Trial> Trials(int top)
    {
        var singles = _ways
            .GroupBy(way => way.Link)
            .Select(link => Measure([.. link.Select(way => new[] { way })]))
            .OrderByDescending(trial => trial.ShadowValue)
            .ToList();
        var chains = Chains()
            .Select(chain => Measure([chain]))
            .OrderByDescending(trial => (trial.ShadowValue, trial.HoursFull, -trial.Links.Count))
            .DistinctBy(trial => string.Join('\n', trial.Links.Order(StringComparer.Ordinal)))
            .Take(TriesAll ? ChainsOfSmall : ChainsOfLarge)
            .ToList();
        if (TriesAll)
        {
            return [.. singles, .. chains];
        }

        // Prices can miss a link that is simply full, and a chain is only judged beside its own links.
        var chosen = singles
            .Where(trial => trial.ShadowValue > 0)
            .Take(top + 1)
            .Union(
                singles
                    .Where(trial => trial.HoursFull > 0)
                    .OrderByDescending(trial => trial.HoursFull)
                    .Take(1 + top / 5)
            )
            .Union(singles.Where(trial => chains.Any(chain => chain.Links.Contains(trial.Links[0]))));
        return [.. chosen, .. chains];
    }

    private bool IsFull(Way way, int hour) =>
        way.Capacity[hour] > 0 && way.Sent[hour] >= way.Capacity[hour] - _tolerance;

    /// <param name="directions">The same links, once for each way in which heat can pass them all.</param>
    private Trial Measure(Way[][] directions)
    {
        var hours = _scenario.Horizon.All.Each();

        // A link grows in both directions, and its size is that of the larger.
        List<double> added =
        [
            .. directions[0]
                .Select(way => _increase * _ways.Where(other => other.Link == way.Link).Max(other => other.Size)),
        ];
        return new(
            [.. directions[0].Select(way => _scenario.Links[way.Link].Name)],
            _increase,
            added.Sum(),
            hours.Count(t => directions.Any(chain => chain.All(way => IsFull(way, t)))),
            _increase
                * hours.Sum(t =>
                    directions.Max(chain => chain.Sum(way => Math.Max(0, way.Margin[t]) * way.Capacity[t]))
                )
        )
        {
            Added = added,
        };
    }

    /// <summary>Paths on which more capacity on one link would soon be stopped by the next.</summary>
    private List<Way[]> Chains()
    {
        var leaving = _ways.ToLookup(way => way.Sender);
        var found = new List<Way[]>();
        var open = new Queue<Way[]>(_ways.Select(way => new[] { way }));
        while (found.Count < MostChainsLookedAt && open.TryDequeue(out var chain))
        {
            foreach (
                var next in leaving[chain[^1].Receiver]
                    .Where(next => chain.Length < LongestChain && chain.All(way => way.Sender != next.Receiver))
            )
            {
                if (TriesAll || MovesTogether(chain[^1], next))
                {
                    found.Add([.. chain, next]);
                    open.Enqueue(found[^1]);
                }
            }
        }

        // A plant's minimum load can keep a whole chain empty, so in a small case a price difference is reason enough.
        return found.FindAll(chain =>
            !TriesAll
            || _scenario
                .Horizon.All.Each()
                .Any(t =>
                    chain.All(way => IsTight(way, t)) || (chain.Any(way => way.Margin[t] > 1e-9) && IsEven(chain))
                )
        );
    }

    private bool IsEven(Way[] chain) => chain.Max(way => way.Size) < (1 + _increase) * chain.Min(way => way.Size);

    /// <summary>Full, or so near that the increase on a neighbour would fill it.</summary>
    private bool IsTight(Way way, int hour) => way.Sent[hour] * (1 + Math.Min(_increase, 0.25)) > way.Capacity[hour];

    private bool MovesTogether(Way first, Way second)
    {
        var (either, both) = (0, 0);
        foreach (var t in _scenario.Horizon.All.Each().Where(t => IsFull(first, t) || IsFull(second, t)))
        {
            (either, both) = (either + 1, both + (IsTight(first, t) && IsTight(second, t) ? 1 : 0));
        }

        return both > 0.8 * either;
    }

    /// <summary>
    /// A link in one direction: what it sends in each hour, and what a unit more would earn at the base plan's prices.
    /// </summary>
    private sealed record Way(int Link, int Sender, int Receiver, Series Capacity, double[] Sent, double[] Margin)
    {
        public double Size { get; } = Capacity.Range().Highest;
    }
}
