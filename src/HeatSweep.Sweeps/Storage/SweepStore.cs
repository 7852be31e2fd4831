using System.Text.RegularExpressions;
using Azure;
using Azure.Data.Tables;
using HeatSweep.Files;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>How a scenario of a sweep ended, before any plan is taken over.</summary>
/// <param name="Index">In the sweep's order.</param>
internal sealed record Outcome(
    int Index,
    string Key,
    Status Status,
    Figures? Figures,
    bool Reused = false,
    string? Error = null
);

/// <summary>Each sweep's row, its scenarios' rows, and its blobs.</summary>
internal sealed partial class SweepStore(StorageAccount storage)
{
    private const string Partition = "sweep";
    private const string Claims = "keys/";

    // How long a completed sweep is taken to be there still.
    private const int RememberedMilliseconds = 2_000;

    // A sweep's results hold this many assets' totals over all its scenarios, which is about 10 MB.
    private const int MostAssetRows = 40_000;

    private readonly Cache<SweepSpec> _specs = new(8);
    private readonly Cache<Stage> _stages = new(16);
    private volatile Tuple<SweepStatus, long>? _lastCompleted;

    /// <summary>It sorts by time, and is safe in a path, a key and a URL.</summary>
    public static string NewId() =>
        $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{System.Security.Cryptography.RandomNumberGenerator.GetHexString(6, lowercase: true)}";

    /// <summary>Of a scenario, by its place. Rows sort as their scenarios do.</summary>
    public static string RowKeyOf(int index) => $"{index:00000}";

    /// <summary>
    /// The id of the sweep that a launch's key stands for: the one given, unless the key has been used.
    /// </summary>
    /// <param name="request">A hash of what is asked.</param>
    /// <exception cref="ConflictException">It was used for another request.</exception>
    public async Task<string> ClaimAsync(string key, string id, string request)
    {
        await storage.WriteAsync(Claims + key, Json.Bytes(new Claim(id, request)), replace: false);
        var claim = Json.Read<Claim>(await storage.ReadAsync(Claims + key));
        return claim.Request == request
            ? claim.Id
            : throw new ConflictException(
                new(Key: "Idempotency-Key"),
                "It was used for another request. Send a new key with each new one."
            );
    }

    /// <summary>Frees a launch's key for another try.</summary>
    public Task ReleaseAsync(string? key) => key is null ? Task.CompletedTask : storage.DeleteAsync(Claims + key);

    /// <summary>False if it is there already.</summary>
    public async Task<bool> TryCreateAsync(SweepSpec spec, string? owner, double secondsEach)
    {
        await storage.WriteAsync($"sweeps/{spec.Id}/sweep.json", Json.Bytes(spec), replace: false);
        var row = Rows.New(Partition, spec.Id);
        (row["Name"], row["CaseId"], row["CaseName"], row["State"]) = (
            spec.Name,
            spec.Case.Id,
            spec.Case.Name,
            Json.Word(SweepState.Running)
        );
        (row["Created"], row["Total"], row["Owner"]) = (DateTimeOffset.UtcNow, spec.Scenarios.Count, owner);
        (row["SecondsEach"], row["OtherCaseIds"]) = (secondsEach, string.Join(' ', spec.OtherCases));
        return await storage.Sweeps.TryAddAsync(row);
    }

    public async Task<SweepStatus?> FindAsync(string id)
    {
        // Each of a completed sweep's thousands of files asks for it.
        if (_lastCompleted is var (known, until) && known.Id == id && Environment.TickCount64 < until)
        {
            return known;
        }

        var sweep =
            IsId().IsMatch(id) && await storage.Sweeps.FindAsync(Partition, id) is { } row ? StatusOf(row) : null;
        _lastCompleted =
            sweep?.State == SweepState.Completed ? new(sweep, Environment.TickCount64 + RememberedMilliseconds) : null;
        return sweep;
    }

    /// <summary>Newest first.</summary>
    public async Task<List<SweepStatus>> ListAsync() =>
        await storage
            .Sweeps.QueryAsync<TableEntity>()
            .Select(row => StatusOf(Rows.Checked(row)))
            .OrderByDescending(sweep => sweep.Created)
            .ToListAsync();

    public async Task<List<SweepStatus>> RunningAsync() =>
        await storage
            .Sweeps.QueryAsync<TableEntity>(TableClient.CreateQueryFilter($"State eq {Json.Word(SweepState.Running)}"))
            .Select(StatusOf)
            .ToListAsync();

    /// <summary>Its own row goes last, so that a deletion that was cut short can be done again.</summary>
    public async Task DeleteAsync(string id)
    {
        if (await ReadAsync(id, "sweep.json") is { } json)
        {
            await ReleaseAsync(Json.Read<SweepSpec>(json).Key);
        }

        await Task.WhenAll(
            storage.Scenarios.DeleteAllAsync(id),
            storage.Steps.DeleteAllAsync(id),
            storage.DeleteAsync(SavedWork.FolderOf(id)),
            storage.DeleteAsync($"sweeps/{id}/")
        );
        await storage.Sweeps.DeleteEntityAsync(Partition, id);
        _lastCompleted = null;
    }

    /// <summary>Only a running sweep can end, so a cancellation and a completion cannot overwrite each other.</summary>
    public async Task EndAsync(string id, SweepState state, string? error = null)
    {
        while (await storage.Sweeps.FindAsync(Partition, id) is { } row && StatusOf(row).State == SweepState.Running)
        {
            try
            {
                await storage.Sweeps.UpdateEntityAsync(
                    new TableEntity(Partition, id)
                    {
                        ["State"] = Json.Word(state),
                        ["Error"] = Rows.Short(error),
                        ["Ended"] = DateTimeOffset.UtcNow,
                    },
                    row.ETag
                );
                return;
            }
            catch (RequestFailedException raced) when (raced.Status == 412)
            {
                // Someone else changed the row: look again.
            }
        }
    }

    public Task<SweepSpec> SpecAsync(string id) => _specs.GetAsync(id, () => RequireAsync<SweepSpec>(id, "sweep.json"));

    public Task<Stage> StageAsync(string id, int number) =>
        _stages.GetAsync($"{id}/{number}", () => RequireAsync<Stage>(id, $"stage-{number}.json"));

    public async Task<Stage?> FindStageAsync(string id, int number) =>
        await ReadAsync(id, $"stage-{number}.json") is { } json ? Json.Read<Stage>(json) : null;

    public async Task SaveStageAsync(string id, int number, Stage stage, int total)
    {
        await storage.WriteAsync($"sweeps/{id}/stage-{number}.json", Json.Bytes(stage), replace: false);
        await storage.Sweeps.UpdateEntityAsync(new TableEntity(Partition, id) { ["Total"] = total }, ETag.All);
    }

    public Task<byte[]?> ReadAsync(string id, string file) => storage.ReadAsync($"sweeps/{id}/{file}");

    public Task WriteAsync(string id, string file, byte[] content) =>
        storage.WriteAsync($"sweeps/{id}/{file}", content);

    public Task RecordAsync(string id, ScenarioSpec spec, Outcome outcome)
    {
        var row = Rows.New(id, RowKeyOf(outcome.Index));
        (row["Scenario"], row["Label"], row["Settings"]) = (
            spec.Id,
            Rows.Short(spec.Label),
            Rows.Short(string.Join('\n', spec.Settings))
        );
        (row["ResultKey"], row["Status"], row["Reused"], row["Error"]) = (
            outcome.Key,
            Json.Word(outcome.Status),
            outcome.Reused,
            Rows.Short(outcome.Error)
        );
        var hasRoom = (long)outcome.Index * outcome.Figures?.Totals?.Assets.Count < MostAssetRows;
        return storage.Scenarios.TryAddAsync(
            outcome.Figures is { } figures ? row.With(figures, withAssets: hasRoom) : row
        );
    }

    public async Task<List<Outcome>> OutcomesAsync(string id) =>
        await storage
            .Scenarios.QueryAsync<TableEntity>(TableClient.CreateQueryFilter($"PartitionKey eq {id}"))
            .Select(row => new Outcome(
                int.Parse(Rows.Checked(row).RowKey, System.Globalization.CultureInfo.InvariantCulture),
                row.GetString("ResultKey"),
                Json.Enum<Status>(row.GetString("Status")),
                row.Figures(),
                row.GetBoolean("Reused") == true,
                row.GetString("Error")
            ))
            .ToListAsync();

    private static SweepStatus StatusOf(TableEntity row) =>
        new(
            row.RowKey,
            row.GetString("Name"),
            row.GetString("CaseName"),
            Json.Enum<SweepState>(row.GetString("State")),
            row.GetDateTimeOffset("Created")!.Value,
            row.GetInt32("Total")!.Value
        )
        {
            Error = row.GetString("Error"),
            Owner = row.GetString("Owner"),
            CaseIds =
            [
                row.GetString("CaseId"),
                .. row.GetString("OtherCaseIds")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [],
            ],
            Ended = row.GetDateTimeOffset("Ended"),
            SecondsEach = row["SecondsEach"] is { } seconds
                ? Convert.ToDouble(seconds, System.Globalization.CultureInfo.InvariantCulture)
                : null,
        };

    [GeneratedRegex(@"^[0-9]{8}-[0-9]{6}-[0-9a-f]{6}\z")]
    private static partial Regex IsId();

    private async Task<T> RequireAsync<T>(string id, string file) =>
        Json.Read<T>(
            await ReadAsync(id, file)
                ?? throw new InvalidDataException(
                    $"The sweep's {file} is gone from storage. Start the sweep again: finished scenarios are reused."
                )
        );

    private sealed record Claim(string Id, string Request);
}
