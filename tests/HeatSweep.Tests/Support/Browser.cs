using Microsoft.Playwright;

namespace HeatSweep.Tests;

/// <summary>
/// The system's Chromium, kept off the network. It notes every error, and every request that leaves the page's own
/// origin.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IBrowserContext context, List<string> troubles)
    : IAsyncDisposable
{
    public IBrowserContext Context => context;

    public IReadOnlyList<string> Troubles => troubles;

    public static async Task<Browser> OpenAsync(string origin)
    {
        var path = Environment.GetEnvironmentVariable("HEATSWEEP_CHROMIUM")
            ?? (
                from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
                from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
                select Path.Combine(folder, name)
            ).FirstOrDefault(File.Exists);
        Skip.If(path is null, "Chromium is not on the PATH. Install it, or name it in HEATSWEEP_CHROMIUM.");

        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = path,
                Args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
        var (context, troubles) = (
            await browser.NewContextAsync(
                new()
                {
                    ViewportSize = new() { Width = 1280, Height = 900 },
                }
            ),
            new List<string>()
        );
        context.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds / 2);
        context.Console += (_, message) => troubles.AddRange(message.Type == "error" ? [message.Text] : []);
        context.WebError += (_, error) => troubles.Add(error.Error);
        context.Request += (_, request) =>
            troubles.AddRange(
                new[] { origin, "data:", "blob:" }.Any(start => request.Url.StartsWith(start, StringComparison.Ordinal))
                    ? []
                    : [request.Url]
            );
        return new(playwright, browser, context, troubles);
    }

    /// <summary>
    /// Leaves a picture and a print for a person to look at, where HEATSWEEP_SCREENSHOTS names a folder.
    /// </summary>
    public static async Task PhotographAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("HEATSWEEP_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true });
            await page.PdfAsync(new() { Path = Path.Combine(folder, $"{name}.pdf"), Format = "A4" });
        }
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
