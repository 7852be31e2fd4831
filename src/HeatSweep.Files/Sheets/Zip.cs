using System.IO.Compression;

namespace HeatSweep.Files;

/// <summary>Zips in memory. Nothing is ever unpacked to disk, so an entry's name is only a name.</summary>
internal static class Zip
{
    public static Dictionary<string, byte[]> Unpack(byte[] bytes, string file) => Reading(bytes, file, zip =>
        {
            if (
                zip.Entries.Count > Limits.ZipEntries
                || zip.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes
            )
            {
                throw new BadInputException(
                    new Place(file),
                    $"It holds more than {Limits.ZipEntries:N0} files or unpacks to more than {Limits.UnpackedBytes >> 20} MB. Keep only the case's own files."
                );
            }

            Memory.CheckUnpacking(new(file), zip.Entries.Sum(entry => (double)entry.Length));
            var files = new Dictionary<string, byte[]>(Spelling.Names);
            foreach (var entry in zip.Entries.Where(entry => entry.FullName is not [.., '/' or '\\']))
            {
                // Only the stated length is read, so an entry cannot unpack to more than it admits.
                var content = new byte[entry.Length];
                using var stream = entry.Open();
                stream.ReadExactly(content);
                if (System.IO.Hashing.Crc32.HashToUInt32(content) != entry.Crc32)
                {
                    throw new InvalidDataException();
                }

                var name = RelativePath.Clean(entry.FullName)
                    ?? throw new BadInputException(
                        new Place(file),
                        $"The entry {Quote.Text(entry.FullName)} points outside the zip. Zip the case's folder itself."
                    );
                if (!files.TryAdd(name, content))
                {
                    throw new BadInputException(new Place(file), $"It holds {Quote.Text(name)} twice. Keep one.");
                }
            }

            return files;
        });

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK"u8);

    public static bool IsWorkbook(byte[] bytes, string file) => Reading(bytes, file, Workbook.IsOne);

    public static byte[] Pack(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        using var buffer = new MemoryStream();
        using (var zip = new ZipArchive(buffer, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return buffer.ToArray();
    }

    private static T Reading<T>(byte[] bytes, string file, Func<ZipArchive, T> read)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            return read(zip);
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or IOException
                        or NotSupportedException
                        or ArgumentException
                        or OverflowException
            )
        {
            throw new BadInputException(
                new Place(file),
                !IsOne(bytes)
                        ? "This is neither a zip nor a workbook. A case is a zip of its CSV files, or one workbook."
                    // The first entry's flags say whether it is encrypted.
                    : bytes is [_, _, 3, 4, _, _, var flags, ..] && flags % 2 == 1
                        ? "The zip has a password. Pack it again without one."
                    : "The file is damaged or cut short. Save or download it again."
            );
        }
    }
}
