using HeatSweep.Files;

namespace HeatSweep.Sweeps;

/// <summary>Failures of the machine, which their own messages leave a user helpless with.</summary>
internal static class Trouble
{
    /// <summary>What to do about it; null if it is none of those.</summary>
    public static string? Advice(Exception error, bool isWindows) =>
        error.GetBaseException() switch
        {
            OutOfMemoryException => $"The memory ran out. Narrow the horizon with `from` and `to`. {Memory.Cure}",
            DllNotFoundException or BadImageFormatException or EntryPointNotFoundException when isWindows =>
                "OR-Tools could not be loaded. On Windows it needs the Microsoft Visual C++ runtime, 14.44 or later: install https://aka.ms/vs/17/release/vc_redist.x64.exe and try again.",
            _ => null,
        };

    public static string? Advice(Exception error) => Advice(error, OperatingSystem.IsWindows());
}
