using System.Net;
using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

public sealed class FunctionsTests(Emulator emulator) : IClassFixture<Emulator>
{
    [Fact]
    public async Task The_published_app_on_the_real_Durable_extension_gives_the_local_engines_results()
    {
        using var scratch = new Scratch();
        using var publish = new Tool(
            Tool.Dotnet,
            [
                "publish",
                "src/HeatSweep.Functions",
                "-c",
                Repo.Configuration,
                "--no-build",
                "--disable-build-servers",
                "-o",
                scratch["app"],
            ],
            Repo.Root
        );
        (await publish.EndAsync()).Expect(0);
        AssertRoutesAndKeys(scratch["app"]);

        var standIn = Repo.At(
            $"tests/HeatSweep.FunctionsHost/bin/{Repo.Configuration}/net10.0/HeatSweep.FunctionsHost.dll"
        );
        using var host = new Tool(
            Tool.Dotnet,
            [standIn, scratch["app"]],
            scratch.Root,
            ("AzureWebJobsStorage", emulator.Connection)
        );
        try
        {
            await host.UntilAsync("Serving at");
            using var api = new Api(
                System.Text.RegularExpressions.Regex.Match(host.Out, @"Serving at (\S+)").Groups[1].Value
            );

            // Two months, a cut, and a scenario that fails: every orchestrator and activity runs.
            const string Sweep =
                "scenarios: { base: {}, cut: { cut_ratio: 30% }, late: { time_limit: 0.000001, cut_ratio: 10% } }";
            var source = TestCase
                .From(Repo.Known("fill-weeks-ahead"))
                .With("nodes", "node|town|works")
                .With("links", "link,from,to,capacity|pipe,works,town,1")
                .With("boilers", "boiler,node,max,cost|unit,town,10,10|far,works,5,4");
            var id = await api.SweepAsync(source, Sweep);
            using var local = Tool.Start(
                scratch,
                "sweep",
                scratch.Sweep(scratch.Write("case", source), Sweep),
                "--out",
                "out"
            );
            (await local.EndAsync()).Expect(1);

            Assert.Equal(
                ["solved", "solved", "failed"],
                Table.Read(scratch["out/results.csv"]).Select(row => row["status"])
            );
            Assert.Equal(
                Table.Repeatable(File.ReadAllText(scratch["out/results.csv"])),
                Table.Repeatable(await api.GetStringAsync($"sweeps/{id}/files/results.csv"))
            );
            Assert.Equal(
                File.ReadAllText(scratch["out/scenarios/002-cut/plan.csv"]),
                await api.GetStringAsync($"sweeps/{id}/files/scenarios/002-cut/plan.csv")
            );
            Assert.Contains("<h2>Findings</h2>", await api.GetStringAsync($"sweeps/{id}/files/report.html"));
            Assert.Contains("<title>HeatSweep</title>", await api.GetStringAsync("ui"));
            await Api.BodyAsync(
                await api.PostAsync("sweeps", new StringContent("case: none")),
                HttpStatusCode.BadRequest
            );
        }
        finally
        {
            host.CloseInput();
        }
    }

    [Fact]
    public void The_local_engine_and_host_json_agree_on_the_task_hub()
    {
        var durable = JsonNode.Parse(File.ReadAllText(Repo.At("host.json")))["extensions"]["durableTask"];
        Assert.Equal(
            (LocalEngine.Hub, LocalEngine.Partitions),
            ((string)durable["hubName"], (int)durable["storageProvider"]["partitionCount"])
        );
    }

    /// <summary>The app's routes are the description's, and all but the two without data need a key.</summary>
    private static void AssertRoutesAndKeys(string app)
    {
        var triggers = JsonNode
            .Parse(File.ReadAllText(Path.Combine(app, "functions.metadata")))
            .AsArray()
            .SelectMany(function => function["bindings"].AsArray())
            .Where(binding => (string)binding["type"] == "httpTrigger")
            .ToList();
        Assert.Equal(
            Api.Routes(JsonNode.Parse(typeof(SweepApi).Assembly.Text("openapi.json"))).Order(),
            triggers
                .Select(trigger =>
                    (
                        ((string)trigger["methods"][0]).ToUpperInvariant(),
                        $"/api/{trigger["route"]}".Replace("*", "", StringComparison.Ordinal)
                    )
                )
                .Order()
        );
        Assert.Equal(
            ["openapi.json", "ui"],
            triggers
                .Where(trigger => (string)trigger["authLevel"] != "Function")
                .Select(trigger => (string)trigger["route"])
                .Order()
        );
    }
}
