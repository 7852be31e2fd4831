using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace HeatSweep.Cli;

/// <summary>A running Azurite: on loopback, with an account and key of its own.</summary>
/// <param name="Ports">For blobs, queues and tables.</param>
internal sealed record Azurite(string Folder, ProcessId Process, int[] Ports, string Key)
{
    private const string Account = "heatsweep";

    private static readonly string[] Services = ["blob", "queue", "table"];

    public string Connection() =>
        $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={Key};"
        + string.Concat(
            Services.Zip(Ports, (service, port) =>
                $"{char.ToUpperInvariant(service[0])}{service[1..]}Endpoint=http://127.0.0.1:{port}/{Account};"
            )
        );

    /// <param name="like">An earlier one whose ports and key to take again, so that its clients carry on.</param>
    /// <param name="launched">
    /// Told as soon as the process exists, so that it can be found again if this one is killed.
    /// </param>
    public static async Task<Azurite> StartAsync(
        string folder,
        Azurite? like,
        Action<string> say,
        Action<Azurite>? launched,
        CancellationToken cancel
    )
    {
        var script = await AzuritePackage.InstallAsync(say, cancel);
        Directory.CreateDirectory(folder);

        // A port that was free a moment ago may be taken by now.
        for (var attempt = 1; ; attempt++)
        {
            File.Delete(Path.Combine(folder, "stop"));
            var (ports, key) = (
                like?.Ports ?? FreePorts(),
                like?.Key ?? Convert.ToBase64String(RandomNumberGenerator.GetBytes(64))
            );
            string[] arguments =
            [
                script,
                "detach",
                "--location",
                ".",
                "--silent",
                "--skipApiVersionCheck",
                "--disableTelemetry",
                .. Services
                    .Zip(ports)
                    .SelectMany(service =>
                        new[] { $"--{service.First}Host", "127.0.0.1", $"--{service.First}Port", $"{service.Second}" }
                    ),
            ];
            var start = new ProcessStartInfo(AzuritePackage.Find("node"), arguments)
            {
                WorkingDirectory = folder,
                Environment = { ["AZURITE_ACCOUNTS"] = $"{Account}:{key}" },
            };
            var id = int.Parse(
                await AzuritePackage.RunAsync(start, CancellationToken.None),
                CultureInfo.InvariantCulture
            );
            var azurite = new Azurite(folder, ProcessId.Of(id) ?? new(id, default), ports, key);
            launched?.Invoke(azurite);
            if (await azurite.AnswersAsync(TimeSpan.FromSeconds(90)))
            {
                return azurite;
            }

            await azurite.StopAsync();
            if (attempt == 3)
            {
                throw new CommandException(
                    $"Azurite did not start. {Path.Combine(folder, "azurite.log")} says why. If its data are damaged, move that folder away."
                );
            }
        }
    }

    public async Task<bool> AnswersAsync(TimeSpan patience)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience && Process.IsAlive(); await Task.Delay(40))
        {
            if (Array.TrueForAll(Ports, IsListening))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Lets it save its data. It is killed only if it will not go.</summary>
    public async Task StopAsync()
    {
        await File.WriteAllTextAsync(Path.Combine(Folder, "stop"), "");
        for (var clock = Stopwatch.StartNew(); Process.IsAlive(); await Task.Delay(25))
        {
            if (clock.Elapsed > TimeSpan.FromSeconds(20))
            {
                using var stuck = System.Diagnostics.Process.GetProcessById(Process.Id);
                stuck.Kill();
                return;
            }
        }
    }

    private static bool IsListening(int port)
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static int[] FreePorts()
    {
        var listeners = Services.Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }
}
