using System.Diagnostics;
using System.Text.Json.Nodes;

namespace HeatSweep.Benchmarks;

/// <summary>A process under measurement, so that times include start-up and peaks of memory are its own.</summary>
internal sealed class Child : IDisposable
{
    // The whole MILP of a year would take all the memory that a laptop has.
    private const int MostMegabytes = 8_000;

    private readonly Process _process;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Task<string> _output;
    private readonly System.Collections.Concurrent.ConcurrentQueue<string> _log = new();

    private Child(string assembly, IEnumerable<string> arguments, string? home)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, assembly), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["HEATSWEEP_HOME"] = home;
        _process = Process.Start(start)!;
        _output = _process.StandardOutput.ReadToEndAsync();
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
    }

    public double Seconds => _clock.Elapsed.TotalSeconds;

    public long PeakMegabytes { get; private set; }

    public static Child Tool(string home, params IEnumerable<string> arguments) =>
        new("heatsweep.dll", arguments, home);

    public static Child Self(params IEnumerable<string> arguments) => new("HeatSweep.Benchmarks.dll", arguments, null);

    public static IEnumerable<string> Set(IEnumerable<string> settings) =>
        settings.SelectMany(setting => new[] { "--set", setting });

    public static void Row(params object?[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Header(params string[] names)
    {
        Row(names);
        Row([.. names.Select(_ => "---")]);
    }

    public int LinesWith(string text) => _log.Count(line => line.Contains(text, StringComparison.Ordinal));

    /// <summary>What it printed, as JSON; null if it had to be killed at the limit of time or of memory.</summary>
    public async Task<JsonNode?> EndAsync(double limit = double.PositiveInfinity)
    {
        for (var exit = _process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(25)) != exit; )
        {
            PeakMegabytes = Math.Max(PeakMegabytes, PeakSoFar());
            if (Seconds > limit || PeakMegabytes > MostMegabytes)
            {
                _clock.Stop();
                Kill();
                return null;
            }
        }

        _clock.Stop();
        return _process.ExitCode is 0 or 3
            ? JsonNode.Parse(await _output)
            : throw new InvalidOperationException(string.Join('\n', _log));
    }

    /// <summary>It has not ended, but is asked to, so that it stops its emulator.</summary>
    public async Task StopAsync()
    {
        await Process.Start("sh", ["-c", $"kill {_process.Id}"]).WaitForExitAsync();
        await _process.WaitForExitAsync();
    }

    public void Kill() => _process.Kill();

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    /// <summary>In MB, while it runs.</summary>
    public long PeakSoFar()
    {
        try
        {
            _process.Refresh();
            return _process.PeakWorkingSet64 >> 20;
        }
        catch (InvalidOperationException)
        {
            // It ended just now.
            return 0;
        }
    }
}
