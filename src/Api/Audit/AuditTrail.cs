using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Audit;

/// <summary>Records every request that a known caller makes to a route, refused or not, just before its answer leaves.</summary>
internal sealed class AuditTrail(AuditWriter writer, ScreenPolls polls, TimeProvider clock)
{
    /// <summary>Sees to it that this request is recorded when it ends, if it is one for the log.</summary>
    public void Follow(HttpContext context)
    {
        // The hub records a connection once, and not each of its polls.
        if (context.GetEndpoint() is not RouteEndpoint route || context.Request.IsForHub())
        {
            return;
        }

        var mayHaveActor = context.User.Grant() is not null || RateLimits.IsSignIn(route);
        if (!mayHaveActor)
        {
            return;
        }

        if (IsAboutSubject(route))
        {
            AuditNote.Of(context).Add(subject: context.GetRouteValue("id") as string);
        }

        var action = ActionOf(route, context.Request);
        context.Response.OnStarting(() => RecordAsync(context, action));

        // A caller who hangs up gets no answer, but the change may have been made.
        context.Response.OnCompleted(() => RecordAsync(context, action));
    }

    /// <summary>Records a request once, however often it is called.</summary>
    public async Task RecordAsync(HttpContext context, string action)
    {
        var entry = AuditNote.Of(context).Take(context, action, clock.GetUtcNow());
        if (entry is not null && !polls.IsRepeat(entry, context.User.Grant()))
        {
            await writer.WriteAsync(entry);
        }
    }

    private static bool IsAboutSubject(RouteEndpoint route) =>
        route.RoutePattern.RawText is { } pattern && pattern.Contains("/subjects/{id}", StringComparison.Ordinal);

    private static string ActionOf(RouteEndpoint route, HttpRequest request) =>
        route.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName ?? $"{request.Method} {route.RoutePattern.RawText}";
}
