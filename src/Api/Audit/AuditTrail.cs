using BsnCloud.Api.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Audit;

/// <summary>Records every request that a known caller makes to a route, refused or not, just before its answer leaves.</summary>
internal static class AuditTrail
{
    public static void AddAudit(this IServiceCollection services) =>
        services.AddSingleton<ScreenPolls>().AddSingleton<AuditWriter>()
            .AddHostedService(provider => provider.GetRequiredService<AuditWriter>());

    public static void UseAudit(this WebApplication app) => app.Use((context, next) =>
    {
        // The hub records a connection once, and not each of its polls.
        if (context.GetEndpoint() is RouteEndpoint route && !context.Request.IsForHub()
            && (context.User.Grant() is not null || IsSignIn(route)))
        {
            var action = route.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName
                ?? $"{context.Request.Method} {route.RoutePattern.RawText}";
            if (route.RoutePattern.RawText?.Contains("/subjects/{id}", StringComparison.Ordinal) == true)
            {
                AuditNote.Of(context).Add(subject: context.GetRouteValue("id") as string);
            }

            context.Response.OnStarting(() => context.RecordAsync(action));

            // A caller who hangs up gets no answer, but the change may have been made.
            context.Response.OnCompleted(() => context.RecordAsync(action));
        }

        return next(context);
    });

    public static Task RecordAsync(this HttpContext context, string action)
    {
        var services = context.RequestServices;
        return AuditNote.Of(context).Take(context, action, services.GetRequiredService<TimeProvider>().GetUtcNow()) is { } entry
            && !services.GetRequiredService<ScreenPolls>().IsRepeat(entry, context.User.Grant())
            ? services.GetRequiredService<AuditWriter>().WriteAsync(entry)
            : Task.CompletedTask;
    }

    private static bool IsSignIn(RouteEndpoint route) =>
        route.Metadata.GetMetadata<Microsoft.AspNetCore.RateLimiting.EnableRateLimitingAttribute>()?.PolicyName == Http.RateLimits.SignIn;
}
