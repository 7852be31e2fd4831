using System.IO.Compression;
using Azure;
using Azure.Data.Tables;
using HeatSweep.Files;
using HeatSweep.Model;
using HeatSweep.Reports;

namespace HeatSweep.Sweeps;

/// <summary>
/// Table rows. Azurite accepts rows that Azure would refuse, so the limits are kept here: fixed names, and short
/// values.
/// </summary>
internal static class Rows
{
    // A property holds 64 KiB: 32 Ki letters.
    private const int LongestText = 30_000;
    private const int LargestBytes = 60_000;

    public static TableEntity New(string partition, string row) =>
        new(partition, row) { ["Format"] = StorageAccount.Format };

    public static string? Short(string? text) => text?.Length > LongestText ? text[..LongestText] + "…" : text;

    public static async Task<TableEntity?> FindAsync(this TableClient table, string partition, string row)
    {
        var found = await table.GetEntityIfExistsAsync<TableEntity>(partition, row);
        return found.HasValue ? Checked(found.Value!) : null;
    }

    /// <summary>
    /// False if the row exists. The first write stands, so an activity that runs twice changes nothing.
    /// </summary>
    public static async Task<bool> TryAddAsync(this TableClient table, TableEntity row)
    {
        try
        {
            await table.AddEntityAsync(row);
            return true;
        }
        catch (RequestFailedException error) when (error.Status == 409)
        {
            return false;
        }
    }

    public static async Task DeleteAllAsync(this TableClient table, string partition)
    {
        // The most that one transaction takes.
        const int MostAtOnce = 100;
        var rows = await table
            .QueryAsync<TableEntity>(
                TableClient.CreateQueryFilter($"PartitionKey eq {partition}"),
                select: ["PartitionKey", "RowKey"]
            )
            .ToListAsync();
        foreach (var some in rows.Chunk(MostAtOnce))
        {
            await table.SubmitTransactionAsync(
                some.Select(row => new TableTransactionAction(TableTransactionActionType.Delete, row, ETag.All))
            );
        }
    }

    public static TableEntity Checked(TableEntity row)
    {
        StorageAccount.CheckFormat(row.GetInt32("Format"), $"The row {row.PartitionKey}/{row.RowKey}");
        return row;
    }

    public static TableEntity With(this TableEntity row, Figures figures, bool withAssets = true, bool hasRoom = true)
    {
        (row["Profit"], row["Bound"], row["BoundSource"], row["PriceBound"], row["Gap"]) = (
            figures.Profit,
            figures.Bound,
            Json.Word(figures.BoundSource),
            figures.PriceBound,
            figures.Gap
        );
        (row["Transfer"], row["TargetTransfer"], row["Shortfall"], row["Surplus"], row["Seconds"]) = (
            figures.Transfer,
            figures.TargetTransfer,
            figures.Shortfall,
            figures.Surplus,
            figures.Seconds
        );

        row["BrokenLimits"] = figures.BrokenLimits;
        (row["Capital"], row["Fixed"], row["Net"]) = (figures.Capital, figures.Fixed, figures.Net);

        // Twenty years of months fit only when packed.
        using var bytes = new MemoryStream();
        using (var packed = new GZipStream(bytes, CompressionLevel.Optimal, leaveOpen: true))
        {
            packed.Write(
                Json.Bytes(
                    new Details(
                        figures.Months,
                        figures.Imbalances,
                        figures.Limits,
                        figures.Fuels,
                        withAssets || figures.Totals is null
                            ? figures.Totals
                            : figures.Totals with
                            {
                                Assets = [],
                                Grid = hasRoom ? figures.Totals.Grid : null,
                            }
                    )
                )
            );
        }

        if (bytes.Length > LargestBytes && hasRoom)
        {
            // The assets go first, and then the meters and reserves.
            return row.With(figures, withAssets: false, hasRoom: withAssets);
        }

        row["Details"] =
            bytes.Length <= LargestBytes
                ? bytes.ToArray()
                : throw new InvalidDataException("A scenario's monthly figures are too large for a table row.");
        return row;
    }

    public static Figures? Figures(this TableEntity row)
    {
        if (row.GetBinary("Details") is not { } packed)
        {
            return null;
        }

        using var bytes = new MemoryStream();
        new GZipStream(new MemoryStream(packed), CompressionMode.Decompress).CopyTo(bytes);
        var details = Json.Read<Details>(bytes.ToArray());
        return new(
            Number("Profit"),
            Number("Bound"),
            Json.Enum<BoundSource>(row.GetString("BoundSource")),
            Number("PriceBound"),
            Number("Transfer"),
            row["TargetTransfer"] is null ? null : Number("TargetTransfer"),
            Number("Shortfall"),
            Number("Surplus"),
            Number("Seconds"),
            details.Months,
            details.Imbalances
        )
        {
            Limits = details.Limits ?? [],
            Fuels = details.Fuels ?? [],
            Totals = details.Totals,
            BrokenLimits = (int)Number("BrokenLimits"),
        };

        // A whole number can come back as an integer.
        double Number(string name) => Convert.ToDouble(row[name], System.Globalization.CultureInfo.InvariantCulture);
    }

    /// <summary>Format 1 has only the first two.</summary>
    private sealed record Details(
        IReadOnlyList<MonthFigures> Months,
        IReadOnlyList<Imbalance> Imbalances,
        IReadOnlyList<LimitResult>? Limits = null,
        IReadOnlyList<FuelUse>? Fuels = null,
        Totals? Totals = null
    );
}
