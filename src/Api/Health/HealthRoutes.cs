using BsnCloud.Alerting.Health;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace BsnCloud.Api.Health;

internal sealed record HealthView(string Status, IReadOnlyDictionary<string, string> Checks);

/// <param name="Fault">A stable name for the cause; null when healthy, like <paramref name="Cause"/>.</param>
internal sealed record AlertingHealthView(string Status, string? Fault, string? Cause);

/// <summary>Every process serves these, whatever its roles, so they use nothing else of the API.</summary>
public static class HealthRoutes
{
    private const string DatabaseCheck = "database";

    private static readonly TimeSpan PingWithin = TimeSpan.FromSeconds(3);

    public static void AddHealth(this IServiceCollection services, Database database)
    {
        services.AddAlertingProof();
        services.AddHealthChecks().AddAsyncCheck(DatabaseCheck, cancellation => PingAsync(database, cancellation), timeout: PingWithin);
    }

    public static void MapHealth(this IEndpointRouteBuilder app)
    {
        var health = app.MapGroup("/health").AllowAnonymous().WithTags("Health");
        health.MapChecks("/live", "Whether the process answers", _ => false);
        health.MapChecks("/ready", "Whether the database and the bus answer", _ => true);
        health.MapChecks(
            "/database",
            "Whether the database answers, which is all that the service cannot work without",
            check => check.Name == DatabaseCheck);
        health.MapGet("/alerting", CheckAlertingAsync)
            .WithSummary("Whether a fall now would be alerted, and if not, why")
            .Produces<AlertingHealthView>()
            .Produces<AlertingHealthView>(StatusCodes.Status503ServiceUnavailable);
    }

    private static async Task<JsonHttpResult<AlertingHealthView>> CheckAlertingAsync(
        AlertingProof proof, HttpResponse response, CancellationToken cancellation)
    {
        response.Headers.CacheControl = "no-store";
        var verdict = await proof.CheckAsync(cancellation);
        if (verdict.Fault is not { } fault)
        {
            return TypedResults.Json(new AlertingHealthView(nameof(HealthStatus.Healthy), Fault: null, Cause: null));
        }

        var view = new AlertingHealthView(nameof(HealthStatus.Unhealthy), fault.Name, fault.Cause);
        return TypedResults.Json(view, statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    private static void MapChecks(this RouteGroupBuilder health, string path, string summary, Func<HealthCheckRegistration, bool> checks) =>
        health.MapGet(path, (HealthCheckService service, CancellationToken cancellation) => CheckAsync(service, checks, cancellation))
            .WithSummary(summary)
            .Produces<HealthView>()
            .Produces<HealthView>(StatusCodes.Status503ServiceUnavailable);

    private static async Task<JsonHttpResult<HealthView>> CheckAsync(
        HealthCheckService service, Func<HealthCheckRegistration, bool> checks, CancellationToken cancellation)
    {
        var report = await service.CheckHealthAsync(checks, cancellation);
        var statuses = report.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Status.ToString());
        var code = report.Status == HealthStatus.Healthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return TypedResults.Json(new HealthView(report.Status.ToString(), statuses), statusCode: code);
    }

    private static async Task<HealthCheckResult> PingAsync(Database database, CancellationToken cancellation)
    {
        await database.PingAsync(cancellation).WaitAsync(cancellation);
        return HealthCheckResult.Healthy();
    }
}
