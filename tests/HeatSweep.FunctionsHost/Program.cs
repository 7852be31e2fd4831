// Stands in for the Azure Functions host, which has no package: it runs a published app with the real WebJobs SDK and
// Durable extension. It has no keys, time-outs or scaling. It prints its address, and runs until standard input ends.
using HeatSweep.FunctionsHost;

var appFolder = Path.GetFullPath(args[0]);
Environment.SetEnvironmentVariable("FUNCTIONS_WORKER_RUNTIME", "dotnet-isolated");

await using var worker = await AppWorker.StartAsync(appFolder);
using var jobs = await DurableHost.StartAsync(worker, appFolder);
await using var web = await HttpFront.StartAsync(worker);
Console.WriteLine($"Serving at {web.Urls.Single()}");
await Task.Run(Console.In.ReadToEnd);
