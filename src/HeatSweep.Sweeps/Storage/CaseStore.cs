using System.Text.RegularExpressions;
using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Sweeps;

/// <summary>
/// Cases, as zips of their own files under a hash of them. A worker parses each once, however many scenarios use it.
/// </summary>
internal sealed partial class CaseStore(StorageAccount storage)
{
    public const string Folder = "cases/";

    private readonly Cache<Case> _cases = new(3);
    private readonly Cache<Built> _scenarios = new(16);

    public static string FileOf(string id) => $"{id}.zip";

    public async Task SaveAsync(Case source)
    {
        await storage.PrepareAsync();
        if (!await storage.TouchAsync(Path(source.Id)))
        {
            await storage.WriteAsync(Path(source.Id), source.Folder.ToZip());
        }

        await _cases.GetAsync(source.Id, () => Task.FromResult(source));
    }

    public Task<Case> LoadAsync(string id) =>
        _cases.GetAsync(id, async () =>
            IsId().IsMatch(id) && await storage.ReadAsync(Path(id)) is { } zip
                ? CaseReader.Read(CaseFolder.Of(zip, "case.zip", isStored: true))
                : throw new BadInputException(
                    new Place(Key: "case"),
                    $"No stored case has the id {Quote.Text(id)}. Upload the case, and use the id that comes back."
                )
        );

    /// <summary>The scenario without any cut.</summary>
    public async Task<Scenario> ScenarioAsync(string id, ScenarioSettings settings) =>
        (await BuildAsync(id, settings)).Scenario;

    /// <summary>What `check` would say of the scenario.</summary>
    public async Task<List<string>> WarningsAsync(string id, ScenarioSettings settings)
    {
        var (scenario, warnings) = await BuildAsync(id, settings);
        return
        [
            .. warnings
                .Concat(ScaleCheck.Of(await LoadAsync(id), scenario, settings))
                .Select(warning => warning.ToString()),
        ];
    }

    private static string Path(string id) => Folder + FileOf(id);

    private Task<Built> BuildAsync(string id, ScenarioSettings settings) =>
        _scenarios.GetAsync($"{id}\n{settings.ModelKey}", async () =>
        {
            var findings = new Findings();
            return new Built(ScenarioBuilder.Build(await LoadAsync(id), settings, findings), findings.Warnings);
        });

    private sealed record Built(Scenario Scenario, IReadOnlyList<Fault> Warnings);

    [GeneratedRegex(@"^[0-9a-f]{32}\z")]
    public static partial Regex IsId();
}
