using System.Security.Cryptography;
using System.Text;
using HeatSweep.Files;
using HeatSweep.Solver;

namespace HeatSweep.Sweeps;

/// <summary>A scenario to solve.</summary>
/// <param name="Key">A hash of all that its result depends on, so equal keys may share one.</param>
/// <param name="BaselineKey">The result whose transfer is its TARGET.</param>
/// <param name="StartKey">The result whose plan, prices and cap it starts from.</param>
internal sealed record Job(string Key, IReadOnlyList<Setting> Settings, string? BaselineKey, string? StartKey)
{
    /// <summary>The rows that it answers; none for a baseline that the sweep does not list, or a study's probe.</summary>
    public IReadOnlyList<Slot> Slots { get; init; } = [];

    /// <summary>The id of its case, where that is not the sweep's.</summary>
    public string? Case { get; init; }

    public static Job For(string caseId, ScenarioSettings settings, Job? start = null)
    {
        var text = string.Join(
            '\n',
            [
                caseId,
                $"solver {ScenarioSolver.Version}",
                $"from {start?.Key}",
                .. settings.Canonical.Select(setting => setting.ToString()),
            ]
        );
        var key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..32];
        return new(
            key,
            settings.Canonical,
            start is null && settings.CutRatio > 0 ? For(caseId, settings.Baseline).Key : null,
            start?.Key
        );
    }
}

/// <summary>A run of jobs that one sub-orchestration looks after.</summary>
/// <param name="First">The position of its first job in the stage.</param>
/// <param name="Waits">By job: the earlier job of the batch that it waits for, or −1.</param>
internal sealed record Batch(int First, IReadOnlyList<int> Waits);

/// <summary>
/// Jobs that can all be launched at once. A sweep has one stage; a study may choose each from the last.
/// </summary>
internal sealed record Stage(IReadOnlyList<Job> Jobs, IReadOnlyList<Batch> Batches)
{
    // An orchestration's history is replayed at every step, so each is kept short.
    private const int BatchSize = 40;

    /// <summary>Puts each job in a batch with what it waits for, adding the baselines that are missing.</summary>
    public static Stage Of(string caseId, IEnumerable<Job> wanted)
    {
        var distinct = new OrderedDictionary<string, Job>(
            wanted
                .GroupBy(job => job.Key)
                .Select(same =>
                    KeyValuePair.Create(same.Key, same.First() with { Slots = [.. same.SelectMany(job => job.Slots)] })
                )
        );
        foreach (var cut in distinct.Values.Where(job => job.BaselineKey is not null).ToList())
        {
            distinct.TryAdd(
                cut.BaselineKey!,
                Job.For(cut.Case ?? caseId, ScenarioSettings.Parse(cut.Settings).Baseline) with
                {
                    Case = cut.Case,
                }
            );
        }

        List<Job> jobs = [],
            batch = [];
        var batches = new List<Batch>();
        foreach (
            var job in distinct
                .Values.GroupBy(job => Chain(job).First().Key)
                .SelectMany(family => family.OrderBy(job => Chain(job).Count()))
        )
        {
            // A family that is too large for one batch repeats its baseline, which is solved once and then found.
            if (batch.Count >= (Needs(job) is null ? BatchSize : 2 * BatchSize))
            {
                Close();
            }

            batch.AddRange(Chain(job).Where(link => !batch.Contains(link)));
        }

        Close();
        return new(jobs, batches);

        Job? Needs(Job job) => distinct.GetValueOrDefault(job.StartKey ?? job.BaselineKey ?? "");

        IEnumerable<Job> Chain(Job job) => Needs(job) is { } earlier ? Chain(earlier).Append(job) : [job];

        void Close()
        {
            batches.AddRange(
                batch.Count == 0
                    ? []
                    :
                    [
                        new(
                            jobs.Count,
                            [.. batch.Select(job => Needs(job) is { } earlier ? batch.IndexOf(earlier) : -1)]
                        ),
                    ]
            );
            jobs.AddRange(batch);
            batch.Clear();
        }
    }
}
