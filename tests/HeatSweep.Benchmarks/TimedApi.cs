using System.Diagnostics;
using System.Text.Json.Nodes;

namespace HeatSweep.Benchmarks;

/// <summary>A client of a `serve` of its own, on an empty store.</summary>
internal sealed class TimedApi : IDisposable
{
    private const int Port = 7392;

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new($"http://127.0.0.1:{Port}/api/"),
    };

    private readonly Child _serve;

    private TimedApi(Child serve) => _serve = serve;

    public long PeakMegabytes => _serve.PeakSoFar();

    /// <summary>In seconds, of those for a status or a file.</summary>
    public double Slowest { get; private set; }

    private async Task UntilUpAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (await _http.GetAsync("sweeps").ContinueWith(asking => asking.IsFaulted, TaskScheduler.Default))
        {
            await Task.Delay(250, patience.Token);
        }
    }

    public static async Task ServingAsync(string home, Func<TimedApi, Task> work)
    {
        using var serve = Child.Tool(home, "serve", "--port", $"{Port}");
        using var api = new TimedApi(serve);
        try
        {
            await api.UntilUpAsync();
            await work(api);
        }
        finally
        {
            await serve.StopAsync();
        }
    }

    public async Task<byte[]> GetAsync(string path)
    {
        var clock = Stopwatch.StartNew();
        var bytes = await _http.GetByteArrayAsync(path);
        Slowest = Math.Max(Slowest, clock.Elapsed.TotalSeconds);
        return bytes;
    }

    public async Task<JsonNode> PostAsync(string path, byte[] body)
    {
        using var response = await _http.PostAsync(path, new ByteArrayContent(body));
        return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
    }

    public void Dispose() => _http.Dispose();
}
