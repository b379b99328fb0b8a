using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Ingest;

/// <summary>These routes check keys themselves, from memory, and are not audited: they read no patient data.</summary>
public static class IngestRoutes
{
    private const string Bearer = "Bearer ";

    private delegate Task<Answer<T>> PayloadHandler<T>(ApiKey key, ReadOnlyMemory<byte> payload)
        where T : class;

    public static void MapBsnIngest(this IEndpointRouteBuilder app)
    {
        var api = app.MapGroup("/api/v1").AllowAnonymous().WithTags("Gateways");
        api.MapPost("/frames", AcceptAsync)
            .WithName("SendFrames")
            .WithSummary("Send frames; those that the answer does not reject are stored")
            .WithDescription($"JSON or {BinaryFrames.MediaType}, optionally gzipped; the first bytes tell which. At most 16 MiB.")
            .WithMetadata(new PayloadDescription(typeof(FramesPayload)))
            .Produces<IngestReceipt>();
        api.MapPost("/gateway/health", ReportAsync)
            .WithName("ReportGatewayHealth")
            .WithSummary("Report a gateway's health, and read the server's clock")
            .WithMetadata(new PayloadDescription(typeof(GatewayHealth)))
            .Produces<ServerClock>();
    }

    private static Task<IResult> AcceptAsync(HttpRequest request, Admission admission, Intake intake) =>
        HandleAsync(request, admission, intake, (key, body) => intake.AcceptAsync(key, body, request.HttpContext.RequestAborted));

    private static Task<IResult> ReportAsync(HttpRequest request, Admission admission, Intake intake) =>
        HandleAsync(request, admission, intake, (key, body) => Task.FromResult(intake.Report(key, body.Span)));

    private static async Task<IResult> HandleAsync<T>(HttpRequest request, Admission admission, Intake intake, PayloadHandler<T> handle)
        where T : class
    {
        var response = request.HttpContext.Response;
        var signIn = await admission.AuthenticateAsync(SecretOf(request), request.HttpContext.RequestAborted);
        if (signIn.IsRefused)
        {
            return Problem(response, intake.Refuse(null, signIn.Refusal));
        }

        var key = signIn.Value;
        using var body = new RequestBody(request, admission);
        try
        {
            var refusal = admission.Admit(key) ?? await body.ReadAsync();
            if (refusal is not null)
            {
                return Problem(response, intake.Refuse(key, refusal));
            }
        }
        catch (BadHttpRequestException broken)
        {
            return Problem(response, intake.Refuse(key, RefusalOf(broken)));
        }

        var answer = await handle(key, body.Bytes);
        return answer.IsRefused ? Problem(response, answer.Refusal) : TypedResults.Ok(answer.Value);
    }

    private static string? SecretOf(HttpRequest request)
    {
        if (request.Headers.Authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return header[Bearer.Length..].Trim();
        }

        return null;
    }

    private static Refusal RefusalOf(BadHttpRequestException broken) =>
        broken.StatusCode == StatusCodes.Status413PayloadTooLarge ? Refusal.TooLarge : new Refusal(broken.StatusCode, broken.Message);

    private static ProblemHttpResult Problem(HttpResponse response, Refusal refusal)
    {
        if (refusal.IsPassing)
        {
            response.Headers.RetryAfter = "1";
        }

        if (refusal.Status == StatusCodes.Status401Unauthorized)
        {
            response.Headers.WWWAuthenticate = "Bearer";
        }

        return TypedResults.Problem(refusal.Reason, statusCode: refusal.Status);
    }
}
