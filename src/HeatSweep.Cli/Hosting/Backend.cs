using HeatSweep.Files;
using HeatSweep.Sweeps;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace HeatSweep.Cli;

/// <summary>What a command does with a store.</summary>
internal enum Use
{
    /// <summary>Reads it, and solves nothing.</summary>
    Reader,

    /// <summary>Works on any sweep until it is stopped.</summary>
    Worker,

    /// <summary>Works until the sweep that it launched is done. That sweep is its own.</summary>
    Launcher,
}

/// <summary>A storage account, private or named, with the engine on it.</summary>
internal sealed class Backend : IAsyncDisposable
{
    private const string EmulatorDied =
        "The storage emulator died. Launch the sweep again: finished scenarios are reused.";

    private readonly LocalStore? _store;
    private readonly LocalEngine _engine;
    private readonly CancellationTokenSource _stopping = new();
    private Task _watchdog = Task.CompletedTask;
    private Activities? _activities;

    private Backend(LocalStore? store, string connection, Use use)
    {
        (_store, Stores, _engine) = (store, Connect(connection), new(connection));
        Sweeps = new(Stores, _engine.StartSweepAsync, use == Use.Launcher ? Json.Compact(ProcessId.Current) : null);
    }

    public Stores Stores { get; }
    public SweepService Sweeps { get; }

    /// <summary>It is the private store, and no other command uses it.</summary>
    public bool IsAlone => _store?.IsShared() == false;

    /// <summary>The latest restart of the private emulator after it died. It may have lost its last writes.</summary>
    public Task? Revival { get; private set; }

    /// <param name="connection">Null for the private store.</param>
    public static async Task<Backend> OpenAsync(
        string? connection,
        Use use,
        Action<string> say,
        ILoggerFactory? logs,
        CancellationToken cancel
    )
    {
        var store = connection is not null
            ? null
            : await LocalStore.OpenAsync(
                LocalStore.DefaultHome,
                say,
                (own, hasDied) => use == Use.Reader && !hasDied ? Task.CompletedTask : TidyAsync(own, use, hasDied),
                cancel
            );
        Backend? backend = null;
        try
        {
            backend = new(store, connection ?? store!.Connection, use);
            await backend.StartAsync(use, logs ?? NullLoggerFactory.Instance, cancel);
            return backend;
        }
        catch
        {
            await (backend?.DisposeAsync() ?? store?.DisposeAsync() ?? ValueTask.CompletedTask);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // In this order, so that an activity which hands its work back is not given it again.
        var stopped = _engine.StopWorkerAsync();
        await _stopping.CancelAsync();

        // With no one to hand the lease to, that need not be waited for.
        var handedOver = IsAlone ? Task.CompletedTask : stopped;
        await Task.WhenAll(handedOver, IdleAsync(), _watchdog)
            .WaitAsync(TimeSpan.FromSeconds(15))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _engine.Dispose();
        _activities?.Dispose();
        await (_store?.DisposeAsync() ?? ValueTask.CompletedTask);
        _stopping.Dispose();
    }

    private static Stores Connect(string connection)
    {
        try
        {
            return new(StorageAccount.Connect(connection));
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's message may quote the string, and with it the key.
            throw new BadInputException(
                new Place(Key: "--storage"),
                "That is not a connection string. Copy the storage account's whole string, with AccountName and AccountKey, and put quotes round it."
            );
        }
    }

    /// <summary>
    /// Settles the sweeps that earlier commands left running. One whose command was killed is not taken up by the next,
    /// which has work of its own, and a reader can take up none. The rest go on where they were; but if the emulator
    /// died it may have lost messages, and they start again from their stored results.
    /// </summary>
    private static async Task TidyAsync(string connection, Use use, bool hasDied)
    {
        var stores = Connect(connection);
        await stores.Account.PrepareAsync();
        foreach (var sweep in await stores.Sweeps.RunningAsync())
        {
            await (
                use == Use.Reader ? stores.Sweeps.EndAsync(sweep.Id, SweepState.Failed, EmulatorDied)
                : use == Use.Launcher && sweep.Owner is not null
                    ? stores.Sweeps.EndAsync(sweep.Id, SweepState.Cancelled)
                : Task.CompletedTask
            );
        }

        var left = await stores.Sweeps.RunningAsync();
        if (hasDied || left.Count == 0)
        {
            // The engine's history goes: the emulator slows as its tables grow, and a dead worker's lease would be
            // waited for.
            using var engine = new LocalEngine(connection);
            await Task.WhenAll(engine.ResetAsync(), stores.Account.DeleteAsync(SavedWork.Root));
            foreach (var sweep in left)
            {
                await engine.StartSweepAsync(sweep.Id);
            }
        }
    }

    private async Task StartAsync(Use use, ILoggerFactory logs, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(TimeSpan.FromSeconds(20));
        try
        {
            await Stores.Account.PrepareAsync(patience.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new CommandException(
                "The storage account does not answer. Check the connection string, and that the service is running."
            );
        }

        if (use != Use.Reader)
        {
            _activities = new(
                Stores,
                new(WorkerOptions.DefaultBudget, _stopping.Token),
                logs.CreateLogger<Activities>()
            );
            await _engine.StartWorkerAsync(LocalEngine.Register(_activities));
            _watchdog = Task.WhenAll(
                _store is null ? _watchdog : WatchAsync(_store),
                new Reviver(Stores, _engine).WatchAsync(_stopping.Token)
            );
        }
    }

    /// <summary>Waits for the solves to stop, and a moment more for the engine to post their answers.</summary>
    private async Task IdleAsync()
    {
        for (var wasBusy = _activities?.IsBusy == true; wasBusy; )
        {
            wasBusy = _activities!.IsBusy;
            await Task.Delay(250);
        }
    }

    private async Task WatchAsync(LocalStore store)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(_stopping.Token))
        {
            if (!store.IsAlive)
            {
                // If it fails, the next tick tries again.
                await (Revival = ReviveAsync(store)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ReviveAsync(LocalStore store)
    {
        await store.ReviveAsync(_stopping.Token);

        // It may have lost even its tables, and this process's engine believes that it has made them.
        using var fresh = new LocalEngine(store.Connection);
        await Task.WhenAll(Stores.Account.CreateAsync(_stopping.Token), fresh.CreateAsync());

        // A command starts its own sweep again. No one does that for the others, which may wait for a lost message for
        // ever.
        foreach (var sweep in (await Stores.Sweeps.RunningAsync()).Where(sweep => sweep.Owner is null))
        {
            await Stores.Sweeps.EndAsync(sweep.Id, SweepState.Failed, EmulatorDied);
        }
    }
}
