using HeatSweep.Reports;

namespace HeatSweep.Cli;

internal enum ExitCode
{
    Done = 0,
    Failure = 1,
    BadInput = 2,
    Imbalanced = 3,
}

internal static class ExitCodes
{
    public static ExitCode For(IReadOnlyCollection<Status> statuses) =>
        statuses.Contains(Status.Failed) || statuses.Contains(Status.Cancelled) ? ExitCode.Failure
        : statuses.Contains(Status.Imbalanced) ? ExitCode.Imbalanced
        : ExitCode.Done;
}

/// <summary>A failure that its message explains in full.</summary>
internal sealed class CommandException(string message) : Exception(message);
