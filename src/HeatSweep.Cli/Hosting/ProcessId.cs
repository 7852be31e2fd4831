using System.Diagnostics;

namespace HeatSweep.Cli;

/// <summary>
/// A process by its id and start time, since the system hands an id out again. The machine's name is no part of it: on
/// macOS that changes with the network.
/// </summary>
internal sealed record ProcessId(int Id, DateTime Started)
{
    public static ProcessId Current { get; } = Of(Environment.ProcessId)!;

    public bool IsAlive() => Of(Id) is { } now && (now.Started - Started).Duration() < TimeSpan.FromSeconds(3);

    public static ProcessId? Of(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);

            // A container with no init process leaves the dead unreaped, and those hold no memory.
            return process.HasExited || process.WorkingSet64 == 0 ? null : new(id, process.StartTime.ToUniversalTime());
        }
        catch (Exception error)
            when (error is ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}
