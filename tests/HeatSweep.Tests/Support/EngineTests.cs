using System.Text;

namespace HeatSweep.Tests;

/// <summary>Tests of answers on the real engine. Most use a town that needs 10 and then 20, so each is a short sum.</summary>
public abstract class EngineTests(EngineTests.Service service) : IClassFixture<EngineTests.Service>
{
    /// <summary>Two hours stand for a year.</summary>
    protected const double PerYear = 4380;

    private protected static readonly TestCase Priced = TestCase
        .Town()
        .With("settings", "setting,value|heat_price,10")
        .With("series", "time,gas,unused|2026-01-01 00:00,4,1|2026-01-01 01:00,4,1")
        .With("boilers", "boiler,node,max,fuel_price|unit,town,50,gas");

    private protected TestWorker Worker => service.Worker;

    protected string Connection => service.Connection;

    private protected static string Findings(SweepResults results) =>
        string.Join('\n', new Conclusions(results).Sentences());

    /// <summary>The town with a boiler for each option, paid off over 20 years with no interest.</summary>
    private protected static TestCase WithBoilers((double Max, double Cost, double Investment)[] options) =>
        TestCase
            .Town()
            .With("settings", "setting,value|discount_rate,0")
            .With(
                "boilers",
                "boiler,node,max,cost,option|unit,town,50,3,"
                    + string.Concat(options.Select((own, n) => $"|b{n},town,{own.Max},{own.Cost},o{n}"))
            )
            .With(
                "options",
                "option,investment" + string.Concat(options.Select((own, n) => $"|o{n},{own.Investment}"))
            );

    private protected async Task<SweepResults> StudyAsync(string study, TestCase source, params string[] options)
    {
        var request = new StudyRequest(
            study,
            study,
            await Worker.Sweeps.UploadAsync(source.Read()),
            [],
            [.. options.Select(Setting.Parse)]
        );
        return await Worker.EndAsync((await Worker.Sweeps.LaunchAsync(request)).Id);
    }

    private protected async Task<List<Dictionary<string, string>>> TableAsync(SweepResults results, string file) =>
        Table.Parse(Encoding.UTF8.GetString(await Worker.Sweeps.FileAsync(results.Id, file)));

    private protected async Task<IEnumerable<string>> RowsAsync(SweepResults results, string file, string columns) =>
        (await TableAsync(results, file)).Select(row => row.Cells(columns));

    public sealed class Service : IAsyncLifetime
    {
        private readonly Emulator _emulator = new();

        public string Connection => _emulator.Connection;

        internal TestWorker Worker { get; private set; }

        public async Task InitializeAsync()
        {
            await _emulator.InitializeAsync();
            Worker = await new TestWorker(_emulator).StartAsync();
        }

        public async Task DisposeAsync()
        {
            await Worker.DisposeAsync();
            await _emulator.DisposeAsync();
        }
    }
}
