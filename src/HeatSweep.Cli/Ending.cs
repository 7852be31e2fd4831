using Azure;
using HeatSweep.Files;
using HeatSweep.Sweeps;

namespace HeatSweep.Cli;

/// <summary>How each way in which a command ends becomes words and an exit code.</summary>
internal static class Ending
{
    public static async Task<ExitCode> OfAsync(Terminal terminal, Func<Task<ExitCode>> run, CancellationToken cancel)
    {
        try
        {
            return await run();
        }
        catch (BadInputException bad)
        {
            terminal.Faults(bad.Faults);
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            terminal.Say("Stopped.");
        }
        catch (Exception error)
        {
            terminal.Error(
                Secrets.Hide(
                    error.GetBaseException() switch
                    {
                        _ when Trouble.Advice(error) is { } advice => advice,
                        RequestFailedException refused =>
                            $"Storage refused a request: {refused.Status} {refused.ErrorCode}. Check the connection string and its rights.",
                        CommandException
                        or IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
                        or Model.VerificationException => error.GetBaseException().Message,
                        var other => Environment.GetEnvironmentVariable("HEATSWEEP_DEBUG") is null
                            ? $"{other.Message} (Set HEATSWEEP_DEBUG=1 for the details.)"
                            : error.ToString(),
                    }
                )
            );
        }

        return ExitCode.Failure;
    }
}
