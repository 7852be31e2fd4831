using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>A set that a break-even is sought among, as it stands with the inputs as given.</summary>
/// <param name="Repayment">The part of its capital that follows the investment.</param>
internal sealed record Contender(
    string Name,
    IReadOnlyList<Setting> Settings,
    double Net,
    double Repayment,
    double HeatSales
)
{
    public double Shortfall { get; init; }
}

/// <summary>The best set and then its rivals, and the inputs to vary. They are settled once, and stored.</summary>
/// <param name="FirstStage">The first stage that holds probes.</param>
internal sealed record Contest(IReadOnlyList<Contender> Sets, IReadOnlyList<string> Keys, double Noise, int FirstStage);

/// <summary>
/// The last stages of `invest`, which find where its advice changes. Their probes are stored like any result, but are no
/// scenarios of the sweep.
/// </summary>
internal sealed class BreakEvenStudy
{
    /// <summary>The sets behind the best that are tried, beside building nothing.</summary>
    public const int NextBest = 3;

    private const string Blob = "contest.json";

    // No plan depends on it, so like the investment it needs no solve.
    private const string HeatPrice = "settings.heat_price";

    private readonly string _caseId;
    private readonly Contest _contest;

    // By the key of a probe that has been launched; null if it gave no plan.
    private readonly Dictionary<string, Figures?> _results = [];

    private BreakEvenStudy(string caseId, Contest contest) => (_caseId, _contest) = (caseId, contest);

    private IEnumerable<string> Keys => [.. _contest.Keys, BreakEven.InvestmentKey];

    private int PlaceOfNone => _contest.Sets.ToList().FindIndex(set => set.Name == NameList.None);

    public static int MostSolves(IEnumerable<string> keys, int sets) =>
        keys.Count(key => key != HeatPrice)
        * (sets > 1 ? Math.Min(sets, NextBest + 2) + (sets > 2 ? 2 : 0) : 0)
        * BreakEvenSearch.MostProbes;

    /// <param name="ranked">The sets that were solved, best first.</param>
    public static Task BeginAsync(
        Stores stores,
        SweepSpec spec,
        List<Contender> ranked,
        List<string> keys,
        double noise,
        int stage
    )
    {
        var sets = ranked.Where((set, rank) => rank <= NextBest || set.Name == NameList.None);
        return stores.Sweeps.WriteAsync(spec.Id, Blob, Json.Bytes(new Contest([.. sets], keys, noise, stage)));
    }

    /// <summary>Null if it has not begun.</summary>
    public static async Task<BreakEvenStudy?> OpenAsync(Stores stores, SweepSpec spec)
    {
        if (await stores.Sweeps.ReadAsync(spec.Id, Blob) is not { } json)
        {
            return null;
        }

        var study = new BreakEvenStudy(spec.Case.Id, Json.Read<Contest>(json));
        for (
            var number = study._contest.FirstStage;
            await stores.Sweeps.FindStageAsync(spec.Id, number) is { } stage;
            number++
        )
        {
            var found = await Task.WhenAll(stage.Jobs.Select(job => stores.Results.FindAsync(job.Key)));
            foreach (var (job, result) in stage.Jobs.Zip(found))
            {
                study._results[job.Key] = result?.Figures;
            }
        }

        return study;
    }

    public List<Job> NextJobs() =>
        [.. Keys.SelectMany(key => Search(key).Wanted.Concat(SearchForNone(key)?.Wanted ?? []), JobOf)];

    /// <summary>The nearest first.</summary>
    public List<BreakEven> Conclude() =>
        [.. Keys.Select(Conclude).OrderBy(found => Math.Abs(found.Factor - 1 ?? double.PositiveInfinity))];

    private BreakEven Conclude(string key)
    {
        var (crossing, _, isSettled) = Search(key);
        if (crossing is not var (factor, rival, beyond) || !isSettled)
        {
            return new(key, null, null) { IsSettled = isSettled };
        }

        var (lacking, ofNone) = (ShortfallOf(key, new(0, beyond)), SearchForNone(key));
        return new(key, Math.Round(factor, 3), _contest.Sets[rival].Name)
        {
            IsForHeat = lacking - ShortfallOf(key, new(rival, beyond)) > Tolerances.For(lacking),
            FactorOfNone = (rival == PlaceOfNone ? crossing : ofNone?.Crossing) is { } fatal
                ? Math.Round(fatal.Factor, 3)
                : null,
            IsSettled = ofNone?.IsSettled ?? true,
        };
    }

    private BreakEvenSearch.Finding Search(string key) =>
        _contest.Sets.Count > 1
            ? Search(key, [.. Enumerable.Range(1, _contest.Sets.Count - 1)])
            : new(null, [], IsSettled: true);

    /// <summary>The first rival is often just the next size, which says nothing of where the investment stops paying.</summary>
    private BreakEvenSearch.Finding? SearchForNone(string key) =>
        PlaceOfNone > 0 && Search(key) is { IsSettled: true, Crossing: { } first } && first.Rival != PlaceOfNone
            ? Search(key, [PlaceOfNone])
            : null;

    private BreakEvenSearch.Finding Search(string key, int[] rivals) =>
        new BreakEvenSearch(rivals, probe => NetAt(key, probe), _contest.Noise).Run();

    private double? NetAt(string key, Probe probe)
    {
        var (set, change) = (_contest.Sets[probe.Set], probe.Factor - 1);
        return key == BreakEven.InvestmentKey ? set.Net - change * set.Repayment
            : key == HeatPrice || change == 0 ? set.Net + change * set.HeatSales
            : _results.TryGetValue(JobOf(key, probe).Key, out var figures) ? figures?.Net ?? double.NaN
            : null;
    }

    private double ShortfallOf(string key, Probe probe) =>
        (key == BreakEven.InvestmentKey ? null : _results.GetValueOrDefault(JobOf(key, probe).Key))?.Shortfall
        ?? _contest.Sets[probe.Set].Shortfall;

    private Job JobOf(string key, Probe probe)
    {
        var change = new Setting(key, FormattableString.Invariant($"x{probe.Factor:G12}"));
        return Job.For(_caseId, ScenarioSettings.Parse(change.After(_contest.Sets[probe.Set].Settings)));
    }
}
