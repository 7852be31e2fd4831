using HeatSweep.Functions;
using HeatSweep.Sweeps;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = FunctionsApplication.CreateBuilder(args);
builder.ConfigureFunctionsWebApplication();
builder
    .Services.AddSingleton(_ => new Stores(AppStorage.From(builder.Configuration)))
    .AddSingleton(services => new WorkerOptions(
        WorkerOptions.DefaultBudget,
        services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
    ))
    .AddSingleton<Activities>();
await builder.Build().RunAsync();
