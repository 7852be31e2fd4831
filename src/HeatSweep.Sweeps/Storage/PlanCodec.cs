using System.IO.Compression;
using System.Runtime.InteropServices;
using HeatSweep.Files;
using HeatSweep.Model;

namespace HeatSweep.Sweeps;

/// <summary>The arrays that a blob holds after its header, in their order.</summary>
/// <param name="Hours">The part of each column that is stored.</param>
internal sealed record Columns(Hours Hours)
{
    public Plan? Plan { get; init; }
    public Prices? Prices { get; init; }
    public SiteCertificate? Certificate { get; init; }

    /// <summary>The rows of a relaxation, which are stored whole.</summary>
    public IEnumerable<float[]> Rows { get; init; } = [];

    public IEnumerable<double[]> Amounts =>
        [.. Plan?.Amounts ?? [], .. Prices?.Columns ?? [], .. Certificate?.Columns ?? []];

    /// <summary>The prices that do not go by the hour. A case with no limit and no cyclic tank has none.</summary>
    public IEnumerable<double[]> Lists => Prices?.Lists ?? [];

    public static Columns Of(Solution solution) =>
        new(new Hours(0, solution.Prices.Transfer.Length))
        {
            Plan = solution.Plan,
            Prices = solution.Prices,
            Certificate = solution.Certificate,
        };
}

/// <summary>
/// A blob as gzip of a JSON header and then columns, each a count of values and the values, little-endian.
/// </summary>
internal static class PlanCodec
{
    public static byte[] Write<THeader>(THeader header, Columns? columns = null)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(bytes, CompressionLevel.Fastest))))
        {
            writer.Write(Json.Compact(header));
            if (columns is not null)
            {
                WriteColumns(writer, columns.Plan?.Modes ?? [], columns.Hours);
                WriteColumns(writer, columns.Amounts, columns.Hours);
                WriteColumns(writer, columns.Lists, null);
                WriteColumns(writer, columns.Rows, null);
            }
        }

        return bytes.ToArray();
    }

    public static THeader ReadHeader<THeader>(byte[] blob)
    {
        using var reader = Open(blob);
        return Json.Read<THeader>(reader.ReadString());
    }

    /// <summary>
    /// Fills columns, which may be of a scenario with capacity on more links than the one that was written.
    /// </summary>
    public static void ReadInto(byte[] blob, Columns columns)
    {
        using var reader = Open(blob);
        reader.ReadString();
        ReadColumns(reader, columns.Plan?.Modes ?? [], columns.Hours);
        ReadColumns(reader, columns.Amounts, columns.Hours);
        ReadColumns(reader, columns.Lists, null);
        ReadColumns(reader, columns.Rows, null);
    }

    private static BinaryReader Open(byte[] blob) =>
        new(new BufferedStream(new GZipStream(new MemoryStream(blob), CompressionMode.Decompress)));

    private static Span<T> PartOf<T>(T[] column, Hours? hours) =>
        hours is { } part && column.Length > 0 ? column.AsSpan(part.From, part.Count) : column;

    private static void WriteColumns<T>(BinaryWriter writer, IEnumerable<T[]> columns, Hours? hours)
        where T : unmanaged, IEquatable<T>
    {
        foreach (var column in columns)
        {
            // A column of zeros, as most imbalances are, is written as no values.
            var values = PartOf(column, hours).ContainsAnyExcept(default(T)) ? PartOf(column, hours) : [];
            writer.Write(values.Length);
            writer.Write(MemoryMarshal.AsBytes(values));
        }
    }

    private static void ReadColumns<T>(BinaryReader reader, IEnumerable<T[]> columns, Hours? hours)
        where T : unmanaged
    {
        foreach (var column in columns)
        {
            var target = PartOf(column, hours);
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
