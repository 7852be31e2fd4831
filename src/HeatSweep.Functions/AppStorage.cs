using Azure.Identity;
using HeatSweep.Sweeps;
using Microsoft.Extensions.Configuration;

namespace HeatSweep.Functions;

/// <summary>
/// The account that the Functions host itself uses, by the same settings: a connection string, or else a managed
/// identity.
/// </summary>
internal static class AppStorage
{
    private const string Setting = "AzureWebJobsStorage";

    public static StorageAccount From(IConfiguration settings)
    {
        if (settings[Setting] is { Length: > 0 } connection)
        {
            return StorageAccount.Connect(connection);
        }

        // That one credential and no chain of them, so that nothing else is ever probed.
        var section = settings.GetSection(Setting);
        var identity = section["clientId"] is { } id
            ? ManagedIdentityId.FromUserAssignedClientId(id)
            : ManagedIdentityId.SystemAssigned;
        return StorageAccount.Connect(Address("blob"), Address("table"), new ManagedIdentityCredential(identity));

        Uri Address(string service) =>
            new(
                section[$"{service}ServiceUri"]
                    ?? throw new InvalidOperationException(
                        $"Set {Setting} to a connection string, or {Setting}__{service}ServiceUri for a managed identity."
                    )
            );
    }
}
