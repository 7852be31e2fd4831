namespace HeatSweep.Files;

internal static class RelativePath
{
    /// <summary>The path with plain forward slashes, or null if it is absolute or climbs out of its folder.</summary>
    public static string? Clean(string path)
    {
        var parts = path.Split('/', '\\').Where(part => part is not ("" or ".")).ToList();
        var escapes =
            path is ['/' or '\\', ..] or [_, ':', ..]
            || parts.Count == 0
            || parts.Contains("..")
            || path.Any(char.IsControl);
        return escapes ? null : string.Join('/', parts);
    }
}
