using System.Buffers;
using BsnCloud.Domain.Frames;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Ingest;

/// <summary>These routes check keys themselves, from memory, and are not audited: they read no patient data.</summary>
public static class IngestRoutes
{
    private const string Bearer = "Bearer ";

    public static void MapBsnIngest(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api/v1").AllowAnonymous().WithTags("Gateways");
        api.MapPost("/frames", AcceptAsync).WithName("SendFrames")
            .WithSummary("Send frames; those that the answer does not reject are stored")
            .WithMetadata(new PayloadDescription(typeof(FramesPayload))).Produces<IngestReceipt>()
            .WithDescription($"JSON or {BinaryFrames.MediaType}, optionally gzipped; the first bytes tell which. At most 16 MiB.");
        api.MapPost("/gateway/health", ReportAsync).WithName("ReportGatewayHealth")
            .WithSummary("Report a gateway's health, and read the server's clock")
            .WithMetadata(new PayloadDescription(typeof(GatewayHealth))).Produces<ServerClock>();
    }

    private static Task<IResult> AcceptAsync(HttpRequest request, Admission admission, Intake intake) =>
        HandleAsync(request, admission, intake, (key, body) => intake.AcceptAsync(key, body, request.HttpContext.RequestAborted));

    private static Task<IResult> ReportAsync(HttpRequest request, Admission admission, Intake intake) =>
        HandleAsync(request, admission, intake, (key, body) => Task.FromResult(intake.Report(key, body.Span)));

    private static async Task<IResult> HandleAsync<T>(
        HttpRequest request, Admission admission, Intake intake,
            Func<Domain.Access.ApiKey, ReadOnlyMemory<byte>, Task<(T?, Refusal?)>> handle)
        where T : class
    {
        var cancellation = request.HttpContext.RequestAborted;
        var secret = request.Headers.Authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..].Trim()
            : null;
        var (key, refusal) = await admission.AuthenticateAsync(secret, cancellation);
        refusal ??= admission.Admit(key!) ?? (request.ContentLength > FramePayload.MaxBytes ? Refusal.TooLarge : null);
        var (buffer, length) = (Array.Empty<byte>(), 0);
        try
        {
            // The buffer grows with what has come, so a sender cannot claim memory by announcing a size.
            while (refusal is null && length != request.ContentLength)
            {
                refusal = length > FramePayload.MaxBytes ? Refusal.TooLarge
                    : length == buffer.Length && !TryGrow(ref buffer, request, admission) ? Refusal.Overloaded : null;
                if (refusal is not null || await request.Body.ReadAsync(buffer.AsMemory(length), cancellation) is not (> 0 and var read))
                {
                    break;
                }

                length += read;
            }

            (var answer, refusal) = refusal is null ? await handle(key!, buffer.AsMemory(0, length)) : (null, intake.Refuse(key, refusal));
            return refusal is null ? TypedResults.Ok(answer) : Problem(request.HttpContext.Response, refusal);
        }
        catch (BadHttpRequestException broken)
        {
            return Problem(request.HttpContext.Response,
                intake.Refuse(key, broken.StatusCode == 413 ? Refusal.TooLarge : new Refusal(broken.StatusCode, broken.Message)));
        }
        finally
        {
            admission.Release(buffer.Length);
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static bool TryGrow(ref byte[] buffer, HttpRequest request, Admission admission)
    {
        var wanted = Math.Min(Math.Max(128 << 10, 4L * buffer.Length), request.ContentLength ?? FramePayload.MaxBytes + 1);
        var larger = ArrayPool<byte>.Shared.Rent((int)wanted);
        var held = admission.TryHold(larger.Length);
        if (held)
        {
            buffer.CopyTo(larger, 0);
            admission.Release(buffer.Length);
            (buffer, larger) = (larger, buffer);
        }

        ArrayPool<byte>.Shared.Return(larger);
        return held;
    }

    private static Microsoft.AspNetCore.Http.HttpResults.ProblemHttpResult Problem(HttpResponse response, Refusal refusal)
    {
        response.Headers.RetryAfter = refusal.IsPassing ? "1" : null;
        response.Headers.WWWAuthenticate = refusal.Status == StatusCodes.Status401Unauthorized ? "Bearer" : null;
        return TypedResults.Problem(refusal.Reason, statusCode: refusal.Status);
    }
}
