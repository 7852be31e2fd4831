using System.Text.Json;
using HeatSweep.Files;

namespace HeatSweep.Cli;

/// <summary>
/// A share in the private Azurite under HEATSWEEP_HOME. The first command starts it or adopts one that a killed command
/// left, later ones join, and the last to leave stops it. Each user holds a lock, so the dead are not counted.
/// </summary>
internal sealed class LocalStore : IAsyncDisposable
{
    private readonly string _home;
    private readonly FileStream _seat;
    private Azurite _azurite;

    private LocalStore(string home, FileStream seat, Azurite azurite) =>
        (_home, _seat, _azurite) = (home, seat, azurite);

    public static string DefaultHome =>
        Path.GetFullPath(
            Environment.GetEnvironmentVariable("HEATSWEEP_HOME") is { Length: > 0 } home
                ? home
                : AzuritePackage.UserFolder
        );

    public string Connection => _azurite.Connection();

    public bool IsAlive => _azurite.Process.IsAlive();

    /// <param name="whileAlone">
    /// Runs if no other command uses the store, before any can join. It is told whether the last emulator died.
    /// </param>
    public static async Task<LocalStore> OpenAsync(
        string home,
        Action<string> say,
        Func<string, bool, Task> whileAlone,
        CancellationToken cancel
    )
    {
        await AzuritePackage.InstallAsync(say, cancel);
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(Folder(home))
            : Directory.CreateDirectory(
                Folder(home),
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );

        LocalStore? store = null;
        try
        {
            await using var turn = await FileLock.TakeAsync(Path.Combine(Folder(home), "lock"), cancel);
            var isAlone = Users(home) == 0;
            var hasDied = Recorded(home)?.Process.IsAlive() == false;
            var azurite = await RunningAsync(home, keepPorts: !isAlone, say, cancel);
            store = new(
                home,
                Enumerable
                    .Range(0, 1000)
                    .Select(seat => FileLock.TryTake(Path.Combine(Folder(home), $"user-{seat}")))
                    .First(seat => seat is not null)!,
                azurite
            );
            await (isAlone ? whileAlone(store.Connection, hasDied) : Task.CompletedTask);
            return store;
        }
        catch when (store is not null)
        {
            await store.DisposeAsync();
            throw;
        }
    }

    public bool IsShared() => Users(_home) > 1;

    /// <summary>Starts it again where it was, after it has died.</summary>
    public async Task ReviveAsync(CancellationToken cancel)
    {
        await using var turn = await FileLock.TakeAsync(Path.Combine(Folder(_home), "lock"), cancel);
        _azurite = await RunningAsync(_home, keepPorts: true, _ => { }, cancel);
    }

    public async ValueTask DisposeAsync()
    {
        await using var turn = await FileLock.TakeAsync(Path.Combine(Folder(_home), "lock"), CancellationToken.None);
        await _seat.DisposeAsync();
        if (Users(_home) == 0)
        {
            await (Recorded(_home) ?? _azurite).StopAsync();
            File.Delete(RecordPath(_home));
        }
    }

    private static string Folder(string home) => Path.Combine(home, "store");

    private static string RecordPath(string home) => Path.Combine(Folder(home), "azurite.json");

    private static int Users(string home) =>
        Directory
            .GetFiles(Folder(home), "user-*")
            .Count(seat =>
            {
                using var free = FileLock.TryTake(seat);
                return free is null;
            });

    private static Azurite? Recorded(string home)
    {
        try
        {
            return
                Json.Read<Azurite>(File.ReadAllBytes(RecordPath(home)))
                    is { Process: not null, Ports: not null } azurite
                ? azurite with
                {
                    Folder = Path.Combine(Folder(home), "data"),
                }
                : null;
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException)
        {
            return null;
        }
    }

    private static async Task<Azurite> RunningAsync(
        string home,
        bool keepPorts,
        Action<string> say,
        CancellationToken cancel
    )
    {
        var known = Recorded(home);
        if (
            known is not null
            && !File.Exists(Path.Combine(known.Folder, "stop"))
            && await known.AnswersAsync(TimeSpan.FromSeconds(10))
        )
        {
            return known;
        }

        await (known?.Process.IsAlive() == true ? known.StopAsync() : Task.CompletedTask);
        return await Azurite.StartAsync(
            Path.Combine(Folder(home), "data"),
            keepPorts ? known : null,
            say,
            started => File.WriteAllBytes(RecordPath(home), Json.Bytes(started)),
            cancel
        );
    }
}
