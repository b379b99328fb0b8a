using BsnCloud.Alerting.Health;
using BsnCloud.Api.Http;
using BsnCloud.Storage.Space;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Health;

/// <param name="State"><c>ok</c>, <c>low</c>, <c>short</c> (late frames are turned away) or <c>full</c> (all are).</param>
/// <param name="Warning">What is wrong and what to do; null while the state is <c>ok</c>.</param>
/// <param name="FreeBytes">With the reserve. Null on PostgreSQL without a limit.</param>
/// <param name="GrowthBytesPerDay">Null during the first hour.</param>
/// <param name="DaysLeft">Until live frames are refused; null when that is not within 60 days.</param>
internal sealed record StorageView(
    string State, string? Warning, long UsedBytes, long? FreeBytes, long ReserveBytes, long? GrowthBytesPerDay, double? DaysLeft)
{
    public static StorageView Of(SpaceReport report) => new(
        report.State.ToString().ToLowerInvariant(),
        report.Warning,
        report.UsedBytes,
        report.FreeBytes,
        report.ReserveBytes,
        report.BytesADay,
        report.TimeLeft is { } left ? Math.Round(left.TotalDays, 2) : null);
}

internal static class StorageRoutes
{
    public static void MapStorage(this RouteGroupBuilder api) => api.MapGet("/storage", ReadAsync)
        .WithTags("Administration")
        .Named("GetStorage", "How much space the store has left, and for how long");

    private static async Task<StorageView> ReadAsync(SpaceOutlook outlook, AlertingProof proof, CancellationToken cancellation)
    {
        var report = outlook.Report
            ?? throw new ProblemException(StatusCodes.Status503ServiceUnavailable, "The store has not been measured yet. Try again.");

        // Only the process that met it knows of a disk-full error.
        var verdict = await proof.CheckAsync(cancellation);
        return StorageView.Of(verdict.IsOutOfSpace ? report with { State = SpaceState.Full } : report);
    }
}
