using HeatSweep.Files;
using HeatSweep.Reports;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace HeatSweep.Sweeps;

/// <summary>The HTTP handlers, for the Functions app and for `serve` alike.</summary>
internal sealed partial class SweepApi(SweepService sweeps, ILogger log)
{
    public const string KeyHeader = "Idempotency-Key";
    public const int UploadBytes = 100_000_000;

    private const string Body = "sweep";
    private const string WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static IResult Page(HttpRequest request)
    {
        // The report is opened from this page as a blob, and inherits this policy.
        request.HttpContext.Response.Headers.ContentSecurityPolicy =
            "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'; form-action 'none'; frame-ancestors 'none'";
        var own = typeof(SweepApi).Assembly;
        var page = own.Text("ui.html")
            .Replace("/* scripts */", own.Text("ui.forms.js") + own.Text("ui.js"), StringComparison.Ordinal);
        return Results.Text(page, "text/html; charset=utf-8");
    }

    public static IResult Template() =>
        Results.Bytes(CaseWorkbook.FromCsv(Samples.Files(Samples.Demo)), WorkbookType, "case.xlsx");

    public static IResult OpenApi() =>
        Results.Bytes(typeof(SweepApi).Assembly.Bytes("openapi.json"), "application/json");

    public static IResult Problem(int status, string title, string detail, object? faults = null) =>
        Results.Json(
            new
            {
                Type = "about:blank",
                Title = title,
                Status = status,
                Detail = detail,
                Faults = faults,
            },
            Json.Options,
            "application/problem+json",
            status
        );

    public Task<IResult> UploadAsync(HttpRequest request) =>
        AnswerAsync(async () =>
            await StoreAsync(
                CaseFolder.Of(await ReadAsync(request, UploadBytes), NameOfUpload(request)),
                cellsOnly: request.Query["check"] == "cells"
            )
        );

    public Task<IResult> UseSampleAsync(string name) =>
        AnswerAsync(async () =>
            Samples.Files(name) is { Count: > 0 } files
                ? await StoreAsync(CaseFolder.Of(Zip.Pack(files), name))
                : NotFound("sample", name)
        );

    /// <summary>
    /// Checks a sweep file, or with ?study= a study's request, and counts its solves. It queues nothing.
    /// </summary>
    public Task<IResult> CheckAsync(HttpRequest request) =>
        AnswerAsync(async () =>
        {
            var body = await ReadAsync(request, Limits.SweepFileBytes);
            return Ok(
                await sweeps.EstimateAsync(
                    request.Query["study"] is [{ } study] ? ReadStudy(body, study) : SweepFileReader.Read(Body, body)
                )
            );
        });

    public Task<IResult> LaunchAsync(HttpRequest request) =>
        AnswerAsync(async () =>
            Accepted(
                request,
                await sweeps.LaunchAsync(
                    SweepFileReader.Read(Body, await ReadAsync(request, Limits.SweepFileBytes)),
                    KeyOf(request)
                )
            )
        );

    public Task<IResult> LaunchStudyAsync(HttpRequest request, string study) =>
        AnswerAsync(async () =>
            Accepted(
                request,
                await sweeps.LaunchAsync(
                    ReadStudy(await ReadAsync(request, Limits.SweepFileBytes), study),
                    KeyOf(request)
                )
            )
        );

    public Task<IResult> ListAsync() => AnswerAsync(async () => Ok(await sweeps.ListAsync()));

    public Task<IResult> StatusAsync(string id) =>
        AnswerAsync(async () => await sweeps.StatusAsync(id) is { } sweep ? Ok(sweep) : NotFound("sweep", id));

    public Task<IResult> CancelAsync(string id) =>
        AnswerAsync(async () => await sweeps.CancelAsync(id) is { } sweep ? Ok(sweep) : NotFound("sweep", id));

    public Task<IResult> DeleteAsync(string id) =>
        AnswerAsync(async () => await sweeps.DeleteAsync(id) is { } freed ? Ok(freed) : NotFound("sweep", id));

    public Task<IResult> PruneAsync(HttpRequest request) =>
        AnswerAsync(async () =>
            Ok(await sweeps.PruneAsync(Pruner.AgeOf(new("older_than", $"{request.Query["older_than"]}"))))
        );

    public Task<IResult> FileAsync(HttpRequest request, string id, string path) =>
        AnswerAsync(async () =>
        {
            request.HttpContext.Response.Headers.XContentTypeOptions = "nosniff";
            request.HttpContext.Response.Headers.CacheControl = "no-store";
            return await sweeps.FileAsync(id, path) is not { } file
                ? NotFound("sweep or file", $"{id}/{path}")
                : Results.Bytes(
                    file,
                    Path.GetExtension(path) switch
                    {
                        ".html" => "text/html; charset=utf-8",
                        ".json" => "application/json",
                        ".xlsx" => WorkbookType,
                        _ => "text/csv; charset=utf-8",
                    }
                );
        });

    private static StudyRequest ReadStudy(byte[] body, string study) =>
        StudyKind.All.FirstOrDefault(kind => kind.Name == study) is { } known
            ? SweepFileReader.ReadStudy(Body, body, study, [.. known.Options.Select(option => option.Name)])
            : throw new BadInputException(
                new Place(Key: "study"),
                $"There is no study {Quote.Text(study)}. {Spelling.Hint(study, StudyKind.All.Select(kind => kind.Name))}"
            );

    /// <summary>From ?name=, or from the form, which has been read.</summary>
    private static string NameOfUpload(HttpRequest request)
    {
        var given = request.Query["name"].FirstOrDefault() ?? (IsForm(request) ? request.Form.Files[0].FileName : "");
        return given.Split('/', '\\')[^1] is { Length: > 0 and <= Limits.NameLength } name
            ? Quote.Printable(name)
            : "upload";
    }

    private static string? KeyOf(HttpRequest request) =>
        request.Headers[KeyHeader] is [{ Length: > 0 } key, ..] ? key : null;

    private static bool IsForm(HttpRequest request) =>
        request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true;

    private static IResult Ok(object value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, Json.Options, statusCode: status);

    private static IResult NotFound(string what, string name) =>
        Problem(StatusCodes.Status404NotFound, "Not Found", $"There is no {what} {Quote.Text(name)}.");

    private static IResult Accepted(HttpRequest request, SweepStatus sweep)
    {
        request.HttpContext.Response.Headers.Location = $"/api/sweeps/{sweep.Id}";
        return Ok(sweep, StatusCodes.Status202Accepted);
    }

    /// <summary>
    /// The body, or the one file of a form. It stops at the limit, whatever length the request claims.
    /// </summary>
    private static async Task<byte[]> ReadAsync(HttpRequest request, int limit)
    {
        var tooLarge = new BadHttpRequestException(
            $"The body is larger than {limit / 1_000_000} MB, which is the limit.",
            StatusCodes.Status413PayloadTooLarge
        );
        if (request.ContentLength > limit)
        {
            throw tooLarge;
        }

        if (
            request.HttpContext.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpMaxRequestBodySizeFeature>() is
            { IsReadOnly: false } size
        )
        {
            size.MaxRequestBodySize = limit + 1;
        }

        await using var body =
            !IsForm(request) ? request.Body
            : (await request.ReadFormAsync()).Files is [var file] ? file.OpenReadStream()
            : throw new BadHttpRequestException("Send one file, or the file itself as the body.");
        using var bytes = new MemoryStream((int)(request.ContentLength ?? 0));
        var buffer = new byte[1 << 16];
        while (await body.ReadAsync(buffer) is var count and > 0)
        {
            bytes.Write(buffer, 0, bytes.Length + count <= limit ? count : throw tooLarge);
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    private async Task<IResult> StoreAsync(CaseFolder folder, bool cellsOnly = false)
    {
        var source = CaseReader.Read(folder);
        var summary = cellsOnly && !source.Findings.HasFaults ? (object)new { source.Id } : CaseSummary.Of(source, []);
        await sweeps.UploadAsync(source);
        return Ok(summary);
    }

    private async Task<IResult> AnswerAsync(Func<Task<IResult>> handle)
    {
        try
        {
            return await handle();
        }
        catch (ConflictException conflict)
        {
            return Problem(StatusCodes.Status409Conflict, "Conflict", conflict.Message);
        }
        catch (BadInputException bad)
        {
            var faults = bad.Faults.Select(fault => new
            {
                fault.Place.File,
                fault.Place.Row,
                fault.Place.Column,
                fault.Place.Key,
                fault.Message,
            });
            return Problem(StatusCodes.Status400BadRequest, "Bad Request", bad.Message, faults);
        }
        catch (BadHttpRequestException bad)
        {
            return Problem(
                bad.StatusCode,
                Microsoft.AspNetCore.WebUtilities.ReasonPhrases.GetReasonPhrase(bad.StatusCode),
                bad.Message
            );
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // A storage error can name hosts and headers, which are for the log alone.
            LogFailure(error);
            return Problem(
                StatusCodes.Status500InternalServerError,
                "Internal Server Error",
                error is InvalidDataException or Model.VerificationException
                    ? error.Message
                    : Trouble.Advice(error) ?? "The request failed. The service's log says why."
            );
        }
    }

    [LoggerMessage(10, LogLevel.Error, "A request failed")]
    private partial void LogFailure(Exception error);
}
