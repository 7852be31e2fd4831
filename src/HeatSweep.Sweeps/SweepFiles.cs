using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// The files of a sweep's folder. A scenario's own are made from its stored plan when they are asked for.
/// </summary>
internal sealed class SweepFiles(Stores stores)
{
    public const string ResultsJson = "results.json";
    public const string Report = "report.html";
    public const string Workbook = "results.xlsx";

    /// <summary>What the page shows. It is made on request, and is no file of the folder.</summary>
    public const string View = "view.json";

    private const string AggregateBlob = "aggregate.json";

    private const string SharingBlob = "sharing.json";

    // A request that has to share plans or draw hours itself does so for this long.
    private static readonly TimeSpan RequestTime = TimeSpan.FromSeconds(5);

    private readonly Cache<Aggregate> _aggregates = new(2);
    private readonly Cache<Loaded> _plans = new(2 * Environment.ProcessorCount);

    // A plan that takes much of the memory is kept only while nothing else needs that.
    private readonly WeakReference<Tuple<string, Loaded>?> _heavy = new(null);

    // The last one made of a running sweep. Its rows do not change, so it serves the folders of the scenarios that it
    // has.
    private volatile Aggregate? _soFar;

    /// <summary>Every file of a sweep's folder, by its path there.</summary>
    public static IEnumerable<string> PathsOf(SweepResults results, bool withPlans) =>
        [
            Report,
            Workbook,
            ResultsJson,
            .. ResultTables.Of(results with { Scenarios = [] }).Select(table => table.File),
            .. from row in results.Scenarios
            where row.Figures is not null
            from file in withPlans ? ScenarioFolder.Files : [ScenarioFolder.SummaryFile]
            select $"scenarios/{row.Spec.Id}/{file}",
        ];

    /// <summary>
    /// Aggregates a sweep that has run, and stores what would be slow to make in a request. False if it ran out of
    /// time, and has saved its work to go on with.
    /// </summary>
    /// <param name="isOutOfTime">Null to take the figures as they were solved.</param>
    public async Task<bool> SaveAsync(string id, Func<bool>? isOutOfTime)
    {
        var aggregator = await Aggregator.OpenAsync(stores, await stores.Sweeps.SpecAsync(id), hasEnded: true);
        var path = SavedWork.FolderOf(id) + SharingBlob;
        var progress = await stores.Account.ReadAsync(path) is { } json
            ? Json.Read<SharingProgress>(json)
            : SharingProgress.None();
        if (isOutOfTime is not null && !await aggregator.Sharing.RunAsync(progress, isOutOfTime))
        {
            await stores.Account.WriteAsync(path, Json.Bytes(progress));
            return false;
        }

        var aggregate = await aggregator.RunAsync(isOutOfTime is null ? null : progress.Shares);
        if (isOutOfTime is not null && aggregate.Results is { Scenarios: [{ Figures: not null } only], IsStudy: false })
        {
            var budget = BudgetSummary.Of((await PlanAsync(aggregate, only.Spec.Id)).Plan);
            aggregate = aggregate with { Results = aggregate.Results with { Budget = budget } };
        }

        await stores.Sweeps.WriteAsync(id, Report, await ReportAsync(aggregate, withHours: isOutOfTime is not null));
        await stores.Sweeps.WriteAsync(id, Workbook, ResultsWorkbook.Render(aggregate.Results));
        await stores.Sweeps.WriteAsync(id, AggregateBlob, Json.Bytes(aggregate));
        return true;
    }

    /// <summary>
    /// Null if the sweep has no such file. A path is only ever compared with known names, never joined to one.
    /// </summary>
    public async Task<byte[]?> ReadAsync(SweepStatus sweep, string path)
    {
        var parts = path.Split('/');
        var aggregate =
            sweep.State == SweepState.Running
                ? await SoFarAsync(sweep.Id, parts is [_, var name, _] ? name : null)
                : await EndedAsync(sweep);
        var results = aggregate.Results;
        return parts switch
        {
            [ResultsJson] => Json.Bytes(results),
            [View] => Json.Bytes(PageView.Of(results)),
            [Workbook] => await stores.Sweeps.ReadAsync(sweep.Id, Workbook) ?? ResultsWorkbook.Render(results),
            [Report] => await stores.Sweeps.ReadAsync(sweep.Id, Report)
                ?? await ReportAsync(aggregate, withHours: true, RequestTime),
            [var table] => ResultTables.Of(results).FirstOrDefault(candidate => candidate.File == table)?.ToCsv(),
            ["scenarios", var scenario, var file]
                when ScenarioFolder.Files.Contains(file)
                    && aggregate.Sources.ContainsKey(scenario)
                    && await PlanAsync(aggregate, scenario) is var (plan, summary) => ScenarioFolder.Render(
                file,
                plan,
                summary
            ),
            _ => null,
        };
    }

    /// <summary>The figures as they were solved.</summary>
    private async Task<Aggregate> SoFarAsync(string id, string? scenario)
    {
        if (
            _soFar is { } known
            && known.Results.Id == id
            && scenario is not null
            && known.Sources.ContainsKey(scenario)
        )
        {
            return known;
        }

        var aggregator = await Aggregator.OpenAsync(stores, await stores.Sweeps.SpecAsync(id), hasEnded: false);
        return _soFar = await aggregator.RunAsync(null);
    }

    /// <summary>A cancelled or failed sweep's aggregate may yet be replaced by its worker's.</summary>
    private async Task<Aggregate> EndedAsync(SweepStatus sweep)
    {
        var path = $"sweeps/{sweep.Id}/{AggregateBlob}";
        var version = sweep.State == SweepState.Completed ? null : await stores.Account.VersionAsync(path);
        return await _aggregates.GetAsync($"{sweep.Id} {version}", async () =>
            await stores.Account.ReadAsync(path) is { } json
                ? await new Upgrade(stores).OfAsync(Json.Read<Aggregate>(json))
                : await MakeUpAsync(sweep.Id, path)
        );
    }

    /// <summary>For a sweep that ended with no worker left to conclude it.</summary>
    private async Task<Aggregate> MakeUpAsync(string id, string path)
    {
        var aggregator = await Aggregator.OpenAsync(stores, await stores.Sweeps.SpecAsync(id), hasEnded: true);
        var (progress, clock) = (SharingProgress.None(), System.Diagnostics.Stopwatch.StartNew());
        var isShared = await aggregator.Sharing.RunAsync(progress, () => clock.Elapsed > RequestTime);
        var aggregate = await aggregator.RunAsync(isShared ? progress.Shares : null);
        await stores.Account.WriteAsync(path, Json.Bytes(aggregate), replace: false);
        return aggregate;
    }

    private async Task<Loaded> PlanAsync(Aggregate aggregate, string id)
    {
        var (row, source) = (aggregate.Results.Scenarios.First(row => row.Spec.Id == id), aggregate.Sources[id]);
        var caseId = row.Spec.Case ?? aggregate.Results.Case.Id;
        var (key, settings) = (
            $"{aggregate.Results.Id} {id} {source.PlanKey} {row.Figures!.Bound} {row.NetDelta}",
            ScenarioSettings.Parse(row.Spec.Settings)
        );
        if (!Memory.IsHeavy(await stores.Cases.ScenarioAsync(caseId, settings)))
        {
            return await _plans.GetAsync(key, LoadAsync);
        }

        var loaded = _heavy.TryGetTarget(out var known) && known.Item1 == key ? known : new(key, await LoadAsync());
        _heavy.SetTarget(loaded);
        return loaded.Item2;

        async Task<Loaded> LoadAsync()
        {
            var plan = await new PlanLoader(stores, aggregate.Results.Id, caseId).LoadAsync(
                row.Spec,
                source,
                row.Figures
            );
            var summary = Summary.Of(plan, row.Spec.Settings, row.Figures.TargetTransfer, row.Figures.Seconds);
            return new(
                plan,
                summary.Against(row.NetDelta) with
                {
                    PlanFrom = row.PlanFrom,
                    Warnings = await stores.Cases.WarningsAsync(caseId, settings),
                }
            );
        }
    }

    private async Task<byte[]> ReportAsync(Aggregate aggregate, bool withHours, TimeSpan? patience = null)
    {
        var (report, clock) = (new Report(aggregate.Results), System.Diagnostics.Stopwatch.StartNew());
        var wanted = withHours ? report.WantedScenarios.ToList() : [];
        var atOnce =
            wanted.Count > 0 && await stores.IsHeavyAsync(aggregate.Results.Id) ? 1 : Environment.ProcessorCount;
        foreach (var chunk in wanted.Chunk(atOnce).TakeWhile(_ => report.HasRoom && !(clock.Elapsed > patience)))
        {
            var views = await Task.WhenAll(
                chunk.Select(id => Task.Run(async () => PlanView.Of(id, (await PlanAsync(aggregate, id)).Plan)))
            );
            Array.ForEach(views, report.Add);
        }

        return report.Render();
    }

    private sealed record Loaded(VerifiedPlan Plan, Summary Summary);
}
