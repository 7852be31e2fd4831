using System.IO.Compression;
using System.Runtime.InteropServices;
using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Sweeps;

/// <summary>
/// Some hours of a plan and its prices as a blob: gzip of a JSON header and then the columns, each a count of values
/// and the values themselves, little-endian.
/// </summary>
internal static class PlanCodec
{
    public static byte[] Write<THeader>(THeader header, Plan? plan, Prices? prices, Hours hours)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(bytes, CompressionLevel.Fastest))))
        {
            writer.Write(Json.Compact(header));
            WriteColumns(writer, plan?.Modes ?? [], hours);
            WriteColumns(writer, [.. plan?.Amounts ?? [], .. prices?.Columns ?? []], hours);
        }

        return bytes.ToArray();
    }

    public static THeader ReadHeader<THeader>(byte[] blob)
    {
        using var reader = Open(blob);
        return Json.Read<THeader>(reader.ReadString());
    }

    /// <summary>Reads into a plan, which may be of a scenario with capacity on more links than the one that was written.</summary>
    public static void ReadInto(byte[] blob, Plan plan, Prices prices, Hours hours)
    {
        using var reader = Open(blob);
        reader.ReadString();
        ReadColumns(reader, plan.Modes, hours);
        ReadColumns(reader, [.. plan.Amounts, .. prices.Columns], hours);
    }

    private static BinaryReader Open(byte[] blob) =>
        new(new BufferedStream(new GZipStream(new MemoryStream(blob), CompressionMode.Decompress)));

    private static void WriteColumns<T>(BinaryWriter writer, IEnumerable<T[]> columns, Hours hours)
        where T : unmanaged, IEquatable<T>
    {
        foreach (var column in columns)
        {
            // A column of zeros, as most imbalances are, is written as no values.
            var values =
                column.Length > 0 && column.AsSpan(hours.From, hours.Count).ContainsAnyExcept(default(T))
                    ? column.AsSpan(hours.From, hours.Count)
                    : [];
            writer.Write(values.Length);
            writer.Write(MemoryMarshal.AsBytes(values));
        }
    }

    private static void ReadColumns<T>(BinaryReader reader, IEnumerable<T[]> columns, Hours hours)
        where T : unmanaged
    {
        foreach (var column in columns)
        {
            var target = column.Length > 0 ? column.AsSpan(hours.From, hours.Count) : [];
            var count = reader.ReadInt32();
            if (count != 0 && count != target.Length)
            {
                throw new InvalidDataException("The stored plan does not fit its scenario.");
            }

            target.Clear();
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(target[..count]));
        }
    }
}
