using Azure.Data.Tables;
using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>What a stored plan says of itself, before its columns.</summary>
/// <param name="Transfer">By hour: TARGET, for the scenarios that cut this one.</param>
/// <param name="Cap">By hour, under a cut.</param>
/// <param name="SweepId">The sweep that solved it.</param>
internal sealed record PlanHeader(Figures Figures, double[] Transfer, double[]? Cap, string SweepId)
{
    /// <summary>Present when a certificate follows the prices, as is the bound that it proved.</summary>
    public SiteDetail? SiteDetail { get; init; }
    public double? SiteBound { get; init; }

    public Scenario Apply(Scenario uncut) => Cap is null ? uncut : uncut.CappedAt(Cap);
}

/// <summary>
/// Solved scenarios by key: the plan in a blob, the figures in a row. Neither changes once it is written.
/// </summary>
internal sealed class ResultStore(StorageAccount storage)
{
    public const string Folder = "plans/";
    private const string Row = "result";

    private readonly Cache<PlanHeader> _headers = new(64);

    /// <summary>
    /// Null unless both the row and the blob are there: a storage emulator that is killed can lose either.
    /// </summary>
    public async Task<(Figures Figures, string SweepId)?> FindAsync(string key) =>
        await storage.Results.FindAsync(key, Row) is { } row && await storage.ExistsAsync(Path(key))
            ? (row.Figures()!, row.GetString("SweepId"))
            : null;

    /// <summary>How many of a case's keys have a result.</summary>
    public async Task<int> CountStoredAsync(string caseId, IReadOnlySet<string> keys)
    {
        // A query by case reads the whole table, which pays only for many keys.
        const int MostLookups = 100;
        if (keys.Count <= MostLookups)
        {
            return (await Task.WhenAll(keys.Select(key => storage.Results.FindAsync(key, Row)))).Count(row =>
                row is not null
            );
        }

        var ofCase = storage.Results.QueryAsync<TableEntity>(
            TableClient.CreateQueryFilter($"CaseId eq {caseId}"),
            select: ["PartitionKey"]
        );
        return await ofCase.CountAsync(row => keys.Contains(row.PartitionKey));
    }

    /// <summary>The figures that stand, which are an earlier writer's if there was one.</summary>
    public async Task<Figures> SaveAsync(
        string key,
        string caseId,
        ScenarioSettings settings,
        VerifiedPlan result,
        PlanHeader header
    )
    {
        header = header with { SiteDetail = result.Solution.Certificate?.Detail, SiteBound = result.SiteBound };
        var blob = PlanCodec.Write(header, Columns.Of(result.Solution));
        while (!await storage.WriteAsync(Path(key), blob, replace: false))
        {
            if (await storage.TouchAsync(Path(key)))
            {
                header = PlanCodec.ReadHeader<PlanHeader>(await BlobAsync(key));
                break;
            }
        }

        var row = Rows.New(key, Row).With(header.Figures);
        (row["CaseId"], row["Settings"], row["SolverVersion"], row["SweepId"]) = (
            caseId,
            Rows.Short(string.Join('\n', settings.Canonical)),
            Solver.ScenarioSolver.Version,
            header.SweepId
        );
        await storage.Results.UpsertEntityAsync(row, TableUpdateMode.Replace);
        return header.Figures;
    }

    /// <summary>No job finds it after this. Its plan stays, for the sweeps that have.</summary>
    public Task HideAsync(string key) => storage.Results.DeleteEntityAsync(key, Row);

    /// <param name="sweepId">
    /// Who asks. A plan stays the same while a sweep uses it, but may then be deleted and solved anew.
    /// </param>
    public Task<PlanHeader> HeaderAsync(string sweepId, string key) =>
        _headers.GetAsync($"{sweepId} {key}", async () => PlanCodec.ReadHeader<PlanHeader>(await BlobAsync(key)));

    /// <summary>
    /// The stored plan and prices, in the shape of <paramref name="scenario"/>. They are not yet verified.
    /// </summary>
    public async Task<Solution> LoadAsync(string key, Scenario scenario)
    {
        var blob = await BlobAsync(key);
        var header = PlanCodec.ReadHeader<PlanHeader>(blob);
        var certificate = header.SiteDetail is { } detail ? SiteCertificate.Blank(scenario, detail) : null;
        var solution = new Solution(new(scenario), new(scenario)) { Certificate = certificate };
        PlanCodec.ReadInto(blob, Columns.Of(solution));
        return solution;
    }

    /// <summary>Puts another stored plan in the place of a solution's own.</summary>
    public async Task LoadPlanAsync(string key, Solution solution) =>
        PlanCodec.ReadInto(await BlobAsync(key), Columns.Of(solution) with { Prices = null, Certificate = null });

    private static string Path(string key) => Folder + key;

    private async Task<byte[]> BlobAsync(string key) =>
        await storage.ReadAsync(Path(key))
        ?? throw new InvalidDataException(
            $"The stored plan {key} is gone. Run the sweep again: only what is missing is solved."
        );
}
