using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>Sweeps through the HTTP API of a deployed app, or of `serve`.</summary>
internal sealed class RemoteSweeps : ISweeps, IDisposable
{
    private readonly HttpClient _http;

    public RemoteSweeps(string server, string? key)
    {
        var place = new Place(Key: "--server");
        if (
            !Uri.TryCreate(server, UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https")
            || address.Query.Length + address.UserInfo.Length > 0
        )
        {
            throw new BadInputException(
                place,
                "That is not the app's address. Write it as https://NAME.azurewebsites.net or http://127.0.0.1:PORT, and put the key in HEATSWEEP_KEY."
            );
        }

        if (!string.IsNullOrEmpty(key) && address.Scheme == "http" && !address.IsLoopback)
        {
            throw new BadInputException(place, "Over http the key would travel in the clear. Use https.");
        }

        // A redirect could carry the key to another host.
        var root = Regex.Replace(address.AbsoluteUri, "(/api(/ui)?)?/*$", "");
        _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback })
        {
            BaseAddress = new($"{root}/api/"),
            Timeout = TimeSpan.FromMinutes(5),
        };
        if (
            key?.Trim() is { Length: > 0 } trimmed
            && !(
                trimmed.All(letter => letter is > ' ' and <= '~')
                && _http.DefaultRequestHeaders.TryAddWithoutValidation("x-functions-key", trimmed)
            )
        )
        {
            throw new BadInputException(
                new Place(Key: "HEATSWEEP_KEY"),
                "It holds letters that no key has. Copy the key again."
            );
        }
    }

    // A sweep's own settings may be what makes the case whole, such as a horizon that avoids a gap.
    public async Task<string> UploadAsync(Case source) =>
        (await RequireAsync<Stored>(HttpMethod.Post, "cases?check=cells", source.Folder.ToZip())).Id;

    public Task<Estimate> EstimateAsync(ILaunch request) =>
        RequireAsync<Estimate>(
            HttpMethod.Post,
            request is StudyRequest ? $"sweeps/check?study={request.Route}" : "sweeps/check",
            request.ToJson()
        );

    public Task<SweepStatus> LaunchAsync(ILaunch request, string? idempotencyKey = null) =>
        RequireAsync<SweepStatus>(HttpMethod.Post, request.Route, request.ToJson(), idempotencyKey);

    public async Task<Freed?> DeleteAsync(string id) =>
        await SendAsync(HttpMethod.Delete, Sweep(id)) is { } json ? Json.Read<Freed>(json) : null;

    public Task<Freed> PruneAsync(TimeSpan age) =>
        RequireAsync<Freed>(
            HttpMethod.Post,
            $"prune?older_than={(age.Minutes > 0 ? $"{age.TotalMinutes}m" : age.Hours > 0 ? $"{age.TotalHours}h" : $"{age.Days}d")}"
        );

    public async Task<IReadOnlyList<SweepStatus>> ListAsync() =>
        await RequireAsync<List<SweepStatus>>(HttpMethod.Get, "sweeps");

    public async Task<SweepStatus?> StatusAsync(string id) =>
        await SendAsync(HttpMethod.Get, Sweep(id)) is { } json ? Json.Read<SweepStatus>(json) : null;

    public async Task<SweepStatus?> CancelAsync(string id) =>
        await SendAsync(HttpMethod.Post, $"{Sweep(id)}/cancel") is { } json ? Json.Read<SweepStatus>(json) : null;

    public Task<byte[]?> FileAsync(string id, string path) =>
        SendAsync(
            HttpMethod.Get,
            $"{Sweep(id)}/files/{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}"
        );

    public void Dispose() => _http.Dispose();

    private static string Sweep(string id) => $"sweeps/{Uri.EscapeDataString(id.Replace('.', '_'))}";

    private async Task<T> RequireAsync<T>(HttpMethod method, string path, byte[]? body = null, string? key = null) =>
        Json.Read<T>(
            await SendAsync(method, path, body, key)
                ?? throw new CommandException($"{_http.BaseAddress} is not a HeatSweep service. Check --server.")
        );

    /// <summary>
    /// Null for "not found". A read, or a launch with its key, is tried again for a while, since a long sweep outlives
    /// many hiccups.
    /// </summary>
    private async Task<byte[]?> SendAsync(HttpMethod method, string path, byte[]? body = null, string? key = null)
    {
        for (
            var triesLeft = method == HttpMethod.Get || key is not null ? 5 : 0;
            ;
            triesLeft--, await Task.Delay(TimeSpan.FromSeconds(2))
        )
        {
            try
            {
                using var request = new HttpRequestMessage(method, path)
                {
                    Content = body is null ? null : new ByteArrayContent(body),
                };
                request.Headers.TryAddWithoutValidation(SweepApi.KeyHeader, key is null ? [] : new[] { key });
                using var response = await _http.SendAsync(request);
                if ((int)response.StatusCode is not (429 or 502 or 503 or 504) || triesLeft == 0)
                {
                    return Read(response.StatusCode, await response.Content.ReadAsByteArrayAsync());
                }
            }
            catch (HttpRequestException error)
            {
                if (triesLeft == 0)
                {
                    throw new CommandException($"{_http.BaseAddress} does not answer: {error.Message}");
                }
            }
        }
    }

    private static byte[]? Read(HttpStatusCode status, byte[] content) =>
        (int)status switch
        {
            >= 200 and < 300 => content,
            404 => null,
            401 or 403 => throw new CommandException(
                "The service refused the request. Put its function key in HEATSWEEP_KEY."
            ),
            400 or 409 or 413 => throw new BadInputException([
                .. Detail(content).Split('\n').Select(line => new Fault(default, line)),
            ]),
            _ => throw new CommandException($"The service answered {(int)status}. {Detail(content)}"),
        };

    private static string Detail(byte[] content)
    {
        try
        {
            return Json.Read<Problem>(content).Detail ?? "";
        }
        catch (JsonException)
        {
            return "It gave no reason.";
        }
    }

    private sealed record Stored(string Id);

    private sealed record Problem(string? Detail);
}
