using Microsoft.Playwright;

namespace HeatSweep.Tests;

public sealed class ReportTests(Emulator emulator) : IClassFixture<Emulator>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task A_sweeps_report_draws_everything_with_no_network_and_no_error()
    {
        await using var browser = await Browser.OpenAsync(new Uri(_scratch.Root).AbsoluteUri);
        var page = await OpenAsync(
            browser,
            0,
            "sweep",
            _scratch.Sweep(
                Repo.Known("three-towns-1"),
                "set: { gap: 20% }\nvary: { mode_set: [full, restricted], links.nc.size: [x1, x1.0001] }"
            )
        );
        var findings = await page.InnerTextAsync("#findings");
        Assert.Contains("With mode_set at restricted, profit is", findings);
        Assert.Contains("cannot tell", findings);
        foreach (
            var (chart, count) in new[]
            {
                ("#by-setting", 2),
                ("#heat-map", 1),
                ("#why", 1),
                ("#months", 1),
                ("#heat", 1),
                ("#tanks", 1),
                ("#calendar", 1),
            }
        )
        {
            Assert.Equal(count, await page.Locator($"{chart} .plot-container").CountAsync());
        }

        // The case has no coordinates, so the map laid itself out.
        var places = await page.EvalOnSelectorAllAsync<string[]>(
            "#network circle:has(title)",
            "all => all.map(node => node.getAttribute('cx') + ' ' + node.getAttribute('cy'))"
        );
        Assert.Equal(3, places.Distinct().Count(place => !place.Contains("NaN", StringComparison.Ordinal)));

        const string Colours =
            "document.querySelector('#heat').data.filter(layer => layer.fillcolor).map(layer => [layer.name, layer.fillcolor])";
        var colours = await page.EvaluateAsync<string[][]>(Colours);
        await page.SelectOptionAsync("#chosen", new SelectOptionValue { Index = 2 });
        await page.WaitForSelectorAsync("body[data-shown^='003']");
        Assert.All(
            colours.Concat(await page.EvaluateAsync<string[][]>(Colours)).GroupBy(layer => layer[0], layer => layer[1]),
            plant => Assert.Single(plant.Distinct())
        );
        await page.EvaluateAsync(
            "Plotly.relayout('heat', { 'xaxis.range[0]': '2026-03-01 00:00', 'xaxis.range[1]': '2026-03-01 20:00' })"
        );
        await page.WaitForFunctionAsync("document.querySelector('#tanks .chart').data[0].x[0] === '2026-03-01 00:00'");
        await Browser.PhotographAsync(page, "report-wide");

        // Figures as long as a city's in won overflow a wide window too.
        await page.EvaluateAsync(
            "document.querySelectorAll('#scenarios tr:first-child td.n').forEach(cell => { cell.textContent = '-170,424,494,517'; })"
        );
        await page.SetViewportSizeAsync(1010, 800);
        await page.WaitForFunctionAsync(
            "(box => box.querySelector('.spare.dropped') && box.scrollWidth <= box.clientWidth)(document.querySelector('#scenarios > .wide'))"
        );

        await page.SetViewportSizeAsync(390, 800);
        await page.ReloadAsync();
        await page.WaitForSelectorAsync("body[data-shown]");
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal(
            ["Scenario", "Difference", "Verdict"],
            await page.Locator("#scenarios > .wide th:visible")
                .EvaluateAllAsync<string[]>("all => all.map(cell => cell.firstChild.data.trim())")
        );
        await Browser.PhotographAsync(page, "report-narrow");
        Assert.Empty(browser.Troubles);
    }

    [SkippableFact]
    public async Task Names_stay_text_and_an_imbalance_comes_first()
    {
        await using var browser = await Browser.OpenAsync(new Uri(_scratch.Root).AbsoluteUri);
        var page = await OpenAsync(
            browser,
            3,
            "sweep",
            _scratch.Sweep(_scratch.Write("case", Hostile.Case), Hostile.Sweep)
        );
        Assert.Contains(
            "강남 is short of 5 <b> at 2026-01-01 01:00",
            await page.InnerTextAsync("main > section:first-child")
        );
        Assert.Contains(Hostile.Script, await page.InnerTextAsync("header"));
        Assert.Contains(Hostile.Script, await page.Locator("#heat .legendtext").AllTextContentsAsync());
        Assert.Contains("Heat not served", await page.Locator("#heat .legendtext").AllTextContentsAsync());
        Assert.Contains(Hostile.Image, await page.Locator("#network text").AllTextContentsAsync());
        Assert.False(
            await page.EvaluateAsync<bool>("'harmed' in window || !!document.querySelector('main img, main a, main b')")
        );
        await Browser.PhotographAsync(page, "report-imbalanced");
        Assert.Empty(browser.Troubles);
    }

    [SkippableFact]
    public async Task A_bottleneck_report_marks_the_links_on_the_map()
    {
        await using var browser = await Browser.OpenAsync(new Uri(_scratch.Root).AbsoluteUri);
        var page = await OpenAsync(browser, 0, "bottlenecks", Repo.Known("two-in-series"));
        Assert.Contains(
            "The worst bottleneck is first + second: 25% more capacity (3: 1.5 on first + 1.5 on second) gains 60",
            await page.InnerTextAsync("#findings")
        );
        Assert.Equal(
            (2, 1),
            (
                await page.Locator("#network .bottleneck").CountAsync(),
                await page.Locator("#curves .plot-container").CountAsync()
            )
        );
        Assert.Empty(browser.Troubles);
    }

    [SkippableFact]
    public async Task A_single_scenario_leads_with_its_budget_and_gives_each_plant_its_colour()
    {
        await using var browser = await Browser.OpenAsync(new Uri(_scratch.Root).AbsoluteUri);
        var page = await OpenAsync(
            browser,
            0,
            "sweep",
            _scratch.Sweep(Repo.At("samples/town"), "set: { from: 2026-03-25, to: 2026-04-05 }")
        );

        Assert.Equal(
            ["findings", "budget"],
            await page.Locator("main > section")
                .EvaluateAllAsync<string[]>("all => all.slice(0, 2).map(part => part.id)")
        );
        Assert.Equal(2, await page.Locator("#budget .plot-container").CountAsync());
        const string Colours =
            "id => document.getElementById(id).data.filter(layer => layer.fillcolor).map(layer => layer.fillcolor)";
        var colours = await page.EvaluateAsync<string[]>(Colours, "duration");
        Assert.Equal(colours.Distinct(), await page.EvaluateAsync<string[]>(Colours, "heat"));
        Assert.DoesNotContain("Transfer", await page.InnerTextAsync("main"));
        await Browser.PhotographAsync(page, "report-budget");
        Assert.Empty(browser.Troubles);
    }

    [SkippableFact]
    public async Task An_investment_report_draws_the_net_against_the_size()
    {
        await using var browser = await Browser.OpenAsync(new Uri(_scratch.Root).AbsoluteUri);
        var source = TestCase
            .Town()
            .With("settings", "setting,value|discount_rate,0")
            .With("boilers", "boiler,node,max,cost,option|unit,town,50,3,|pump,town,1,2,pump")
            .With("options", "option,investment,lifetime,size_of,sizes|pump,100,1,boilers.pump.max,5 15");
        var page = await OpenAsync(browser, 0, "invest", _scratch.Write("case", source), "--no-breakevens");

        var drawn = await page.EvaluateAsync<double[]>(
            "(line => [...line.x, ...line.y.map(Math.round)])(document.getElementById('size-0').data[0])"
        );
        Assert.Equal([5, 15, 10 * 4380 - 100, 25 * 4380 - 100], drawn);
        Assert.Contains("pump@15 is the largest size that was tried", await page.InnerTextAsync("#findings"));
        Assert.Empty(browser.Troubles);
    }

    private async Task<IPage> OpenAsync(Browser browser, int exitCode, params string[] command)
    {
        (await Tool.RunAsync([.. command, "--out", _scratch["out"], "--storage", emulator.Connection])).Expect(
            exitCode
        );
        await browser.Context.SetOfflineAsync(true);
        var page = await browser.Context.NewPageAsync();
        await page.GotoAsync(new Uri(_scratch["out/report.html"]).AbsoluteUri);
        Assert.Empty(browser.Troubles);
        await page.WaitForSelectorAsync("body[data-shown]");
        return page;
    }
}
