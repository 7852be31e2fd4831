using HeatSweep.Sweeps;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;

namespace HeatSweep.Functions;

/// <summary>Every route that touches data needs a function key. The page and the API's description hold none.</summary>
internal sealed class HttpFunctions(Stores stores, ILogger<SweepApi> log)
{
    // No request lasts longer in Azure.
    private static readonly TimeSpan LongestLaunch = TimeSpan.FromSeconds(230);

    [Function(nameof(Page))]
    public static IResult Page([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "ui")] HttpRequest request) =>
        SweepApi.Page(request);

    [Function(nameof(OpenApi))]
    public static IResult OpenApi(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "openapi.json")] HttpRequest request
    ) => SweepApi.OpenApi();

    [Function(nameof(Template))]
    public static IResult Template(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "template.xlsx")] HttpRequest request
    ) => SweepApi.Template();

    [Function(nameof(UploadCase))]
    public Task<IResult> UploadCase(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "cases")] HttpRequest request
    ) => Api().UploadAsync(request);

    [Function(nameof(UseSample))]
    public Task<IResult> UseSample(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "samples/{name}")] HttpRequest request,
        string name
    ) => Api().UseSampleAsync(name);

    [Function(nameof(CheckSweep))]
    public Task<IResult> CheckSweep(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "sweeps/check")] HttpRequest request
    ) => Api().CheckAsync(request);

    [Function(nameof(StartSweep))]
    public Task<IResult> StartSweep(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "sweeps")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => Api(client).LaunchAsync(request);

    [Function(nameof(StartBottlenecks))]
    public Task<IResult> StartBottlenecks(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = StudyKind.Bottlenecks)] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => Api(client).LaunchStudyAsync(request, StudyKind.Bottlenecks);

    [Function(nameof(StartSensitivity))]
    public Task<IResult> StartSensitivity(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = StudyKind.Sensitivity)] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => Api(client).LaunchStudyAsync(request, StudyKind.Sensitivity);

    [Function(nameof(StartFailures))]
    public Task<IResult> StartFailures(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = StudyKind.Failures)] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => Api(client).LaunchStudyAsync(request, StudyKind.Failures);

    [Function(nameof(StartInvest))]
    public Task<IResult> StartInvest(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = StudyKind.Invest)] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => Api(client).LaunchStudyAsync(request, StudyKind.Invest);

    [Function(nameof(ListSweeps))]
    public async Task<IResult> ListSweeps(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "sweeps")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    )
    {
        await stores.Account.PrepareAsync();
        await Task.WhenAll((await stores.Sweeps.RunningAsync()).Select(sweep => EndIfAbandonedAsync(sweep.Id, client)));
        return await Api().ListAsync();
    }

    [Function(nameof(GetSweep))]
    public async Task<IResult> GetSweep(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "sweeps/{id}")] HttpRequest request,
        string id,
        [DurableClient] DurableTaskClient client
    )
    {
        await EndIfAbandonedAsync(id, client);
        return await Api().StatusAsync(id);
    }

    [Function(nameof(DeleteSweep))]
    public Task<IResult> DeleteSweep(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "sweeps/{id}")] HttpRequest request,
        string id
    ) => Api().DeleteAsync(id);

    [Function(nameof(Prune))]
    public Task<IResult> Prune(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "prune")] HttpRequest request
    ) => Api().PruneAsync(request);

    [Function(nameof(CancelSweep))]
    public Task<IResult> CancelSweep(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "sweeps/{id}/cancel")] HttpRequest request,
        string id
    ) => Api().CancelAsync(id);

    [Function(nameof(GetFile))]
    public Task<IResult> GetFile(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "sweeps/{id}/files/{*path}")] HttpRequest request,
        string id,
        string path
    ) => Api().FileAsync(request, id, path);

    /// <summary>
    /// Azure loses no messages, but a launch can die before it sends one, and an orchestration can be terminated.
    /// </summary>
    private async Task EndIfAbandonedAsync(string id, DurableTaskClient client)
    {
        if (
            await stores.Sweeps.FindAsync(id) is { State: SweepState.Running } sweep
            && DateTimeOffset.UtcNow - sweep.Created > LongestLaunch
            && await client.GetInstanceAsync(id) is null or { IsCompleted: true }
        )
        {
            await stores.Sweeps.EndAsync(
                id,
                SweepState.Failed,
                "Its orchestration is gone. Launch it again: finished scenarios are reused."
            );
        }
    }

    private SweepApi Api(DurableTaskClient? client = null) =>
        new(
            new(stores, id =>
                client!.ScheduleNewOrchestrationInstanceAsync(TaskNames.Sweep, id, new StartOrchestrationOptions(id))
            ),
            log
        );
}
