using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Grpc.Core;
using HeatSweep.FunctionsHost.Wire;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace HeatSweep.FunctionsHost;

/// <summary>The published app's own process, and the host's end of the stream that it talks over.</summary>
internal sealed class AppWorker : FunctionRpc.FunctionRpcBase, IAsyncDisposable
{
    private const int Success = 1;

    private readonly Channel<Envelope> _outgoing = Channel.CreateUnbounded<Envelope>();
    private readonly Channel<Envelope> _answers = Channel.CreateUnbounded<Envelope>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<InvocationAnswer>> _running = new();
    private WebApplication? _server;
    private Process? _process;

    public List<AppFunction> Functions { get; } = [];

    /// <summary>Where the app's own Kestrel takes the requests of HTTP triggers.</summary>
    public Uri? HttpAddress { get; private set; }

    public static async Task<AppWorker> StartAsync(string appFolder)
    {
        var worker = new AppWorker();
        try
        {
            await worker.LaunchAsync(appFolder);
            await worker.LoadFunctionsAsync(appFolder);
            return worker;
        }
        catch
        {
            await worker.DisposeAsync();
            throw;
        }
    }

    public static IEnumerable<JsonNode> BindingsOf(AppFunction function) =>
        function.BindingsAsJson.Select(json => JsonNode.Parse(json)!);

    public static Invocation NewInvocation(AppFunction function) =>
        new()
        {
            Id = Guid.NewGuid().ToString(),
            FunctionId = function.Id,
            TraceContext = new(),
        };

    public async Task<Datum?> InvokeAsync(Invocation invocation)
    {
        var pending = _running[invocation.Id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _outgoing.Writer.TryWrite(new() { Invocation = invocation });
        var answer = await pending.Task;
        Require(answer.Verdict);
        return answer.Result;
    }

    public override async Task EventStream(
        IAsyncStreamReader<Envelope> requestStream,
        IServerStreamWriter<Envelope> responseStream,
        ServerCallContext context
    )
    {
        _ = SendAsync();
        await foreach (var message in requestStream.ReadAllAsync())
        {
            if (message.InvocationAnswer is { } answer && _running.TryRemove(answer.Id, out var pending))
            {
                pending.SetResult(answer);
            }
            else if (message.Log is null)
            {
                _answers.Writer.TryWrite(message);
            }
        }

        async Task SendAsync()
        {
            await foreach (var message in _outgoing.Reader.ReadAllAsync())
            {
                await responseStream.WriteAsync(message);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        _process?.Kill();
        _process?.Dispose();
        await (_server?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    // The Durable extension takes a failure's details from a message of this shape.
    private static void Require(Verdict verdict)
    {
        if (verdict.Status != Success)
        {
            throw new InvalidOperationException(
                $"Result: Failure\nException: {verdict.Failure?.Message}\nStack: {verdict.Failure?.StackTrace}"
            );
        }
    }

    private async Task LaunchAsync(string appFolder)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.Services.AddSingleton(this).AddGrpc(grpc => grpc.MaxReceiveMessageSize = null);
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2)
        );
        _server = builder.Build();
        _server.MapGrpcService<AppWorker>();
        await _server.StartAsync();

        string[] arguments =
        [
            "HeatSweep.Functions.dll",
            "--functions-uri",
            _server.Urls.Single(),
            "--functions-worker-id",
            "worker",
            "--functions-request-id",
            "start",
            "--functions-grpc-max-message-length",
            $"{int.MaxValue}",
        ];
        _process = Process.Start(
            new ProcessStartInfo("dotnet", arguments)
            {
                WorkingDirectory = appFolder,
                RedirectStandardOutput = true,
                Environment = { ["FUNCTIONS_APPLICATION_DIRECTORY"] = appFolder },
            }
        )!;
        _ = _process.StandardOutput.BaseStream.CopyToAsync(Console.OpenStandardError());
        await NextAnswerAsync();
    }

    private async Task LoadFunctionsAsync(string appFolder)
    {
        HttpAddress = new((
                await AskAsync(
                    new()
                    {
                        InitRequest = new() { HostVersion = "4", AppFolder = appFolder },
                    }
                )
            ).InitAnswer.Capabilities["HttpUri"]);
        Functions.AddRange(
            (await AskAsync(new() { IndexRequest = new() { AppFolder = appFolder } })).IndexAnswer.Functions
        );
        foreach (var function in Functions)
        {
            foreach (var binding in BindingsOf(function))
            {
                function.Bindings[(string)binding["name"]!] = new()
                {
                    Type = (string)binding["type"]!,
                    Direction = (string?)binding["direction"] == "Out" ? 1 : 0,
                };
            }

            Require((
                    await AskAsync(
                        new()
                        {
                            LoadRequest = new() { FunctionId = function.Id, Function = function },
                        }
                    )
                ).LoadAnswer.Verdict);
        }
    }

    private Task<Envelope> AskAsync(Envelope request)
    {
        _outgoing.Writer.TryWrite(request);
        return NextAnswerAsync();
    }

    private Task<Envelope> NextAnswerAsync() => _answers.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2));
}
