using System.Runtime.InteropServices;
using HeatSweep.Cli;

Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// Closing the terminal acts as Ctrl-C does, or the emulator would be left running.
Console.SetError(new ForgivingWriter(Console.Error));
using var hungUp = new CancellationTokenSource();
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
{
    signal.Cancel = true;
    hungUp.Cancel();
});

var width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth;
return await new CommandLine(
    new(Console.Out, Console.Error, isLive: !Console.IsErrorRedirected) { Width = width }
).RunAsync(args, hungUp.Token);
