using HeatSweep.FunctionsHost.Wire;

namespace HeatSweep.FunctionsHost;

/// <summary>
/// The app's HTTP triggers. As in the real host, the call goes over the stream while the request itself is passed to
/// the app's Kestrel.
/// </summary>
internal static class HttpFront
{
    public static async Task<WebApplication> StartAsync(AppWorker worker)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        var web = builder.Build();
        var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = worker.HttpAddress };
        foreach (var function in worker.Functions)
        {
            foreach (
                var trigger in AppWorker
                    .BindingsOf(function)
                    .Where(binding => (string?)binding["type"] == "httpTrigger")
            )
            {
                web.MapMethods(
                    $"/api/{trigger["route"]}",
                    trigger["methods"]!.AsArray().Select(method => (string)method!),
                    context => PassAsync(context, function, worker, client)
                );
            }
        }

        await web.StartAsync();
        return web;
    }

    private static async Task PassAsync(HttpContext context, AppFunction function, AppWorker worker, HttpClient client)
    {
        var invocation = AppWorker.NewInvocation(function);
        invocation.Arguments.AddRange(
            function
                .Bindings.Where(binding => binding.Value.Direction == 0)
                .Select(binding => new Argument
                {
                    Name = binding.Key,
                    Value =
                        binding.Value.Type == "durableClient"
                            ? new() { Text = DurableHost.ClientBinding }
                            : new() { Http = new() },
                })
        );
        invocation.TriggerData.Add(
            context.Request.RouteValues.ToDictionary(
                route => route.Key,
                route => new Datum { Text = (string)route.Value! }
            )
        );

        var invoked = worker.InvokeAsync(invocation);
        using var request = new HttpRequestMessage(
            new(context.Request.Method),
            context.Request.Path + context.Request.QueryString
        )
        {
            Content = new StreamContent(context.Request.Body),
        };
        request.Headers.Add("x-ms-invocation-id", invocation.Id);
        using var response = await client.SendAsync(request);
        await invoked;
        (context.Response.StatusCode, context.Response.ContentType) = (
            (int)response.StatusCode,
            response.Content.Headers.ContentType?.ToString()
        );
        context.Response.Headers.Location = response.Headers.Location?.OriginalString;
        await response.Content.CopyToAsync(context.Response.Body);
    }
}
