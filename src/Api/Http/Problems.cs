using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Http;

/// <summary>Turns every failure into problem details (RFC 9457) that name the cause.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    private const string RetryAfterSeconds = "5";

    public static Task WriteAsync(HttpContext context, int status, string? detail) =>
        TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            if (context.Request.QueryString.Value?.Contains("%00", StringComparison.Ordinal) == true)
            {
                throw new InputException("The query holds a NUL character.");
            }

            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await WriteAsync(context, context.Response.StatusCode, ExplainBare(context));
            }
        }
        catch (Exception failure) when (CallerHungUp(context, failure))
        {
            context.Abort();
        }
        catch (Exception failure) when (!context.Response.HasStarted)
        {
            var problem = Explain(failure);
            context.Response.Clear();
            if (problem.Status >= 500)
            {
                LogFailure(failure, context.GetEndpoint()?.DisplayName);
                context.Response.Headers.RetryAfter = RetryAfterSeconds;
            }

            await WriteAsync(context, problem.Status, problem.Detail);
        }
    }

    private static bool CallerHungUp(HttpContext context, Exception failure) =>
        context.RequestAborted.IsCancellationRequested && failure is OperationCanceledException or IOException;

    private static Problem Explain(Exception failure) => failure switch
    {
        ProblemException problem => new(problem.Status, problem.Message),
        InputException => new(400, failure.Message),
        BadHttpRequestException { InnerException: JsonException json } => new(400, ApiJson.Explain(json)),
        BadHttpRequestException request => new(request.StatusCode, request.Message),
        DbUpdateConcurrencyException => new(409, "Someone else changed this at the same moment. Try again."),
        _ when Database.IsConflict(failure) => new(409, "This conflicts with something that was stored at the same moment."),
        _ when Database.IsFailure(failure) => new(503, "The database does not answer. Try again shortly."),
        _ => new(500, "The service failed. Its log has the cause."),
    };

    /// <summary>The framework refuses with a status alone.</summary>
    private static string? ExplainBare(HttpContext context) => context.Response.StatusCode switch
    {
        401 => "Sign in, or send a valid key as 'Authorization: Bearer KEY'.",
        403 => "Your role may not do this.",
        404 => "There is no such route. /openapi lists them.",
        405 => $"This route takes {context.Response.Headers.Allow}.",
        413 => $"The body is larger than {context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize} bytes.",
        415 => "Send the body as 'Content-Type: application/json'.",
        _ => null,
    };

    [LoggerMessage(Level = LogLevel.Error, Message = "A request to {Endpoint} failed")]
    private partial void LogFailure(Exception failure, string? endpoint);

    private readonly record struct Problem(int Status, string Detail);
}
