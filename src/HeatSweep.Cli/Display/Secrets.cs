using System.Text.RegularExpressions;

namespace HeatSweep.Cli;

internal static partial class Secrets
{
    /// <summary>A mistyped command can put a connection string into the parser's message.</summary>
    public static string Hide(string message) => Secret().Replace(message, "$1=***");

    [GeneratedRegex(@"\b(AccountKey|SharedAccessSignature|sig|code)=[^;&'\s]*", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
