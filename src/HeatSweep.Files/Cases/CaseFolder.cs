using System.Security.Cryptography;
using System.Text;

namespace HeatSweep.Files;

/// <summary>The files of a case, on disk or in a zip. It remembers those that were read: they are the case.</summary>
internal sealed class CaseFolder
{
    private readonly Func<string, byte[]?> _load;
    private readonly SortedDictionary<string, byte[]> _read = new(StringComparer.Ordinal);

    private CaseFolder(IEnumerable<string> names, Func<string, byte[]?> load) =>
        (Names, _load) = ([.. names.Where(name => !IsLitter(name)).Order(StringComparer.Ordinal)], load);

    /// <summary>The files at its top that could be tables.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>It comes from storage, where it was put by a release that could read it.</summary>
    public bool IsStored { get; private init; }

    public static CaseFolder Open(string path)
    {
        if (Directory.Exists(path))
        {
            var names = OnDisk(path, () => Directory.GetFiles(path)).Select(file => Path.GetFileName(file));
            return new(names, name => Load(path, name));
        }

        if (!File.Exists(path))
        {
            throw new BadInputException(
                new Place(path),
                "There is no such folder or file. A case is a folder of CSV files, a zip of one, or an .xlsx workbook."
            );
        }

        var (folder, file) = (Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFileName(path));
        return Workbook.HasItsEnding(path) || Book.HasOldEnding(path) ? new([file], name => Load(folder, name))
            : path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
                ? throw new BadInputException(
                    new Place(path),
                    "This is one table. Name the folder that holds the case."
                )
            : Of(ReadFile(path, file), file);
    }

    /// <summary>From the bytes of a zip or a workbook.</summary>
    public static CaseFolder Of(byte[] bytes, string name, bool isStored = false)
    {
        var book =
            Book.IsOldWorkbook(bytes) || Zip.IsWorkbook(bytes, name)
                ? (Workbook.HasItsEnding(name) || Book.HasOldEnding(name))
                && RelativePath.Clean(name) == name
                && !IsLitter(name)
                    ? name
                    : "case.xlsx"
                : null;
        var files = book is not null
            ? new(Spelling.Names) { [book] = bytes }
            : Zip.Unpack(bytes, name).Where(file => !IsLitter(file.Key)).ToDictionary(Spelling.Names);
        while (
            files.Count > 0
            && files.Keys.All(path => path.Contains('/', StringComparison.Ordinal))
            && files.Keys.DistinctBy(path => path.Split('/')[0]).Count() == 1
        )
        {
            files = files.ToDictionary(file => file.Key.Split('/', 2)[1], file => file.Value, Spelling.Names);
        }

        return new(files.Keys.Where(path => !path.Contains('/', StringComparison.Ordinal)), files.GetValueOrDefault)
        {
            IsStored = isStored,
        };
    }

    public static byte[] ReadFile(string path, string name, int limit = Limits.FileBytes) =>
        OnDisk(name, () =>
            new FileInfo(path).Length > limit
                ? throw new BadInputException(
                    new Place(name),
                    $"The file is larger than {limit >> 20} MB, which is the limit. Keep only what the case needs."
                )
                : ReadShared(path)
        );

    /// <param name="name">A path that <see cref="RelativePath.Clean"/> has passed.</param>
    public byte[]? Read(string name)
    {
        if (!_read.TryGetValue(name, out var bytes) && (bytes = _load(name)) is not null)
        {
            _read[name] = bytes;
        }

        return bytes;
    }

    /// <summary>A hash of the names and contents of the files read.</summary>
    public string Hash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (name, bytes) in _read)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{name}\n{bytes.Length}\n"));
            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..32];
    }

    public byte[] ToZip() => Zip.Pack(_read);

    // What macOS and Office leave behind.
    private static bool IsLitter(string path) =>
        path.Split('/').Any(part => part is "__MACOSX" or ['.', ..] or ['~', '$', ..]);

    private static byte[]? Load(string folder, string name)
    {
        // Step by step, so that letter case matters on no system, and no link leads out of the folder.
        var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
        FileSystemInfo? entry = new DirectoryInfo(root);
        foreach (var part in name.Split('/'))
        {
            var entries = entry is DirectoryInfo directory ? OnDisk(name, directory.GetFileSystemInfos) : [];
            entry = entries
                .Where(other => Spelling.Names.Equals(other.Name, part))
                .OrderByDescending(other => other.Name == part)
                .FirstOrDefault();
            if (
                entry?.LinkTarget is not null
                && OnDisk(name, () => entry.ResolveLinkTarget(returnFinalTarget: true))
                    ?.FullName.StartsWith(root, StringComparison.Ordinal) != true
            )
            {
                throw new BadInputException(
                    new Place(name),
                    "This is a link to something outside the case's folder. Copy the file in."
                );
            }
        }

        return entry is FileInfo ? ReadFile(entry.FullName, name) : null;
    }

    // Excel keeps a file locked for writing while it is open.
    private static byte[] ReadShared(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
        file.CopyTo(bytes);
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    private static T OnDisk<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(new Place(name), $"It cannot be read: {error.Message}");
        }
    }
}
