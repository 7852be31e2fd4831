using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace HeatSweep.Sweeps;

/// <summary>HeatSweep's container and tables in a storage account. docs/storage.md gives the layout.</summary>
internal sealed class StorageAccount(BlobServiceClient blobs, TableServiceClient tables)
{
    /// <summary>On every blob and row. A reader refuses a later one rather than misread it.</summary>
    public const int Format = 3;

    private const string FormatKey = "format";

    private readonly BlobContainerClient _container = blobs.GetBlobContainerClient("heatsweep");
    private volatile bool _isReady;

    public TableClient Results { get; } = tables.GetTableClient("heatsweepresults");
    public TableClient Scenarios { get; } = tables.GetTableClient("heatsweepscenarios");
    public TableClient Steps { get; } = tables.GetTableClient("heatsweepsteps");

    public TableClient Sweeps { get; } = tables.GetTableClient("heatsweepsweeps");

    public static StorageAccount Connect(string connection) =>
        new(new(connection, Patient(new BlobClientOptions())), new(connection, Patient(new TableClientOptions())));

    public static StorageAccount Connect(Uri blobs, Uri tables, TokenCredential identity) =>
        new(
            new(blobs, identity, Patient(new BlobClientOptions())),
            new(tables, identity, Patient(new TableClientOptions()))
        );

    public static void CheckFormat(int? format, string what)
    {
        if (format > Format)
        {
            throw new InvalidDataException(
                $"{what} was stored by a later HeatSweep (format {format}). Upgrade this one."
            );
        }
    }

    public Task PrepareAsync(CancellationToken cancel = default) => _isReady ? Task.CompletedTask : CreateAsync(cancel);

    public async Task CreateAsync(CancellationToken cancel)
    {
        await Task.WhenAll([
            _container.CreateIfNotExistsAsync(cancellationToken: cancel),
            .. new[] { Results, Scenarios, Steps, Sweeps }.Select(table => (Task)table.CreateIfNotExistsAsync(cancel)),
        ]);
        _isReady = true;
    }

    public async Task<byte[]?> ReadAsync(string path)
    {
        try
        {
            var blob = (await _container.GetBlobClient(path).DownloadContentAsync()).Value;
            CheckFormat(
                blob.Details.Metadata.TryGetValue(FormatKey, out var text) && int.TryParse(text, out var format)
                    ? format
                    : null,
                $"The blob {path}"
            );
            return blob.Content.ToArray();
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    /// <summary>False if the blob exists and <paramref name="replace"/> is not set.</summary>
    public async Task<bool> WriteAsync(string path, byte[] content, bool replace = true)
    {
        try
        {
            var options = new BlobUploadOptions
            {
                Metadata = new Dictionary<string, string> { [FormatKey] = $"{Format}" },
                Conditions = replace ? null : new() { IfNoneMatch = ETag.All },
            };
            await _container.GetBlobClient(path).UploadAsync(new BinaryData(content), options);
            return true;
        }
        catch (RequestFailedException error) when (!replace && error.Status is 409 or 412)
        {
            return false;
        }
    }

    public async Task<bool> ExistsAsync(string path) => await _container.GetBlobClient(path).ExistsAsync();

    /// <summary>Null if there is no such blob.</summary>
    public async Task<ETag?> VersionAsync(string path)
    {
        try
        {
            return (await _container.GetBlobClient(path).GetPropertiesAsync()).Value.ETag;
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    /// <summary>Marks a blob as in use, so that a deletion that has listed it leaves it. False if it is gone.</summary>
    public async Task<bool> TouchAsync(string path)
    {
        try
        {
            await _container
                .GetBlobClient(path)
                .SetHttpHeadersAsync(new() { ContentType = "application/octet-stream" });
            return true;
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return false;
        }
    }

    public async Task<List<StoredBlob>> ListAsync(string folder) =>
        await _container
            .GetBlobsAsync(BlobTraits.None, BlobStates.None, folder, CancellationToken.None)
            .Select(blob => new StoredBlob(
                blob.Name[folder.Length..],
                blob.Properties.ETag!.Value,
                blob.Properties.LastModified!.Value
            ))
            .ToListAsync();

    public async Task<bool> DeleteIfUnchangedAsync(string folder, StoredBlob blob)
    {
        try
        {
            return await _container.DeleteBlobIfExistsAsync(
                folder + blob.Name,
                conditions: new() { IfMatch = blob.Version }
            );
        }
        catch (RequestFailedException error) when (error.Status == 412)
        {
            return false;
        }
    }

    public async Task DeleteAsync(string prefix)
    {
        await foreach (
            var blob in _container.GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, CancellationToken.None)
        )
        {
            await _container.DeleteBlobIfExistsAsync(blob.Name);
        }
    }

    /// <summary>
    /// Waits out a restart of the storage service, about a minute, rather than fail a solve that has been paid for.
    /// </summary>
    private static T Patient<T>(T options)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.MaxDelay) = (
            18,
            TimeSpan.FromSeconds(0.25),
            TimeSpan.FromSeconds(4)
        );
        return options;
    }
}

/// <param name="Name">Within its folder.</param>
internal sealed record StoredBlob(string Name, ETag Version, DateTimeOffset Changed);
