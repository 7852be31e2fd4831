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

    private const string AggregateBlob = "aggregate.json";

    private readonly Aggregator _aggregator = new(stores);
    private readonly Cache<Aggregate> _aggregates = new(2);
    private readonly Cache<(VerifiedPlan Plan, Summary Summary)> _plans = new(2 * Environment.ProcessorCount);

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
    /// Aggregates a sweep that has run, and stores the outcome and the report, which would be slow to make in a
    /// request.
    /// </summary>
    public async Task SaveAsync(string id)
    {
        var aggregate = await _aggregator.RunAsync(await stores.Sweeps.SpecAsync(id), hasEnded: true);
        await stores.Sweeps.WriteAsync(id, Report, await ReportAsync(aggregate));
        await stores.Sweeps.WriteAsync(id, AggregateBlob, Json.Bytes(aggregate));
    }

    /// <summary>
    /// Null if the sweep has no such file. A path is only ever compared with known names, never joined to one.
    /// </summary>
    public async Task<byte[]?> ReadAsync(SweepStatus sweep, string path)
    {
        var aggregate = await AggregateAsync(sweep);
        var results = aggregate.Results;
        return path.Split('/') switch
        {
            [ResultsJson] => Json.Bytes(results),
            [Workbook] => ResultsWorkbook.Render(results),
            [Report] => await stores.Sweeps.ReadAsync(sweep.Id, Report) ?? await ReportAsync(aggregate),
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

    private async Task<Aggregate> AggregateAsync(SweepStatus sweep)
    {
        var spec = await stores.Sweeps.SpecAsync(sweep.Id);
        if (sweep.State == SweepState.Running)
        {
            return await _aggregator.RunAsync(spec, hasEnded: false);
        }

        // Scenarios that were about to finish still do so after a cancellation.
        var done = sweep.State == SweepState.Completed ? null : (await stores.Sweeps.CountAsync(sweep)).Done;
        return await _aggregates.GetAsync($"{sweep.Id} {done}", async () =>
            await stores.Sweeps.ReadAsync(sweep.Id, AggregateBlob) is { } json
                ? Json.Read<Aggregate>(json)
                : await _aggregator.RunAsync(spec, hasEnded: true)
        );
    }

    private Task<(VerifiedPlan Plan, Summary Summary)> PlanAsync(Aggregate aggregate, string scenario)
    {
        var (row, source) = (
            aggregate.Results.Scenarios.First(row => row.Spec.Id == scenario),
            aggregate.Sources[scenario]
        );
        return _plans.GetAsync($"{aggregate.Results.Id} {scenario} {source.PlanKey} {row.Figures!.Bound}", async () =>
        {
            var plan = await _aggregator.LoadAsync(
                aggregate.Results.Case.Id,
                ScenarioSettings.Parse(row.Spec.Settings),
                source,
                row.Figures
            );
            return (
                plan,
                Summary.Of(plan, row.Spec.Settings, row.Figures.TargetTransfer, row.Figures.Seconds) with
                {
                    PlanFrom = row.PlanFrom,
                    Warnings = await stores.Cases.WarningsAsync(
                        aggregate.Results.Case.Id,
                        ScenarioSettings.Parse(row.Spec.Settings)
                    ),
                }
            );
        });
    }

    private async Task<byte[]> ReportAsync(Aggregate aggregate)
    {
        var report = new Report(aggregate.Results);
        foreach (var chunk in report.WantedScenarios.Chunk(Environment.ProcessorCount).TakeWhile(_ => report.HasRoom))
        {
            var views = await Task.WhenAll(
                chunk.Select(id => Task.Run(async () => PlanView.Of(id, (await PlanAsync(aggregate, id)).Plan)))
            );
            Array.ForEach(views, report.Add);
        }

        return report.Render();
    }
}
