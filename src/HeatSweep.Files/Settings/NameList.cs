namespace HeatSweep.Files;

/// <summary>Names in one cell or setting, as in `A + B`.</summary>
internal static class NameList
{
    public const string Joint = " + ";
    public const string None = "none";

    /// <param name="isName">A name may itself hold a plus, or be "none".</param>
    public static string[] Split(string? text, Func<string, bool> isName) =>
        text is null ? []
        : isName(text) ? [text]
        : Spelling.Keyword(text) == None ? []
        : text.Split(text.Contains(Joint, StringComparison.Ordinal) ? Joint : "+", StringSplitOptions.TrimEntries);

    public static string Join(IEnumerable<string> names) => string.Join(Joint, names.DefaultIfEmpty(None));
}
