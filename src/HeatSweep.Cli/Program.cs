using System.Runtime.InteropServices;
using HeatSweep.Cli;

Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// Closing the terminal acts as Ctrl-C does, or the emulator would be left running.
Console.SetError(new ForgivingWriter(Console.Error));
using var hungUp = new CancellationTokenSource();
var ended = new TaskCompletionSource();
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
{
    signal.Cancel = true;
    hungUp.Cancel();

    // Windows ends the process as soon as this returns, or else after about five seconds.
    if (OperatingSystem.IsWindows())
    {
        ended.Task.Wait();
    }
});

var width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth;
var code = await new CommandLine(
    new(Console.Out, Console.Error, isLive: !Console.IsErrorRedirected) { Width = width }
).RunAsync(args, hungUp.Token);
ended.SetResult();
return code;
