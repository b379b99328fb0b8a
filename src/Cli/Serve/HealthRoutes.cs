using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace BsnCloud.Cli.Serve;

internal sealed record HealthView(string Status, IReadOnlyDictionary<string, string> Checks);

internal static class HealthRoutes
{
    private const string DatabaseCheck = "database";

    public static void AddHealth(this IServiceCollection services, Database database) => services.AddHealthChecks().AddAsyncCheck(
        DatabaseCheck,
        async cancellation =>
        {
            await database.PingAsync(cancellation).WaitAsync(cancellation);
            return HealthCheckResult.Healthy();
        },
        timeout: TimeSpan.FromSeconds(3));

    public static void MapHealth(this IEndpointRouteBuilder app)
    {
        var health = app.MapGroup("/health").AllowAnonymous().WithTags("Health");
        Map("/live", "Whether the process answers", _ => false);
        Map("/ready", "Whether the database and the bus answer", _ => true);
        Map("/database", "Whether the database answers, which is all that the service cannot work without",
            check => check.Name == DatabaseCheck);

        void Map(string path, string summary, Func<HealthCheckRegistration, bool> checks) =>
            health.MapGet(path, async (HealthCheckService service, CancellationToken cancellation) =>
            {
                var report = await service.CheckHealthAsync(checks, cancellation);
                var view = new HealthView(
                    report.Status.ToString(), report.Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Status.ToString()));
                return TypedResults.Json(view, statusCode: report.Status == HealthStatus.Healthy ? 200 : 503);
            }).WithSummary(summary).Produces<HealthView>().Produces<HealthView>(503);
    }
}
