namespace HeatSweep.Tests;

public sealed class CompareTests(EngineTests.Service service) : EngineTests(service), IDisposable
{
    private static readonly TestCase Before = Priced
        .With("settings", "setting,value|heat_price,10|currency,EUR")
        .With("series", "time,gas|2026-01-01 00:00,4|2026-01-01 01:00,4")
        .With("boilers", "boiler,node,max,fuel_price,min_up|unit,town,50,gas,1|spare,town,5,9,");

    // Rows in another order, and a default left out, are no change.
    private static readonly TestCase After = Before
        .With("series", "time,gas|2026-01-01 00:00,4|2026-01-01 01:00,6")
        .With("boilers", "boiler,node,max,fuel_price|spare,town,5,9|unit,town,40,gas")
        .With("fixed_costs", $"item,amount|staff,{5 * PerYear}");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task It_lists_what_changed_and_says_what_that_did()
    {
        var (before, after) = (_scratch.Write("last", Before), _scratch.Write("this", After));

        var printed = (await CompareAsync(before, after)).Expect(0).Out;

        Assert.Equal(
            ["boilers.unit.max 50 40", "fixed_costs.staff none amount 21900", "series.gas mean 4 mean 5"],
            Table.Read(_scratch["out/changes.csv"]).Select(row => row.Cells("input old new"))
        );

        // The second hour's 20 cost 2 more each.
        Assert.Equal(
            ["last 0 0", "this -40 -45"],
            Table.Read(_scratch["out/results.csv"]).Select(row => row.Cells("label delta net_delta"))
        );
        Assert.Contains("boiler fuel and cost (40 EUR more) and fixed costs (5 EUR more)", printed);
        (await Tool.RunAsync("verify", after, _scratch["out/scenarios/002-this"])).Expect(0);
        (await Tool.RunAsync("verify", before, _scratch["out/scenarios/002-this"])).Expect(1);
    }

    [Fact]
    public async Task It_takes_stored_cases_and_pruning_keeps_both()
    {
        var (before, after) = (
            await Worker.Sweeps.UploadAsync(Before.Read()),
            await Worker.Sweeps.UploadAsync(After.Read())
        );

        (await CompareAsync(before, after)).Expect(0);

        var sweep = Json.Read<SweepResults>(File.ReadAllBytes(_scratch["out/results.json"]));
        Assert.Equal(-45, sweep.Scenarios[1].NetDelta.Value, 1e-6);
        var running = await Worker.Stores.Sweeps.SpecAsync(sweep.Id) with { Id = SweepStore.NewId() };
        await Worker.Stores.Sweeps.TryCreateAsync(running, null, 1);
        await new Pruner(Worker.Stores).PruneAsync(DateTimeOffset.UtcNow.AddMinutes(1));
        await Worker.Sweeps.CancelAsync(running.Id);
        Assert.Equal(
            ((string[])[before, after]).Order().Select(CaseStore.FileOf),
            (await Worker.Stores.Account.ListAsync(CaseStore.Folder)).Select(blob => blob.Name)
        );
    }

    [Fact]
    public async Task A_scenario_of_a_sweep_file_has_its_own_case_under_every_varied_value()
    {
        _scratch.Write("last", Before);
        _scratch.Write("this", After);
        var file = _scratch.Write(
            "both.yaml",
            "scenarios: { a: { case: last }, b: { case: this } }\nvary: { demand.town: [x1, x2] }"
        );

        (await Tool.RunAsync("check", file)).Expect(0);
        (await Tool.RunAsync("sweep", file, "--out", _scratch["out"], "--storage", Connection)).Expect(0);

        Assert.Equal([180, 360, 140, 280], Table.Read(_scratch["out/results.csv"]).Select(row => row.Number("profit")));
    }

    [Theory]
    [InlineData("settings", "setting,value|currency,DKK", 2, "It is 'EUR' in last and 'DKK' in this")]
    [InlineData("boilers", "boiler,node,max|unit,tovn,9", 2, "this: boilers.csv, row 2")]
    [InlineData("demand", "time,town|2026-01-01 00:00,10", 0, "The horizons differ")]
    public async Task What_cannot_be_compared_is_said(string table, string text, int code, string message)
    {
        var ending = await CompareAsync(
            _scratch.Write("last", Before),
            _scratch.Write("this", Before.With(table, text))
        );

        Assert.Contains(message, ending.Expect(code).Errors);
    }

    private Task<Ending> CompareAsync(string first, string second) =>
        Tool.RunAsync("compare", first, second, "--out", _scratch["out"], "--storage", Connection);
}
