using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace HeatSweep.Tests;

/// <summary>`heatsweep serve`, as a process with its private store.</summary>
public sealed class Server : IAsyncLifetime, IDisposable
{
    private readonly Scratch _scratch = new();
    private Tool _tool;

    public string Address { get; private set; }

    public async Task InitializeAsync()
    {
        _tool = Tool.Start(_scratch, "serve", "--port", "0");
        await _tool.UntilAsync("/api/ui");
        Address = Regex.Match(_tool.Out, @"http://127\.0\.0\.1:\d+").Value;
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _tool.Dispose();
        _scratch.Dispose();
    }
}

public sealed class ServeTests(Server server) : IClassFixture<Server>, IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Api _api = new(server.Address);

    public void Dispose()
    {
        _scratch.Dispose();
        _api.Dispose();
    }

    [Fact]
    public async Task A_script_can_upload_sweep_poll_and_download()
    {
        var id = await _api.SweepAsync(TestCase.Town(), "vary: { demand.town: [x1, x2] }");
        Assert.Equal(
            [-90, -180],
            Table.Parse(await _api.GetStringAsync($"sweeps/{id}/files/results.csv")).Select(row => row.Number("profit"))
        );
        Assert.Equal(
            [20, 40],
            Table
                .Parse(await _api.GetStringAsync($"sweeps/{id}/files/scenarios/002-demand-town-x2/plan.csv"))
                .Select(row => row.Number("unit.heat"))
        );
        Assert.Contains(id, await _api.GetStringAsync("sweeps"));

        // Too late to cancel, and nothing but the sweep's own files can be had.
        Assert.Equal(
            "completed",
            (string)(await Api.BodyAsync(await _api.PostAsync($"sweeps/{id}/cancel", null), HttpStatusCode.OK))["state"]
        );
        foreach (
            var path in (string[])
                [
                    $"{id}/files/sweep.json",
                    $"{id}/files/..%2F..%2Fcases",
                    $"{id}/files/scenarios/..%5C/plan.csv",
                    "x'%20or%20'1'%20eq%20'1",
                    $"{id[..^1]}x/files/results.csv",
                ]
        )
        {
            await Api.BodyAsync(await _api.GetAsync($"sweeps/{path}"), HttpStatusCode.NotFound);
        }
    }

    [Fact]
    public async Task A_launch_repeated_with_its_key_makes_one_sweep_which_can_be_deleted()
    {
        var body =
            $"name: once\ncase: '{await _api.UploadAsync(TestCase.Town().With("settings", "setting,value|name,once"))}'";
        var answers = await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(async _ => await Api.BodyAsync(await LaunchAsync(body), HttpStatusCode.Accepted))
        );
        var id = Assert.Single(answers.Select(answer => (string)answer["id"]).Distinct());

        Assert.Single(JsonNode.Parse(await _api.GetStringAsync("sweeps")).AsArray(), sweep =>
            (string)sweep["name"] == "once"
        );
        await Api.BodyAsync(await LaunchAsync($"{body}\nset: {{ gap: 2% }}"), HttpStatusCode.Conflict);

        await Wait.UntilAsync(async () =>
            (await _api.GetStringAsync($"sweeps/{id}")).Contains("completed", StringComparison.Ordinal)
        );
        Assert.Contains(
            "Deleted 1 sweep, 1 stored result",
            (await Tool.RunAsync("delete", id, "--server", server.Address)).Expect(0).Out
        );
        await Api.BodyAsync(await _api.GetAsync($"sweeps/{id}"), HttpStatusCode.NotFound);
        Assert.Contains(
            "Deleted 0 sweeps",
            (await Tool.RunAsync("prune", "--older-than", "90d", "--server", server.Address)).Expect(0).Out
        );

        Task<HttpResponseMessage> LaunchAsync(string text) =>
            _api.SendAsync(
                new(HttpMethod.Post, "sweeps")
                {
                    Content = new StringContent(text),
                    Headers = { { "Idempotency-Key", "a/../key" } },
                }
            );
    }

    [SkippableFact]
    public async Task The_manuals_script_runs()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs sh and curl.");
        var script = Assert
            .Single(ManualTests.Blocks("docs/api.md", "sh"))
            .Replace("http://127.0.0.1:7071", server.Address, StringComparison.Ordinal);
        using var shell = new Tool("sh", ["-ec", script], _scratch.Root, ("no_proxy", "127.0.0.1"));
        Assert.Equal(
            ["solved", "solved"],
            Table.Parse((await shell.EndAsync()).Expect(0).Out).Select(row => row["status"])
        );
    }

    [Fact]
    public async Task Bad_input_gets_every_fault_and_queues_nothing()
    {
        var before = await _api.GetStringAsync("sweeps");
        var upload = await _api.PostAsync(
            "cases",
            new ByteArrayContent(Zip.Pack(TestCase.Town().With("boilers", "boiler,node,max|unit,twon,-1").Files))
        );
        var faults = (await Api.BodyAsync(upload, HttpStatusCode.BadRequest))["faults"].AsArray();
        Assert.Equal(
            [("boilers.csv", 2, "max"), ("boilers.csv", 2, "node")],
            faults.Select(fault => ((string)fault["file"], (int)fault["row"], (string)fault["column"]))
        );
        Assert.Equal(
            "mine.zip",
            (string)
                (
                    await Api.BodyAsync(
                        await _api.PostAsync("cases?name=mine.zip", new StringContent("not a zip")),
                        HttpStatusCode.BadRequest
                    )
                )["faults"][0]["file"]
        );

        var id = await _api.UploadAsync(TestCase.Town());
        var sweep = await Api.BodyAsync(
            await _api.PostAsync(
                "sweeps",
                new StringContent($"case: '{id}'\nset: {{ gapp: 1 }}\nvary: {{ demand.twon: [x1] }}")
            ),
            HttpStatusCode.BadRequest
        );
        Assert.Equal(["demand.twon", "gapp"], sweep["faults"].AsArray().Select(fault => (string)fault["key"]).Order());
        await Api.BodyAsync(
            await _api.PostAsync("sweeps", new StringContent($"case: {Repo.Demo}")),
            HttpStatusCode.BadRequest
        );
        await Api.BodyAsync(
            await _api.PostAsync("bottlenecks", new StringContent($"case: '{id}'\ntop: 0")),
            HttpStatusCode.BadRequest
        );
        await Api.BodyAsync(
            await _api.PostAsync("sweeps", new ByteArrayContent(new byte[Limits.SweepFileBytes + 1])),
            HttpStatusCode.RequestEntityTooLarge
        );
        Assert.Equal(before, await _api.GetStringAsync("sweeps"));
    }

    [Theory]
    [InlineData("Host", "rebound.example")]
    [InlineData("Origin", "https://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    public async Task A_foreign_host_or_origin_is_refused(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "sweeps") { Headers = { { header, value } } };
        await Api.BodyAsync(await _api.SendAsync(request), HttpStatusCode.Forbidden);
    }

    [Fact]
    public async Task Every_route_of_the_description_is_served()
    {
        foreach (var (method, path) in Api.Routes(JsonNode.Parse(await _api.GetStringAsync("openapi.json"))))
        {
            using var response = await _api.SendAsync(new(new(method), path));
            Assert.DoesNotContain("No such route", await response.Content.ReadAsStringAsync());
        }

        Assert.Equal(
            "No such route",
            (string)(await Api.BodyAsync(await _api.GetAsync("nothing"), HttpStatusCode.NotFound))["title"]
        );
    }

    [Fact]
    public async Task The_commands_work_through_the_server()
    {
        string[] remote = ["--server", server.Address];
        var sweep = _scratch.Sweep(Repo.Known("reverse-loss"), "vary: { boilers.unit.cost: [10, 20] }");
        var id = (string)
            JsonNode.Parse(
                (await Tool.RunAsync(["sweep", sweep, "--out", _scratch["out"], "--json", .. remote])).Expect(0).Out
            )["id"];
        Assert.Equal(
            [-100, -200],
            Table.Read(_scratch["out/results.csv"]).Select(row => Math.Round(row.Number("profit"), 6))
        );
        Assert.Contains(id, (await Tool.RunAsync(["list", .. remote])).Expect(0).Out);
        Assert.Contains("completed: 2 of 2", (await Tool.RunAsync(["status", id, .. remote])).Expect(0).Out);
        (await Tool.RunAsync(["cancel", id, .. remote])).Expect(0);
        (await Tool.RunAsync(["results", id, "--out", _scratch["again"], .. remote])).Expect(0);
        Assert.Equal(File.ReadAllText(_scratch["out/results.csv"]), File.ReadAllText(_scratch["again/results.csv"]));
        Assert.Contains("no sweep with this id", (await Tool.RunAsync(["status", "..", .. remote])).Expect(2).Errors);

        (
            await Tool.RunAsync(["bottlenecks", Repo.Known("hidden-bottleneck"), "--out", _scratch["links"], .. remote])
        ).Expect(0);
        Assert.Equal(200, Table.Read(_scratch["links/bottlenecks.csv"])[0].Number("gain"), 0.01);
    }

    [SkippableFact]
    public async Task The_page_goes_from_upload_to_report()
    {
        await using var browser = await Browser.OpenAsync(server.Address);
        var page = await browser.Context.NewPageAsync();
        await page.GotoAsync($"{server.Address}/api/ui");
        await page.SetInputFilesAsync(
            "#file",
            _scratch.Write("demo.xlsx", CaseWorkbook.FromCsv(TestCase.From(Repo.Demo).Files))
        );
        await page.WaitForSelectorAsync("#count:has-text('5 solves')");
        await page.ClickAsync("#as-file summary");
        await page.FillAsync("#text", "name: <b>from the page</b>\nvary:\n  cut_ratio: [0%, 50%]");
        await page.WaitForSelectorAsync("#count:has-text('2 solves')");
        await page.ClickAsync("#launch");
        await page.WaitForSelectorAsync("#state:has-text('Completed: 2 of 2')");
        Assert.Equal(
            ["reference", "earns less"],
            await page.Locator("#tables td:nth-last-child(2)").AllTextContentsAsync()
        );
        await page.WaitForSelectorAsync("#sweeps tr:has-text('<b>from the page</b>'):has-text('completed')");
        await Browser.PhotographAsync(page, "page");

        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#workbook"));
        Assert.Contains(
            "results",
            new Workbook("results.xlsx", File.ReadAllBytes(await download.PathAsync())).SheetNames
        );
        var report = await browser.Context.RunAndWaitForPageAsync(() => page.ClickAsync("#report"));
        await report.WaitForSelectorAsync("body[data-shown]");
        Assert.Contains("With transfer cut by 50%, profit is", await report.InnerTextAsync("#findings"));
        Assert.Empty(browser.Troubles);
    }

    [SkippableFact]
    public async Task Each_study_goes_from_its_form_to_its_report()
    {
        await using var browser = await Browser.OpenAsync(server.Address);
        var page = await browser.Context.NewPageAsync();
        await page.GotoAsync($"{server.Address}/api/ui");
        var template = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#template"));
        Assert.Contains("options", new Workbook("case.xlsx", File.ReadAllBytes(await template.PathAsync())).SheetNames);

        var days = Enumerable.Range(0, 72).Select(hour => 10.0 + hour / 24).ToList();
        var source = TestCase
            .Town()
            .With("settings", "setting,value|heat_price,9|currency,EUR|heat_unit,MWh")
            .With("nodes", "node|town|works")
            .With("demand", TestCase.Hourly("town", new(2026, 1, 1), days))
            .With("demand@cold", TestCase.Hourly("town", new(2026, 1, 1), days.Select(heat => heat + 1)))
            .With("links", "link,from,to,capacity|pipe,works,town,8")
            .With("boilers", "boiler,node,max,cost|unit,town,50,3|cheap,works,50,1")
            .With("outages", "asset,from,to|cheap,2026-01-01 00:00,2026-01-01 06:00")
            .With("options", "option,investment,set|wider,1000,links.pipe.size=x2");
        await page.SetInputFilesAsync("#file", _scratch.Write("case.zip", Zip.Pack(source.Files)));
        await page.WaitForSelectorAsync("#count:has-text('5 solves')");

        (string Study, string Entry, string Solves, string Finding)[] studies =
        [
            ("compare", "by=10", "2 solves", "the largest mover is heat sales (712.8 EUR more)"),
            ("what-if", "steps=3", "3 solves", "With settings.heat_price at x1.3"),
            ("sensitivity", "by=20", "5 solves", "matters most is the heat price"),
            ("invest", "budget=2000", "2 solves", "Build wider"),
            ("bottlenecks", "increase=10", "2 solves, and then up to 3 more", "The worst bottleneck is pipe"),
            ("failures", "gap=1", "4 solves", "The worst to lose is unit"),
            ("weather", "gap=1", "2 solves", "With year at cold"),
            ("maintenance", "step=1", "2 solves", "With outages.cheap.start at 2026-01-02"),
            ("risk", "count=4", "4 solves", "over 4 draws"),
        ];
        foreach (var (study, entry, solves, finding) in studies)
        {
            await page.SelectOptionAsync("#study", study);
            await page.FillAsync($"#form [name={entry.Split('=')[0]}]", entry.Split('=')[1]);
            await page.WaitForSelectorAsync("#count:has-text('solve'), #sweep-faults li");
            Assert.StartsWith(solves, await page.InnerTextAsync("#count") + await page.InnerTextAsync("#sweep-faults"));
            await page.ClickAsync("#launch");
            await page.WaitForSelectorAsync($"#current:has(#title:text-is('{study}')) #state:has-text('Completed')");
            await Browser.PhotographAsync(page, $"form-{study}");

            var report = await browser.Context.RunAndWaitForPageAsync(() => page.ClickAsync("#report"));
            await report.WaitForSelectorAsync("body[data-shown]");
            Assert.Contains(finding, await report.InnerTextAsync("#findings"));
            Assert.Equal(
                await report.Locator(".findings li").AllTextContentsAsync(),
                await page.Locator("#findings li").AllTextContentsAsync()
            );
            Assert.Equal(
                await report.Locator("table").First.Locator("td").AllTextContentsAsync(),
                await page.Locator("#tables table").First.Locator("td").AllTextContentsAsync()
            );
            await Browser.PhotographAsync(report, $"report-{study}");
            await report.CloseAsync();
        }

        Assert.Empty(browser.Troubles);
    }

    // Only Azure checks keys, so its refusal is stood in for.
    [SkippableFact]
    public async Task The_page_asks_for_a_key_and_sends_it_in_a_header_only()
    {
        await using var browser = await Browser.OpenAsync(server.Address);
        var (page, addresses) = (await browser.Context.NewPageAsync(), new List<string>());
        await page.RouteAsync(new Regex("/api/(?!ui)"), route =>
        {
            addresses.Add(route.Request.Url);
            return route.Request.Headers.GetValueOrDefault("x-functions-key") == "s3cret"
                ? route.ContinueAsync()
                : route.FulfillAsync(new() { Status = 401 });
        });
        await page.SetViewportSizeAsync(390, 800);
        await page.GotoAsync($"{server.Address}/api/ui");
        await page.FillAsync("#key", "s3cret");
        await page.ClickAsync("#use-key");
        await page.ClickAsync("[data-sample=demo]");
        await page.WaitForSelectorAsync("#count:has-text('5 solves')");
        await Browser.PhotographAsync(page, "page-narrow");
        Assert.DoesNotContain(addresses.Append(page.Url), address =>
            address.Contains("s3cret", StringComparison.Ordinal)
        );
    }
}
