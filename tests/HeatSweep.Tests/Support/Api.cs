using System.Net;
using System.Text.Json.Nodes;

namespace HeatSweep.Tests;

/// <summary>The HTTP API as a script would use it.</summary>
internal sealed class Api : HttpClient
{
    public Api(string address)
        : base(new SocketsHttpHandler { UseProxy = false }) => BaseAddress = new($"{address}/api/");

    public static IEnumerable<(string Method, string Path)> Routes(JsonNode description) =>
        from path in description["paths"].AsObject()
        from method in path.Value.AsObject()
        select (method.Key.ToUpperInvariant(), path.Key);

    public static async Task<JsonNode> BodyAsync(HttpResponseMessage response, HttpStatusCode expected)
    {
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{response.StatusCode}, not {expected}: {text}");
        Assert.Equal(
            response.IsSuccessStatusCode ? "application/json" : "application/problem+json",
            response.Content.Headers.ContentType?.MediaType
        );
        return JsonNode.Parse(text);
    }

    public async Task<string> UploadAsync(TestCase source) =>
        (string)
            (
                await BodyAsync(
                    await PostAsync("cases", new ByteArrayContent(Zip.Pack(source.Files))),
                    HttpStatusCode.OK
                )
            )["id"];

    /// <summary>Runs a sweep to its end, and gives its id.</summary>
    public async Task<string> SweepAsync(TestCase source, string sweep)
    {
        var started = await PostAsync("sweeps", new StringContent($"case: '{await UploadAsync(source)}'\n{sweep}"));
        var status = await BodyAsync(started, HttpStatusCode.Accepted);
        await Wait.UntilAsync(async () =>
            (string)(status = await BodyAsync(await GetAsync(started.Headers.Location), HttpStatusCode.OK))["state"]
            != "running"
        );
        Assert.Equal(("completed", null), ((string)status["state"], (string)status["error"]));
        return (string)status["id"];
    }
}
