using System.Diagnostics;
using System.Text;

namespace HeatSweep.Tests;

internal sealed record Ending(int Code, string Out, string Errors)
{
    public Ending Expect(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}.\n{Out}\n{Errors}");
        return this;
    }
}

/// <summary>A program running as a process of its own.</summary>
internal sealed class Tool : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _out = new();
    private readonly StringBuilder _errors = new();

    public Tool(
        string program,
        IEnumerable<string> arguments,
        string folder,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => Append(_out, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static string Dotnet { get; } =
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? AzuritePackage.Find("dotnet");

    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "heatsweep.dll");

    public string Out => Text(_out);

    public string Errors => Text(_errors);

    /// <summary>`heatsweep` in this process, for commands that need no private store and no signal.</summary>
    public static async Task<Ending> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        var code = await new CommandLine(
            new(TextWriter.Synchronized(output), TextWriter.Synchronized(errors), isLive: false)
        )
            .RunAsync(arguments)
            .WaitAsync(Wait.Patience);
        return new(code, output.ToString(), errors.ToString());
    }

    /// <summary>`heatsweep`, with its private store in the scratch folder.</summary>
    public static Tool Start(Scratch scratch, params string[] arguments) =>
        new(Dotnet, [Assembly, .. arguments], scratch.Root, ("HEATSWEEP_HOME", scratch["home"]));

    /// <summary>A worker whose messages come back soon after it is killed.</summary>
    public static Tool StartWorker(Scratch scratch, string connection) =>
        new(Dotnet, [Assembly, "worker", "--storage", connection], scratch.Root, ("HEATSWEEP_LEASE_SECONDS", "10"));

    public static void Signal(int process, string signal) =>
        Process.Start("sh", ["-c", $"kill -{signal} {process}"]).WaitForExit();

    public void Signal(string signal) => Signal(_process.Id, signal);

    public void Kill() => _process.Kill();

    public void CloseInput() => _process.StandardInput.Close();

    public Task UntilAsync(string text) =>
        Wait.UntilAsync(async () =>
        {
            var hasExited = _process.HasExited;
            if (hasExited)
            {
                // Its last lines may still be on their way.
                await EndAsync();
            }

            var isThere = (Out + Errors).Contains(text, StringComparison.Ordinal);
            Assert.False(hasExited && !isThere, $"It ended without saying '{text}'.\n{Out}\n{Errors}");
            return isThere;
        });

    public async Task<Ending> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return new(_process.ExitCode, Out, Errors);
    }

    public void Dispose()
    {
        // Asked first, so that it stops the emulator that it started.
        if (!_process.HasExited && !OperatingSystem.IsWindows())
        {
            Signal("TERM");
            _process.WaitForExit(TimeSpan.FromSeconds(40));
        }

        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

internal static class Wait
{
    /// <summary>Only so that a test cannot hang. Speed is the benchmark's business.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(100))
        {
            Assert.True(clock.Elapsed < Patience, "It never came about.");
        }
    }
}
