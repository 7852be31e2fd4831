using System.Net;
using HeatSweep.Sweeps;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HeatSweep.Cli;

/// <summary>The HTTP API on Kestrel, for this machine alone.</summary>
internal static class WebServer
{
    /// <param name="port">0 takes any that is free.</param>
    public static async Task<WebApplication> StartAsync(SweepApi api, int port, CancellationToken cancel)
    {
        // The empty builder reads no settings, so nothing in the environment can add an address.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CommandLifetime>();
        var app = builder.Build();
        app.Use(
            (context, next) =>
                IsFromHere(context)
                    ? next(context)
                    : SweepApi
                        .Problem(
                            StatusCodes.Status403Forbidden,
                            "Forbidden",
                            "This service answers only its own page and programs on this machine."
                        )
                        .ExecuteAsync(context)
        );
        app.UseStatusCodePages(page =>
            SweepApi
                .Problem(page.HttpContext.Response.StatusCode, "No such route", "/api/openapi.json lists the routes.")
                .ExecuteAsync(page.HttpContext)
        );
        app.UseRouting();

        // Lambdas, since the route analyzer crashes on a method group from another assembly.
        app.MapGet("/", () => Results.Redirect("/api/ui"));
        var routes = app.MapGroup("/api");
        routes.MapGet("ui", (HttpRequest request) => SweepApi.Page(request));
        routes.MapGet("openapi.json", () => SweepApi.OpenApi());
        routes.MapGet("template.xlsx", () => SweepApi.Template());
        routes.MapPost("cases", (HttpRequest request) => api.UploadAsync(request));
        routes.MapPost("samples/{name}", (string name) => api.UseSampleAsync(name));
        routes.MapPost("sweeps", (HttpRequest request) => api.LaunchAsync(request));
        routes.MapPost("sweeps/check", (HttpRequest request) => api.CheckAsync(request));
        foreach (var study in StudyKind.All)
        {
            routes.MapPost(study.Name, (HttpRequest request) => api.LaunchStudyAsync(request, study.Name));
        }

        routes.MapGet("sweeps", () => api.ListAsync());
        routes.MapGet("sweeps/{id}", (string id) => api.StatusAsync(id));
        routes.MapDelete("sweeps/{id}", (string id) => api.DeleteAsync(id));
        routes.MapPost("prune", (HttpRequest request) => api.PruneAsync(request));
        routes.MapPost("sweeps/{id}/cancel", (string id) => api.CancelAsync(id));
        routes.MapGet("sweeps/{id}/files/{*path}", (HttpRequest request, string id, string path) =>
            api.FileAsync(request, id, path)
        );
        try
        {
            await app.StartAsync(cancel);
            return app;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await app.DisposeAsync();
            throw new CommandException(
                $"Port {port} cannot be used: something else may be listening on it. Choose another with --port."
            );
        }
    }

    /// <summary>
    /// Any web page can make a browser call loopback, under its own name or ours. Host gives away the one, Origin the
    /// other.
    /// </summary>
    private static bool IsFromHere(HttpContext context) =>
        context.Request.Host.Host.ToUpperInvariant() is "127.0.0.1" or "LOCALHOST"
        && context.Request.Headers.Origin.All(origin =>
            string.Equals(origin, $"http://{context.Request.Host}", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The command handles Ctrl-C, since it has more than the server to stop.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
