using System.Reflection;
using System.Reflection.Emit;
using Azure.Core;
using HeatSweep.FunctionsHost.Wire;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Microsoft.Azure.WebJobs.Host.Config;
using Microsoft.Extensions.Azure;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Newtonsoft.Json.Linq;

namespace HeatSweep.FunctionsHost;

/// <summary>
/// The Durable extension, set up by the app's host.json. WebJobs finds functions by reflection, so each of the app's
/// orchestrators and activities gets a generated method that hands its call to the app.
/// </summary>
public static class DurableHost
{
    private static AppWorker? _worker;

    /// <summary>What the extension gives a function that binds a Durable client.</summary>
    internal static string ClientBinding { get; private set; } = "";

    [FunctionName(nameof(CaptureClient))]
    [NoAutomaticTrigger]
    public static void CaptureClient([DurableClient] string binding) => ClientBinding = binding;

    public static async Task<object?> ForwardAsync(string name, string input, string? instanceId)
    {
        var function = _worker!.Functions.Single(candidate => candidate.Name == name);
        var invocation = AppWorker.NewInvocation(function);
        invocation.Arguments.Add(
            new Argument
            {
                Name = TriggerOf(function).Key,
                Value = new() { Text = input },
            }
        );
        if (instanceId is not null)
        {
            invocation.TriggerData["instanceId"] = new() { Text = instanceId };
        }

        var result = await _worker.InvokeAsync(invocation);
        return result?.KindCase == Datum.KindOneofCase.Json ? JToken.Parse(result.Json) : (object?)result?.Text;
    }

    internal static async Task<IHost> StartAsync(AppWorker worker, string appFolder)
    {
        _worker = worker;
        var settings = new ConfigurationBuilder()
            .AddJsonFile(Path.Combine(appFolder, "host.json"))
            .Build()
            .AsEnumerable()
            .ToDictionary(entry => $"AzureWebJobs:{entry.Key}", entry => entry.Value);
        var host = new HostBuilder()
            .ConfigureWebJobs(jobs => jobs.AddDurableTask())
            .ConfigureAppConfiguration(configuration =>
                configuration.AddInMemoryCollection(settings).AddEnvironmentVariables()
            )
            .ConfigureLogging(log =>
                log.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                    .SetMinimumLevel(LogLevel.Error)
            )
            .ConfigureServices(services =>
                services
                    .AddSingleton<ITypeLocator>(new Locator([GenerateFunctions(worker), typeof(DurableHost)]))
                    .AddSingleton<IWebHookProvider, NoWebHooks>()
                    .RemoveAll<AzureComponentFactory>()
                    .AddSingleton<AzureComponentFactory, ConnectionStringsOnly>()
            )
            .Build();
        await host.StartAsync();
        await host.Services.GetRequiredService<IJobHost>().CallAsync(nameof(CaptureClient));
        return host;
    }

    private static KeyValuePair<string, Binding> TriggerOf(AppFunction function) =>
        function.Bindings.Single(binding => binding.Value.Type.EndsWith("Trigger", StringComparison.Ordinal));

    private static Type GenerateFunctions(AppWorker worker)
    {
        var type = AssemblyBuilder
            .DefineDynamicAssembly(new("Generated"), AssemblyBuilderAccess.Run)
            .DefineDynamicModule("Generated")
            .DefineType("Functions", TypeAttributes.Public);
        foreach (var function in worker.Functions.Where(function => TriggerOf(function).Value.Type != "httpTrigger"))
        {
            var isActivity = TriggerOf(function).Value.Type == "activityTrigger";
            var method = type.DefineMethod(
                function.Name,
                MethodAttributes.Public | MethodAttributes.Static,
                typeof(Task<object>),
                isActivity ? [typeof(string), typeof(string)] : [typeof(string)]
            );
            method.SetCustomAttribute(
                new(typeof(FunctionNameAttribute).GetConstructor([typeof(string)])!, [function.Name])
            );
            var trigger = isActivity ? typeof(ActivityTriggerAttribute) : typeof(OrchestrationTriggerAttribute);
            method
                .DefineParameter(1, ParameterAttributes.None, "input")
                .SetCustomAttribute(new(trigger.GetConstructor([])!, []));
            if (isActivity)
            {
                method.DefineParameter(2, ParameterAttributes.None, "instanceId");
            }

            var code = method.GetILGenerator();
            code.Emit(OpCodes.Ldstr, function.Name);
            code.Emit(OpCodes.Ldarg_0);
            code.Emit(isActivity ? OpCodes.Ldarg_1 : OpCodes.Ldnull);
            code.Emit(OpCodes.Call, typeof(DurableHost).GetMethod(nameof(ForwardAsync))!);
            code.Emit(OpCodes.Ret);
        }

        return type.CreateType();
    }

    private sealed class Locator(Type[] types) : ITypeLocator
    {
        public IReadOnlyList<Type> GetTypes() => types;
    }

    /// <summary>The extension wants an address to put in links that nothing follows.</summary>
    private sealed class NoWebHooks : IWebHookProvider
    {
        public Uri GetUrl(IExtensionConfigProvider extension) => new("http://127.0.0.1/runtime/webhooks/durabletask");
    }

    /// <summary>The stock factory builds a credential that looks for a cloud identity, which no test may do.</summary>
    private sealed class ConnectionStringsOnly : AzureComponentFactory
    {
        public override TokenCredential CreateTokenCredential(IConfiguration configuration) => null!;

        public override object CreateClientOptions(
            Type optionsType,
            object serviceVersion,
            IConfiguration configuration
        ) => throw new NotSupportedException();

        public override object CreateClient(
            Type clientType,
            IConfiguration configuration,
            TokenCredential credential,
            object clientOptions
        ) => Activator.CreateInstance(clientType, ((IConfigurationSection)configuration).Value, clientOptions)!;
    }
}
