using HeatSweep.Sweeps;
using Microsoft.Extensions.Logging;

namespace HeatSweep.Cli;

/// <summary>`serve` and `worker`, which run until they are stopped.</summary>
internal static class ServiceCommand
{
    /// <param name="port">Null for a worker alone.</param>
    public static async Task<ExitCode> RunAsync(Terminal terminal, string? storage, int? port, CancellationToken cancel)
    {
        using var logs = LoggerFactory.Create(log =>
            log.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "))
        );
        await using var backend = await Backend.OpenAsync(storage, Use.Worker, terminal.Say, logs, cancel);
        await using var server = port is null
            ? null
            : await WebServer.StartAsync(new(backend.Sweeps, logs.CreateLogger<SweepApi>()), port.Value, cancel);
        var page = server is null ? null : $"{server.Urls.Single()}/api/ui";
        terminal.Result(new { Url = page, Cores = Environment.ProcessorCount }, () =>
            terminal.Print(
                $"{(page is null ? $"Working on {Reports.Wording.Count(Environment.ProcessorCount, "core")}." : $"HeatSweep is at {page}")}\nCtrl-C stops it. Unfinished sweeps go on when a worker next starts."
            )
        );
        await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
