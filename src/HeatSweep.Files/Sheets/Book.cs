namespace HeatSweep.Files;

/// <summary>A sheet of a file, read when it is asked for.</summary>
internal sealed record BookSheet(string Name, Func<Sheet> Read);

/// <summary>Opens a file of tables by what it holds, since an ending such as .xls is given to many kinds.</summary>
internal static class Book
{
    public static bool IsOldWorkbook(ReadOnlySpan<byte> bytes) => bytes.StartsWith<byte>([0xD0, 0xCF, 0x11, 0xE0]);

    public static bool HasOldEnding(string file) => file.EndsWith(".xls", StringComparison.OrdinalIgnoreCase);

    /// <param name="marks">As for <see cref="CsvReader.Read"/>; other kinds of file keep all rows.</param>
    public static List<BookSheet> Open(string file, byte[] bytes, TextClues clues, HashSet<string>? marks = null)
    {
        if (IsOldWorkbook(bytes))
        {
            return [.. OldWorkbook.Read(file, bytes)];
        }

        if (Workbook.HasItsEnding(file) || (HasOldEnding(file) && Zip.IsOne(bytes)))
        {
            var book = new Workbook(file, bytes);
            return [.. book.SheetNames.Select(name => new BookSheet(name, () => book.Read(name)))];
        }

        return WebPage.IsOne(file, bytes)
            ? [.. WebPage.Read(file, bytes, clues)]
            : [new("", () => CsvReader.Read(file, bytes, clues, marks))];
    }
}
